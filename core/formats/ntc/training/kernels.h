#pragma once

#include "core/formats/ntc/training/sampler.h"

/// The arithmetic of a training step. reference_kernels.cpp says what it is. tuned_kernels.cpp does the same fast, and
/// differs only in rounding.
namespace tessera::ntc {

/// Room for the inputs that come from latents.
constexpr int latentSlots = 32;

constexpr float momentumDecay = 0.9F;
constexpr float squareDecay = 0.99F;
constexpr float leastDivisor = 1e-8F;
/// X ← X (a + b XᵀX + c (XᵀX)²) draws the singular values of X towards 1. The terms are those of Jordan's Muon.
constexpr std::array<float, 3> orthogonalTerms{3.4445F, -4.775F, 2.0315F};
constexpr int orthogonalRounds = 3;
/// A whole code is a settled one, so a code that runs into an end of its range stops just short.
constexpr float codeMargin = 0.001F;

/// What the samples of a step have in common.
struct Pass {
    const Targets* targets;
    const Latents* latents;
    /// With its weights rounded already.
    const NetworkValues* network;
    /// The same, from transposeWeights().
    const NetworkValues* transposed;
    /// How inputs and activations are rounded. The way back ignores that.
    Rounding rounding = Rounding::None;
};

/// Samples, and the derivatives of their loss: half the squared error, summed over samples and channels.
struct Shard : ShardSamples {
    explicit Shard(const Latents& latents)
        : byWeights(zeroNetwork(latents)), byInputs(std::size_t{shardSize} * latentSlots) {}

    /// Those in which its samples have cells, or more.
    Runs runs = allRuns;
    NetworkValues byWeights;
    /// latentSlots for each sample. Not worked out by a pass that rounds, as the latents are final by then.
    AlignedVector<float> byInputs;
};

struct LayerStep {
    /// With the correction for a short history.
    float adamRate;
    /// When above 0, weights move along their orthogonalised momentum, and only biases by Adam.
    float orthogonalRate;
};

/// Running means of the gradient and of its square.
struct LayerHistory {
    LayerValues momentum;
    LayerValues square;
};

struct LatentStep {
    /// In codes.
    float rate;
    bool keepsWholeCodes;
    /// Only the cells of these bands move.
    int firstBand = 0;
    int endBand = cellBands;
    /// Those in which these bands lie, or more. A shard that has none of them can be passed over.
    Runs runs = allRuns;
};

constexpr std::uint32_t noCorner = UINT32_MAX;

/// One history for all the features of a cell trains nearly as well as Adam for each, in a third of the memory.
struct CellHistory {
    /// The running mean of the squared gradient is square / weight.
    float square = 0;
    float weight = 0;
    /// For the tuned kernel's use within a step.
    std::uint32_t lastCorner = noCorner;
};

/// Room for the tuned kernel to sort a batch's corners by cell, so that it need not allocate.
struct CornerChains {
    explicit CornerChains(std::size_t samples) : earlier(samples * cornersPerSample), touched(earlier.size()) {}

    std::vector<std::uint32_t> earlier;
    std::vector<std::uint32_t> touched;
};

struct Kernels {
    std::string_view name;
    void (*backPropagate)(const Pass& pass, Shard& shard);
    void (*updateLayer)(std::span<const Shard> shards, int index, const LayerStep& step, LayerHistory& history,
                        LayerValues& layer);
    void (*updateLatents)(std::span<const Shard> shards, const LatentStep& step, std::span<CellHistory> cells,
                          CornerChains& chains, Latents& latents);
};

Kernels referenceKernels();
/// For the best instruction set that the processor has.
Kernels tunedKernels();

/// Fills a layer of zeroTransposedNetwork().
void transposeWeights(const LayerValues& layer, LayerValues& transposed);

} // namespace tessera::ntc
