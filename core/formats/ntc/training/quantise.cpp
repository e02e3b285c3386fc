#include "core/formats/ntc/training/quantise.h"

#include "core/formats/ntc/numbers.h"

#include <cmath>

namespace tessera::ntc {
namespace {

bool hasInt8Weights(int index, Rounding rounding) {
    return rounding == Rounding::Int8 || index == layerCount - 1;
}

/// What 1 stands for among the Int8 weights of an output.
float weightUnit(const LayerValues& layer, int output) {
    float largest = 0.001F;
    for (int i = 0; i < layer.inputs; ++i)
        largest = std::max(largest, std::abs(layer.weight(i, output)));
    return largest / 127;
}

/// With each input in the slot that the file gives it.
LayerValues withAllSlots(const LayerValues& first, const Latents& latents) {
    LayerValues layer(layerSides[0], first.outputs);
    for (int o = 0; o < layer.outputs; ++o) {
        for (int g = 0; g < 2; ++g)
            for (int f = 0; f < latents.features; ++f)
                layer.weight(16 * g + f, o) = first.weight(latents.pitch * g + f, o);
        for (int slot = 0; slot < positionSlots; ++slot)
            layer.weight(32 + slot, o) = first.weight(2 * latents.pitch + slot, o);
        layer.bias(o) = first.bias(o);
    }
    return layer;
}

Layer fp8Layer(const LayerValues& real) {
    Layer layer{real.inputs, real.outputs};
    for (int o = 0; o < real.outputs; ++o) {
        for (int i = 0; i < real.inputs; ++i)
            layer.realWeights.push_back(roundToE4M3(real.weight(i, o)));
        layer.realBias.push_back(fromHalf(toHalf(real.bias(o))));
    }
    layer.scale.assign(real.outputs, 1);
    layer.integerBias.assign(real.outputs, 0);
    return layer;
}

Layer int8Layer(const LayerValues& real, int index, const Targets& targets) {
    const bool isLast = index == layerCount - 1;
    // The decoder hands over 127.5 X to the first layer, and 80 H - 113 to the others.
    const float inputGain = index == 0 ? 127.5F : 80;
    const int inputOffset = index == 0 ? 0 : 113;
    const float gain = isLast ? targets.spread : 1;
    Layer layer{real.inputs, real.outputs};
    layer.integerWeights.resize(std::size_t{1} * real.inputs * real.outputs);
    layer.scale.resize(real.outputs);
    layer.integerBias.resize(real.outputs);
    layer.realBias.resize(real.outputs);
    for (int o = 0; o < (isLast ? targets.channels : real.outputs); ++o) {
        const float bias = real.bias(o) * gain + (isLast ? targets.means[o] : 0);
        // A flat channel has tiny weights, in whose unit its bias would not fit 32 bits.
        const float unit = std::max(weightUnit(real, o), std::abs(bias) * inputGain / gain / (1 << 30));
        int sum = 0;
        for (int i = 0; i < real.inputs; ++i) {
            const int weight = static_cast<int>(roundToEven(real.weight(i, o) / unit));
            layer.integerWeights[o * real.inputs + i] = static_cast<std::int8_t>(weight);
            sum += weight;
        }
        layer.scale[o] = unit * gain / inputGain;
        layer.integerBias[o] = static_cast<std::int32_t>(std::lround(bias / layer.scale[o])) + inputOffset * sum;
    }
    return layer;
}

} // namespace

void settleCodes(std::span<float> codes, float reach) {
    for (float& code : codes) {
        const float whole = roundToEven(code);
        code = std::abs(code - whole) <= reach ? whole : code;
    }
}

void roundWeights(const LayerValues& layer, int index, Rounding rounding, LayerValues& rounded) {
    const bool isInt8 = hasInt8Weights(index, rounding);
    for (int o = 0; o < layer.outputs; ++o) {
        const float unit = isInt8 ? weightUnit(layer, o) : 0;
        for (int i = 0; i < layer.inputs; ++i)
            rounded.weight(i, o) =
                isInt8 ? roundToEven(layer.weight(i, o) / unit) * unit : roundToE4M3(layer.weight(i, o));
        rounded.bias(o) = isInt8 ? layer.bias(o) : fromHalf(toHalf(layer.bias(o)));
    }
}

Network storedNetwork(const NetworkValues& network, Rounding rounding, const Latents& latents, const Targets& targets) {
    Network stored;
    for (int n = 0; n < layerCount; ++n) {
        const LayerValues layer = n == 0 ? withAllSlots(network[n], latents) : network[n];
        stored.push_back(hasInt8Weights(n, rounding) ? int8Layer(layer, n, targets) : fp8Layer(layer));
    }
    return stored;
}

std::vector<std::vector<LatentLayer>> storedLatents(const Latents& latents) {
    std::vector<std::vector<LatentLayer>> images;
    for (std::size_t image = 0; image + 1 < latents.firstCells.size(); ++image) {
        const std::size_t first = latents.firstCells[image];
        const std::size_t cells = latents.firstCells[image + 1] - first;
        std::vector<LatentLayer>& layers = images.emplace_back(latents.features / 4, LatentLayer(cells));
        for (std::size_t cell = 0; cell < cells; ++cell) {
            const float* code = latents.codesOf(first + cell);
            for (LatentLayer& layer : layers) {
                int word = 0;
                for (int shift = 0; shift < 16; shift += 4)
                    word |= static_cast<int>(roundToEven(*code++)) << shift;
                layer[cell] = static_cast<std::uint16_t>(word);
            }
        }
    }
    return images;
}

} // namespace tessera::ntc
