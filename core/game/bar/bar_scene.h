#pragma once

#include "core/game/bar/artwork.h"
#include "core/game/bar/layers.h"

namespace tessera::game {

/// One staged moment of a shell, drawn.
struct BarScene {
    /// A component that has sprites, or a plain slot.
    struct Piece {
        /// Empty for a plain slot.
        std::string component;
        /// In the picture's pixels.
        Rect area;
        /// Bottom first, whether they were found or not.
        std::vector<Mention> sprites;
        /// The index of the sprite that represents the piece: the featured one, or else its icon.
        std::size_t main = 0;
        /// Whether the main sprite is among the staged sprites.
        bool isStaged = false;
    };
    /// A component that has a bone in the shell.
    struct Anchor {
        std::string component;
        Spot place;
        bool isShown;
    };

    /// Screen-sized for a bar and for plain slots. Any other shell is cropped to its bounds.
    TileSourcePtr picture;
    /// Around all that is drawn.
    Rect drawnArea;
    std::vector<Piece> pieces;
    std::vector<Anchor> anchors;
    /// Why there is no shell. The staged sprites then stand in plain slots.
    std::optional<Error> shellFault;
    /// Warnings about missing or unreadable pictures, and about icons that found no slot.
    std::vector<std::string> warnings;
};

/// Reads pictures, and no model or XML. Throws for a screen beyond the limits.
BarScene stageBar(const CommandBar& bar, const Artwork& artwork, const Staging& staging, const Progress& progress);

} // namespace tessera::game
