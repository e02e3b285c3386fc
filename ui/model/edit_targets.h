#pragma once

#include "ui/model/workspace.h"

#include <set>

namespace tessera::ui {

/// Where an edit of a row goes. Editing a loose picture is an edit of its folder, like a rename or a new file there.

/// Whether the node is a picture file below an open folder, and is edited as part of that folder.
bool isLoosePicture(const Node& node);
/// Like isLoosePicture(), but false for a picture that the game or a parent supplies.
bool isOwnLoosePicture(const Node& node);

bool isReplaceable(const Node& node);
/// The row must be replaceable. With `followsRenames`, the result still holds when a loose picture has been renamed
/// into another folder.
EntryRef entryAt(Workspace& workspace, Node& node, bool followsRenames = false);

/// The destination of a drop or paste on a row.
struct ImportTarget {
    EditTarget target;
    /// The folder inside a container.
    std::string folder;
    /// The name keys of the textures that the game ignores, if the destination is in a mod.
    std::set<std::string> ignored;
};
/// `node` may be null.
bool takesImports(const Node* node);
/// Whether imports on this row go into a folder on disk.
bool importsIntoFolder(const Node& node);
/// The row must take imports.
ImportTarget importTargetAt(Workspace& workspace, Node& node);
/// The row of the folder that the game knows by that path, below a mod's top-level row. Null for none.
FolderNode* folderRowOf(FolderNode& top, const std::string& gamePath);
/// A mod's texture folder, whether or not it exists yet.
EditTarget textureFolderOf(Workspace& workspace, FolderNode& top);

/// Entries that are renamed or deleted together.
struct ChosenEntries {
    EditTarget target;
    Entries entries;
    /// Every entry of the target, including the chosen ones.
    Entries all;
};
/// The rows must be own loose pictures below one top-level row. They are named from the nearest folder that holds them
/// all.
ChosenEntries loosePicturesAt(Workspace& workspace, const Nodes& rows);
/// entryAt() for a loose picture, and empty for any other row or none.
EntryRef loosePictureAt(Workspace& workspace, const NodePtr& node);

} // namespace tessera::ui
