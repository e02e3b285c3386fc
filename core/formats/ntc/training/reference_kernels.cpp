// The recipe of docs/dev/formats/ntc.md, one number at a time. The tests hold the tuned kernels to it.
#include "core/formats/ntc/numbers.h"
#include "core/formats/ntc/training/kernels.h"

#include <cmath>
#include <map>

namespace tessera::ntc {
namespace {

using Values = std::vector<float>;

float activation(float z) {
    return std::min(z, 3.0F) * std::clamp(z / 3 + 0.5F, 0.0F, 1.0F);
}

float activationSlope(float z) {
    return z <= -1.5F || z >= 3 ? 0 : z < 1.5F ? 2 * z / 3 + 0.5F : 1;
}

Values inputsOf(const Pass& pass, const Sample& sample) {
    const Latents& latents = *pass.latents;
    const bool isInt8 = pass.rounding == Rounding::Int8;
    Values inputs(std::size_t{2} * latents.pitch);
    for (int image = 0; image < 2; ++image)
        for (int f = 0; f < latents.features; ++f) {
            float code = 0;
            for (int corner = 4 * image; corner < 4 * image + 4; ++corner)
                code += sample.weights[corner] * latents.codesOf(sample.cells[corner])[f];
            const float input = 2 * code / topCode - 1;
            inputs[image * latents.pitch + f] = isInt8 ? std::floor(127.5F * input - 0.5F) / 127.5F : input;
        }
    for (const float input : sample.position)
        inputs.push_back(isInt8 ? std::trunc(127.5F * input) / 127.5F : input);
    return inputs;
}

float roundedFor(int layer, Rounding rounding, float input) {
    if (rounding == Rounding::Fp8 && layer < layerCount - 1)
        return roundToE4M3(input);
    return rounding != Rounding::None && layer > 0 ? roundToEven(80 * input) / 80 : input;
}

/// What each layer was given, and what it made of that.
struct Trace {
    std::array<Values, layerCount> inputs;
    std::array<Values, layerCount> sums;
};

Trace runForward(const Pass& pass, const Sample& sample) {
    Trace trace;
    for (int n = 0; n < layerCount; ++n) {
        const LayerValues& layer = (*pass.network)[n];
        trace.inputs[n] = n == 0 ? inputsOf(pass, sample) : trace.sums[n - 1];
        for (float& input : trace.inputs[n])
            input = roundedFor(n, pass.rounding, n == 0 ? input : activation(input));
        for (int o = 0; o < layer.outputs; ++o) {
            float sum = layer.bias(o);
            for (int i = 0; i < layer.inputs; ++i)
                sum += layer.weight(i, o) * trace.inputs[n][i];
            trace.sums[n].push_back(sum);
        }
    }
    return trace;
}

/// Adds to `byWeights`, and returns the derivatives by the network's inputs.
Values runBackward(const Pass& pass, const Sample& sample, const Trace& trace, NetworkValues& byWeights) {
    const Targets& targets = *pass.targets;
    Values bySums(layerSides.back());
    for (int c = 0; c < targets.channels; ++c)
        bySums[c] =
            trace.sums.back()[c] - (static_cast<float>(sample.target[c]) / 65535 - targets.means[c]) / targets.spread;
    for (int n = layerCount - 1; n >= 0; --n) {
        const LayerValues& layer = (*pass.network)[n];
        Values byInputs(layer.inputs);
        for (int o = 0; o < layer.outputs; ++o) {
            byWeights[n].bias(o) += bySums[o];
            for (int i = 0; i < layer.inputs; ++i) {
                byWeights[n].weight(i, o) += bySums[o] * trace.inputs[n][i];
                byInputs[i] += bySums[o] * layer.weight(i, o);
            }
        }
        for (int i = 0; i < layer.inputs && n > 0; ++i)
            byInputs[i] *= activationSlope(trace.sums[n - 1][i]);
        bySums = byInputs;
    }
    return bySums;
}

void backPropagatePlainly(const Pass& pass, Shard& shard) {
    shard.byWeights = zeroNetwork(*pass.latents);
    for (std::size_t s = 0; s < shardSize; ++s) {
        const Sample& sample = shard.samples[s];
        const Values byInputs = runBackward(pass, sample, runForward(pass, sample), shard.byWeights);
        if (pass.rounding == Rounding::None)
            std::copy_n(byInputs.begin(), 2 * pass.latents->pitch, &shard.byInputs[s * latentSlots]);
    }
}

/// Of the weights; the biases stay zero.
LayerValues productOf(const LayerValues& left, const LayerValues& right) {
    LayerValues product(left.inputs, right.outputs);
    for (int row = 0; row < left.inputs; ++row)
        for (int column = 0; column < right.outputs; ++column)
            for (int k = 0; k < left.outputs; ++k)
                product.weight(row, column) += left.weight(row, k) * right.weight(k, column);
    return product;
}

LayerValues madeOrthogonal(LayerValues x) {
    float squares = 0;
    for (const float value : x.values)
        squares += value * value;
    for (float& value : x.values)
        value /= std::sqrt(squares) + leastDivisor;
    for (int round = 0; round < orthogonalRounds; ++round) {
        LayerValues transposed(x.outputs, x.inputs);
        transposeWeights(x, transposed);
        const LayerValues gram = productOf(transposed, x);
        const LayerValues cubic = productOf(x, gram);
        const LayerValues quintic = productOf(cubic, gram);
        const auto [a, b, c] = orthogonalTerms;
        for (std::size_t i = 0; i < x.values.size(); ++i)
            x.values[i] = a * x.values[i] + b * cubic.values[i] + c * quintic.values[i];
    }
    return x;
}

void updateLayerPlainly(std::span<const Shard> shards, int index, const LayerStep& step, LayerHistory& history,
                        LayerValues& layer) {
    LayerValues direction(layer.inputs, layer.outputs);
    for (int i = 0; i < std::ssize(layer.values); ++i) {
        float gradient = 0;
        for (const Shard& shard : shards)
            gradient += shard.byWeights[index].values[i];
        float& momentum = history.momentum.values[i];
        momentum = std::lerp(gradient, momentum, momentumDecay);
        if (step.orthogonalRate > 0 && i < layer.inputs * layer.outputs) {
            // Nesterov's: the momentum as it would be after one more such gradient.
            direction.values[i] = std::lerp(gradient, momentum, momentumDecay);
        } else {
            float& square = history.square.values[i];
            square = std::lerp(gradient * gradient, square, squareDecay);
            layer.values[i] -= step.adamRate * momentum / (std::sqrt(square) + leastDivisor);
        }
    }
    if (step.orthogonalRate > 0) {
        const LayerValues change = madeOrthogonal(direction);
        for (std::size_t i = 0; i < layer.values.size(); ++i)
            layer.values[i] -= step.orthogonalRate * change.values[i];
    }
}

void updateLatentsPlainly(std::span<const Shard> shards, const LatentStep& step, std::span<CellHistory> cells,
                          CornerChains&, Latents& latents) {
    // Without the factor 2 / 15 from code to input, which the division by their own size would cancel.
    std::map<std::uint32_t, std::array<float, 16>> gradients;
    for (const Shard& shard : shards)
        for (int s = 0; s < shardSize; ++s)
            for (int corner = 0; corner < cornersPerSample; ++corner) {
                const Sample& sample = shard.samples[s];
                const int band = shard.bands[(s * cornersPerSample + corner) / 2];
                if (band < step.firstBand || band >= step.endBand)
                    continue;
                for (int f = 0; f < latents.features; ++f)
                    gradients[sample.cells[corner]][f] +=
                        sample.weights[corner] * shard.byInputs[s * latentSlots + corner / 4 * latents.pitch + f];
            }
    for (const auto& [index, gradient] : gradients) {
        float meanSquare = 0;
        for (const float part : gradient)
            meanSquare += part * part / static_cast<float>(latents.features);
        CellHistory& cell = cells[index];
        cell.square = std::lerp(meanSquare, cell.square, squareDecay);
        cell.weight = std::lerp(1.0F, cell.weight, squareDecay);
        const float usualSize = std::sqrt((cell.square + leastDivisor * leastDivisor) / cell.weight);
        for (int f = 0; f < latents.features; ++f)
            if (float& code = latents.codesOf(index)[f]; !step.keepsWholeCodes || code != std::round(code))
                code = std::clamp(code - step.rate * gradient[f] / usualSize, codeMargin, topCode - codeMargin);
    }
}

} // namespace

Kernels referenceKernels() {
    return {"reference", backPropagatePlainly, updateLayerPlainly, updateLatentsPlainly};
}

} // namespace tessera::ntc
