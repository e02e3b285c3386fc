// Plain code, but it runs for every sample, so it is optimised in every build as the tuned kernels are.
#include "core/formats/ntc/training/sampler.h"

#include <hwy/cache_control.h>

#include <cmath>

namespace tessera::ntc {
namespace {

/// How many places each mip has: most by area, and some evenly, without which the smallest mips would go unlearnt.
std::vector<int> placeCounts(const std::vector<Mip>& mips, int batchSize) {
    constexpr double evenShare = 0.05;
    double texels = 0;
    for (const Mip& mip : mips)
        texels += static_cast<double>(mip.size.area());
    std::vector<int> counts{batchSize};
    for (const Mip& mip : std::span(mips).subspan(1)) {
        const double share = (1 - evenShare) * static_cast<double>(mip.size.area()) / texels +
                             evenShare / static_cast<double>(mips.size());
        counts.push_back(std::max(1, static_cast<int>(std::lround(share * batchSize))));
        counts[0] -= counts.back();
    }
    return counts;
}

} // namespace

Sampler::Sampler(const Targets& targets, const Geometry& geometry, const Latents& latents, int batchSize)
    : latents_(latents), channels_(targets.channels) {
    const std::vector<int> counts = placeCounts(geometry.mips, batchSize);
    std::multimap<double, Place> fromTheTop;
    for (int level = 0; level < std::ssize(counts); ++level) {
        const Mip& mip = geometry.mips[level];
        mips_.push_back({axisTable(geometry, latents, mip, false), axisTable(geometry, latents, mip, true),
                         mip.positionLod, targets.texel(level, 0, 0)});
        const double length = static_cast<double>(mip.size.area()) / counts[level];
        for (int i = 0; i < counts[level]; ++i)
            fromTheTop.insert({(i + 0.5) / counts[level], {level, i * length, length}});
    }
    for (const auto& [height, place] : fromTheTop)
        places_.push_back(place);
}

std::vector<Sampler::Coordinate> Sampler::axisTable(const Geometry& geometry, const Latents& latents, const Mip& mip,
                                                    bool isRows) {
    const MipInputs decoded{3, mip.size, mip.positionScale, mip.positionLod};
    std::vector<Coordinate> table(isRows ? mip.size.height : mip.size.width);
    const int texels = static_cast<int>(table.size());
    for (int texel = 0; texel < texels; ++texel) {
        Coordinate& entry = table[texel];
        for (int g = 0; g < 2; ++g) {
            const int image = mip.firstGrid.value() + g;
            const Size grid = geometry.grids[image];
            Span& span = entry.spans[g] = spanOf(texel, texels, isRows ? grid.height : grid.width, true);
            if (!isRows)
                continue;
            // A row stands as the number of its first cell, so that a column has only to be added.
            for (int side = 0; side < 2; ++side) {
                int& row = side == 0 ? span.first : span.second;
                entry.bands[2 * g + side] = static_cast<std::uint8_t>(row * cellBands / grid.height);
                row = static_cast<int>(latents.firstCells[image]) + row * grid.width;
            }
        }
        for (int wave = 0; wave < std::ssize(entry.waves); ++wave)
            entry.waves[wave] = positionInput(decoded, 2 * wave + (isRows ? 1 : 0), texel);
    }
    return table;
}

void Sampler::draw(std::int64_t step, int first, ShardSamples& drawn) const {
    std::uint64_t index = first;
    auto bands = drawn.bands.begin();
    for (Sample& sample : drawn.samples) {
        const Place& place = places_[index];
        const MipTables& mip = mips_[place.mip];
        const double along = static_cast<double>(scrambled(step * places_.size() + index++) >> 32) * 0x1p-32;
        const auto width = static_cast<std::uint32_t>(mip.columns.size());
        const auto texel = std::min(static_cast<std::uint32_t>(place.start + place.length * along),
                                    width * static_cast<std::uint32_t>(mip.rows.size()) - 1);
        const Coordinate& column = mip.columns[texel % width];
        const Coordinate& row = mip.rows[texel / width];
        for (int corner = 0; corner < cornersPerSample; corner += 2) {
            const Span across = column.spans[corner / 4];
            const Span down = row.spans[corner / 4];
            const bool isLower = corner % 4 != 0;
            const int rowStart = isLower ? down.second : down.first;
            const float rowWeight = isLower ? down.weight : 1 - down.weight;
            sample.cells[corner] = rowStart + across.first;
            sample.cells[corner + 1] = rowStart + across.second;
            sample.weights[corner] = (1 - across.weight) * rowWeight;
            sample.weights[corner + 1] = across.weight * rowWeight;
            // Memory answers while the next samples are drawn.
            hwy::Prefetch(latents_.codesOf(rowStart + across.first));
            hwy::Prefetch(latents_.codesOf(rowStart + across.second));
        }
        bands = std::copy(row.bands.begin(), row.bands.end(), bands);
        for (std::size_t wave = 0; wave < column.waves.size(); ++wave) {
            sample.position[2 * wave] = column.waves[wave];
            sample.position[2 * wave + 1] = row.waves[wave];
        }
        sample.position[12] = sample.position[13] = mip.lod;

        sample.target = mip.values + std::size_t{texel} * channels_;
        hwy::Prefetch(sample.target);
        hwy::Prefetch(sample.target + mostTrainedChannels - 1);
    }
}

} // namespace tessera::ntc
