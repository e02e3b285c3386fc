#pragma once

#include "core/formats/ntc/training/kernels.h"

namespace tessera::ntc {

enum class Effort { Fast, Normal, Best };

std::int64_t samplesFor(Size size, Effort effort);

/// What each step of a run does, and at which rates.
class Schedule {
public:
    Schedule(Size size, std::int64_t samples);

    int batchSize() const { return batchSize_; }
    std::int64_t stepsTaken() const { return taken_; }
    bool isDone() const { return left_ == 0; }
    /// From 0 to 1.
    double position() const { return 1 - stride_ * static_cast<double>(left_); }

    void advance();
    /// Skips to where the latents settle, and goes through the rest in few steps.
    void finishEarly();

    Rounding rounding() const;
    /// Codes this near to a whole number are to be settled by now. It grows in steps, from 0 to one half.
    float settlingReach() const;
    LayerStep layerStep() const;
    float latentRate() const;

private:
    int batchSize_;
    std::int64_t left_;
    double stride_;
    std::int64_t taken_ = 0;
    /// Since the rounding changed, when the network's history starts afresh.
    std::int64_t takenInStage_ = 0;
    double warmUpSteps_;
    double orthogonalRate_;
    double latentRate_;
};

} // namespace tessera::ntc
