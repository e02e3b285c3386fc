#pragma once

#include "core/store/stored_archive.h"

/// The rules that apply to more than one format. Each checks one thing, independently of its caller.
namespace tessera::rules {

/// How much of a picture is read.
enum class Depth {
    Header,
    /// Decodes the pixels unless the header proves them valid.
    Doubtful,
    Pixels,
};
/// Reports an unreadable entry, and the problems in a picture file's header.
Problems ofContent(const EntryPtr& entry, Depth depth, const Progress& progress);

/// Reports entry names that a game cannot ask for.
Problems ofNames(const Archive& archive);

/// Reports an archive in a mod that holds nothing the game would look for.
Problems ofPlace(const StoredArchive& stored);

/// Reports an edit that paired an atlas with another image, or an image with another atlas.
Problems ofAtlasHalves(const StoredArchive& before, const StoredArchive& after, const EntryPtr& directory);
/// Reports an edit that moved sprites whose positions a game keeps its own copy of.
Problems ofLoosePlaces(const Archive& before, const StoredArchive& after);
/// Reports an edit that gives a C&C Remastered mod a whole atlas where loose sprites would do.
Problems ofWholeAtlas(const Archive& before, const StoredArchive& after, const Progress& progress);

} // namespace tessera::rules
