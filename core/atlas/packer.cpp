#include "core/atlas/packer.h"

#include "core/atlas/max_rects.h"
#include "core/io/error.h"
#include "core/io/limits.h"

#include <array>
#include <bit>
#include <numeric>

namespace tessera {
namespace {

using Rule = MaxRects::Rule;
using SortKey = std::pair<std::int64_t, std::int64_t> (*)(Size);

constexpr std::array<SortKey, 4> sortKeys{
    [](Size s) -> std::pair<std::int64_t, std::int64_t> {
        return {s.height, s.width};
    },
    [](Size s) -> std::pair<std::int64_t, std::int64_t> {
        return {s.area(), s.height};
    },
    [](Size s) -> std::pair<std::int64_t, std::int64_t> {
        return {s.width, s.height};
    },
    [](Size s) -> std::pair<std::int64_t, std::int64_t> {
        return std::minmax({s.width, s.height}, std::greater());
    },
};

/// The sprites with their rings, in one order of placing.
class Sequence {
public:
    Sequence(const std::vector<Size>& boxes, SortKey key)
        : boxes_(boxes), order_(boxes.size()), smallestLeft_(boxes.size()) {
        std::iota(order_.begin(), order_.end(), 0);
        std::ranges::stable_sort(order_, std::greater(), [&](std::size_t i) { return key(boxes[i]); });
        Size smallest{Rect::reach, Rect::reach};
        for (std::size_t i = order_.size(); i-- > 0;) {
            smallest = {std::min(smallest.width, boxes[order_[i]].width),
                        std::min(smallest.height, boxes[order_[i]].height)};
            smallestLeft_[i] = smallest;
        }
    }

    Size smallest() const { return smallestLeft_.empty() ? Size{1, 1} : smallestLeft_.front(); }

    /// The layout's size is the extent that was used.
    std::optional<AtlasLayout> fill(MaxRects bin, Rule rule, const Progress& progress) const {
        AtlasLayout layout{{1, 1}, std::vector<Point>(boxes_.size())};
        for (std::size_t i = 0; i < order_.size(); ++i) {
            progress.throwIfCancelled();
            const Size box = boxes_[order_[i]];
            const std::optional<Point> at = bin.find(box, rule);
            if (!at)
                return std::nullopt;
            bin.ignoreSmallerThan(smallestLeft_[i]);
            bin.occupy(Rect::at(*at, box));
            layout.positions[order_[i]] = {at->x + 1, at->y + 1};
            layout.size = {std::max(layout.size.width, at->x + box.width),
                           std::max(layout.size.height, at->y + box.height)};
        }
        return layout;
    }

private:
    const std::vector<Size>& boxes_;
    std::vector<std::size_t> order_;
    std::vector<Size> smallestLeft_;
};

class Packer {
public:
    Packer(const std::vector<Size>& sprites, const Progress& progress) : progress_(progress) {
        for (const Size sprite : sprites) {
            const Size box = boxes_.emplace_back(Rect::of(sprite).grown(1).size());
            area_ += box.area();
            largest_ = {std::max(largest_.width, box.width), std::max(largest_.height, box.height)};
        }
        for (const SortKey key : sortKeys)
            sequences_.emplace_back(boxes_, key);
    }

    bool mayFit(Size size) const {
        return area_ <= size.area() && largest_.width <= size.width && largest_.height <= size.height;
    }

    std::optional<AtlasLayout> fit(Size size, const std::vector<Rect>& occupied = {}) const {
        if (!mayFit(size))
            return std::nullopt;
        MaxRects bin(size);
        bin.ignoreSmallerThan(sequences_.front().smallest());
        for (const Rect& rect : occupied)
            bin.occupy(rect);
        for (const Rule rule : {Rule::TopLeft, Rule::TightestSide}) {
            for (const Sequence& sequence : sequences_) {
                if (auto layout = sequence.fill(bin, rule, progress_)) {
                    layout->size = size;
                    return layout;
                }
            }
        }
        return std::nullopt;
    }

    std::optional<AtlasLayout> leastHeight(int width) const {
        std::vector<std::optional<AtlasLayout>> tries(sequences_.size());
        parallelFor(tries.size(), [&](std::size_t i) {
            tries[i] = sequences_[i].fill(MaxRects({width, limits::atlasSide}), Rule::TopLeft, progress_);
        });
        auto best = *std::ranges::min_element(
            tries, {}, [](const auto& layout) { return layout ? layout->size.height : INT32_MAX; });
        if (!best)
            return fit({width, limits::atlasSide});
        best->size.width = width;
        // A closed bin sometimes packs tighter than an open strip. With very many sprites it gains nothing.
        constexpr std::size_t mostForSqueezing = 8000;
        int tooLow = static_cast<int>(area_ / width) - 1;
        while (boxes_.size() <= mostForSqueezing && best->size.height - tooLow > 1) {
            const int height = (best->size.height + tooLow) / 2;
            if (auto lower = fit({width, height}))
                best = std::move(lower);
            else
                tooLow = height;
        }
        return best;
    }

    std::optional<AtlasLayout> smallestPowerOfTwo() const {
        for (int areaBits = 0; (std::int64_t{1} << areaBits) <= Size{limits::atlasSide, limits::atlasSide}.area();
             ++areaBits) {
            // From square to oblong, wide before tall.
            for (int longBits = (areaBits + 1) / 2; longBits <= areaBits && (1 << longBits) <= limits::atlasSide;
                 ++longBits) {
                const Size wide{1 << longBits, 1 << (areaBits - longBits)};
                if (auto layout = fit(wide))
                    return layout;
                if (auto layout = wide.width == wide.height ? std::nullopt : fit({wide.height, wide.width}))
                    return layout;
            }
        }
        return std::nullopt;
    }

    [[noreturn]] void refuse(Size size, std::string_view remark) const {
        if (largest_.width > size.width || largest_.height > size.height)
            fail(ErrorKind::OverLimit, "the sprites do not fit in {}x{}{}: one needs a {} of {} with its ring",
                 size.width, size.height, remark, largest_.width > size.width ? "width" : "height",
                 largest_.width > size.width ? largest_.width : largest_.height);
        fail(ErrorKind::OverLimit,
             "the sprites do not fit in {}x{}{}: with their rings, these {} cover {:.0f}% of that area", size.width,
             size.height, remark, boxes_.size(), 100.0 * static_cast<double>(area_) / static_cast<double>(size.area()));
    }

private:
    const Progress& progress_;
    std::vector<Size> boxes_;
    std::vector<Sequence> sequences_;
    std::int64_t area_ = 0;
    Size largest_;
};

constexpr std::string_view atTheLimit = ", the limit for an atlas";

} // namespace

void requireRoomAtTheLimit(const std::vector<Size>& sprites, const Progress& progress) {
    constexpr Size largest{limits::atlasSide, limits::atlasSide};
    std::int64_t area = 0;
    for (const Size& sprite : sprites)
        area += sprite.area();
    if (area > largest.area())
        Packer(sprites, progress).refuse(largest, atTheLimit);
}

AtlasLayout packSprites(const std::vector<Size>& sprites, const AtlasShape& shape, const Progress& progress) {
    const Size bounds{shape.width.value_or(limits::atlasSide), shape.height.value_or(limits::atlasSide)};
    if (bounds.empty() || std::max(bounds.width, bounds.height) > limits::atlasSide)
        fail(ErrorKind::OverLimit, "an atlas's sides must be from 1 to the limit of {}", limits::atlasSide);
    const Packer packer(sprites, progress);
    auto layout = shape.height  ? packer.fit(bounds)
                  : shape.width ? packer.leastHeight(bounds.width)
                                : packer.smallestPowerOfTwo();
    if (!layout)
        packer.refuse(bounds, shape.width ? "" : atTheLimit);
    return std::move(*layout);
}

AtlasLayout placeSprites(const std::vector<Size>& sprites, std::vector<Rect> occupied, Size atlas,
                         const Progress& progress) {
    // In reading order, the free list stays short.
    std::ranges::sort(occupied, {}, [](const Rect& r) { return std::tuple(r.y, r.x, r.width, r.height); });
    const auto larger = [](int side) {
        return std::max(side, std::min(limits::atlasSide, static_cast<int>(std::bit_ceil(side + 1U))));
    };
    std::vector<Size> candidates;
    for (int width = atlas.width, last = 0; width != last; last = width, width = larger(width))
        for (int height = atlas.height, lower = 0; height != lower; lower = height, height = larger(height))
            candidates.push_back({width, height});
    std::ranges::sort(candidates, {},
                      [](Size s) { return std::tuple(s.area(), std::max(s.width, s.height), s.height); });

    const Packer packer(sprites, progress);
    for (const Size size : candidates)
        if (auto layout = packer.fit(size, occupied))
            return std::move(*layout);
    packer.refuse(candidates.back(), atTheLimit);
}

} // namespace tessera
