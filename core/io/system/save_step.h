#pragma once

#include "core/io/text.h"

#include <functional>

namespace tessera {

/// Tests set this to fail or die at a step of a save: "create", "write", "flush", "rename" or "remove".
extern std::function<void(std::string_view step)> saveStepHook;
void saveStep(std::string_view step);

/// Tries again for about a second, since sync clients and virus scanners hold files briefly.
void renameWithRetries(const Path& from, const Path& to);
/// Retries a journal's lock likewise, since listing a folder briefly locks its journals to look for a crashed save.
/// Returns whether `tryLock` succeeded.
bool lockWithRetries(const std::function<bool()>& tryLock);

} // namespace tessera
