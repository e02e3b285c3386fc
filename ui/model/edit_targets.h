#pragma once

#include "ui/model/workspace.h"

namespace tessera::ui {

/// Where an edit of a row goes. That of a loose picture is an edit of its folder, like a rename or a new file there.

/// Whether it is a picture file below an open folder whose edits are that folder's.
bool isLoosePicture(const Node& node);
/// The same, and not one that the game or a parent supplies.
bool isOwnLoosePicture(const Node& node);

bool isReplaceable(const Node& node);
/// The row must be replaceable.
EntryRef entryAt(Workspace& workspace, Node& node);

/// Where what is dropped or pasted on a row goes.
struct ImportTarget {
    ArchiveRef archive;
    /// The folder inside a container.
    std::string folder;
};
/// `node` may be null.
bool takesImports(const Node* node);
/// Whether those go into a folder on disk.
bool importsIntoFolder(const Node& node);
/// The row must take imports.
ImportTarget importTargetAt(Workspace& workspace, Node& node);
/// That of a mod, whether or not it exists yet.
ArchiveRef textureFolderOf(Workspace& workspace, FolderNode& top);

/// Some loose pictures, by their names below the nearest folder that holds them all.
struct LoosePictures {
    ArchiveRef folder;
    std::vector<std::string> names;
};
/// The rows must be own loose pictures below one top-level row.
LoosePictures loosePicturesAt(Workspace& workspace, const Nodes& rows);

/// entryAt() for a loose picture, and empty for any other row or none.
EntryRef loosePictureAt(Workspace& workspace, const NodePtr& node);

} // namespace tessera::ui
