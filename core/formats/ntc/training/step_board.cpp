#include "core/formats/ntc/training/step_board.h"

#include <thread>

namespace tessera::ntc {

StepBoard::StepBoard(int shards, int runs) : runs_(runs), needed_(shards) {
    for (int run = 0; run < runs; ++run)
        for (int band = firstBandOf(run); band < firstBandOf(run + 1); ++band)
            runOfBand_[band] = Runs{1} << run;
}

void StepBoard::reset(bool movesLatents) {
    for (std::atomic<Runs>& runs : needed_)
        runs = allRuns;
    started_ = finished_ = layersTaken_ = 0;
    runsLeft_ = movesLatents ? allRuns >> (64 - runs_) : 0;
}

Runs StepBoard::runsOf(const ShardSamples& samples) const {
    Runs touched = 0;
    for (const std::uint8_t band : samples.bands)
        touched |= runOfBand_[band];
    return touched;
}

void StepBoard::finish(int shard) {
    needed_[shard] = 0;
    ++finished_;
}

std::optional<StepBoard::Update> StepBoard::take(int shard) {
    const int shards = static_cast<int>(needed_.size());
    if (started_ < shards)
        return std::nullopt;
    while (layersTaken_ < layerCount || runsLeft_ != 0) {
        // The layers first, as they take longest.
        if (finished_ == shards && layersTaken_ < layerCount) {
            const int layer = layersTaken_++;
            if (layer < layerCount)
                return Update{true, layer};
        }
        Runs ready = runsLeft_;
        for (const std::atomic<Runs>& runs : needed_)
            ready &= ~runs;
        // From the shard's own rows outwards, which this core has in its cache.
        const int own = shard * runs_ / shards;
        for (int i = 0; i < 2 * runs_ && ready != 0; ++i) {
            const int run = own + (i % 2 == 0 ? i / 2 : -1 - i / 2);
            const Runs bit = run >= 0 && run < runs_ ? ready & Runs{1} << run : 0;
            if (bit == 0)
                continue;
            const Runs leftBefore = runsLeft_.fetch_and(~bit);
            if ((leftBefore & bit) != 0)
                return Update{false, run};
        }
        std::this_thread::yield();
    }
    return std::nullopt;
}

} // namespace tessera::ntc
