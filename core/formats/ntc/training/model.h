#pragma once

#include "core/formats/ntc/training/targets.h"
#include "core/formats/ntc/writer.h"

/// What training changes, in single precision: the latents and the network.
namespace tessera::ntc {

/// Well-mixed bits for each number. Training takes all its chance from here, so no order of threads can change it.
constexpr std::uint64_t scrambled(std::uint64_t number) {
    // The steps of Steele, Lea and Flood's SplitMix64.
    number = (number + 1) * 0x9E3779B97F4A7C15;
    number = (number ^ number >> 30) * 0xBF58476D1CE4E5B9;
    number = (number ^ number >> 27) * 0x94D049BB133111EB;
    return number ^ number >> 31;
}

/// From -1 to 1.
constexpr float evenChance(std::uint64_t number) {
    return static_cast<float>(scrambled(number) >> 40) / (1 << 23) - 1;
}

constexpr float topCode = 15;

/// The cells of all latent images, one image after another.
struct Latents {
    explicit Latents(const Geometry& geometry);

    float* codesOf(std::size_t cell) { return &codes[cell * pitch]; }
    const float* codesOf(std::size_t cell) const { return &codes[cell * pitch]; }
    std::size_t cellCount() const { return firstCells.back(); }

    int features;
    /// The features, rounded up to whole vectors: 8 or 16. The spare ones count as inputs of zero.
    int pitch;
    /// For each image, and then the end.
    std::vector<std::uint32_t> firstCells;
    /// Real numbers from 0 to topCode, which training ends by making whole.
    AlignedVector<float> codes;
};

/// A layer's weights, or numbers that go with them: a row of outputs for each input, then a row for the biases.
struct LayerValues {
    LayerValues() = default;
    LayerValues(int inputCount, int outputCount)
        : inputs(inputCount), outputs(outputCount), values(std::size_t{1} * (inputs + 1) * outputs) {}

    float& weight(int input, int output) { return values[input * outputs + output]; }
    float weight(int input, int output) const { return values[input * outputs + output]; }
    float& bias(int output) { return weight(inputs, output); }
    float bias(int output) const { return weight(inputs, output); }

    int inputs = 0;
    int outputs = 0;
    AlignedVector<float> values;
};

constexpr int layerCount = layerSides.size() - 1;
/// The first layer takes a pitch of features from each of two latent images, then the position block.
using NetworkValues = std::array<LayerValues, layerCount>;

NetworkValues zeroNetwork(const Latents& latents);
/// For the way back, which ends at the latents' inputs and so leaves out the position block.
NetworkValues zeroTransposedNetwork(const Latents& latents);
NetworkValues randomNetwork(const Latents& latents, int channels);

/// Which of the file's networks a pass imitates.
enum class Rounding { None, Int8, Fp8 };

} // namespace tessera::ntc
