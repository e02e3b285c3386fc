#include "core/formats/ntc/training/schedule.h"

#include <cmath>
#include <numbers>

namespace tessera::ntc {
namespace {

/// Where in a run each stage starts.
constexpr double settlingStart = 0.85;
constexpr double int8Start = 0.97;
constexpr double fp8Start = 0.982;

/// Enough for every stage to have a step.
constexpr std::int64_t leastSteps = 100;
constexpr std::int64_t earlyFinishSteps = 200;

/// A short run gains more from having many steps than from having exact ones.
int batchSizeFor(std::int64_t samples) {
    return samples < 1'500'000 ? 512 : samples < 3'000'000 ? 1024 : 2048;
}

double cosineFall(double position, double start, double end) {
    return 0.5 + 0.5 * std::cos(std::numbers::pi * (position - start) / (end - start));
}

} // namespace

std::int64_t samplesFor(Size size, Effort effort) {
    // The network needs its steps however small the picture is, so the length follows the side and not the area.
    const double side = std::sqrt(static_cast<double>(size.area()));
    const double normal = 60e6 * (side < 512 ? side / 512 : std::max(1.0, side / 1024));
    return static_cast<std::int64_t>(effort == Effort::Fast   ? normal / 8
                                     : effort == Effort::Best ? normal * 4
                                                              : normal);
}

Schedule::Schedule(Size size, std::int64_t samples)
    : batchSize_(batchSizeFor(samples)), left_(std::max(samples / batchSize_, leastSteps)) {
    const auto steps = static_cast<double>(left_);
    stride_ = 1 / steps;
    warmUpSteps_ = std::min(100.0, steps / 10);
    // Noise adds up over the steps, so a longer run takes smaller steps.
    orthogonalRate_ = std::min(0.1, 0.63 / std::pow(steps, 0.25));
    // A larger picture visits each latent less often, yet loses half a dB by making up for that with larger steps.
    constexpr std::int64_t largestThatGains = 512LL * 512;
    const double visits = steps * batchSize_ / static_cast<double>(std::min(size.area(), largestThatGains));
    latentRate_ = std::clamp(4.5 / std::sqrt(visits), size.area() > largestThatGains ? 0.3 : 0.35, 0.8);
}

void Schedule::advance() {
    const Rounding before = rounding();
    --left_;
    ++taken_;
    takenInStage_ = rounding() == before ? takenInStage_ + 1 : 0;
}

void Schedule::finishEarly() {
    if (left_ <= earlyFinishSteps)
        return;
    stride_ = (1 - std::max(position(), settlingStart)) / earlyFinishSteps;
    left_ = earlyFinishSteps;
}

Rounding Schedule::rounding() const {
    return position() < int8Start ? Rounding::None : position() < fp8Start ? Rounding::Int8 : Rounding::Fp8;
}

float Schedule::settlingReach() const {
    // Each growth costs a sweep through all cells.
    constexpr double sweeps = 32;
    const double share = std::clamp((position() - settlingStart) / (int8Start - settlingStart), 0.0, 1.0);
    return static_cast<float>(std::ceil(share * sweeps) / sweeps / 2);
}

LayerStep Schedule::layerStep() const {
    const auto count = static_cast<double>(takenInStage_ + 1);
    const double correction = std::sqrt(1 - std::pow(squareDecay, count)) / (1 - std::pow(momentumDecay, count));
    if (rounding() == Rounding::Int8)
        return {static_cast<float>(0.0002 * correction * cosineFall(position(), int8Start, fp8Start)), 0};
    if (rounding() == Rounding::Fp8)
        return {static_cast<float>(0.0005 * correction * cosineFall(position(), fp8Start, 1)), 0};
    const double share = std::min(1.0, count / warmUpSteps_) * (1 - position());
    return {static_cast<float>(0.015 * correction * share), static_cast<float>(orthogonalRate_ * share)};
}

float Schedule::latentRate() const {
    return static_cast<float>(latentRate_ * (1 - position()));
}

} // namespace tessera::ntc
