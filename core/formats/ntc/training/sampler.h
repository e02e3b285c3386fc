#pragma once

#include "core/formats/ntc/training/model.h"

namespace tessera::ntc {

/// Four cells from each of two latent images.
constexpr int cornersPerSample = 8;
/// Each latent image is cut into this many bands of rows, by which threads share the cells.
constexpr int cellBands = 256;
/// Neighbouring bands are handed to a thread together, as a run. This is a set of runs, with one bit for each.
using Runs = std::uint64_t;
constexpr Runs allRuns = ~Runs{0};

/// A batch is cut into shards of this many samples, however many threads there are, so that its sums are always taken
/// in the same order.
constexpr int shardSize = 128;

/// One texel of one mip, with all that the network needs to know of it. Updates read only its first cache line.
struct alignas(64) Sample {
    std::array<std::uint32_t, cornersPerSample> cells;
    std::array<float, cornersPerSample> weights;
    std::array<float, positionSlots> position;
    const std::uint16_t* target;
};

struct ShardSamples {
    std::array<Sample, shardSize> samples{};
    /// For each pair of corners, which share a row. They lie apart, so that a thread finds the corners of its bands
    /// without drawing all samples out of other cores' caches.
    std::array<std::uint8_t, shardSize * cornersPerSample / 2> bands{};
};

/// Chooses the texels of each step. Each place in the batch draws from a stretch of one mip that it has to itself. That
/// spreads a batch evenly, and keeps a thread's samples in the same rows of cells from step to step.
class Sampler {
public:
    Sampler(const Targets& targets, const Geometry& geometry, const Latents& latents, int batchSize);

    /// The samples of a step from place `first` on. Places run from the top of the picture to the bottom.
    void draw(std::int64_t step, int first, ShardSamples& drawn) const;

private:
    /// What depends on one coordinate alone.
    struct Coordinate {
        std::array<Span, 2> spans;
        std::array<float, 6> waves;
        std::array<std::uint8_t, 4> bands;
    };

    struct MipTables {
        std::vector<Coordinate> columns;
        std::vector<Coordinate> rows;
        float lod;
        const std::uint16_t* values;
    };

    struct Place {
        int mip;
        /// In texels, counted row after row.
        double start;
        double length;
    };

    static std::vector<Coordinate> axisTable(const Geometry& geometry, const Latents& latents, const Mip& mip,
                                             bool isRows);

    const Latents& latents_;
    int channels_;
    std::vector<MipTables> mips_;
    std::vector<Place> places_;
};

} // namespace tessera::ntc
