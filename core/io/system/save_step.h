#pragma once

#include "core/io/text.h"

#include <functional>

namespace tessera {

/// Tests set this to fail or die at a step of a save: "create", "write", "flush", "rename" or "remove".
extern std::function<void(std::string_view step)> saveStepHook;
void saveStep(std::string_view step);

/// Tries again for about a second, since sync clients and virus scanners hold files briefly.
void renameWithPatience(const Path& from, const Path& to);

} // namespace tessera
