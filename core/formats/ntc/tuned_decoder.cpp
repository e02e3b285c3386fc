// Each lane is one texel. Every float operation is that of scalar_decoder.cpp, in the same order, so the integer
// sums are equal. Highway compiles this file once for each instruction set, and picks one at run time.
#include "core/formats/ntc/evaluation.h"
#include "core/image/highway_targets.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/formats/ntc/tuned_decoder.cpp"
#include <hwy/foreach_target.h>
// These come after foreach_target.h.
#include "core/formats/ntc/multiply_add.inl"

#include <hwy/aligned_allocator.h>

HWY_BEFORE_NAMESPACE();
namespace tessera::ntc::HWY_NAMESPACE {
namespace {

/// Vectors of texels, and outputs, whose sums are in registers together.
constexpr int blockVectors = HWY_TARGET <= HWY_AVX3 && HWY_ARCH_X86 ? 4 : 2;
constexpr int blockOutputs = 4;

int roundUp(int value, int step) {
    return divideUp(value, step) * step;
}

std::int32_t packInputs(const int* values) {
    std::uint32_t word = 0;
    for (int i = 0; i < inputsPerWord; ++i)
        word |= (static_cast<std::uint32_t>(values[i]) & (UINT32_MAX >> (32 - inputBits))) << (inputBits * i);
    return static_cast<std::int32_t>(word);
}

/// A layer whose inputs come as u + 128, packed into words. Its outputs are padded to whole blocks.
struct PackedLayer {
    /// `slots` are the inputs that can be other than zero; the rest are left out.
    PackedLayer(const Layer& layer, const std::vector<int>& slots, int wanted)
        : words(divideUp(static_cast<int>(slots.size()), inputsPerWord)), outputs(roundUp(wanted, blockOutputs)),
          weights(std::size_t{1} * words * outputs), bias(outputs), scale(outputs), realBias(outputs) {
        std::vector<int> row(std::size_t{1} * words * inputsPerWord);
        for (int o = 0; o < wanted; ++o) {
            std::ranges::transform(slots, row.begin(),
                                   [&](int slot) { return layer.integerWeights[o * layer.inputs + slot]; });
            auto sum = static_cast<std::uint32_t>(layer.integerBias[o]);
            for (const int weight : row)
                sum -= static_cast<std::uint32_t>(128 * weight);
            for (int w = 0; w < words; ++w)
                weights[(o / blockOutputs * words + w) * blockOutputs + o % blockOutputs] =
                    packInputs(&row[std::size_t{1} * w * inputsPerWord]);
            bias[o] = static_cast<std::int32_t>(sum);
            scale[o] = layer.scale[o];
            realBias[o] = layer.realBias[o];
            hasRealBias |= realBias[o] != 0;
        }
    }

    int words;
    int outputs;
    std::vector<std::int32_t> weights;
    std::vector<std::int32_t> bias;
    std::vector<float> scale;
    std::vector<float> realBias;
    bool hasRealBias = false;
};

int lanes() {
    return static_cast<int>(hn::Lanes(Ints()));
}

/// Adding this to a small float rounds it to even, and leaves the integer in the low bits.
constexpr float shifter = 12582912.0F;

/// What a word of activate() results exceeds the same word of u + 128 by, given that u = round(80 H) - 113.
constexpr auto activationExcess = static_cast<std::int32_t>((std::bit_cast<std::uint32_t>(shifter) - 15) *
                                                            (inputsPerWord == 4 ? 0x01010101U : 0x00010001U));

/// round(80 H(z)), plus the bits of the shifter.
HWY_INLINE IntVector activate(hn::Vec<Floats> z) {
    const Floats df;
    const auto three = hn::Set(df, 3.0F);
    const auto limited = hn::Min(hn::Max(z, hn::Set(df, -1.5F)), three);
    const auto triple = limited * hn::Min(limited + hn::Set(df, 1.5F), three);
    return hn::BitCast(Ints(), triple * hn::Set(df, 80.0F / 3) + hn::Set(df, shifter));
}

/// One layer for one block of texels. Rows of `in` and `out` are a block long.
template <bool isLast, bool hasRealBias>
void applyLayer(const PackedLayer& layer, const std::int32_t* HWY_RESTRICT in, std::int32_t* HWY_RESTRICT out) {
    const Ints di;
    const Floats df;
    const std::ptrdiff_t n = lanes();
    const std::int32_t* weights = layer.weights.data();
    for (int first = 0; first < layer.outputs; first += blockOutputs) {
        IntVector sums[blockOutputs][blockVectors];
        unrolled<blockOutputs>([&](auto o) HWY_ATTR {
            unrolled<blockVectors>([&](auto v) HWY_ATTR { sums[o][v] = hn::Set(di, layer.bias[first + o]); });
        });
        const std::int32_t* row = in;
        for (int word = 0; word < layer.words; ++word, weights += blockOutputs, row += blockVectors * n)
            unrolled<blockOutputs>([&](auto o) HWY_ATTR {
                unrolled<blockVectors>([&](auto v) HWY_ATTR {
                    sums[o][v] = multiplyAdd(sums[o][v], hn::Load(di, row + v * n), hn::Set(di, weights[o]));
                });
            });
        unrolled<blockVectors>([&](auto v) HWY_ATTR {
            IntVector packed = hn::Zero(di);
            unrolled<blockOutputs>([&](auto o) HWY_ATTR {
                auto z = hn::ConvertTo(df, sums[o][v]) * hn::Set(df, layer.scale[first + o]);
                if constexpr (isLast || hasRealBias)
                    z = z + hn::Set(df, layer.realBias[first + o]);
                if constexpr (isLast) {
                    hn::Store(hn::BitCast(di, z), di, out + ((first + o) * blockVectors + v) * n);
                } else {
                    constexpr int place = decltype(o)::value % inputsPerWord;
                    packed = place == 0 ? activate(z) : packed + hn::ShiftLeft<inputBits * place>(activate(z));
                    if constexpr (place == inputsPerWord - 1)
                        hn::Store(packed - hn::Set(di, activationExcess), di,
                                  out + ((first + o) / inputsPerWord * blockVectors + v) * n);
                }
            });
        });
    }
}

/// The first layer's inputs for schemas 2 and 3. What depends on x alone is worked out once.
class RowInputs {
public:
    RowInputs(const MipInputs& mip, const Rect& area, int width)
        : mip_(mip), width_(width), positions_(std::size_t{1} * positionWords * width) {
        for (int i = 0; i < width; ++i) {
            const int x = std::min(area.x + i, area.right() - 1);
            for (int g = 0; g < 2; ++g) {
                columns_[g].push_back(spanOf(x, mip.size.width, mip.grids[g].size.width, true));
                weights_[g].push_back(columns_[g].back().weight);
            }
            const auto words = positionWordsFor(0, x);
            for (int w = 0; w < positionWords; ++w)
                positions_[w * width + i] = words[w];
        }
    }

    void startRow(int y) {
        rowPositions_ = positionWordsFor(1, y);
        for (int g = 0; g < 2; ++g) {
            const Span span = spanOf(y, mip_.size.height, mip_.grids[g].size.height, true);
            rowWeights_[g] = span.weight;
            if (cells_[g][1].row == span.first)
                std::swap(cells_[g][0], cells_[g][1]);
            fetch(g, cells_[g][0], span.first);
            fetch(g, cells_[g][1], span.second);
        }
    }

    template <bool floors>
    void fill(int first, std::int32_t* HWY_RESTRICT out) const {
        const Ints di;
        const std::ptrdiff_t n = lanes();
        const int gridWords = mip_.grids[0].features / inputsPerWord;
        for (int v = 0; v < blockVectors; ++v) {
            const std::ptrdiff_t x = first + v * n;
            for (int g = 0; g < 2; ++g)
                fillGrid<floors>(g, x, out + (g * gridWords * blockVectors + v) * n);
            for (std::ptrdiff_t w = 0; w < positionWords; ++w)
                hn::Store(hn::LoadU(di, &positions_[w * width_ + x]) | hn::Set(di, rowPositions_[w]), di,
                          out + ((2 * gridWords + w) * blockVectors + v) * n);
        }
    }

private:
    static constexpr int positionWords = 16 / inputsPerWord;

    /// For each layer and texel, the words of its left and right cell in one grid row.
    struct Cells {
        int row = -1;
        std::vector<std::int32_t> pairs;
    };

    /// The slots of one axis; those of the other are left zero.
    std::array<std::int32_t, positionWords> positionWordsFor(int axis, int coordinate) const {
        std::array<int, 16> slots{};
        for (int slot = axis; slot < 16; slot += 2)
            slots[slot] =
                128 + (slot < positionSlots ? quantisePosition(mip_, positionInput(mip_, slot, coordinate)) : 0);
        std::array<std::int32_t, positionWords> words{};
        for (std::size_t w = 0; w < words.size(); ++w)
            words[w] = packInputs(&slots[w * inputsPerWord]);
        return words;
    }

    void fetch(int g, Cells& cells, int row) const {
        if (cells.row == row)
            return;
        const LoadedGrid& grid = mip_.grids[g];
        cells.row = row;
        cells.pairs.resize(grid.layers.size() * width_);
        std::int32_t* out = cells.pairs.data();
        for (const ByteView layer : grid.layers) {
            const std::uint8_t* words = &layer[std::size_t{2} * row * grid.size.width];
            for (const Span& span : columns_[g])
                *out++ = load<std::uint16_t>(words + std::ptrdiff_t{2} * span.first) |
                         load<std::uint16_t>(words + std::ptrdiff_t{2} * span.second) << 16;
        }
    }

    template <bool floors>
    HWY_INLINE void fillGrid(int g, std::ptrdiff_t x, std::int32_t* HWY_RESTRICT out) const {
        const Ints di;
        const Floats df;
        const std::ptrdiff_t wordStride = std::ptrdiff_t{blockVectors} * lanes();
        const auto one = hn::Set(df, 1.0F);
        const auto a = hn::LoadU(df, &weights_[g][x]);
        const auto b = hn::Set(df, rowWeights_[g]);
        const hn::Vec<Floats> weights[4] = {(one - a) * (one - b), a * (one - b), (one - a) * b, a * b};
        const auto offset = hn::Set(di, packInputs(std::array{128, 128, 128, 128}.data()));
        for (std::ptrdiff_t layer = 0; layer < std::ssize(mip_.grids[g].layers); ++layer) {
            const auto upper = hn::LoadU(di, &cells_[g][0].pairs[layer * width_ + x]);
            const auto lower = hn::LoadU(di, &cells_[g][1].pairs[layer * width_ + x]);
            IntVector packed = offset;
            unrolled<4>([&](auto f) HWY_ATTR {
                constexpr int shift = 4 * decltype(f)::value;
                constexpr int place = decltype(f)::value % inputsPerWord;
                const auto code = [&](IntVector words) HWY_ATTR { return hn::ConvertTo(df, words & hn::Set(di, 15)); };
                const auto sum = weights[0] * code(hn::ShiftRight<shift>(upper)) +
                                 weights[1] * code(hn::ShiftRight<shift + 16>(upper)) +
                                 weights[2] * code(hn::ShiftRight<shift>(lower)) +
                                 weights[3] * code(hn::ShiftRight<shift + 16>(lower));
                const auto t = hn::Set(df, 127.5F) * (sum / hn::Set(df, 7.5F) - one);
                const auto u = floors ? hn::Floor(t - hn::Set(df, 0.5F))
                                      : hn::Min(hn::Max(t, hn::Set(df, -127.0F)), hn::Set(df, 127.0F));
                packed = (place == 0 ? offset : packed) + hn::ShiftLeft<inputBits * place>(hn::NearestInt(u));
                if constexpr (place == inputsPerWord - 1)
                    hn::Store(packed, di, out + (layer * 4 + f) / inputsPerWord * wordStride);
            });
        }
    }

    const MipInputs& mip_;
    int width_;
    std::array<std::vector<Span>, 2> columns_;
    std::array<std::vector<float>, 2> weights_;
    std::vector<std::int32_t> positions_;
    std::array<std::int32_t, positionWords> rowPositions_{};
    std::array<float, 2> rowWeights_{};
    std::array<std::array<Cells, 2>, 2> cells_;
};

/// Schema 1 is rare enough to take its inputs from the scalar decoder.
void fillFromScalar(const MipInputs& mip, int inputs, const Rect& texels, int block, std::int32_t* out) {
    std::vector<int> u(inputs);
    for (int i = 0; i < texels.width; ++i) {
        integerInputs(mip, texels.x + i, texels.y, u);
        for (int& value : u)
            value += 128;
        for (int w = 0; w < inputs / inputsPerWord; ++w)
            out[w * block + i] = packInputs(&u[std::size_t{1} * w * inputsPerWord]);
    }
}

} // namespace

void evaluate(const Network& network, const MipInputs& mip, const Rect& area, int channels, float* planes) {
    std::vector<PackedLayer> layers;
    for (const Layer& layer : network) {
        std::vector<int> slots;
        for (int slot = 0; slot < layer.inputs; ++slot)
            if (!layers.empty() || mip.schema == 1 || slot >= 32 || slot % 16 < mip.grids[0].features)
                slots.push_back(slot);
        layers.emplace_back(layer, slots, &layer == &network.back() ? channels : layer.outputs);
    }
    const int block = blockVectors * lanes();
    const std::size_t bufferWords = std::size_t{1} * mostLayerWidth * block;
    const auto buffers = hwy::AllocateAligned<std::int32_t>(2 * bufferWords);
    std::fill_n(buffers.get(), 2 * bufferWords, 0);
    std::optional<RowInputs> rows;
    if (mip.schema > 1)
        rows.emplace(mip, area, roundUp(area.width, block));

    for (int y = 0; y < area.height; ++y) {
        if (rows)
            rows->startRow(area.y + y);
        for (int x = 0; x < area.width; x += block) {
            const int count = std::min(block, area.width - x);
            std::int32_t* in = buffers.get();
            std::int32_t* out = in + bufferWords;
            if (!rows)
                fillFromScalar(mip, network.front().inputs, {area.x + x, area.y + y, count, 1}, block, in);
            else if (mip.schema == 3)
                rows->fill<true>(x, in);
            else
                rows->fill<false>(x, in);
            for (const PackedLayer& layer : layers) {
                (&layer == &layers.back() ? applyLayer<true, true>
                 : layer.hasRealBias      ? applyLayer<false, true>
                                          : applyLayer<false, false>)(layer, in, out);
                std::swap(in, out);
            }
            for (std::ptrdiff_t c = 0; c < channels; ++c)
                std::memcpy(planes + c * area.size().area() + std::ptrdiff_t{y} * area.width + x, in + c * block,
                            sizeof(float) * count);
        }
    }
}

std::int64_t target() {
    return HWY_TARGET;
}

} // namespace tessera::ntc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::ntc {

HWY_EXPORT(evaluate);
HWY_EXPORT(target);

void evaluateTuned(const Network& network, const MipInputs& mip, const Rect& area, int channels, float* planes) {
    HWY_DYNAMIC_DISPATCH(evaluate)(network, mip, area, channels, planes);
}

bool suitsTunedDecoder(const Network& network) {
    const auto isModerate = [](float value) { return std::abs(value) < 1e20F; };
    return std::ranges::all_of(network, [&](const Layer& layer) {
        return layer.isInt8() && std::ranges::all_of(layer.scale, isModerate) &&
               std::ranges::all_of(layer.realBias, isModerate);
    });
}

std::string_view tunedTargetName() {
    return hwy::TargetName(HWY_DYNAMIC_DISPATCH(target)());
}

} // namespace tessera::ntc
#endif
