#pragma once

#include "ui/model/folder_rows.h"

namespace tessera::ui {

/// The listing of `top` once those changes are made. Unless they `areSaved`, their rows read from the edits.
FolderRows withChanges(const FolderNode& top, const FileChanges& changes, bool areSaved);

} // namespace tessera::ui
