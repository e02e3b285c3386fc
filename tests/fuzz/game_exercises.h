#pragma once

#include "tests/fuzz/exercises.h"

/// The part of exercises() and seeds() for the files of a game or mod.
namespace tessera::test {

std::map<std::string, std::function<void(ByteView)>> gameExercises();
std::map<std::string, std::vector<Bytes>> gameSeeds();

} // namespace tessera::test
