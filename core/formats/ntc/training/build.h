#pragma once

#include "core/formats/ntc/texture_set.h"
#include "core/formats/ntc/training/trainer.h"

namespace tessera::ntc {

/// A whole run, and its file. It heeds `progress` when that cancels, wants an early finish or is watched.
Bytes trainSet(const TargetsPtr& targets, const TrainingPlan& plan, Progress& progress);

/// The lines of Archive::report(), from decoding the set.
std::vector<std::string> reportOn(const TextureSet& set, std::uint64_t fileBytes, const Targets& targets,
                                  const Progress& progress);

} // namespace tessera::ntc
