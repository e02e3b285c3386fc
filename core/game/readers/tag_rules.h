#pragma once

#include "core/game/readers/xml_scanner.h"

namespace tessera::game {

/// A tag means something only in its kind of file.
enum class FileKind { CommandBar, Objects, Factions, Constants, Effects, Pointers, Dialogs };

/// Where the game seeks a picture.
enum class Place { Atlas, File, AtlasThenFile, FileThenAtlas };

struct TagRule {
    /// What the game builds from the value, in place of using it or as well.
    enum class Builds { Nothing, Frames, TechLevels, Prefix };

    XmlScanner::Form form;
    Place place;
    Builds builds = Builds::Nothing;
};

/// Null for a tag that names no picture there. Dialogs have no list of tags.
const TagRule* ruleFor(FileKind kind, std::string_view tag);

/// Whether the value is one of the words that stand for an empty slot.
bool namesNoPicture(std::string_view value);

} // namespace tessera::game
