#pragma once

#include "core/formats/ntc/descriptor.h"

/// From latents to network outputs. scalar_decoder.cpp is the reference; tuned_decoder.cpp gives the same bits.
namespace tessera::ntc {

struct Layer {
    int inputs = 0;
    int outputs = 0;
    /// Row by row: Int8 weights, or else FP8 weights as floats.
    std::vector<std::int8_t> integerWeights;
    std::vector<float> realWeights;
    std::vector<float> scale;
    /// One of these is all zero: the integer bias is added before scaling, the real one after.
    std::vector<std::int32_t> integerBias;
    std::vector<float> realBias;

    bool isInt8() const { return !integerWeights.empty(); }
};
using Network = std::vector<Layer>;

/// A grid whose views are in memory.
struct LoadedGrid {
    Size size;
    int features = 0;
    int bits = 4;
    bool isLayered = true;
    std::vector<ByteView> layers;

    int code(int feature, int column, int row) const;
};

/// All that the texels of one mip depend on.
struct MipInputs {
    int schema = 3;
    Size size;
    float positionScale = 1;
    float positionLod = 0;
    std::array<LoadedGrid, 2> grids;
};

/// The two cells that a texel lies between along one axis, and the weight of the second.
struct Span {
    int first;
    int second;
    float weight;
};
Span spanOf(int texel, int texels, int cells, bool wrap);

constexpr int positionSlots = 14;
/// Slot `slot` of the position block. Even slots depend on x alone, and odd ones on y.
float positionInput(const MipInputs& mip, int slot, int coordinate);
int quantisePosition(const MipInputs& mip, float value);

/// The quantised inputs of one texel's first layer.
void integerInputs(const MipInputs& mip, int x, int y, std::span<int> inputs);

/// These write the first `channels` outputs for `area`, one whole plane after another.
void evaluateScalar(const Network& network, const MipInputs& mip, const Rect& area, int channels, float* planes);
void evaluateTuned(const Network& network, const MipInputs& mip, const Rect& area, int channels, float* planes);
/// Int8 throughout, and with no number that could make a NaN on the way.
bool suitsTunedDecoder(const Network& network);

/// The instruction set that the tuned decoder uses on this machine.
std::string_view tunedTargetName();

} // namespace tessera::ntc
