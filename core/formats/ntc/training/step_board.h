#pragma once

#include "core/formats/ntc/training/sampler.h"

#include <atomic>
#include <optional>

namespace tessera::ntc {

/// Hands out the updates of one step, each as soon as no shard needs what it changes. A thread that is out of shards
/// thus moves cells while the last shards are still in the network. The order changes no result.
class StepBoard {
public:
    /// The bands of cells are shared out in this many runs, at most 64.
    StepBoard(int shards, int runs);

    struct Update {
        bool isLayer;
        /// Of the layer or of the run.
        int index;
    };

    int firstBandOf(int run) const { return cellBands * run / runs_; }
    /// The runs in which the samples have cells.
    Runs runsOf(const ShardSamples& samples) const;

    /// Between steps.
    void reset(bool movesLatents);
    void start() { ++started_; }
    /// From here on, other threads may read the shard's samples, and move the cells of all runs but these.
    void noteDrawn(int shard, Runs needed) { needed_[shard] = needed; }
    void finish(int shard);

    /// For the thread that finished `shard`. It waits for one to be ready, and gives nothing once all are taken, or
    /// while there are shards to start.
    std::optional<Update> take(int shard);

private:
    int runs_;
    std::array<Runs, cellBands> runOfBand_{};
    /// For each shard, the runs that it may still read.
    std::vector<std::atomic<Runs>> needed_;
    std::atomic<int> started_{0};
    std::atomic<int> finished_{0};
    std::atomic<int> layersTaken_{0};
    std::atomic<Runs> runsLeft_{0};
};

} // namespace tessera::ntc
