#pragma once

#include "core/store/stored_archive.h"

/// The rules that hold for more than one format. Each looks at one thing, and knows nothing of who asks.
namespace tessera::rules {

/// How much of a picture is read.
enum class Depth {
    Header,
    /// Decodes what its header cannot vouch for.
    Doubtful,
    Pixels,
};
/// Whether it can be read, and for a picture file what its header says is amiss.
Problems ofContent(const EntryPtr& entry, Depth depth, const Progress& progress);

/// What keeps a game from asking for the entries by these names.
Problems ofNames(const Archive& archive);

/// That it lies in a mod, and holds nothing that the game would seek.
Problems ofPlace(const StoredArchive& stored);

/// What no one state shows: that an atlas has been given another image, or an image another atlas.
Problems ofAtlasHalves(const StoredArchive& before, const StoredArchive& after, const EntryPtr& directory);
/// Nor this: that sprites have moved where a game goes by its own copy of their places.
Problems ofLoosePlaces(const Archive& before, const StoredArchive& after);
/// Nor this: that a mod of C&C Remastered gets a whole atlas, where loose sprites would do.
Problems ofWholeAtlas(const Archive& before, const StoredArchive& after, const Progress& progress);

} // namespace tessera::rules
