#pragma once

#include "core/image/adjust.h"
#include "ui/viewer/overlay.h"
#include "ui/viewer/text_content.h"

#include <QString>

namespace tessera::ui {

/// What the centre of the window shows for an entry or archive.
struct Preview {
    TileSourcePtr picture;
    std::shared_ptr<const Places> places;
    /// For a file that is no picture.
    TextContent text;
    AlphaUse alphaUse = AlphaUse::Opaque;
    /// The views that are known only after reading the entry: a member's faces, and all faces or mips at once.
    std::vector<View> foundViews;
    bool isEditable = false;
};

/// A way of looking at the current node.
struct ViewChoice {
    View view;
    /// Whether it shows the whole archive, and so stays up while entries are picked.
    bool isWhole = false;
};

/// The archive's views first, then the entry's. `entry` may be null. Its own picture stands for its first face.
std::vector<ViewChoice> viewChoices(const Archive& archive, const EntryPtr& entry, const std::vector<View>& found = {});

/// Reads from disk.
Preview makePreview(const Archive& archive, const EntryPtr& entry, const ViewChoice& choice, const Progress& progress);

AlphaUse alphaUseIn(const Entry& entry, const TileSource& picture, const Progress& progress);

} // namespace tessera::ui
