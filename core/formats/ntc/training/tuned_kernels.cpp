// Each lane is one feature or one neuron, and each row of a matrix one sample. All three products of a layer, forward,
// back and for the weights, then go through one kernel. Highway compiles this file once for each instruction set.
// What came after AVX-512, with lower numbers, adds nothing for floats.
#define TESSERA_NEEDLESS_TARGETS (HWY_SSSE3 | (HWY_AVX3 - 1))
#include "core/formats/ntc/training/kernels.h"
#include "core/image/highway_targets.h"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/formats/ntc/training/tuned_kernels.cpp"
#include <hwy/foreach_target.h>
// These come after foreach_target.h.
#include "core/formats/ntc/unrolled.inl"

#include <hwy/cache_control.h>

HWY_BEFORE_NAMESPACE();
namespace tessera::ntc::HWY_NAMESPACE {
namespace {

/// Every layer's width is a multiple of 16, and a cell's pitch is one of 8.
using Wide = hn::CappedTag<float, 16>;
using Narrow = hn::CappedTag<float, 8>;
constexpr int wide = static_cast<int>(hn::MaxLanes(Wide()));
constexpr int narrow = static_cast<int>(hn::MaxLanes(Narrow()));

/// The samples that pass through the network together. A layer's matrices then fit the first cache.
constexpr int blockSize = 64;
constexpr int cornersPerShard = shardSize * cornersPerSample;
constexpr int inputPitch = layerSides[0];
constexpr int widest = layerSides[1];
HWY_ALIGN constexpr float zeros[widest] = {};

/// out = start + left × right. Only `left` is read a number at a time, so it alone may lie either way round.
struct Product {
    float* out;
    std::ptrdiff_t outPitch;
    const float* start;
    std::ptrdiff_t startPitch;
    const float* left;
    std::ptrdiff_t leftPitch;
    std::ptrdiff_t leftStep;
    const float* right;
    std::ptrdiff_t rightPitch;
    int depth;
};

template <int rows, int vectors>
HWY_INLINE void multiplyTile(const Product& p, int row, int column) {
    const Wide d;
    hn::Vec<Wide> sums[rows][vectors];
    const float* start = p.start + row * p.startPitch + column;
    unrolled<rows>([&](auto r) HWY_ATTR {
        unrolled<vectors>([&](auto v) HWY_ATTR { sums[r][v] = hn::LoadU(d, start + r * p.startPitch + v * wide); });
    });
    const float* left = p.left + row * p.leftPitch;
    const float* right = p.right + column;
    for (std::ptrdiff_t k = 0; k < p.depth; ++k) {
        hn::Vec<Wide> factors[vectors];
        unrolled<vectors>([&](auto v) HWY_ATTR { factors[v] = hn::LoadU(d, right + k * p.rightPitch + v * wide); });
        unrolled<rows>([&](auto r) HWY_ATTR {
            const auto factor = hn::Set(d, left[k * p.leftStep + r * p.leftPitch]);
            unrolled<vectors>([&](auto v) HWY_ATTR { sums[r][v] = hn::MulAdd(factor, factors[v], sums[r][v]); });
        });
    }
    float* out = p.out + row * p.outPitch + column;
    unrolled<rows>([&](auto r) HWY_ATTR {
        unrolled<vectors>([&](auto v) HWY_ATTR { hn::StoreU(sums[r][v], d, out + r * p.outPitch + v * wide); });
    });
}

template <int vectors>
HWY_NOINLINE void multiplyBy(const Product p, int rows, int columns) {
    // Six rows of two vectors fill the registers of AVX2. Fewer than four would wait on their own sums.
    int row = 0;
    for (; (rows - row) % 6 != 0; row += 4)
        for (int column = 0; column < columns; column += vectors * wide)
            multiplyTile<4, vectors>(p, row, column);
    for (; row < rows; row += 6)
        for (int column = 0; column < columns; column += vectors * wide)
            multiplyTile<6, vectors>(p, row, column);
}

/// `rows` is even and at least 4, and `columns` a multiple of 16.
void multiply(const Product& product, int rows, int columns) {
    if constexpr (wide == 16) {
        if (columns == 16)
            return multiplyBy<1>(product, rows, columns);
        if (columns == 48)
            return multiplyBy<3>(product, rows, columns);
    }
    multiplyBy<2>(product, rows, columns);
}

template <typename Tag>
HWY_INLINE hn::Vec<Tag> clamped(Tag d, hn::Vec<Tag> value, float least, float most) {
    return hn::Min(hn::Max(value, hn::Set(d, least)), hn::Set(d, most));
}

/// True in the lanes whose number, counted from `first`, is below `count`.
template <typename Tag>
HWY_INLINE hn::Mask<Tag> below(Tag d, int first, int count) {
    return hn::FirstN(d, static_cast<std::size_t>(std::max(0, count - first)));
}

void roundToFp8(float* values, int count) {
    const Wide d;
    const auto exponentBits = hn::BitCast(d, hn::Set(hn::RebindToSigned<Wide>(), 0x7F800000));
    for (int i = 0; i < count; i += wide) {
        const auto value = hn::LoadU(d, values + i);
        // Adding a number 2^20 times as large pushes out all but three bits of the mantissa.
        const auto shifter = hn::Max(hn::And(value, exponentBits), hn::Set(d, 1.0F / 64)) * hn::Set(d, 1572864.0F);
        hn::StoreU(value + shifter - shifter, d, values + i);
    }
}

void roundActivations(float* values, int count) {
    const Wide d;
    for (int i = 0; i < count; i += wide)
        hn::StoreU(hn::Round(hn::LoadU(d, values + i) * hn::Set(d, 80.0F)) * hn::Set(d, 1.0F / 80), d, values + i);
}

HWY_INLINE void fillInputs(const Pass& pass, const Sample& sample, float* HWY_RESTRICT inputs) {
    const Narrow d;
    const Latents& latents = *pass.latents;
    const bool isInt8 = pass.rounding == Rounding::Int8;
    const auto gain = hn::Set(d, 127.5F);
    for (int g = 0; g < 2; ++g)
        for (int f = 0; f < latents.pitch; f += narrow, inputs += narrow) {
            auto code = hn::Zero(d);
            for (int c = 4 * g; c < 4 * g + 4; ++c)
                code =
                    hn::MulAdd(hn::Set(d, sample.weights[c]), hn::LoadU(d, latents.codesOf(sample.cells[c]) + f), code);
            auto input = hn::MulSub(code, hn::Set(d, 2 / topCode), hn::Set(d, 1.0F));
            if (isInt8)
                input = hn::Floor(input * gain - hn::Set(d, 0.5F)) / gain;
            hn::StoreU(hn::IfThenElseZero(below(d, f, latents.features), input), d, inputs);
        }
    for (int next = 0; next < positionSlots; next += narrow) {
        const int slot = std::min(next, positionSlots - narrow);
        const auto input = hn::LoadU(d, &sample.position[slot]);
        hn::StoreU(isInt8 ? hn::Trunc(input * gain) / gain : input, d, inputs + slot);
    }
}

/// Turns sums into activations, and notes the slope at each.
void activate(float* HWY_RESTRICT values, float* HWY_RESTRICT slopes, int count) {
    const Wide d;
    const auto one = hn::Set(d, 1.0F);
    const auto third = hn::Set(d, 1.0F / 3);
    const auto three = hn::Set(d, 3.0F);
    for (int i = 0; i < count; i += wide) {
        const auto z = hn::LoadU(d, values + i);
        const auto ramp = hn::MulAdd(z, third, hn::Set(d, 0.5F));
        hn::StoreU(hn::Min(z, three) * clamped(d, ramp, 0, 1), d, values + i);
        const auto slope = hn::IfThenElse(ramp < one, hn::MulAdd(z, third, ramp), one);
        hn::StoreU(hn::IfThenElseZero(hn::And(ramp > hn::Zero(d), z < three), slope), d, slopes + i);
    }
}

/// Turns outputs into their errors.
void subtractTargets(const Targets& targets, const Sample* samples, float* outputs) {
    const Wide d;
    const hn::RebindToSigned<Wide> integers;
    const hn::Rebind<std::uint16_t, Wide> words;
    const auto gain = hn::Set(d, 1 / (65535 * targets.spread));
    for (int c = 0; c < mostTrainedChannels; c += wide) {
        const auto offset = hn::LoadU(d, &targets.means[c]) / hn::Set(d, targets.spread);
        const auto isUsed = below(d, c, targets.channels);
        for (int s = 0; s < blockSize; ++s) {
            float* output = outputs + s * mostTrainedChannels + c;
            const auto stored = hn::ConvertTo(d, hn::PromoteTo(integers, hn::LoadU(words, samples[s].target + c)));
            hn::StoreU(hn::IfThenElseZero(isUsed, hn::LoadU(d, output) - hn::MulSub(stored, gain, offset)), d, output);
        }
    }
}

void addRows(const float* rows, int width, const float* start, float* sums) {
    const Wide d;
    for (int i = 0; i < width; i += wide) {
        auto even = hn::LoadU(d, start + i);
        auto odd = hn::Zero(d);
        for (int s = 0; s < blockSize; s += 2) {
            even = even + hn::LoadU(d, rows + s * width + i);
            odd = odd + hn::LoadU(d, rows + (s + 1) * width + i);
        }
        hn::StoreU(even + odd, d, sums + i);
    }
}

/// For one block: what goes into each layer and comes out of the last, and the slopes of the activations among them.
struct Workspace {
    HWY_ALIGN float values[layerCount + 1][blockSize * widest];
    HWY_ALIGN float slopes[layerCount - 1][blockSize * widest];
};

void forward(const Pass& pass, Workspace& work) {
    for (int n = 0; n < layerCount; ++n) {
        const LayerValues& layer = (*pass.network)[n];
        const float* weights = layer.values.data();
        float* inputs = work.values[n];
        if (pass.rounding == Rounding::Fp8 && n < layerCount - 1)
            roundToFp8(inputs, blockSize * layerSides[n]);
        else if (pass.rounding != Rounding::None && n > 0)
            roundActivations(inputs, blockSize * layerSides[n]);
        multiply({work.values[n + 1], layer.outputs, weights + layer.inputs * layer.outputs, 0, inputs, layerSides[n],
                  1, weights, layer.outputs, layer.inputs},
                 blockSize, layer.outputs);
        if (n < layerCount - 1)
            activate(work.values[n + 1], work.slopes[n], blockSize * layer.outputs);
    }
}

/// Each layer's inputs give way to the derivatives by the sums that made them, once they have served.
void backward(const Pass& pass, Workspace& work, int first, Shard& shard) {
    const Wide d;
    for (int n = layerCount - 1; n >= 0; --n) {
        LayerValues& gradient = shard.byWeights[n];
        const int width = gradient.outputs;
        const float* bySums = work.values[n + 1];
        float* inputs = work.values[n];
        float* byWeights = gradient.values.data();
        float* byBiases = byWeights + gradient.inputs * width;
        multiply({byWeights, width, first == 0 ? zeros : byWeights, first == 0 ? 0 : width, inputs, 1, layerSides[n],
                  bySums, width, blockSize},
                 gradient.inputs, width);
        addRows(bySums, width, first == 0 ? zeros : byBiases, byBiases);

        const LayerValues& back = (*pass.transposed)[n];
        const int depth = n == layerCount - 1 ? pass.targets->channels : width;
        if (n > 0) {
            multiply({inputs, back.outputs, zeros, 0, bySums, width, 1, back.values.data(), back.outputs, depth},
                     blockSize, back.outputs);
            for (int i = 0; i < blockSize * back.outputs; i += wide)
                hn::StoreU(hn::LoadU(d, inputs + i) * hn::LoadU(d, work.slopes[n - 1] + i), d, inputs + i);
        } else if (pass.rounding == Rounding::None) {
            multiply({&shard.byInputs[std::size_t{1} * first * latentSlots], latentSlots, zeros, 0, bySums, width, 1,
                      back.values.data(), back.outputs, depth},
                     blockSize, 2 * pass.latents->pitch);
        }
    }
}

/// Returns the matrix with all its singular values near 1. It lies in `matrix` or in `spare`.
float* orthogonalised(float* matrix, float* spare, int rows, int columns) {
    const Wide d;
    auto squares = hn::Zero(d);
    for (int i = 0; i < rows * columns; i += wide)
        squares = hn::MulAdd(hn::LoadU(d, matrix + i), hn::LoadU(d, matrix + i), squares);
    const auto norm = hn::Sqrt(hn::SumOfLanes(d, squares)) + hn::Set(d, leastDivisor);
    const auto gain = hn::Set(d, 1.0F) / norm;
    for (int i = 0; i < rows * columns; i += wide)
        hn::StoreU(hn::LoadU(d, matrix + i) * gain, d, matrix + i);

    HWY_ALIGN float gram[widest * widest];
    HWY_ALIGN float factor[widest * widest];
    for (int round = 0; round < orthogonalRounds; ++round) {
        multiply({gram, columns, zeros, 0, matrix, 1, columns, matrix, columns, rows}, columns, columns);
        multiply({factor, columns, zeros, 0, gram, columns, 1, gram, columns, columns}, columns, columns);
        for (int i = 0; i < columns * columns; i += wide)
            hn::StoreU(hn::MulAdd(hn::LoadU(d, factor + i), hn::Set(d, orthogonalTerms[2]),
                                  hn::LoadU(d, gram + i) * hn::Set(d, orthogonalTerms[1])),
                       d, factor + i);
        for (int i = 0; i < columns; ++i)
            factor[i * columns + i] += orthogonalTerms[0];
        multiply({spare, columns, zeros, 0, matrix, columns, 1, factor, columns, columns}, rows, columns);
        std::swap(matrix, spare);
    }
    return matrix;
}

/// The same for more columns than rows, by way of the transpose, whose products are smaller.
float* orthogonalisedWide(float* matrix, float* spare, int rows, int columns) {
    const int pitch = (rows + 15) / 16 * 16;
    for (int column = 0; column < columns; ++column)
        for (int row = 0; row < pitch; ++row)
            spare[column * pitch + row] = row < rows ? matrix[row * columns + column] : 0;
    const float* tall = orthogonalised(spare, matrix, columns, pitch);
    float* result = tall == matrix ? spare : matrix;
    for (int row = 0; row < rows; ++row)
        for (int column = 0; column < columns; ++column)
            result[row * columns + column] = tall[column * pitch + row];
    return result;
}

/// Chains the corners that fall on each cell of the step's bands, and lists those cells. Returns how many there are.
std::size_t chainCorners(std::span<const Shard> shards, const LatentStep& step, CellHistory* cells,
                         CornerChains& chains) {
    std::uint32_t* HWY_RESTRICT earlier = chains.earlier.data();
    std::uint32_t* HWY_RESTRICT touched = chains.touched.data();
    const auto bands = static_cast<unsigned>(step.endBand - step.firstBand);
    std::size_t count = 0;
    for (std::size_t index = 0; index < shards.size(); ++index) {
        const Shard& shard = shards[index];
        if ((shard.runs & step.runs) == 0)
            continue;
        std::uint16_t ours[cornersPerShard];
        int ourCount = 0;

        for (int corner = 0; corner < cornersPerShard; corner += 2) {
            const int band = shard.bands[corner / 2];
            ours[ourCount] = static_cast<std::uint16_t>(corner);
            ours[ourCount + 1] = static_cast<std::uint16_t>(corner + 1);
            ourCount += static_cast<unsigned>(band - step.firstBand) < bands ? 2 : 0;
        }
        const auto cellAt = [&](int i) HWY_ATTR {
            return shard.samples[ours[i] / cornersPerSample].cells[ours[i] % cornersPerSample];
        };
        for (int i = 0; i < ourCount; ++i)
            hwy::Prefetch(&cells[cellAt(i)].lastCorner);
        for (int i = 0; i < ourCount; ++i) {
            const auto corner = static_cast<std::uint32_t>(index * cornersPerShard + ours[i]);
            const std::uint32_t cell = cellAt(i);
            const std::uint32_t last = std::exchange(cells[cell].lastCorner, corner);
            earlier[corner] = last;
            touched[count] = cell;
            count += last == noCorner ? 1 : 0;
        }
    }
    return count;
}

/// Sums the chain that ends in corner `at`. Returns the sum of the squares.
template <int pitch>
HWY_INLINE float gatherGradient(const Shard* shards, const std::uint32_t* earlier, std::uint32_t at, float* gradient) {
    constexpr int vectors = pitch / narrow;
    const Narrow d;
    hn::Vec<Narrow> sums[vectors];
    unrolled<vectors>([&](auto v) HWY_ATTR { sums[v] = hn::Zero(d); });
    for (; at != noCorner; at = earlier[at]) {
        const Shard& shard = shards[at / cornersPerShard];
        const std::size_t sample = at / cornersPerSample % shardSize;
        const std::size_t corner = at % cornersPerSample;
        const auto weight = hn::Set(d, shard.samples[sample].weights[corner]);
        const float* byInputs = &shard.byInputs[sample * latentSlots + corner / 4 * pitch];
        unrolled<vectors>([&](auto v)
                              HWY_ATTR { sums[v] = hn::MulAdd(weight, hn::LoadU(d, byInputs + v * narrow), sums[v]); });
    }
    auto squares = hn::Zero(d);
    unrolled<vectors>([&](auto v) HWY_ATTR {
        hn::StoreU(sums[v], d, gradient + v * narrow);
        squares = hn::MulAdd(sums[v], sums[v], squares);
    });
    return hn::GetLane(hn::SumOfLanes(d, squares));
}

/// A group at a time, so that the codes arrive from memory meanwhile and one root serves a vector of cells.
template <int pitch>
void moveCells(const Shard* shards, const LatentStep& step, CellHistory* cells, const CornerChains& chains,
               std::size_t count, Latents& latents) {
    constexpr std::size_t group = 32;
    const Narrow d;
    const float share = (1 - squareDecay) / static_cast<float>(latents.features);
    HWY_ALIGN float gradients[group][pitch];
    HWY_ALIGN float squares[group] = {};
    HWY_ALIGN float weights[group] = {};
    HWY_ALIGN float rates[group];
    for (std::size_t first = 0; first < count; first += group) {
        const std::uint32_t* touched = &chains.touched[first];
        const std::size_t size = std::min(group, count - first);
        for (std::size_t i = 0; i < size; ++i) {
            hwy::Prefetch(latents.codesOf(touched[i]));
            hwy::Prefetch(&cells[chains.touched[std::min(first + i + group, count - 1)]]);
            CellHistory& cell = cells[touched[i]];
            const std::uint32_t last = std::exchange(cell.lastCorner, noCorner);
            const float square = gatherGradient<pitch>(shards, chains.earlier.data(), last, gradients[i]);
            squares[i] = cell.square = squareDecay * cell.square + share * square;
            weights[i] = cell.weight = squareDecay * cell.weight + (1 - squareDecay);
        }
        for (std::size_t i = 0; i < group; i += narrow) {
            const auto square = hn::LoadU(d, squares + i) + hn::Set(d, leastDivisor * leastDivisor);
            hn::StoreU(hn::Set(d, step.rate) * hn::Sqrt(hn::LoadU(d, weights + i) / square), d, rates + i);
        }
        for (std::size_t i = 0; i < size; ++i) {
            float* codes = latents.codesOf(touched[i]);
            for (int f = 0; f < pitch; f += narrow) {
                const auto code = hn::LoadU(d, codes + f);
                auto moved = clamped(d, hn::NegMulAdd(hn::Set(d, rates[i]), hn::LoadU(d, gradients[i] + f), code),
                                     codeMargin, topCode - codeMargin);
                if (step.keepsWholeCodes)
                    moved = hn::IfThenElse(code == hn::Round(code), code, moved);
                hn::StoreU(moved, d, codes + f);
            }
        }
    }
}

} // namespace

void backPropagate(const Pass& pass, Shard& shard) {

    Workspace work;
    for (int first = 0; first < shardSize; first += blockSize) {
        const Sample* samples = &shard.samples[first];
        std::fill_n(work.values[0], blockSize * inputPitch, 0.0F);
        for (int s = 0; s < blockSize; ++s)
            fillInputs(pass, samples[s], work.values[0] + s * inputPitch);
        forward(pass, work);
        subtractTargets(*pass.targets, samples, work.values[layerCount]);
        backward(pass, work, first, shard);
    }
}

void updateLayer(std::span<const Shard> shards, int index, const LayerStep& step, LayerHistory& history,
                 LayerValues& layer) {
    const Wide d;
    const int orthogonalCount = step.orthogonalRate > 0 ? layer.inputs * layer.outputs : 0;
    const auto decay = hn::Set(d, momentumDecay);
    float* values = layer.values.data();
    HWY_ALIGN float direction[widest * widest];
    for (int i = 0; i < std::ssize(layer.values); i += wide) {
        // Without this, the history of an idle weight would decay into denormal numbers, which are slow.
        auto gradient = hn::Set(d, 1e-10F);
        for (const Shard& shard : shards)
            gradient = gradient + hn::LoadU(d, &shard.byWeights[index].values[i]);
        const auto momentum = hn::MulAdd(hn::LoadU(d, &history.momentum.values[i]) - gradient, decay, gradient);
        hn::StoreU(momentum, d, &history.momentum.values[i]);
        if (i < orthogonalCount) {
            hn::StoreU(hn::MulAdd(momentum - gradient, decay, gradient), d, direction + i);
            continue;
        }
        const auto newSquare = gradient * gradient;
        const auto square =
            hn::MulAdd(hn::LoadU(d, &history.square.values[i]) - newSquare, hn::Set(d, squareDecay), newSquare);
        hn::StoreU(square, d, &history.square.values[i]);
        const auto change = momentum / (hn::Sqrt(square) + hn::Set(d, leastDivisor));
        hn::StoreU(hn::NegMulAdd(hn::Set(d, step.adamRate), change, hn::LoadU(d, values + i)), d, values + i);
    }
    if (orthogonalCount == 0)
        return;
    HWY_ALIGN float spare[widest * widest];
    const float* change = layer.inputs < layer.outputs
                              ? orthogonalisedWide(direction, spare, layer.inputs, layer.outputs)
                              : orthogonalised(direction, spare, layer.inputs, layer.outputs);
    for (int i = 0; i < orthogonalCount; i += wide)
        hn::StoreU(hn::NegMulAdd(hn::Set(d, step.orthogonalRate), hn::LoadU(d, change + i), hn::LoadU(d, values + i)),
                   d, values + i);
}

void updateLatents(std::span<const Shard> shards, const LatentStep& step, std::span<CellHistory> cells,
                   CornerChains& chains, Latents& latents) {
    const std::size_t count = chainCorners(shards, step, cells.data(), chains);
    (latents.pitch == 8 ? moveCells<8> : moveCells<16>)(shards.data(), step, cells.data(), chains, count, latents);
}

std::int64_t trainingTarget() {
    return HWY_TARGET;
}

} // namespace tessera::ntc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::ntc {

HWY_EXPORT(backPropagate);
HWY_EXPORT(updateLayer);
HWY_EXPORT(updateLatents);
HWY_EXPORT(trainingTarget);

Kernels tunedKernels() {
    // This first call also makes Highway choose, so that the pointers lead straight to the chosen code.
    const char* name = hwy::TargetName(HWY_DYNAMIC_DISPATCH(trainingTarget)());
    return {name, &HWY_DYNAMIC_DISPATCH(backPropagate), &HWY_DYNAMIC_DISPATCH(updateLayer),
            &HWY_DYNAMIC_DISPATCH(updateLatents)};
}

void transposeWeights(const LayerValues& layer, LayerValues& transposed) {
    for (int o = 0; o < transposed.inputs; ++o)
        for (int i = 0; i < transposed.outputs; ++i)
            transposed.weight(o, i) = layer.weight(i, o);
}

} // namespace tessera::ntc
#endif
