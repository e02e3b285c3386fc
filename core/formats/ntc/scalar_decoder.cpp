#include "core/formats/ntc/evaluation.h"
#include "core/formats/ntc/numbers.h"

#include <cmath>

namespace tessera::ntc {
namespace {

using Reals = std::array<float, mostLayerWidth>;
using Integers = std::array<int, mostLayerWidth>;

struct Corner {
    int column;
    int row;
    float weight;
};

std::array<Corner, 4> cornersOf(const MipInputs& mip, const LoadedGrid& grid, int x, int y) {
    const Span i = spanOf(x, mip.size.width, grid.size.width, mip.schema > 1);
    const Span j = spanOf(y, mip.size.height, grid.size.height, mip.schema > 1);
    const float a = i.weight;
    const float b = j.weight;
    return {{{i.first, j.first, (1 - a) * (1 - b)},
             {i.second, j.first, a * (1 - b)},
             {i.first, j.second, (1 - a) * b},
             {i.second, j.second, a * b}}};
}

float schema1Value(const LoadedGrid& grid, int feature, const Corner& corner) {
    const float half = std::min(static_cast<float>(1 << (grid.bits - 1)) + 0.5F, 127.5F);
    return (static_cast<float>(grid.code(feature, corner.column, corner.row)) + 1.5F - half) / half;
}

/// The input vector X, of `count` slots.
Reals realInputs(const MipInputs& mip, int x, int y, int count) {
    Reals inputs{};
    const int positionStart = count - 16;
    if (mip.schema == 1) {
        const int perCorner = (count - 32) / 4;
        int first = 0;
        for (const Corner& corner : cornersOf(mip, mip.grids[0], x, y)) {
            for (int f = 0; f < mip.grids[0].features; ++f)
                inputs[first + f] = corner.weight * schema1Value(mip.grids[0], f, corner);
            first += perCorner;
        }
        for (const Corner& corner : cornersOf(mip, mip.grids[1], x, y))
            for (int f = 0; f < mip.grids[1].features; ++f)
                inputs[first + f] += corner.weight * schema1Value(mip.grids[1], f, corner);
    } else {
        for (int g = 0; g < 2; ++g) {
            const std::array<Corner, 4> corners = cornersOf(mip, mip.grids[g], x, y);
            for (int f = 0; f < mip.grids[g].features; ++f) {
                float sum = 0;
                for (const Corner& corner : corners)
                    sum += corner.weight * static_cast<float>(mip.grids[g].code(f, corner.column, corner.row));
                inputs[16 * g + f] = 2 * (sum / 15) - 1;
            }
        }
    }
    for (int slot = 0; slot < positionSlots; ++slot)
        inputs[positionStart + slot] = positionInput(mip, slot, slot % 2 == 0 ? x : y);
    return inputs;
}

int roundInput(float value) {
    return static_cast<int>(roundToEven(std::clamp(127.5F * value, -127.0F, 127.0F)));
}

/// 3 H(z), where H(z) = min(z, 3) clamp(z/3 + 1/2, 0, 1).
float tripleActivation(float z) {
    const float limited = std::isnan(z) ? 0 : std::clamp(z, -1.5F, 3.0F);
    return limited * std::min(limited + 1.5F, 3.0F);
}

void applyInt8(const Layer& layer, const Integers& u, int outputs, Reals& z) {
    for (int o = 0; o < outputs; ++o) {
        // Unsigned, so that an absurd bias wraps as it does in the tuned decoder.
        auto sum = static_cast<std::uint32_t>(layer.integerBias[o]);
        for (int i = 0; i < layer.inputs; ++i)
            sum += static_cast<std::uint32_t>(layer.integerWeights[o * layer.inputs + i] * u[i]);
        z[o] = static_cast<float>(static_cast<std::int32_t>(sum)) * layer.scale[o] + layer.realBias[o];
    }
}

void applyFp8(const Layer& layer, Reals& inputs, int outputs, Reals& z) {
    std::transform(inputs.begin(), inputs.begin() + layer.inputs, inputs.begin(), roundToE4M3);
    for (int o = 0; o < outputs; ++o) {
        float sum = 0;
        for (int i = 0; i < layer.inputs; ++i)
            sum += layer.realWeights[o * layer.inputs + i] * inputs[i];
        z[o] = sum * layer.scale[o] + layer.realBias[o];
    }
}

} // namespace

int LoadedGrid::code(int feature, int column, int row) const {
    const std::size_t cell = std::size_t{1} * row * size.width + column;
    if (isLayered)
        return load<std::uint16_t>(&layers[feature / 4][2 * cell]) >> (4 * (feature % 4)) & 15;
    const std::size_t bit = (cell * features + feature) * bits;
    return layers[0][bit / 8] >> (bit % 8) & ((1 << bits) - 1);
}

Span spanOf(int texel, int texels, int cells, bool wrap) {
    const float position =
        (static_cast<float>(texel) + 0.5F) / static_cast<float>(texels) * static_cast<float>(cells) - 0.5F;
    const int i = position < 0 ? -1 : static_cast<int>(position);
    const auto inside = [&](int cell) {
        return cell < 0 ? (wrap ? cells - 1 : 0) : cell >= cells ? (wrap ? 0 : cells - 1) : cell;
    };
    return {inside(i), inside(i + 1), position - static_cast<float>(i)};
}

float positionInput(const MipInputs& mip, int slot, int coordinate) {
    if (slot >= 12)
        return mip.positionLod;
    const float frequency = static_cast<float>(1 << (slot / 4)) * (mip.schema == 1 ? 0.125F : 1);
    const float t = frequency * (static_cast<float>(coordinate) * mip.positionScale) + (slot % 4 >= 2 ? 0.25F : 0);
    const float fraction = t - std::floor(t);
    return mip.schema == 1 ? std::abs(4 * fraction - 2) - 1 : 2 * fraction - 1;
}

int quantisePosition(const MipInputs& mip, float value) {
    return mip.schema == 3 ? static_cast<int>(std::clamp(127.5F * value, -128.0F, 127.0F)) : roundInput(value);
}

void integerInputs(const MipInputs& mip, int x, int y, std::span<int> inputs) {
    const int count = static_cast<int>(inputs.size());
    const Reals real = realInputs(mip, x, y, count);
    for (int slot = 0; slot < count; ++slot) {
        if (slot >= count - 16)
            inputs[slot] = quantisePosition(mip, real[slot]);
        else if (mip.schema == 3 && slot % 16 < mip.grids[slot / 16].features)
            inputs[slot] = static_cast<int>(std::floor(127.5F * real[slot] - 0.5F));
        else
            inputs[slot] = roundInput(real[slot]);
    }
}

void evaluateScalar(const Network& network, const MipInputs& mip, const Rect& area, int channels, float* planes) {
    const int inputCount = network.front().inputs;
    Integers u{};
    Reals real{};
    Reals z{};
    forEachCell(area, {1, 1}, [&](int x, int y, const Rect&) {
        if (network.front().isInt8())
            integerInputs(mip, x, y, std::span(u).first(inputCount));
        else
            real = realInputs(mip, x, y, inputCount);
        for (const Layer& layer : network) {
            const bool isLast = &layer == &network.back();
            if (layer.isInt8())
                applyInt8(layer, u, isLast ? channels : layer.outputs, z);
            else
                applyFp8(layer, real, isLast ? channels : layer.outputs, z);
            for (int o = 0; o < layer.outputs && !isLast; ++o) {
                real[o] = tripleActivation(z[o]) / 3;
                u[o] = static_cast<int>(roundToEven(tripleActivation(z[o]) * (80.0F / 3))) - 113;
            }
        }
        for (int c = 0; c < channels; ++c)
            planes[c * area.size().area() + std::int64_t{y - area.y} * area.width + (x - area.x)] = z[c];
    });
}

} // namespace tessera::ntc
