#pragma once

#include "core/game/install/unsaved_view.h"

namespace tessera::game {

/// Where the pictures of the bar come from. Each function gives null for a name that it lacks, and may throw.
struct Artwork {
    std::function<TileSourcePtr(const std::string& name)> sprite;
    std::function<TileSourcePtr(const std::string& name)> texture;
    /// Why there are no sprites at all; empty when there are.
    std::string atlasFault;
    /// For a command's patterns. Null without an atlas.
    ArchivePtr atlas;
};

/// The edits that the disk lacks.
struct UnsavedArt {
    /// Takes the place of the command bar's atlas.
    ArchivePtr atlas;
    FileChanges looseFiles;
    /// Null for a file that is as on disk.
    std::function<TileSourcePtr(const Location&)> pictureAt;
};

/// What the game would load. Reads from disk. `install` must outlive the result.
Artwork artworkOf(const Install& install, const UnsavedArt& unsaved = {});

} // namespace tessera::game
