// Chooses a block's mode and partition. Highway compiles this file once for each instruction set, and picks one at run
// time. A block has 16 pixels, so the widest sets would gain little.
#define TESSERA_NEEDLESS_TARGETS (HWY_SSSE3 | (HWY_AVX2 - 1))
#include "core/image/codecs/bc7_modes.h"
#include "core/image/highway_targets.h"

#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/image/codecs/tuned_bc7_search.cpp"
#include <hwy/foreach_target.h>
// This comes after foreach_target.h.
#include "core/image/codecs/bc7_line_fit.inl"

HWY_BEFORE_NAMESPACE();
namespace tessera::bc7::HWY_NAMESPACE {
namespace {

constexpr int partitionCount = 64;
using PerPartition = std::array<float, partitionCount>;

/// Which pixels each subset has, in the two orders that the search reads them in.
struct Shapes {
    explicit Shapes(const Mode& mode) {
        for (int partition = 0; partition < partitionCount; ++partition) {
            for (int pixel = 0; pixel < 16; ++pixel) {
                const int subset = subsetOf(mode, partition, pixel);
                members[partition][subset].values[pixel] = 1;
                holds[subset][pixel][partition] = 1;
                ++counts[subset][partition];
            }
        }
    }

    std::array<std::array<Plane, 3>, partitionCount> members{};
    alignas(64) std::array<std::array<PerPartition, 16>, 3> holds{};
    alignas(64) std::array<PerPartition, 3> counts{};
};

const Shapes& shapesOf(int subsets) {
    static const std::array shapes{Shapes(modes[6]), Shapes(modes[1]), Shapes(modes[2])};
    return shapes[subsets - 1];
}

/// For each partition, how far its subsets' colours spread along their main axes, and how far beside them.
struct Spreads {
    alignas(64) PerPartition along{};
    alignas(64) PerPartition beside{};
};

/// Each lane is one partition.
template <int Channels>
Spreads spreadsOf(const Planes& planes, int subsets) {
    using Tag = hn::CappedTag<float, 16>;
    using Vector = hn::Vec<Tag>;
    constexpr int momentCount = Channels + Channels * (Channels + 1) / 2;
    const auto productAt = [](int i, int j) {
        return Channels + std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j);
    };
    const Tag tag;
    float moments[momentCount][16];
    float totals[momentCount] = {};
    for (int i = 0; i < Channels; ++i) {
        std::copy_n(planes[i]->values, 16, moments[i]);
        for (int j = 0; j <= i; ++j)
            for (int pixel = 0; pixel < 16; ++pixel)
                moments[productAt(i, j)][pixel] = planes[i]->values[pixel] * planes[j]->values[pixel];
    }
    for (int m = 0; m < momentCount; ++m)
        totals[m] = std::reduce(moments[m], moments[m] + 16);

    const Shapes& shapes = shapesOf(subsets);
    Spreads spreads;
    for (std::size_t at = 0; at < partitionCount; at += hn::MaxLanes(tag)) {
        Vector rest[momentCount];
        for (int m = 0; m < momentCount; ++m)
            rest[m] = hn::Set(tag, totals[m]);
        Vector along = hn::Zero(tag), whole = along;
        for (int subset = 0; subset < subsets; ++subset) {
            Vector sums[momentCount];
            for (int m = 0; m < momentCount; ++m)
                sums[m] = subset + 1 < subsets ? hn::Zero(tag) : rest[m];
            for (int pixel = 0; pixel < 16 && subset + 1 < subsets; ++pixel) {
                const Vector holds = hn::Load(tag, &shapes.holds[subset][pixel][at]);
                for (int m = 0; m < momentCount; ++m)
                    sums[m] = hn::MulAdd(holds, hn::Set(tag, moments[m][pixel]), sums[m]);
            }
            for (int m = 0; m < momentCount; ++m)
                rest[m] = hn::Sub(rest[m], sums[m]);

            const Vector share = hn::Div(hn::Set(tag, 1), hn::Load(tag, &shapes.counts[subset][at]));
            Vector trace = hn::Zero(tag), squares = trace;
            for (int i = 0; i < Channels; ++i) {
                for (int j = 0; j <= i; ++j) {
                    const Vector spread = hn::Sub(sums[productAt(i, j)], hn::Mul(hn::Mul(sums[i], sums[j]), share));
                    trace = i == j ? hn::Add(trace, spread) : trace;
                    squares = hn::Add(squares, hn::Mul(hn::Mul(spread, spread), hn::Set(tag, i == j ? 1 : 2)));
                }
            }
            // The largest eigenvalue, supposing that all but two are small.
            const Vector gap =
                hn::Sqrt(hn::Max(hn::Sub(hn::Add(squares, squares), hn::Mul(trace, trace)), hn::Zero(tag)));
            along = hn::Add(along, hn::Mul(hn::Add(trace, gap), hn::Set(tag, 0.5F)));
            whole = hn::Add(whole, trace);
        }
        hn::Store(along, tag, &spreads.along[at]);
        hn::Store(hn::Sub(whole, along), tag, &spreads.beside[at]);
    }
    return spreads;
}

/// How much is tried.
struct Effort {
    /// For each mode with partitions, how many of the likeliest.
    std::array<int, 8> partitions;
    bool triesEveryRotation;
    int rounds;
    /// How many of the best candidates are polished.
    std::size_t polished;
    /// A squared error that is not worth more work.
    float goodEnough;
};

constexpr Effort quick{{0, 1, 0, 1, 0, 0, 0, 1}, false, 2, 0, 12};
constexpr Effort thorough{{8, 16, 8, 16, 0, 0, 0, 16}, true, 4, 6, 0};

template <bool HasEdges>
class Search {
public:
    Search(const Block& pixels, const Effort& effort) : effort_(effort) {
        for (std::size_t pixel = 0; pixel < 16; ++pixel) {
            const auto channels = std::bit_cast<std::array<std::uint8_t, 4>>(pixels[pixel]);
            for (std::size_t c = 0; c < 4; ++c)
                planes_[c].values[pixel] = channels[c];
            isOpaque_ &= pixels[pixel].a == 255;
        }
    }

    Encoding run() {
        consider({.mode = 6});
        tryOwnAlpha();
        if (isOpaque_) {
            tryPartitions<3>({1, 3});
            tryPartitions<3>({0, 2});
        } else {
            tryPartitions<4>({7});
        }
        for (std::size_t i = 0; i < effort_.polished && std::isfinite(best_[i].error); ++i)
            polish(best_[i]);
        const Candidate& chosen = *std::ranges::min_element(best_, {}, &Candidate::error);
        Encoding encoding{chosen.mode, chosen.partition, chosen.rotation, chosen.swapsIndices};
        const bool hasOwnAlpha = modes[chosen.mode].secondIndexBits != 0;
        forEachLine(chosen, [&](auto fitter, std::size_t line) HWY_ATTR {
            encoding.lines[line] = chosen.fits[line].line;
            fitter.writeIndices(encoding.lines[line], encoding.indices[hasOwnAlpha ? line : 0]);
        });
        return encoding;
    }

private:
    struct Candidate {
        int mode = 6;
        int partition = 0;
        int rotation = 0;
        bool swapsIndices = false;
        std::array<Fit, 3> fits;
        float error = INFINITY;
    };

    Planes planesFor(int rotation) const {
        Planes planes{&planes_[0], &planes_[1], &planes_[2], &planes_[3]};
        if (rotation != 0)
            std::swap(planes[rotation - 1], planes[3]);
        return planes;
    }

    template <typename Visit>
    void forEachLine(const Candidate& candidate, const Visit& visit) const {
        const Mode& mode = modes[candidate.mode];
        const Planes planes = planesFor(candidate.rotation);
        const auto& members = shapesOf(mode.subsets).members[candidate.partition];
        const LowBits lowBits = mode.bitPerEndpoint ? LowBits::Own
                                : mode.bitPerSubset ? LowBits::Shared
                                                    : LowBits::None;
        const LineKind colour{mode.colourBits, lowBits, candidate.swapsIndices ? mode.secondIndexBits : mode.indexBits};
        const bool hasOwnAlpha = mode.secondIndexBits != 0;
        const int alphaChannel = candidate.rotation == 0 ? 3 : candidate.rotation - 1;
        for (int subset = 0; subset < mode.subsets; ++subset) {
            if (mode.alphaBits != 0 && !hasOwnAlpha)
                visit(LineFitter<0, 4, HasEdges>(planes, members[subset], colour, alphaChannel), subset);
            else
                visit(LineFitter<0, 3, HasEdges>(planes, members[subset], colour, alphaChannel), subset);
        }
        const LineKind alpha{mode.alphaBits, lowBits, candidate.swapsIndices ? mode.indexBits : mode.secondIndexBits};
        if (hasOwnAlpha)
            visit(LineFitter<3, 4, HasEdges>(planes, members[0], alpha, alphaChannel), 1);
    }

    bool isDone() const { return best_[0].error <= effort_.goodEnough; }

    void consider(Candidate candidate) {
        if (isDone())
            return;
        Candidate& worst = best_[std::max<std::size_t>(effort_.polished, 1) - 1];
        candidate.error = 0;
        forEachLine(candidate, [&](auto fitter, std::size_t line) HWY_ATTR {
            if (candidate.error < worst.error)
                candidate.fits[line] = fitter.fit(effort_.rounds);
            candidate.error += candidate.fits[line].error;
        });
        if (candidate.error >= worst.error)
            return;
        worst = candidate;
        for (Candidate* place = &worst; place != best_.data() && place->error < place[-1].error; --place)
            std::swap(*place, place[-1]);
    }

    void polish(Candidate& candidate) const {
        candidate.error = 0;
        forEachLine(candidate, [&](auto fitter, std::size_t line) HWY_ATTR {
            fitter.polish(candidate.fits[line], effort_.rounds);
            candidate.error += candidate.fits[line].error;
        });
    }

    /// The rotation that gives its own indices to the channel without which the others lie nearest to a line.
    int likeliestRotation() const {
        float sums[3] = {};
        float spread[3][3] = {};
        for (int i = 0; i < 3; ++i) {
            sums[i] = std::reduce(planes_[i].values, planes_[i].values + 16);
            for (int j = 0; j <= i; ++j)
                spread[i][j] =
                    std::transform_reduce(planes_[i].values, planes_[i].values + 16, planes_[j].values, 0.0F) -
                    sums[i] * sums[j] / 16;
        }
        const auto beside = [&](int i, int j) {
            return (spread[i][i] * spread[j][j] - spread[i][j] * spread[i][j]) / (spread[i][i] + spread[j][j] + 1);
        };
        const std::array without{beside(2, 1), beside(2, 0), beside(1, 0)};
        return 1 + static_cast<int>(std::ranges::min_element(without) - without.begin());
    }

    void tryOwnAlpha() {
        if (isDone())
            return;
        const int likeliest = effort_.triesEveryRotation || !isOpaque_ ? 0 : likeliestRotation();
        for (int rotation = 0; rotation < 4; ++rotation) {
            if (!effort_.triesEveryRotation && rotation != likeliest)
                continue;
            consider({.mode = 5, .rotation = rotation});
            consider({.mode = 4, .rotation = rotation});
            if (effort_.triesEveryRotation)
                consider({.mode = 4, .rotation = rotation, .swapsIndices = true});
        }
    }

    /// The modes have the same number of subsets.
    template <int Channels>
    void tryPartitions(std::initializer_list<int> modeNumbers) {
        if (isDone() || effort_.partitions[*modeNumbers.begin()] == 0)
            return;
        const Spreads spreads = spreadsOf<Channels>(planesFor(0), modes[*modeNumbers.begin()].subsets);
        for (const int number : modeNumbers) {
            // What the steps between the indices lose of the spread along a line.
            const float lost = modes[number].indexBits == 2 ? 0.05F : 0.01F;
            PerPartition estimates;
            for (std::size_t i = 0; i < partitionCount; ++i)
                estimates[i] = spreads.beside[i] + lost * spreads.along[i];
            const auto end = estimates.begin() + (1 << modes[number].partitionBits);
            for (int tried = 0; tried < effort_.partitions[number]; ++tried) {
                const auto likeliest = std::min_element(estimates.begin(), end);
                if (*likeliest >= best_[0].error)
                    break;
                consider({.mode = number, .partition = static_cast<int>(likeliest - estimates.begin())});
                *likeliest = INFINITY;
            }
        }
    }

    const Effort& effort_;
    std::array<Plane, 4> planes_;
    bool isOpaque_ = true;
    /// The least error first.
    std::array<Candidate, thorough.polished> best_;
};

Encoding searchBlock(const Block& pixels, bool fast) {
    const Effort& effort = fast ? quick : thorough;
    const bool hasOneAlpha = std::ranges::count(pixels, pixels[0].a, &Rgba::a) == 16;
    return hasOneAlpha ? Search<false>(pixels, effort).run() : Search<true>(pixels, effort).run();
}

} // namespace
} // namespace tessera::bc7::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::bc7 {

HWY_EXPORT(searchBlock);

Encoding search(const Block& pixels, bool fast) {
    return HWY_DYNAMIC_DISPATCH(searchBlock)(pixels, fast);
}

} // namespace tessera::bc7
#endif
