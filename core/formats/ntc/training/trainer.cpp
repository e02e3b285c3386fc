#include "core/formats/ntc/training/trainer.h"

#include "core/formats/ntc/training/quantise.h"

namespace tessera::ntc {

Trainer::Trainer(TargetsPtr targets, const TrainingPlan& plan, const Kernels& kernels)
    : targets_(std::move(targets)), kernels_(kernels), geometry_(targets_->size(), plan.shape),
      schedule_(targets_->size(), plan.samples), latents_(geometry_),
      sampler_(*targets_, geometry_, latents_, schedule_.batchSize()),
      network_(randomNetwork(latents_, targets_->channels)), rounded_(zeroNetwork(latents_)),
      transposed_(zeroTransposedNetwork(latents_)), cellHistories_(latents_.cellCount()),
      shards_(schedule_.batchSize() / shardSize, Shard(latents_)),
      crew_(static_cast<int>(std::min<std::size_t>(threadCount(), shards_.size()))) {
    chains_.assign(std::size_t{4} * crew_.size(), CornerChains(schedule_.batchSize()));
    enterStage(Rounding::None);
}

void Trainer::step() {
    if (schedule_.settlingReach() > settledReach_)
        settleLatents(schedule_.settlingReach());
    if (schedule_.rounding() != rounding_)
        enterStage(schedule_.rounding());

    const Pass pass{targets_.get(), &latents_, rounding_ == Rounding::None ? &network_ : &rounded_, &transposed_,
                    rounding_};
    crew_.run(static_cast<int>(shards_.size()), [&](int shard) {
        sampler_.draw(schedule_.stepsTaken(), shard * shardSize, shards_[shard]);
        kernels_.backPropagate(pass, shards_[shard]);
    });
    update();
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
    const std::size_t parts = crew_.size();
    crew_.run(crew_.size(), [&](int part) {
        const std::size_t first = codes.size() * part / parts;
        settleCodes(codes.subspan(first, codes.size() * (part + 1) / parts - first), reach);
    });
}

void Trainer::update() {
    const LayerStep layerStep = schedule_.layerStep();
    const float latentRate = schedule_.latentRate();
    const int runs = rounding_ == Rounding::None ? static_cast<int>(chains_.size()) : 0;
    // Each half of the tasks has two layers of about the same cost in all, then half of the cells.
    constexpr int layersOfHalf[2][2] = {{0, 3}, {1, 2}};
    const int tasksInHalf = 2 + runs / 2;
    crew_.run(2 * tasksInHalf, [&](int task) {
        const int half = task / tasksInHalf;
        const int place = task % tasksInHalf;
        if (place < 2) {
            const int n = layersOfHalf[half][place];
            kernels_.updateLayer(shards_, n, layerStep, layerHistories_[n], network_[n]);
            prepareLayer(n);
        } else {
            const int run = half * runs / 2 + place - 2;
            const LatentStep step{latentRate, settledReach_ > 0, cellBands * run / runs, cellBands * (run + 1) / runs};
            kernels_.updateLatents(shards_, step, cellHistories_, chains_[run], latents_);
        }
    });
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
