// Fits one line to some pixels of a block. Each lane is one pixel. All sums are of whole numbers that floats hold
// exactly, so their order, and with it the width of the vectors, changes nothing.
#if defined(TESSERA_BC7_LINE_FIT) == defined(HWY_TARGET_TOGGLE)
#ifdef TESSERA_BC7_LINE_FIT
#undef TESSERA_BC7_LINE_FIT
#else
#define TESSERA_BC7_LINE_FIT
#endif

#include "core/image/codecs/bc7_modes.h"

#include <hwy/highway.h>

#include <cmath>

HWY_BEFORE_NAMESPACE();
namespace tessera::bc7::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

struct alignas(64) Plane {
    float values[16];
};
using Planes = std::array<const Plane*, 4>;
using Colour = std::array<float, 4>;

enum class LowBits { None, Shared, Own };

/// What a mode gives a line.
struct LineKind {
    int endBits;
    LowBits lowBits;
    int indexBits;
};

struct Fit {
    Line line;
    float error = INFINITY;
};

/// Over the channels from `First` up to `End`, and the pixels whose `members` value is 1. `HasEdges` is false where
/// alpha has one value throughout the block, which spares the commonest blocks all care for alpha 0 and 255.
template <int First, int End, bool HasEdges>
class LineFitter {
public:
    /// `alpha` is the channel that alpha lies in.
    LineFitter(const Planes& planes, const Plane& members, const LineKind& kind, int alpha)
        : planes_(planes), members_(members), kind_(kind), last_(static_cast<float>((1 << kind.indexBits) - 1)) {
        for (std::size_t pixel = 0; HasEdges && pixel < 16 && alpha >= First && alpha < End; ++pixel) {
            hasClear_ |= members.values[pixel] != 0 && planes[alpha]->values[pixel] == 0;
            hasSolid_ |= members.values[pixel] != 0 && planes[alpha]->values[pixel] == 255;
        }
        pinned_ = hasClear_ || hasSolid_ ? alpha : -1;
    }

    /// Starts along the pixels' main axis, and then takes turns at choosing indices and ends.
    Fit fit(int rounds) {
        Fit best;
        std::array<Colour, 2> ends = endsOfMainAxis();
        for (int round = 0; round < rounds; ++round) {
            const Line line = quantised(ends);
            if (round > 0 && line.ends == best.line.ends && line.lowBits == best.line.lowBits)
                break;
            Sums sums{};
            const float error = measure<true>(line, &sums, nullptr);
            if (error >= best.error)
                break;
            best = {line, error};
            if (error == 0 || !solve(sums, ends))
                break;
        }
        return best;
    }

    /// Moves the ends by single steps for as long as that gains anything.
    void polish(Fit& fit, int rounds) {
        findSums();
        const int largest = (1 << kind_.endBits) - 1;
        const auto tryLine = [&](const Line& line) {
            if (const float error = measure<false>(line, nullptr, nullptr); error < fit.error)
                fit = {line, error};
        };
        for (float before = INFINITY; rounds > 0 && fit.error > 0 && fit.error < before; --rounds) {
            before = fit.error;
            for (int channel = First; channel < End; ++channel) {
                for (const auto& [first, second] : {std::pair{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}}) {
                    Line line = fit.line;
                    line.ends[0][channel] += first;
                    line.ends[1][channel] += second;
                    const auto [low, high] = std::minmax(line.ends[0][channel], line.ends[1][channel]);
                    if (low >= 0 && high <= largest && !isAtLimit(channel))
                        tryLine(line);
                }
            }
        }
    }

    void writeIndices(const Line& line, std::array<int, 16>& indices) const {
        Plane chosen;
        measure<false>(line, nullptr, &chosen);
        for (std::size_t pixel = 0; pixel < 16; ++pixel)
            if (members_.values[pixel] != 0)
                indices[pixel] = static_cast<int>(chosen.values[pixel]);
    }

private:
    using Tag = hn::CappedTag<float, 16>;
    using Vector = hn::Vec<Tag>;
    static constexpr std::size_t lanes = hn::MaxLanes(Tag());

    /// Of each pixel's weight towards the second end, from 0 to 64.
    struct Sums {
        float weights;
        float squares;
        Colour weightedColour;
    };

    template <typename Term>
    static HWY_INLINE float sumOf(const Term& term) {
        Vector sum = term(0);
        for (std::size_t at = lanes; at < 16; at += lanes)
            sum = hn::Add(sum, term(at));
        return total(sum);
    }
    static HWY_INLINE float total(Vector sum) { return hn::GetLane(hn::SumOfLanes(Tag(), sum)); }
    HWY_INLINE Vector load(int channel, std::size_t at) const { return hn::Load(Tag(), planes_[channel]->values + at); }
    HWY_INLINE Vector members(std::size_t at) const { return hn::Load(Tag(), members_.values + at); }

    void findSums() {
        count_ = sumOf([&](std::size_t at) HWY_ATTR { return members(at); });
        for (int c = First; c < End; ++c)
            sums_[c] = sumOf([&](std::size_t at) HWY_ATTR { return hn::Mul(load(c, at), members(at)); });
    }

    /// Wholly opaque or wholly clear must stay so, in whichever channel alpha lies.
    bool isAtLimit(int channel) const { return sums_[channel] == 0 || sums_[channel] == 255 * count_; }

    Colour mainAxis() const {
        std::array<Colour, 4> spread{};
        int widest = First;
        for (int i = First; i < End; ++i) {
            for (int j = First; j <= i; ++j) {
                const float products = sumOf(
                    [&](std::size_t at) HWY_ATTR { return hn::Mul(hn::Mul(load(i, at), load(j, at)), members(at)); });
                spread[i][j] = spread[j][i] = products * count_ - sums_[i] * sums_[j];
            }
            widest = spread[i][i] > spread[widest][widest] ? i : widest;
        }
        if (spread[widest][widest] <= 0)
            return {};
        const float scale = 1 / spread[widest][widest];
        Colour axis{};
        for (int c = First; c < End; ++c)
            axis[c] = spread[widest][c] * scale;
        for (int round = 0; round < 2 && End - First > 1; ++round) {
            Colour next{};
            for (int i = First; i < End; ++i)
                for (int j = First; j < End; ++j)
                    next[i] += spread[i][j] * scale * axis[j];
            axis = next;
        }
        return axis;
    }

    std::array<Colour, 2> endsOfMainAxis() {
        findSums();
        const Colour axis = mainAxis();
        Colour mean{};
        float length = 1e-9F;
        for (int c = First; c < End; ++c) {
            mean[c] = sums_[c] / count_;
            length += axis[c] * axis[c];
        }
        Vector lowest = hn::Zero(Tag());
        Vector highest = lowest;
        for (std::size_t at = 0; at < 16; at += lanes) {
            Vector along = hn::Zero(Tag());
            for (int c = First; c < End; ++c)
                along = hn::Add(along, hn::Mul(hn::Sub(load(c, at), hn::Set(Tag(), mean[c])), hn::Set(Tag(), axis[c])));
            lowest = hn::Min(lowest, hn::Mul(along, members(at)));
            highest = hn::Max(highest, hn::Mul(along, members(at)));
        }
        const float low = hn::GetLane(hn::MinOfLanes(Tag(), lowest)) / length;
        const float high = hn::GetLane(hn::MaxOfLanes(Tag(), highest)) / length;
        std::array<Colour, 2> ends{};
        for (int c = First; c < End; ++c) {
            ends[0][c] = mean[c] + low * axis[c];
            ends[1][c] = mean[c] + high * axis[c];
        }
        return ends;
    }

    HWY_INLINE int widened(int end, int lowBit) const {
        const int extra = kind_.lowBits == LowBits::None ? 0 : 1;
        const int value = (end << extra | lowBit) << (8 - kind_.endBits - extra);
        return value | value >> (kind_.endBits + extra);
    }

    /// Returns how far that leaves it from `colour`.
    HWY_INLINE float quantise(const Colour& colour, int lowBit, std::array<int, 4>& end) const {
        const int largest = (1 << kind_.endBits) - 1;
        const bool hasLowBit = kind_.lowBits != LowBits::None;
        const float scale = static_cast<float>(hasLowBit ? 2 * largest + 1 : largest) / (hasLowBit ? 510 : 255);
        const float offset = lowBit == 0 ? 0.5F : 0;
        float distance = 0;
        for (int c = First; c < End; ++c) {
            end[c] = std::clamp(static_cast<int>(colour[c] * scale + offset), 0, largest);
            const float off = static_cast<float>(widened(end[c], lowBit)) - colour[c];
            const bool mustBeExact =
                HasEdges && c == pinned_ ? colour[c] == 0 || colour[c] == 255 : c == 3 && isAtLimit(c);
            distance += off * off * (mustBeExact ? 1e6F : 1);
        }
        return distance;
    }

    Line quantised(std::array<Colour, 2> ends) const {
        if (HasEdges && pinned_ >= 0) {
            const std::size_t upper = ends[1][pinned_] >= ends[0][pinned_] ? 1 : 0;
            ends[1 - upper][pinned_] = hasClear_ ? 0 : ends[1 - upper][pinned_];
            ends[upper][pinned_] = hasSolid_ ? 255 : ends[upper][pinned_];
        }
        Line line;
        const std::array even{quantise(ends[0], 0, line.ends[0]), quantise(ends[1], 0, line.ends[1])};
        if (kind_.lowBits == LowBits::None)
            return line;
        Line odd;
        const std::array gain{even[0] - quantise(ends[0], 1, odd.ends[0]), even[1] - quantise(ends[1], 1, odd.ends[1])};
        for (std::size_t end = 0; end < 2; ++end) {
            if ((kind_.lowBits == LowBits::Shared ? gain[0] + gain[1] : gain[end]) > 0) {
                line.ends[end] = odd.ends[end];
                line.lowBits[end] = 1;
            }
        }
        return line;
    }

    /// The squared error with each pixel at the nearest index; but a wholly clear or opaque one takes the end that
    /// keeps it so. A line without such an end is of no use.
    template <bool NeedsSums>
    HWY_INLINE float measure(const Line& line, Sums* sums, Plane* indices) const {
        const Tag tag;
        Colour from{};
        Colour step{};
        float length = 0;
        for (int c = First; c < End; ++c) {
            from[c] = static_cast<float>(widened(line.ends[0][c], line.lowBits[0]));
            step[c] = static_cast<float>(widened(line.ends[1][c], line.lowBits[1])) - from[c];
            length += step[c] * step[c];
        }
        const int pinned = HasEdges ? pinned_ : -1;
        if (pinned >= 0) {
            const auto [low, high] = std::minmax({from[pinned], from[pinned] + step[pinned]});
            if ((hasClear_ && low != 0) || (hasSolid_ && high != 255))
                return INFINITY;
        }
        const Vector scale = hn::Set(tag, length > 0 ? last_ / length : 0);
        Vector error = hn::Zero(tag), weights = error, squares = error;
        Vector weighted[4] = {error, error, error, error};
        for (std::size_t at = 0; at < 16; at += lanes) {
            Vector offsets[4];
            Vector along = hn::Zero(tag);
            for (int c = First; c < End; ++c) {
                offsets[c] = hn::Sub(load(c, at), hn::Set(tag, from[c]));
                along = hn::MulAdd(offsets[c], hn::Set(tag, step[c]), along);
            }
            Vector index = hn::Min(hn::Max(hn::Round(hn::Mul(along, scale)), hn::Zero(tag)), hn::Set(tag, last_));
            if (pinned >= 0 && step[pinned] != 0) {
                const Vector alpha = load(pinned, at), clearEnd = hn::Set(tag, step[pinned] > 0 ? 0 : last_);
                index = hn::IfThenElse(hn::Eq(alpha, hn::Zero(tag)), clearEnd, index);
                index = hn::IfThenElse(hn::Eq(alpha, hn::Set(tag, 255)), hn::Sub(hn::Set(tag, last_), clearEnd), index);
            }
            const Vector weight = hn::Mul(hn::Round(hn::Mul(index, hn::Set(tag, 64 / last_))), members(at));
            Vector missed = hn::Zero(tag);
            for (int c = First; c < End; ++c) {
                const Vector reached = hn::Floor(hn::MulAdd(weight, hn::Set(tag, step[c] / 64), hn::Set(tag, 0.5F)));
                const Vector off = hn::Sub(offsets[c], reached);
                missed = hn::MulAdd(off, off, missed);
                weighted[c] = hn::MulAdd(weight, load(c, at), weighted[c]);
            }
            error = hn::MulAdd(missed, members(at), error);
            weights = hn::Add(weights, weight);
            squares = hn::MulAdd(weight, weight, squares);
            if (indices)
                hn::Store(index, tag, indices->values + at);
        }
        if constexpr (NeedsSums) {
            sums->weights = total(weights);
            sums->squares = total(squares);
            for (int c = First; c < End; ++c)
                sums->weightedColour[c] = total(weighted[c]);
        }
        return total(error);
    }

    /// The ends that suit those weights best. False when all pixels have one weight.
    bool solve(const Sums& sums, std::array<Colour, 2>& ends) const {
        const float determinant = count_ * sums.squares - sums.weights * sums.weights;
        if (determinant <= 0)
            return false;
        for (int c = First; c < End; ++c) {
            const float slope = (count_ * sums.weightedColour[c] - sums.weights * sums_[c]) / determinant;
            ends[0][c] = (sums_[c] - slope * sums.weights) / count_;
            ends[1][c] = ends[0][c] + 64 * slope;
        }
        return true;
    }

    const Planes& planes_;
    const Plane& members_;
    LineKind kind_;
    float last_;
    bool hasClear_ = false;
    bool hasSolid_ = false;
    /// The channel of alpha, if some of the pixels have 0 or 255 in it. Else -1.
    int pinned_;
    float count_ = 0;
    Colour sums_{};
};

} // namespace tessera::bc7::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
