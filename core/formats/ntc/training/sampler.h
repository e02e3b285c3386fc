#pragma once

#include "core/formats/ntc/training/model.h"

namespace tessera::ntc {

/// Four cells from each of two latent images.
constexpr int cornersPerSample = 8;
/// Each latent image is cut into this many bands of rows, by which threads share the cells.
constexpr int cellBands = 256;

/// One texel of one mip, with all that the network needs to know of it.
struct Sample {
    std::array<std::uint32_t, cornersPerSample> cells;
    std::array<float, cornersPerSample> weights;
    std::array<std::uint8_t, cornersPerSample> bands;
    /// The position block, and two zeros.
    std::array<float, 16> position;
    const std::uint16_t* target;
};

/// Chooses the texels of each step. Each place in the batch draws from a stretch of one mip that it has to itself. That
/// spreads a batch evenly, and keeps a thread's samples in the same rows of cells from step to step.
class Sampler {
public:
    Sampler(const Targets& targets, const Geometry& geometry, const Latents& latents, int batchSize);

    /// The samples of a step from place `first` on. Places run from the top of the picture to the bottom.
    void draw(std::int64_t step, int first, std::span<Sample> samples) const;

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

    int channels_;
    std::vector<MipTables> mips_;
    std::vector<Place> places_;
};

} // namespace tessera::ntc
