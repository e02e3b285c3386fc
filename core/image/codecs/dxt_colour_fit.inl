// Fits a DXT block's colours. Each lane is one block, so the width of the vectors changes nothing. MulAdd is used only
// where the result is a whole number that a float holds exactly, or is about to be rounded down by a safe margin.
#if defined(TESSERA_DXT_COLOUR_FIT) == defined(HWY_TARGET_TOGGLE)
#ifdef TESSERA_DXT_COLOUR_FIT
#undef TESSERA_DXT_COLOUR_FIT
#else
#define TESSERA_DXT_COLOUR_FIT
#endif

#include "core/image/codecs/dxt_search.h"

#include <hwy/highway.h>

#include <cmath>

HWY_BEFORE_NAMESPACE();
namespace tessera::dxt::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, 16>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;
using Mask = hn::Mask<FloatTag>;
constexpr std::size_t lanes = hn::MaxLanes(FloatTag());

HWY_INLINE Floats all(float value) {
    return hn::Set(FloatTag(), value);
}

HWY_INLINE Ints wholes(Floats values) {
    return hn::ConvertTo(IntTag(), values);
}

/// Of whole numbers, rounded down.
HWY_INLINE Floats quotient(Floats dividend, int divisor) {
    return hn::Floor(hn::MulAdd(dividend, all(1 / static_cast<float>(divisor)), all(0.01F)));
}

struct Rgb {
    Floats of[3];
};

HWY_INLINE Floats dot(const Rgb& a, const Rgb& b) {
    return a.of[0] * b.of[0] + a.of[1] * b.of[1] + a.of[2] * b.of[2];
}

struct Pixels {
    /// Black where clear.
    Rgb colours[16];
    /// 1, or 0 where clear.
    Floats counts[16];
};

/// Two colours of 5, 6 and 5 bits.
struct Ends {
    Rgb first;
    Rgb last;
    /// Squared, less a part that is the same for all ends.
    Floats error;
};

HWY_INLINE void keepBetter(Ends& best, const Ends& other) {
    const Mask isBetter = other.error < best.error;
    for (int c = 0; c < 3; ++c) {
        best.first.of[c] = hn::IfThenElse(isBetter, other.first.of[c], best.first.of[c]);
        best.last.of[c] = hn::IfThenElse(isBetter, other.last.of[c], best.last.of[c]);
    }
    best.error = hn::Min(best.error, other.error);
}

constexpr int largestEnd(int channel) {
    return channel == 1 ? 63 : 31;
}

HWY_INLINE Floats withinRange(Floats end, int channel) {
    return hn::Min(hn::Max(end, all(0)), all(static_cast<float>(largestEnd(channel))));
}

/// The mean of the pixels, and the two ends of their main axis as offsets from it.
struct Axis {
    explicit Axis(const Pixels& pixels) {
        Floats count = all(0);
        Rgb sum{count, count, count};
        Rgb spread[3] = {sum, sum, sum};
        for (int pixel = 0; pixel < 16; ++pixel) {
            count += pixels.counts[pixel];
            const Floats* const colour = pixels.colours[pixel].of;
            for (int i = 0; i < 3; ++i) {
                sum.of[i] += colour[i];
                for (int j = 0; j <= i; ++j)
                    spread[i].of[j] = hn::MulAdd(colour[i], colour[j], spread[i].of[j]);
            }
        }
        for (int i = 0; i < 3; ++i) {
            mean.of[i] = sum.of[i] / hn::Max(count, all(1));
            for (int j = 0; j <= i; ++j)
                spread[j].of[i] = spread[i].of[j] = spread[i].of[j] - mean.of[i] * sum.of[j];
        }
        const Rgb direction = mainDirection(spread);
        const Floats centre = dot(mean, direction);
        Floats lowest = all(0), highest = lowest;
        for (int pixel = 0; pixel < 16; ++pixel) {
            const Floats along = (dot(pixels.colours[pixel], direction) - centre) * pixels.counts[pixel];
            lowest = hn::Min(lowest, along);
            highest = hn::Max(highest, along);
        }
        const Floats scale = all(1) / (dot(direction, direction) + all(1e-12F));
        for (int c = 0; c < 3; ++c) {
            low.of[c] = direction.of[c] * lowest * scale;
            high.of[c] = direction.of[c] * highest * scale;
        }
    }

    Rgb mean;
    Rgb low;
    Rgb high;

private:
    static HWY_INLINE Rgb mainDirection(const Rgb (&spread)[3]) {
        Rgb direction = spread[0];
        Floats widest = spread[0].of[0];
        for (int i = 1; i < 3; ++i) {
            for (int c = 0; c < 3; ++c)
                direction.of[c] = hn::IfThenElse(spread[i].of[i] > widest, spread[i].of[c], direction.of[c]);
            widest = hn::Max(widest, spread[i].of[i]);
        }
        const Floats scale = all(1) / (widest + all(0.01F));
        for (int round = 0; round < 3; ++round)
            direction = {dot(spread[0], direction) * scale, dot(spread[1], direction) * scale,
                         dot(spread[2], direction) * scale};
        return direction;
    }
};

/// For blocks of `Count` colours, three or four. It takes turns at grouping the pixels by their nearest colour, and at
/// choosing the ends that suit those groups.
template <int Count>
class ColourFitter {
public:
    explicit ColourFitter(const Pixels& pixels) : pixels_(pixels) {
        totals_[0] = totals_[1] = all(0);
        for (int pixel = 0; pixel < 16; ++pixel) {
            const Floats* const colour = pixels.colours[pixel].of;
            totals_[0] += packed_[pixel][0] = hn::MulAdd(colour[1], all(packing), colour[0]);
            totals_[1] += packed_[pixel][1] = hn::MulAdd(pixels.counts[pixel], all(packing), colour[2]);
        }
    }

    /// Starts with the ends at those shares of the axis's length beyond the outermost pixels.
    Ends fit(const Axis& axis, float beyondLow, float beyondHigh, int rounds) const {
        Ends ends;
        for (int c = 0; c < 3; ++c) {
            const Floats length = axis.high.of[c] - axis.low.of[c];
            ends.first.of[c] = axis.mean.of[c] + axis.low.of[c] - length * all(beyondLow);
            ends.last.of[c] = axis.mean.of[c] + axis.high.of[c] + length * all(beyondHigh);
        }
        Palette palette;
        for (int k = 0; k < Count; ++k)
            for (int c = 0; c < 3; ++c)
                palette.colours[k].of[c] =
                    hn::Round((ends.first.of[c] + (ends.last.of[c] - ends.first.of[c]) * all(place(k))) * all(4)) *
                    all(0.25F);
        return improved(endsFor(groupsBy(palette)), rounds - 1);
    }

    Ends improved(Ends ends, int rounds) const {
        for (; rounds > 0; --rounds)
            keepBetter(ends, endsFor(groupsBy(paletteOf(ends))));
        return ends;
    }

    /// Sets the error to that with each pixel at its nearest colour.
    void measure(Ends& ends) const {
        const Palette palette = paletteOf(ends);
        const Groups groups = groupsBy(palette);
        ends.error = all(0);
        for (int c = 0; c < 3; ++c)
            for (int k = 0; k < Count; ++k)
                ends.error += errorOf(groups, k, c, palette.colours[k].of[c]);
    }

    /// Two bits a pixel, as they are stored.
    Ints indicesOf(const Ends& ends) const {
        const Borders borders(paletteOf(ends));
        Ints indices = hn::Zero(IntTag());
        for (int pixel = 15; pixel >= 0; --pixel) {
            Floats index = all(0);
            borders.forEachPassed(pixels_.colours[pixel], [&](int k, Mask isPassed) HWY_ATTR {
                index = hn::IfThenElse(isPassed, all(k + 2 == Count ? 1 : static_cast<float>(k + 2)), index);
            });
            if constexpr (Count == 3)
                index = hn::IfThenElse(pixels_.counts[pixel] == all(0), all(3), index);
            indices = hn::ShiftLeft<2>(indices) | wholes(index);
        }
        return indices;
    }

private:
    /// Sixteen bytes add up to less than this, so one float holds two such sums.
    static constexpr float packing = 4096;

    /// From the first end to the last.
    struct Palette {
        Rgb colours[Count];
    };

    struct Groups {
        Floats counts[Count];
        Rgb sums[Count];
    };

    /// The planes halfway between neighbouring colours.
    struct Borders {
        explicit Borders(const Palette& palette) {
            for (int k = 0; k + 1 < Count; ++k) {
                const Rgb &from = palette.colours[k], &to = palette.colours[k + 1];
                for (int c = 0; c < 3; ++c)
                    normals[k].of[c] = to.of[c] - from.of[c];
                offsets[k] = (dot(to, to) - dot(from, from)) * all(0.5F);
            }
        }

        template <typename Visit>
        HWY_INLINE void forEachPassed(const Rgb& colour, const Visit& visit) const {
            Mask isPassed = hn::FirstN(FloatTag(), lanes);
            for (int k = 0; k + 1 < Count; ++k) {
                const Floats* const normal = normals[k].of;
                const Floats along =
                    hn::MulAdd(colour.of[0], normal[0], hn::MulAdd(colour.of[1], normal[1], colour.of[2] * normal[2]));
                isPassed = hn::And(isPassed, along >= offsets[k]);
                visit(k, isPassed);
            }
        }

        Rgb normals[Count - 1];
        Floats offsets[Count - 1];
    };

    static constexpr float place(int k) { return static_cast<float>(k) / (Count - 1); }

    static HWY_INLINE Floats widened(Floats end, int channel) {
        return hn::Floor(end * all(channel == 1 ? 65 / 16.0F : 33 / 4.0F));
    }

    /// Of widened ends, as the decoder has it.
    static HWY_INLINE Floats between(Floats first, Floats last, int k) {
        if (k == 0 || k == Count - 1)
            return k == 0 ? first : last;
        return quotient(Count == 3 ? first + last : first + last + (k == 1 ? first : last), Count - 1);
    }

    static HWY_INLINE Palette paletteOf(const Ends& ends) {
        Palette palette;
        for (int c = 0; c < 3; ++c)
            for (int k = 0; k < Count; ++k)
                palette.colours[k].of[c] = between(widened(ends.first.of[c], c), widened(ends.last.of[c], c), k);
        return palette;
    }

    Groups groupsBy(const Palette& palette) const {
        const Borders borders(palette);
        // Of the pixels in each group and all later ones.
        Floats sums[Count + 1][2];
        for (int k = 0; k <= Count; ++k)
            for (int half = 0; half < 2; ++half)
                sums[k][half] = k == 0 ? totals_[half] : all(0);
        for (int pixel = 0; pixel < 16; ++pixel)
            borders.forEachPassed(pixels_.colours[pixel], [&](int k, Mask isPassed) HWY_ATTR {
                sums[k + 1][0] += hn::IfThenElseZero(isPassed, packed_[pixel][0]);
                sums[k + 1][1] += hn::IfThenElseZero(isPassed, packed_[pixel][1]);
            });
        Groups groups;
        for (int k = 0; k < Count; ++k) {
            const auto unpack = [&](int half, Floats& low, Floats& high) HWY_ATTR {
                const Floats both = sums[k][half] - sums[k + 1][half];
                high = hn::Floor(both * all(1 / packing));
                low = hn::NegMulAdd(high, all(packing), both);
            };
            unpack(0, groups.sums[k].of[0], groups.sums[k].of[1]);
            unpack(1, groups.sums[k].of[2], groups.counts[k]);
        }
        return groups;
    }

    static HWY_INLINE Floats errorOf(const Groups& groups, int k, int channel, Floats value) {
        const Floats sum = groups.sums[k].of[channel];
        return value * hn::MulSub(groups.counts[k], value, sum + sum);
    }

    /// By least squares, and then the best of the four ways to round each channel.
    static Ends endsFor(const Groups& groups) {
        Floats count = all(0), places = count, squares = count;
        for (int k = 0; k < Count; ++k) {
            count += groups.counts[k];
            places += groups.counts[k] * all(place(k));
            squares += groups.counts[k] * all(place(k) * place(k));
        }
        const Floats share = all(1) / hn::Max(count, all(1));
        const Floats centre = places * share;
        // With all pixels in one group, the slope comes out as zero.
        const Floats scale = all(1) / hn::Max(squares - places * centre, all(0.05F));
        Ends ends;
        ends.error = all(0);
        for (int c = 0; c < 3; ++c) {
            Floats sum = all(0), placed = sum;
            for (int k = 0; k < Count; ++k) {
                sum += groups.sums[k].of[c];
                placed += groups.sums[k].of[c] * all(place(k));
            }
            const Floats slope = (placed - sum * centre) * scale;
            const Floats start = sum * share - slope * centre;
            const Floats toEnd = all(static_cast<float>(largestEnd(c)) / 255);
            const Floats first = hn::Floor(start * toEnd), last = hn::Floor((start + slope) * toEnd);
            Floats least = all(INFINITY);
            ends.first.of[c] = ends.last.of[c] = all(0);
            for (const float up : {0.0F, 1.0F}) {
                for (const float lastUp : {0.0F, 1.0F}) {
                    const Floats from = withinRange(first + all(up), c), to = withinRange(last + all(lastUp), c);
                    Floats error = all(0);
                    for (int k = 0; k < Count; ++k)
                        error += errorOf(groups, k, c, between(widened(from, c), widened(to, c), k));
                    ends.first.of[c] = hn::IfThenElse(error < least, from, ends.first.of[c]);
                    ends.last.of[c] = hn::IfThenElse(error < least, to, ends.last.of[c]);
                    least = hn::Min(least, error);
                }
            }
            ends.error += least;
        }
        return ends;
    }

    const Pixels& pixels_;
    /// Red with green, and blue with the count.
    Floats packed_[16][2];
    Floats totals_[2];
};

} // namespace tessera::dxt::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
