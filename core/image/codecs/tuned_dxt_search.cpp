// Highway compiles this file once for each instruction set, and picks one at run time.
#define TESSERA_NEEDLESS_TARGETS (HWY_SSSE3 | HWY_AVX3_DL)
#include "core/image/codecs/dxt_search.h"
#include "core/image/highway_targets.h"

#include <climits>
#include <cmath>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/image/codecs/tuned_dxt_search.cpp"
#include <hwy/foreach_target.h>
// This comes after foreach_target.h.
#include "core/image/codecs/dxt_colour_fit.inl"

HWY_BEFORE_NAMESPACE();
namespace tessera::dxt::HWY_NAMESPACE {
namespace {

/// One block in each lane.
class Group {
public:
    /// Lanes past the last block repeat it.
    Group(std::span<const Block> blocks, std::uint8_t* stored, std::size_t stride)
        : count_(std::min(lanes, blocks.size())), stored_(stored), stride_(stride) {
        for (std::size_t lane = 0; lane < lanes; ++lane)
            for (std::size_t pixel = 0; pixel < 16; ++pixel)
                std::memcpy(&words_[pixel][lane], &blocks[std::min(lane, count_ - 1)][pixel], 4);
    }

    Floats valuesOf(int pixel, int channel) const {
        const Ints shifted = hn::ShiftRightSame(hn::Load(IntTag(), words_[pixel]), 8 * channel);
        return hn::ConvertTo(FloatTag(), shifted & hn::Set(IntTag(), 0xFF));
    }

    /// The two halves of each block.
    void write(Ints first, Ints second) const {
        alignas(64) std::int32_t halves[2][lanes];
        hn::Store(first, IntTag(), halves[0]);
        hn::Store(second, IntTag(), halves[1]);
        for (std::size_t lane = 0; lane < count_; ++lane)
            for (std::size_t half = 0; half < 2; ++half)
                std::memcpy(stored_ + lane * stride_ + 4 * half, &halves[half][lane], 4);
    }

private:
    alignas(64) std::int32_t words_[16][lanes];
    std::size_t count_;
    std::uint8_t* stored_;
    std::size_t stride_;
};

/// For each value of a channel, the ends whose second colour comes nearest to it.
struct EndsOfValues {
    EndsOfValues(int channel, int colours) {
        const auto widened = [&](int end) { return channel == 1 ? end * 65 >> 4 : end * 33 >> 2; };
        std::array<int, 256> least{};
        least.fill(INT_MAX);
        // Decoders differ in how they mix, and the further the ends lie apart, the more that shows.
        constexpr int furthest = 4;
        for (int from = 0; from <= largestEnd(channel); ++from) {
            for (int to = std::max(0, from - furthest); to <= std::min(largestEnd(channel), from + furthest); ++to) {
                const int reached = ((colours - 2) * widened(from) + widened(to)) / (colours - 1);
                for (int value = 0; value < 256; ++value) {
                    const int cost = std::abs(value - reached) * (furthest + 1) + std::abs(from - to);
                    if (cost < least[value]) {
                        least[value] = cost;
                        first[value] = static_cast<float>(from);
                        last[value] = static_cast<float>(to);
                    }
                }
            }
        }
    }

    std::array<float, 256> first{};
    std::array<float, 256> last{};
};

/// The ends for a block that is nearly one colour.
template <int Count>
Ends endsOfColour(const Rgb& colour) {
    static const std::array tables{EndsOfValues(0, Count), EndsOfValues(1, Count)};
    Ends ends;
    for (int c = 0; c < 3; ++c) {
        const Ints value = hn::NearestInt(colour.of[c]);
        ends.first.of[c] = hn::GatherIndex(FloatTag(), tables[c % 2].first.data(), value);
        ends.last.of[c] = hn::GatherIndex(FloatTag(), tables[c % 2].last.data(), value);
    }
    return ends;
}

template <int Count>
Ends searchEnds(const ColourFitter<Count>& fitter, const Axis& axis, bool fast) {
    Ends best = endsOfColour<Count>(axis.mean);
    fitter.measure(best);
    if (fast) {
        keepBetter(best, fitter.fit(axis, 0, 0, 1));
        return best;
    }
    best = fitter.improved(best, 1);
    // One start leaves the last colour unused and one the first, which lets the others lie where no end could.
    constexpr float step = 1.0F / (Count - 2);
    constexpr std::array<std::pair<float, float>, 7> starts{
        {{0, 0}, {-0.15F, -0.15F}, {0.2F, 0.2F}, {-0.2F, 0.1F}, {0.1F, -0.2F}, {0, step}, {step, 0}}};
    for (const auto& [beyondLow, beyondHigh] : starts)
        keepBetter(best, fitter.fit(axis, beyondLow, beyondHigh, 2));
    return fitter.improved(best, 1);
}

Ints packed565(const Rgb& colour) {
    return wholes(hn::MulAdd(colour.of[0], all(2048), hn::MulAdd(colour.of[1], all(32), colour.of[2])));
}

/// The order of the ends tells the decoder how many colours there are.
template <int Count>
void toStored(const ColourFitter<Count>& fitter, const Ends& ends, Ints& colours, Ints& indices) {
    const Ints first = packed565(ends.first), last = packed565(ends.last);
    const Ints lowBits = hn::Set(IntTag(), 0x55555555);
    indices = fitter.indicesOf(ends);
    const Ints swapped = indices ^ (Count == 4 ? lowBits : hn::AndNot(hn::ShiftRight<1>(indices), lowBits));
    indices = hn::IfThenElse(Count == 4 ? first < last : first > last, swapped, indices);
    if constexpr (Count == 4)
        indices = hn::IfThenZeroElse(first == last, indices);
    const Ints low = hn::Min(first, last), high = hn::Max(first, last);
    colours = Count == 4 ? high | hn::ShiftLeft<16>(low) : low | hn::ShiftLeft<16>(high);
}

void encodeColoursOf(const Group& group, bool isBc1, bool fast) {
    Pixels pixels;
    Floats shown = all(0);
    for (int pixel = 0; pixel < 16; ++pixel) {
        const Mask isShown = group.valuesOf(pixel, 3) >= all(isBc1 ? leastBc1Alpha : 0);
        shown += pixels.counts[pixel] = hn::IfThenElseZero(isShown, all(1));
        for (int c = 0; c < 3; ++c)
            pixels.colours[pixel].of[c] = hn::IfThenElseZero(isShown, group.valuesOf(pixel, c));
    }
    const Axis axis(pixels);
    const ColourFitter<4> four(pixels);
    const Ends ofFour = searchEnds(four, axis, fast);
    Ints colours, indices;
    toStored(four, ofFour, colours, indices);
    Mask takesThree = shown < all(16);
    if (isBc1 && (!fast || !hn::AllFalse(FloatTag(), takesThree))) {
        const ColourFitter<3> three(pixels);
        const Ends ofThree = searchEnds(three, axis, fast);
        if (!fast)
            takesThree = hn::Or(takesThree, ofThree.error < ofFour.error);
        Ints otherColours, otherIndices;
        toStored(three, ofThree, otherColours, otherIndices);
        colours = hn::IfThenElse(hn::RebindMask(IntTag(), takesThree), otherColours, colours);
        indices = hn::IfThenElse(hn::RebindMask(IntTag(), takesThree), otherIndices, indices);
    }
    group.write(colours, indices);
}

/// A block of one channel, as its two stored halves.
struct ChannelFit {
    Ints halves[2];
    Floats error;
};

/// With 7 steps from the highest value to the lowest; or with 5 from the lowest to the highest, beside 0 and 255.
template <int Steps>
ChannelFit fitChannel(const Floats (&values)[16], Floats lowest, Floats highest, Ramp ramp) {
    const Floats first = Steps == 7 ? highest : lowest, last = Steps == 7 ? lowest : highest;
    const Floats toStep = all(Steps) / hn::IfThenElse(first == last, all(1), last - first);
    const Floats start = hn::MulAdd(first, all(Steps), all(ramp == Ramp::Bc3Alpha ? 0 : Steps >> 1));
    // Rounding down moves the steps between the ends by nearly half a value.
    const Floats origin = first - all(ramp == Ramp::Bc3Alpha ? 0.4F : 0);
    Floats error = all(0);
    Floats eights[2] = {error, error};
    for (int pixel = 15; pixel >= 0; --pixel) {
        const Floats value = values[pixel];
        Floats step = hn::Min(hn::Max(hn::Round((value - origin) * toStep), all(0)), all(Steps));
        step = hn::IfThenZeroElse(value == first, hn::IfThenElse(value == last, all(Steps), step));
        Floats off = hn::Abs(value - quotient(hn::MulAdd(step, last - first, start), Steps));
        Floats index = hn::IfThenZeroElse(step == all(0), hn::IfThenElse(step == all(Steps), all(1), step + all(1)));
        if constexpr (Steps == 5) {
            index = hn::IfThenElse(value < off, all(6), hn::IfThenElse(all(255) - value < off, all(7), index));
            off = hn::Min(off, hn::Min(value, all(255) - value));
        }
        error = hn::MulAdd(off, off, error);
        eights[pixel / 8] = hn::MulAdd(eights[pixel / 8], all(8), index);
    }
    const Ints ends = wholes(hn::MulAdd(last, all(256), first)) ^ hn::Set(IntTag(), ramp == Ramp::Signed ? 0x8080 : 0);
    return {{ends | hn::ShiftLeft<16>(wholes(eights[0])),
             hn::ShiftRight<16>(wholes(eights[0])) | hn::ShiftLeft<8>(wholes(eights[1]))},
            error};
}

void encodeChannelOf(const Group& group, int channel, Ramp ramp) {
    Floats values[16];
    Floats lowest = all(255), highest = all(0), lowestAbove0 = lowest, highestBelow255 = highest;
    for (int pixel = 0; pixel < 16; ++pixel) {
        // A signed -128 means the same as -127, so it is no end.
        const Floats value = values[pixel] = hn::Max(group.valuesOf(pixel, channel), all(ramp == Ramp::Signed ? 1 : 0));
        lowest = hn::Min(lowest, value);
        highest = hn::Max(highest, value);
        lowestAbove0 = hn::Min(lowestAbove0, hn::IfThenElse(value == all(0), all(255), value));
        highestBelow255 = hn::Max(highestBelow255, hn::IfThenZeroElse(value == all(255), value));
    }
    // Most alpha is one value throughout. The fit below gives the same bytes.
    if (ramp != Ramp::Signed && hn::AllTrue(FloatTag(), lowest == highest))
        return group.write(wholes(lowest * all(0x101)), hn::Zero(IntTag()));
    ChannelFit best = fitChannel<7>(values, lowest, highest, ramp);
    if (ramp != Ramp::Signed) {
        const ChannelFit other = fitChannel<5>(values, hn::Min(lowestAbove0, highestBelow255), highestBelow255, ramp);
        const auto isBetter = hn::RebindMask(IntTag(), other.error < best.error);
        for (int half = 0; half < 2; ++half)
            best.halves[half] = hn::IfThenElse(isBetter, other.halves[half], best.halves[half]);
    }
    group.write(best.halves[0], best.halves[1]);
}

void coloursOfAll(std::span<const Block> blocks, bool isBc1, bool fast, std::uint8_t* stored, std::size_t stride) {
    for (std::size_t at = 0; at < blocks.size(); at += lanes)
        encodeColoursOf(Group(blocks.subspan(at), stored + at * stride, stride), isBc1, fast);
}

void channelOfAll(std::span<const Block> blocks, int channel, Ramp ramp, std::uint8_t* stored, std::size_t stride) {
    for (std::size_t at = 0; at < blocks.size(); at += lanes)
        encodeChannelOf(Group(blocks.subspan(at), stored + at * stride, stride), channel, ramp);
}

} // namespace
} // namespace tessera::dxt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::dxt {

HWY_EXPORT(coloursOfAll);
HWY_EXPORT(channelOfAll);

void encodeColours(std::span<const Block> blocks, bool isBc1, bool fast, std::uint8_t* stored, std::size_t stride) {
    HWY_DYNAMIC_DISPATCH(coloursOfAll)(blocks, isBc1, fast, stored, stride);
}

void encodeChannel(std::span<const Block> blocks, int channel, Ramp ramp, std::uint8_t* stored, std::size_t stride) {
    HWY_DYNAMIC_DISPATCH(channelOfAll)(blocks, channel, ramp, stored, stride);
}

} // namespace tessera::dxt
#endif
