#pragma once

#include "core/io/streams/byte_source.h"

namespace tessera::game {

/// The folders that a libraryfolders.vdf names, in its old form or its new one. Throws, naming the line.
std::vector<std::string> parseSteamLibraries(const ByteSource& source);

} // namespace tessera::game
