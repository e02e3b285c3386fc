#pragma once

#include "core/io/bytes.h"

#include <filesystem>
#include <optional>
#include <string>

/// Every std::string in Tessera is UTF-8.
namespace tessera {

using Path = std::filesystem::path;

std::string toUtf8(const Path& path);
Path toPath(std::string_view utf8);

std::string fromLatin1(std::string_view bytes);
std::optional<std::string> toLatin1(std::string_view utf8);
bool isPrintableAscii(std::string_view text);

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and takes anything else as Windows-1252.
std::string decodeText(ByteView bytes);

/// Writes control characters and broken UTF-8 as \xNN, so that a name cannot steer a terminal or break a line.
std::string printable(std::string_view text);

std::string upperAscii(std::string_view text);
/// Lower-cases the Latin, Greek and Cyrillic letters, for comparing names as Windows does.
std::string foldCase(std::string_view text);
bool equalsIgnoringCase(std::string_view a, std::string_view b);
/// A relative path with slashes, and without the "." and ".." that can be resolved by its spelling.
std::string tidyName(std::string_view name);
std::string withSlashes(std::string name);
/// A key that is equal for two names in an archive or mod when the game treats them as the same name.
std::string nameKey(std::string_view name);
/// Orders runs of digits by value, so that tile_9 comes before tile_10.
bool naturalLess(std::string_view a, std::string_view b);

/// `*` and `?` wildcards, ignoring case and the direction of slashes.
bool globMatches(std::string_view pattern, std::string_view name);

/// What follows the last slash or backslash.
std::string_view baseName(std::string_view name);
/// What comes before the base name, with the slash.
std::string folderPart(std::string_view name);
/// Lower-case, with its dot; empty when the base name has none.
std::string suffixOf(std::string_view name);
std::string withoutSuffix(std::string_view name);

/// "1.5 MiB" and the like.
std::string byteCountText(std::uint64_t bytes);
/// "a, b, c and 4 more".
std::string listText(const std::vector<std::string>& items, std::size_t mostShown = 3);

} // namespace tessera
