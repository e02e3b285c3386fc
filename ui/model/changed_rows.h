#pragma once

#include "ui/model/folder_rows.h"

namespace tessera::ui {

/// The listing of `top` once those changes are made. Their rows read from the edits, unless they are
/// saved and come with `stamps`.
FolderRows withChanges(const FolderNode& top, const FileChanges& changes,
                       const std::map<Path, os::FileStamp>* stamps = nullptr);

} // namespace tessera::ui
