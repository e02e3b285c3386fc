#pragma once

#include "core/io/text.h"

#include <functional>

/// Other programs, and this one.
namespace tessera::os {

/// Runs a program from the PATH, with no shell and no input. What it prints goes to `output`, and its complaints
/// to our stderr. Returns its exit code.
int runProgram(const std::string& name, const std::vector<std::string>& arguments,
               const std::function<void(ByteView)>& output);

/// The file that this process was started from.
Path ownProgram();

} // namespace tessera::os
