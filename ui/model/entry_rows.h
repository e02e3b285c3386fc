#pragma once

#include "ui/model/node_kinds.h"

namespace tessera::ui {

/// Brings the rows below an open file in line with its document. Rows of entries that are still there stay the same
/// objects.
void syncWithDocument(FileNode& file);

} // namespace tessera::ui
