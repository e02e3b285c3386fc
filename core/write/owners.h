#pragma once

#include "core/write/intent.h"

namespace tessera {

/// The question that a write to `file` raises because of whose it is, found from the paths alone. `origin` is the
/// file or folder that the work began with, and may be empty. Reads from disk.
std::optional<Question> questionOfOwner(const Path& file, const Path& origin, const Intent& intent);

/// Where a member goes as a loose file of the mod in `folder`, which need not exist.
Location looseLocation(const Location& member, const Path& folder);

} // namespace tessera
