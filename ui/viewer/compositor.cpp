#include "ui/viewer/compositor.h"

#include <cmath>
#include <cstring>
#include <map>

namespace tessera::ui {
namespace {

using Pixel = std::uint32_t;

/// A pixel with 16 bits for each channel, so that one multiplication weights all four.
using WidePixel = std::uint64_t;

/// Written byte by byte, which compilers turn into vector code.
void mixRows(const Pixel* upper, const Pixel* lower, int count, std::uint16_t weight, std::uint16_t* mixed) {
    const auto* a = reinterpret_cast<const std::uint8_t*>(upper);
    const auto* b = reinterpret_cast<const std::uint8_t*>(lower);
    const auto rest = static_cast<std::uint16_t>(256 - weight);
    for (int i = 0; i < 4 * count; ++i)
        mixed[i] = static_cast<std::uint16_t>(a[i] * rest + b[i] * weight) >> 8;
}

void prefetch([[maybe_unused]] const Pixel* pixel) {
#ifdef __GNUC__
    __builtin_prefetch(pixel);
    // Else GCC finds that this function has no effect, and drops its calls.
    asm volatile("");
#endif
}

/// Whether each device pixel along one axis lies in an even or an odd square of the checker.
std::vector<std::uint8_t> phasesAlong(const Scene& scene, int count, double first) {
    std::vector<std::uint8_t> phases(count);
    for (int i = 0; i < count; ++i)
        phases[i] = (scene.backdrop.followsPixels
                         ? static_cast<std::int64_t>(std::floor(2 * (first + i / scene.viewport.scale())))
                         : i / scene.backdrop.square) &
                    1;
    return phases;
}

} // namespace

/// For each device pixel along one axis, the position in a level, in 256ths of a pixel.
class Compositor::AxisMap {
public:
    AxisMap(const Viewport& viewport, int level, bool isX) {
        const Size full = viewport.picture();
        const int side = isX ? full.atLevel(level).width : full.atLevel(level).height;
        const double factor = 256.0 * side / (isX ? full.width : full.height);
        const QPointF first = viewport.toPicture({0.5, 0.5});
        positions_.resize(isX ? viewport.device().width() : viewport.device().height());
        for (std::size_t i = 0; i < positions_.size(); ++i) {
            const double position =
                ((isX ? first.x() : first.y()) + static_cast<double>(i) / viewport.scale()) * factor + 1e-4;
            positions_[i] = static_cast<std::int64_t>(std::clamp(position, 0.0, 256.0 * side - 1));
        }
    }

    int tileAt(int device) const { return static_cast<int>(positions_[device] / 256 / tileSide); }
    int withinTile(int device) const { return static_cast<int>(positions_[device] % (std::int64_t{256} * tileSide)); }

    /// Calls visit(tile, first, end) for each run of device pixels that falls in one tile.
    template <typename Visit>
    void forEachRun(int first, int end, const Visit& visit) const {
        for (int start = first, at = first + 1; start < end; ++at)
            if (at == end || tileAt(at) != tileAt(start)) {
                visit(tileAt(start), start, at);
                start = at;
            }
    }

private:
    std::vector<std::int64_t> positions_;
};

/// Decides which tile fills which part of the frame.
class Compositor::Planner {
public:
    Planner(const Scene& scene, const QRect& area) : scene_(scene) {
        addLevel(scene_.level, area, [&](const QRect& hole) { coverHole(hole); });
    }

    std::vector<Part> parts;

private:
    struct Maps {
        AxisMap x;
        AxisMap y;
    };
    using OnHole = std::function<void(const QRect&)>;

    void addLevel(int level, const QRect& area, const OnHole& onHole) {
        if (!maps_.contains(level))
            maps_.emplace(level, Maps{AxisMap(scene_.viewport, level, true), AxisMap(scene_.viewport, level, false)});
        const Maps& maps = maps_.at(level);
        maps.y.forEachRun(area.top(), area.bottom() + 1, [&](int tileRow, int top, int bottom) {
            maps.x.forEachRun(area.left(), area.right() + 1, [&](int tileColumn, int left, int right) {
                const QRect part(left, top, right - left, bottom - top);
                if (const Tile* tile = scene_.findTile({level, tileColumn, tileRow}))
                    addTile(*tile, maps, part, scene_.smooth && level == scene_.level);
                else
                    onHole(part);
            });
        });
    }

    /// Just after zooming out, the finer level is what there is; else the nearest coarser one.
    void coverHole(const QRect& hole) {
        if (scene_.level > 0)
            addLevel(scene_.level - 1, hole, [&](const QRect& rest) { coverFrom(scene_.level + 1, rest); });
        else
            coverFrom(1, hole);
    }

    void coverFrom(int level, const QRect& hole) {
        if (level < scene_.levelCount)
            return addLevel(level, hole, [&](const QRect& rest) { coverFrom(level + 1, rest); });
        parts.push_back({hole});
    }

    void addTile(const Tile& tile, const Maps& maps, const QRect& area, bool smooth) {
        Part part{area, &tile, std::vector<int>(area.height()), std::vector<int>(area.width()),
                  std::vector<std::uint16_t>(smooth ? area.width() : 0)};
        // A filter starts at the centre of the pixel before.
        const int shift = smooth ? 128 : 0;
        for (int i = 0; i < area.height(); ++i)
            part.rows[i] = std::max(maps.y.withinTile(area.top() + i) - shift, 0);
        for (int i = 0; i < area.width(); ++i) {
            const int position = std::max(maps.x.withinTile(area.left() + i) - shift, 0);
            part.columns[i] = position / 256;
            if (smooth)
                part.weights[i] = static_cast<std::uint16_t>(position % 256);
        }
        parts.push_back(std::move(part));
    }

    const Scene& scene_;
    std::map<int, Maps> maps_;
};

Compositor::Compositor(const Scene& scene, int left, int right)
    : outside_(scene.backdrop.outside), picture_(scene.viewport.toDevice(Rect::of(scene.viewport.picture()))) {
    const QSize device = scene.viewport.device();
    // A very long picture stays one pixel thick.
    picture_ = QRect(picture_.topLeft(), picture_.size().expandedTo({1, 1})) &
               QRect(left, 0, std::min(right, device.width()) - left, device.height());
    parts_ = Planner(scene, picture_).parts;

    for (int i = 0; i < std::ssize(showingThrough_); ++i)
        showingThrough_[i] = qPremultiply(((i < 256 ? scene.backdrop.light : scene.backdrop.dark) & RGB_MASK) |
                                          static_cast<QRgb>(255 - i % 256) << 24);
    const QPointF first = scene.viewport.toPicture({0.5, 0.5});
    rowPhases_ = phasesAlong(scene, device.height(), first.y());
    for (const std::uint8_t column : phasesAlong(scene, device.width(), first.x()))
        for (const int phase : {0, 1})
            squares_[phase].push_back(column == phase ? 0 : 256);
}

void Compositor::draw(const Strip& strip) {
    std::vector<const Part*> near;
    for (const Part& part : parts_)
        if (part.area.top() < strip.end && part.area.bottom() >= strip.top)
            near.push_back(&part);
    for (int y = strip.top; y < strip.end; ++y) {
        QRgb* row = strip.row(y);
        const bool crosses = !picture_.isEmpty() && y >= picture_.top() && y <= picture_.bottom();
        std::fill(row, row + (crosses ? picture_.left() : strip.width), outside_);
        std::fill(row + (crosses ? picture_.right() + 1 : strip.width), row + strip.width, outside_);
        for (const Part* part : near)
            if (y >= part->area.top() && y <= part->area.bottom())
                drawRow(*part, strip, y);
    }
}

void Compositor::drawRow(const Part& part, const Strip& strip, int y) {
    const int count = part.area.width();
    QRgb* out = strip.row(y) + part.area.left();
    const std::uint16_t* squares = &squares_[rowPhases_[y]][part.area.left()];
    const auto overBackdrop = [squares, table = showingThrough_.data()](Pixel pixel, int i) {
        return pixel + table[squares[i] + (pixel >> 24)];
    };
    if (!part.tile) {
        for (int i = 0; i < count; ++i)
            out[i] = overBackdrop(0, i);
        return;
    }

    const Tile& tile = *part.tile;
    const int row = y - part.area.top();
    const auto sourceOf = [&](int each) {
        return &tile.display[std::size_t{1} * (part.rows[each] / 256) * tile.raw.width()];
    };
    const Pixel* in = sourceOf(row);
    const int* columns = part.columns.data();
    if (!part.weights.empty()) {
        filterRow(part, y, out);
        for (int i = 0; i < count && !tile.isOpaque; ++i)
            out[i] = overBackdrop(out[i], i);
    } else if (row > 0 && y > strip.top && in == sourceOf(row - 1) &&
               (tile.isOpaque || rowPhases_[y] == rowPhases_[y - 1])) {
        std::copy_n(out - strip.width, count, out);
    } else {
        // A tile's rows are too short for the processor to see what comes next. Asking a little at a time lets the
        // copying go on meanwhile.
        const Pixel* next = sourceOf(std::min(row + 1, part.area.height() - 1));
        const auto pick = [&](const auto& finish) {
            constexpr int group = 8;
            int i = 0;
            for (; i + group <= count; i += group) {
                prefetch(next + columns[i]);
                for (int n = i; n < i + group; ++n)
                    out[n] = finish(in[columns[n]], n);
            }
            for (; i < count; ++i)
                out[i] = finish(in[columns[i]], i);
        };
        if (tile.isOpaque)
            pick([](Pixel pixel, int) { return pixel; });
        else
            pick(overBackdrop);
    }
}

/// Down first, along whole rows, and then across.
void Compositor::filterRow(const Part& part, int y, QRgb* out) {
    const Tile& tile = *part.tile;
    const int width = tile.raw.width();
    const int v = part.rows[y - part.area.top()];
    const Pixel* upper = &tile.display[std::size_t{1} * (v / 256) * width];
    const Pixel* lower = v / 256 + 1 < tile.raw.height() ? upper + width : upper;
    mixRows(upper, lower, width, static_cast<std::uint16_t>(v % 256), mixed_.data());
    std::copy_n(&mixed_[std::size_t{4} * (width - 1)], 4, &mixed_[std::size_t{4} * width]);
    const std::size_t count = part.columns.size();
    sums_.resize(4 * count);
    std::uint16_t* sums = sums_.data();
    for (std::size_t i = 0; i < count; ++i) {
        std::array<WidePixel, 2> pair;
        std::memcpy(pair.data(), &mixed_[std::size_t{4} * part.columns[i]], sizeof pair);
        const WidePixel sum = pair[0] * (256 - part.weights[i]) + pair[1] * part.weights[i];
        std::memcpy(sums + 4 * i, &sum, sizeof sum);
    }
    auto* bytes = reinterpret_cast<std::uint8_t*>(out);
    for (std::size_t i = 0; i < 4 * count; ++i)
        bytes[i] = static_cast<std::uint8_t>(sums[i] >> 8);
}

std::vector<TileKey> visibleTiles(const Viewport& viewport, int level) {
    const Rect area = viewport.visible();
    const Size full = viewport.picture();
    const Size size = full.atLevel(level);
    const auto scaled = [](int value, int to, int from, int roundUp) {
        return static_cast<int>((std::int64_t{value} * to + std::int64_t{roundUp} * (from - 1)) / from);
    };
    const Point first{scaled(area.x, size.width, full.width, 0), scaled(area.y, size.height, full.height, 0)};
    const Rect wanted{first.x, first.y, scaled(area.right(), size.width, full.width, 1) - first.x,
                      scaled(area.bottom(), size.height, full.height, 1) - first.y};
    std::vector<TileKey> keys;
    forEachCell(wanted.intersection(Rect::of(size)), {tileSide, tileSide}, [&](int column, int row, const Rect&) {
        keys.push_back({level, column, row});
    });
    std::ranges::stable_sort(keys, {}, [&](const TileKey& key) {
        return std::hypot((key.column + 0.5) * tileSide - wanted.x - wanted.width / 2.0,
                          (key.row + 0.5) * tileSide - wanted.y - wanted.height / 2.0);
    });
    return keys;
}

} // namespace tessera::ui
