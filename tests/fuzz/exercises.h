#pragma once

#include "core/io/bytes.h"

#include <functional>
#include <map>
#include <string>

/// What the fuzzers and the seeded mutation test both run.
namespace tessera::test {

/// For each parser, a function that gives it the bytes and uses what comes out. Bad input throws Error;
/// a broken promise throws std::logic_error.
const std::map<std::string, std::function<void(ByteView)>>& exercises();

/// Valid inputs for each of them, from Tessera's own writers.
std::map<std::string, std::vector<Bytes>> seeds();

} // namespace tessera::test
