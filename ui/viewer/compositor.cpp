#include "ui/viewer/compositor.h"

#include <cmath>
#include <cstring>
#include <map>

namespace tessera::ui {
namespace {

using Pixel = std::uint32_t;

/// For each device pixel along one axis, the position in a level, in 256ths of a pixel.
class AxisMap {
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

void prefetch([[maybe_unused]] const Pixel* pixels, [[maybe_unused]] int count) {
#ifdef __GNUC__
    constexpr int pixelsInCacheLine = 16;
    for (int i = 0; i < count; i += pixelsInCacheLine)
        __builtin_prefetch(pixels + i);
    // Else GCC finds that this function has no effect, and drops its calls.
    asm volatile("");
#endif
}

class Compositor {
public:
    Compositor(QImage& frame, const Scene& scene)
        : scene_(scene), bits_(reinterpret_cast<Pixel*>(frame.bits())), width_(frame.width()), height_(frame.height()) {
        const auto phasesAlong = [&](int count, double first) {
            std::vector<std::uint8_t> phases(count);
            for (int i = 0; i < count; ++i)
                phases[i] = (scene.backdrop.followsPixels
                                 ? static_cast<std::int64_t>(std::floor(2 * (first + i / scene.viewport.scale())))
                                 : i / scene.backdrop.square) &
                            1;
            return phases;
        };
        const QPointF first = scene.viewport.toPicture({0.5, 0.5});
        rowPhases_ = phasesAlong(height_, first.y());
        const std::vector<std::uint8_t> columns = phasesAlong(width_, first.x());
        for (const int phase : {0, 1})
            for (const std::uint8_t column : columns)
                checker_.push_back(column == phase ? scene.backdrop.light : scene.backdrop.dark);
    }

    void run() {
        QRect area = scene_.viewport.toDevice(Rect::of(scene_.viewport.picture()));
        // A very long strip stays one pixel thick.
        area = QRect(area.topLeft(), area.size().expandedTo({1, 1})) & QRect(0, 0, width_, height_);
        for (int y = 0; y < height_; ++y) {
            const bool crosses = !area.isEmpty() && y >= area.top() && y <= area.bottom();
            std::fill(row(y), row(y) + (crosses ? area.left() : width_), scene_.backdrop.outside);
            std::fill(row(y) + (crosses ? area.right() + 1 : width_), row(y) + width_, scene_.backdrop.outside);
        }
        drawLevel(scene_.level, area, [&](const QRect& hole) { coverHole(hole); });
    }

private:
    struct Maps {
        AxisMap x;
        AxisMap y;
    };
    using OnHole = std::function<void(const QRect&)>;

    Pixel* row(int y) const { return bits_ + std::ptrdiff_t{y} * width_; }
    const Pixel* backdropRow(int y) const { return &checker_[rowPhases_[y] * width_]; }

    void drawLevel(int level, const QRect& area, const OnHole& onHole) {
        if (!maps_.contains(level))
            maps_.emplace(level, Maps{AxisMap(scene_.viewport, level, true), AxisMap(scene_.viewport, level, false)});
        const Maps& maps = maps_.at(level);
        maps.y.forEachRun(area.top(), area.bottom() + 1, [&](int tileRow, int top, int bottom) {
            maps.x.forEachRun(area.left(), area.right() + 1, [&](int tileColumn, int left, int right) {
                const QRect part(left, top, right - left, bottom - top);
                if (const Tile* tile = scene_.findTile({level, tileColumn, tileRow}))
                    drawTile(*tile, maps, part, scene_.smooth && level == scene_.level);
                else
                    onHole(part);
            });
        });
    }

    /// Just after zooming out, the finer level is what there is; else the nearest coarser one.
    void coverHole(const QRect& hole) {
        if (scene_.level > 0)
            drawLevel(scene_.level - 1, hole, [&](const QRect& rest) { coverFrom(scene_.level + 1, rest); });
        else
            coverFrom(1, hole);
    }

    void coverFrom(int level, const QRect& hole) {
        if (level < scene_.levelCount)
            return drawLevel(level, hole, [&](const QRect& rest) { coverFrom(level + 1, rest); });
        for (int y = hole.top(); y <= hole.bottom(); ++y)
            std::copy_n(backdropRow(y) + hole.left(), hole.width(), row(y) + hole.left());
    }

    void drawTile(const Tile& tile, const Maps& maps, const QRect& part, bool smooth) {
        const int count = part.width();
        const int darkOffset = smooth && tile.darkOffset != 0 ? mixedStride : tile.darkOffset;
        weights_.resize(smooth ? count : 0);
        sums_.resize(4 * weights_.size());
        for (int i = 0; i < std::ssize(weights_); ++i)
            weights_[i] = static_cast<std::uint16_t>(std::max(maps.x.withinTile(part.left() + i) - 128, 0) % 256);
        // For even and odd rows of the checker: where in a row of the tile each device pixel reads.
        for (int phase = 0; phase < 2; ++phase) {
            sources_[phase].resize(count);
            for (int i = 0; i < count; ++i) {
                const int x = part.left() + i;
                const bool isDark = checker_[x + phase * width_] != scene_.backdrop.light;
                sources_[phase][i] =
                    std::max(maps.x.withinTile(x) - (smooth ? 128 : 0), 0) / 256 + (isDark ? darkOffset : 0);
            }
        }
        const auto phaseOf = [&](int y) { return tile.darkOffset == 0 ? 0 : rowPhases_[y]; };
        for (int y = part.top(); y <= part.bottom(); ++y) {
            prefetchRow(tile, maps, part, std::min(y + 8, part.bottom()));
            Pixel* out = row(y) + part.left();
            const int sourceRow = maps.y.withinTile(y) / 256;
            const Pixel* in = &tile.display[std::size_t{1} * sourceRow * tile.raw.width()];
            if (smooth)
                filterRow(tile, maps, y, sources_[phaseOf(y)], out);
            else if (y > part.top() && sourceRow == maps.y.withinTile(y - 1) / 256 && phaseOf(y) == phaseOf(y - 1))
                std::copy_n(out - width_, count, out);
            else
                std::ranges::transform(sources_[phaseOf(y)], out, [in](int source) { return in[source]; });
        }
    }

    /// A tile's rows are too short for the processor to see what comes next.
    void prefetchRow(const Tile& tile, const Maps& maps, const QRect& part, int y) const {
        const int first = maps.x.withinTile(part.left()) / 256;
        const int count = maps.x.withinTile(part.right()) / 256 + 1 - first;
        const Pixel* in = &tile.display[std::size_t{1} * (maps.y.withinTile(y) / 256) * tile.raw.width() + first];
        prefetch(in, count);
        if (tile.darkOffset != 0)
            prefetch(in + tile.darkOffset, count);
        prefetch(row(y) + part.left(), part.width());
    }

    /// Down first, along whole rows, and then across.
    void filterRow(const Tile& tile, const Maps& maps, int y, const std::vector<int>& sources, Pixel* out) {
        const int width = tile.raw.width();
        const int v = std::max(maps.y.withinTile(y) - 128, 0);
        const Pixel* upper = &tile.display[std::size_t{1} * (v / 256) * width];
        const Pixel* lower = v / 256 + 1 < tile.raw.height() ? upper + width : upper;
        for (int plane = 0; plane < (tile.darkOffset == 0 ? 1 : 2); ++plane) {
            std::uint16_t* mixed = &mixed_[std::size_t{4} * plane * mixedStride];
            const auto offset = std::ptrdiff_t{plane} * tile.darkOffset;
            mixRows(upper + offset, lower + offset, width, static_cast<std::uint16_t>(v % 256), mixed);
            std::copy_n(mixed + std::ptrdiff_t{4} * (width - 1), 4, mixed + std::ptrdiff_t{4} * width);
        }
        const std::size_t count = sources.size();
        for (std::size_t i = 0; i < count; ++i) {
            std::array<WidePixel, 2> pair;
            std::memcpy(pair.data(), &mixed_[std::size_t{4} * sources[i]], sizeof pair);
            const WidePixel sum = pair[0] * (256 - weights_[i]) + pair[1] * weights_[i];
            std::memcpy(&sums_[4 * i], &sum, sizeof sum);
        }
        auto* bytes = reinterpret_cast<std::uint8_t*>(out);
        const std::uint16_t* sums = sums_.data();
        for (std::size_t i = 0; i < 4 * count; ++i)
            bytes[i] = static_cast<std::uint8_t>(sums[i] >> 8);
    }

    const Scene& scene_;
    Pixel* bits_;
    int width_;
    int height_;
    /// An even row of the checker, and then an odd one.
    std::vector<Pixel> checker_;
    std::vector<std::uint8_t> rowPhases_;
    std::map<int, Maps> maps_;
    std::array<std::vector<int>, 2> sources_;
    /// For filtering: a row of the tile over light and over dark, each with its last pixel twice.
    static constexpr int mixedStride = tileSide + 1;
    std::array<std::uint16_t, std::size_t{8} * mixedStride> mixed_{};
    std::vector<std::uint16_t> weights_;
    std::vector<std::uint16_t> sums_;
};

} // namespace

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

void compose(QImage& frame, const Scene& scene) {
    Compositor(frame, scene).run();
}

} // namespace tessera::ui
