// Finite differences vouch for the reference kernels, and those for the tuned ones.
#include "core/formats/ntc/training/kernels.h"
#include "tests/core/catch.h"

#include <hwy/targets.h>

#include <cmath>

namespace tessera::ntc {

using namespace test;

namespace {

TargetsPtr sevenNoisyChannels() {
    Image opaque = noiseImage({37, 21}, 2);
    for (Rgba& pixel : opaque.pixels())
        pixel.a = 255;
    Progress progress;
    return loadTargets({{"a", importOfImage("a.png", noiseImage({37, 21}, 1))}, {"b", importOfImage("b.png", opaque)}},
                       progress);
}

/// A model in mid-training, with weights large enough to reach every piece of the activation.
struct MidTraining {
    explicit MidTraining(int features) : geometry(targets->size(), {4, features}) {
        for (std::size_t i = 0; i < latents.codes.size(); ++i)
            latents.codes[i] = i % 5 == 0 ? static_cast<float>(i % 16) : 7.5F + 7.4F * evenChance(i + 77);
        for (int n = 0; n < layerCount; ++n) {
            for (float& weight : network[n].values)
                weight *= n < layerCount - 1 ? 2.0F : 1.0F;
            for (int o = 0; o < network[n].outputs; ++o)
                network[n].bias(o) = evenChance(100 * n + o);
            transposeWeights(network[n], transposed[n]);
        }
        const Sampler sampler(*targets, geometry, latents, 2 * shardSize);
        sampler.draw(3, 0, shards[0]);
        sampler.draw(3, shardSize, shards[1]);
    }

    Pass pass(Rounding rounding = Rounding::None) const {
        return {targets.get(), &latents, &network, &transposed, rounding};
    }

    TargetsPtr targets = sevenNoisyChannels();
    Geometry geometry;
    Latents latents{geometry};
    NetworkValues network = randomNetwork(latents, targets->channels);
    NetworkValues transposed = zeroTransposedNetwork(latents);
    std::vector<Shard> shards{2, Shard(latents)};
};

/// The loss by the format's formulas, in double precision.
double lossByFormula(const MidTraining& model, std::span<const Sample> samples) {
    const Latents& latents = model.latents;
    double loss = 0;
    for (const Sample& sample : samples) {
        std::vector<double> values(std::size_t{2} * latents.pitch);
        for (int corner = 0; corner < 8; ++corner)
            for (int f = 0; f < latents.features; ++f)
                values[corner / 4 * latents.pitch + f] +=
                    sample.weights[corner] * (2.0 * latents.codesOf(sample.cells[corner])[f] / 15 - 1);
        values.insert(values.end(), sample.position.begin(), sample.position.end());
        for (const LayerValues& layer : model.network) {
            const float* weight = layer.values.data();
            std::vector<double> sums(weight + layer.inputs * layer.outputs, weight + layer.values.size());
            double* sum = sums.data();
            for (const double input : std::span(values).first(layer.inputs))
                for (int o = 0; o < layer.outputs; ++o)
                    sum[o] += input * *weight++;
            for (double& z : sums)
                z = &layer == &model.network.back() ? z : std::min(z, 3.0) * std::clamp(z / 3 + 0.5, 0.0, 1.0);
            values = sums;
        }
        for (int c = 0; c < model.targets->channels; ++c)
            loss +=
                std::pow(values[c] - (sample.target[c] / 65535.0 - model.targets->means[c]) / model.targets->spread, 2);
    }
    return loss / 2;
}

/// The length of the difference, as a share of the length of `wanted`.
double relativeGap(std::span<const float> got, std::span<const float> wanted) {
    double gap = 0;
    double length = 0;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
        gap += std::pow(got[i] - wanted[i], 2);
        length += std::pow(wanted[i], 2);
    }
    return std::sqrt(gap / length);
}

std::vector<float> changeOf(std::span<const float> after, std::span<const float> before) {
    std::vector<float> change(after.size());
    std::ranges::transform(after, before, change.begin(), std::minus());
    return change;
}

std::vector<Kernels> kernelsOfEachInstructionSet() {
    std::vector<Kernels> all;
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target | HWY_STATIC_TARGET);
        if (all.empty() || all.back().name != tunedKernels().name)
            all.push_back(tunedKernels());
    }
    hwy::SetSupportedTargetsForTest(0);
    return all;
}

} // namespace

TEST_CASE("the reference gradients match finite differences") {
    MidTraining model(12);
    Shard& shard = model.shards[0];
    // Few different samples keep the differences quick.
    constexpr int distinct = 8;
    for (int s = 0; s < shardSize; ++s)
        shard.samples[s] = model.shards[1].samples[s % distinct * 13];
    referenceKernels().backPropagate(model.pass(), shard);
    const auto slopeBy = [&](float& value, float step) {
        const auto samples = std::span(shard.samples).first(distinct);
        const float middle = value;
        const double high = value = middle + step;
        const double above = lossByFormula(model, samples);
        const double low = value = middle - step;
        const double below = lossByFormula(model, samples);
        value = middle;
        return static_cast<float>((above - below) / (high - low) * shardSize / distinct);
    };

    for (int n = 0; n < layerCount; ++n) {
        LayerValues& layer = model.network[n];
        std::vector<float> claimed;
        std::vector<float> measured;
        for (int i = 0; i <= layer.inputs; ++i)
            for (const int o : {i % 7, i * 11 % layer.outputs}) {
                claimed.push_back(shard.byWeights[n].weight(i, o));
                measured.push_back(slopeBy(layer.weight(i, o), 1e-5F));
            }
        CHECK(relativeGap(claimed, measured) < 1e-4);
    }

    std::vector<float> claimed;
    std::vector<float> measured;
    for (const std::uint32_t cell : shard.samples[0].cells)
        for (int f = 0; f < model.latents.features; f += 2) {
            float sum = 0;
            for (int s = 0; s < shardSize; ++s)
                for (int corner = 0; corner < 8; ++corner)
                    if (shard.samples[s].cells[corner] == cell)
                        sum += shard.samples[s].weights[corner] * 2 / 15 *
                               shard.byInputs[s * latentSlots + corner / 4 * model.latents.pitch + f];
            claimed.push_back(sum);
            measured.push_back(slopeBy(model.latents.codesOf(cell)[f], 1e-4F));
        }
    CHECK(relativeGap(claimed, measured) < 1e-4);
}

TEST_CASE("the tuned gradients match the reference on every instruction set") {
    const auto [features, rounding] = GENERATE(table<int, Rounding>(
        {{8, Rounding::None}, {12, Rounding::None}, {16, Rounding::None}, {12, Rounding::Int8}, {4, Rounding::Fp8}}));
    MidTraining model(features);
    // Whole codes would put inputs on the edge between two roundings.
    for (float& code : model.latents.codes)
        code = 0.99F * code + 0.03F;
    Shard& wanted = model.shards[0];
    referenceKernels().backPropagate(model.pass(rounding), wanted);
    // A last bit can still tip a rounding, and that moves a sample by a whole step.
    const double tolerance = rounding == Rounding::None ? 1e-5 : 2e-3;
    for (const Kernels& kernels : kernelsOfEachInstructionSet()) {
        INFO(kernels.name << " with " << features << " features");
        Shard got(model.latents);
        got.samples = wanted.samples;
        kernels.backPropagate(model.pass(rounding), got);
        for (int n = 0; n < layerCount; ++n)
            CHECK(relativeGap(got.byWeights[n].values, wanted.byWeights[n].values) < tolerance);
        if (rounding == Rounding::None)
            CHECK(relativeGap(got.byInputs, wanted.byInputs) < tolerance);
    }
}

TEST_CASE("the tuned updates match the reference on every instruction set") {
    MidTraining model(GENERATE(8, 12));
    for (Shard& shard : model.shards)
        tunedKernels().backPropagate(model.pass(), shard);
    const auto changesBy = [&](const Kernels& kernels) {
        std::vector<std::vector<float>> changes;
        for (int n = 0; n < layerCount; ++n) {
            LayerValues layer = model.network[n];
            LayerHistory history{zeroNetwork(model.latents)[n], zeroNetwork(model.latents)[n]};
            kernels.updateLayer(std::span(model.shards).first(1), n, {0.01F, 0}, history, layer);
            kernels.updateLayer(model.shards, n, {0.01F, 0.1F}, history, layer);
            // The tuned kernel lets weights without any gradient drift a little, and no file holds those.
            for (std::size_t i = 0; i < layer.values.size(); ++i)
                if (model.shards[0].byWeights[n].values[i] == 0)
                    layer.values[i] = model.network[n].values[i];
            changes.push_back(changeOf(layer.values, model.network[n].values));
        }
        Latents latents = model.latents;
        std::vector<CellHistory> cells(latents.cellCount());
        CornerChains chains(model.shards.size() * shardSize);
        kernels.updateLatents(std::span(model.shards).first(1), {0.3F, true}, cells, chains, latents);
        kernels.updateLatents(model.shards, {0.5F, false, 60, 200}, cells, chains, latents);
        changes.push_back(changeOf(latents.codes, model.latents.codes));
        return changes;
    };
    const auto wanted = changesBy(referenceKernels());
    for (const Kernels& kernels : kernelsOfEachInstructionSet()) {
        const auto got = changesBy(kernels);
        for (std::size_t part = 0; part < wanted.size(); ++part) {
            INFO(kernels.name << ", part " << part);
            CHECK(relativeGap(got[part], wanted[part]) < 1e-3);
        }
    }
}

} // namespace tessera::ntc
