#include "core/formats/ntc/training/trainer.h"

#include "core/formats/ntc/training/quantise.h"

namespace tessera::ntc {

Trainer::Trainer(TargetsPtr targets, const TrainingPlan& plan, const Kernels& kernels)
    : targets_(std::move(targets)), kernels_(kernels),
      geometry_(targets_->size(), plan.shape, static_cast<int>(targets_->levels.size())),
      schedule_(targets_->size(), plan.samples), latents_(geometry_),
      sampler_(*targets_, geometry_, latents_, schedule_.batchSize()),
      network_(randomNetwork(latents_, targets_->channels)), rounded_(zeroNetwork(latents_)),
      transposed_(zeroTransposedNetwork(latents_)), cellHistories_(latents_.cellCount()),
      shards_(schedule_.batchSize() / shardSize, Shard(latents_)),
      workers_(static_cast<int>(std::min<std::size_t>(threadCount(), shards_.size()))),
      chains_(std::size_t{4} * workers_.size(), CornerChains(schedule_.batchSize())),
      board_(static_cast<int>(shards_.size()), static_cast<int>(chains_.size())) {
    enterStage(Rounding::None);
}

void Trainer::step() {
    if (schedule_.settlingReach() > settledReach_)
        settleLatents(schedule_.settlingReach());
    if (schedule_.rounding() != rounding_)
        enterStage(schedule_.rounding());

    const Pass pass{targets_.get(), &latents_, rounding_ == Rounding::None ? &network_ : &rounded_, &transposed_,
                    rounding_};
    board_.reset(rounding_ == Rounding::None);
    workers_.run(static_cast<int>(shards_.size()), [&](int shard) {
        board_.start();
        sampler_.draw(schedule_.stepsTaken(), shard * shardSize, shards_[shard]);
        shards_[shard].runs = board_.runsOf(shards_[shard]);
        board_.noteDrawn(shard, shards_[shard].runs);
        kernels_.backPropagate(pass, shards_[shard]);
        board_.finish(shard);
        while (const auto next = board_.take(shard))
            update(*next);
    });
    schedule_.advance();
}

void Trainer::enterStage(Rounding rounding) {
    if (rounding == Rounding::Fp8)
        int8Network_ = network_;
    rounding_ = rounding;
    const NetworkValues zeros = zeroNetwork(latents_);
    for (int n = 0; n < layerCount; ++n) {
        layerHistories_[n] = {zeros[n], zeros[n]};
        prepareLayer(n);
    }
}

void Trainer::settleLatents(float reach) {
    settledReach_ = reach;
    const std::span<float> codes = latents_.codes;
    const std::size_t parts = workers_.size();
    workers_.run(workers_.size(), [&](int part) {
        const std::size_t first = codes.size() * part / parts;
        settleCodes(codes.subspan(first, codes.size() * (part + 1) / parts - first), reach);
    });
}

void Trainer::update(const StepBoard::Update& which) {
    const int n = which.index;
    if (which.isLayer) {
        kernels_.updateLayer(shards_, n, schedule_.layerStep(), layerHistories_[n], network_[n]);
        prepareLayer(n);
    } else {
        const LatentStep step{schedule_.latentRate(), settledReach_ > 0, board_.firstBandOf(n),
                              board_.firstBandOf(n + 1), Runs{1} << n};
        kernels_.updateLatents(shards_, step, cellHistories_, chains_[n], latents_);
    }
}

void Trainer::prepareLayer(int index) {
    if (rounding_ != Rounding::None)
        roundWeights(network_[index], index, rounding_, rounded_[index]);
    transposeWeights(rounding_ == Rounding::None ? network_[index] : rounded_[index], transposed_[index]);
}

Bytes Trainer::file() const {
    return writeSet({geometry_,
                     targets_->textures,
                     storedLatents(latents_),
                     {storedNetwork(int8Network_.value_or(network_), Rounding::Int8, latents_, *targets_),
                      storedNetwork(network_, Rounding::Fp8, latents_, *targets_)}});
}

} // namespace tessera::ntc
