#pragma once

#include "core/archive/measured.h"
#include "core/formats/ntc/texture_set.h"
#include "core/formats/ntc/training/trainer.h"

namespace tessera::ntc {

/// A whole run, and its file. It heeds `progress` when that cancels, wants an early finish or is watched.
Bytes trainSet(const TargetsPtr& targets, const TrainingPlan& plan, Progress& progress);

/// From decoding the set. Of several textures, a last row without a colour space stands for all together.
Measured::Results measure(const TextureSet& set, std::uint64_t fileBytes, const Targets& targets,
                          const Progress& progress);
/// The lines of Archive::report().
std::vector<std::string> linesOf(const Measured::Results& results);

} // namespace tessera::ntc
