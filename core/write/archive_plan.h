#pragma once

#include "core/write/write_plan.h"

namespace tessera {

/// The files of `archive` that a save must write, including a compressed copy that is to be rebuilt. Questions and
/// warnings about them go into `plan`.
PlacedFiles filesToSave(WritePlan& plan, const Archive& archive, const StoredArchive& origin, Placement& placement,
                        Progress& progress);

} // namespace tessera
