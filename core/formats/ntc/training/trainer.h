#pragma once

#include "core/formats/ntc/training/schedule.h"
#include "core/formats/ntc/training/step_board.h"
#include "core/formats/ntc/training/worker_group.h"

namespace tessera::ntc {

struct TrainingPlan {
    LatentShape shape;
    std::int64_t samples = 0;
};

/// Fits latents and a network to the targets, a step at a time, on threadCount() threads.
/// The outcome does not depend on their number.
class Trainer {
public:
    Trainer(TargetsPtr targets, const TrainingPlan& plan, const Kernels& kernels = tunedKernels());

    const Schedule& schedule() const { return schedule_; }
    void step();
    void finishEarly() { schedule_.finishEarly(); }

    /// The file as it stands. Before the end, that means rounding what has not been prepared for it.
    Bytes file() const;

private:
    void enterStage(Rounding rounding);
    void settleLatents(float reach);
    void update(const StepBoard::Update& which);
    void prepareLayer(int index);

    TargetsPtr targets_;
    Kernels kernels_;
    Geometry geometry_;
    Schedule schedule_;
    Latents latents_;
    Sampler sampler_;

    NetworkValues network_;
    /// As it was before it went on to be tuned for FP8.
    std::optional<NetworkValues> int8Network_;
    /// What the next pass reads.
    NetworkValues rounded_;
    NetworkValues transposed_;
    Rounding rounding_ = Rounding::None;
    float settledReach_ = 0;

    std::array<LayerHistory, layerCount> layerHistories_;
    AlignedVector<CellHistory> cellHistories_;
    std::vector<Shard> shards_;
    WorkerGroup workers_;
    /// One for each run of bands.
    std::vector<CornerChains> chains_;
    StepBoard board_;
};

} // namespace tessera::ntc
