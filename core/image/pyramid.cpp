#include "core/image/pyramid.h"

#include "core/image/halving.h"
#include "core/io/lru_cache.h"

namespace tessera {
namespace {

/// The source's last level is worked through in cells of this side, so memory does not grow with the picture.
constexpr int cellSide = 1024;
/// Each cell, halved this often, is kept as a summary. Deeper levels come from the summaries alone.
constexpr int summaryDepth = 5;
constexpr std::size_t summaryBudget = 32 << 20;

class Pyramid final : public TileSource {
public:
    Pyramid(TileSourcePtr source, bool maskAlpha)
        : TileSource(source->size()), source_(std::move(source)), lastStored_(source_->levelCount() - 1),
          maskAlpha_(maskAlpha) {}

    int levelCount() const override { return size().fullLevelCount(); }
    Size tileSize() const override { return source_->tileSize(); }
    bool hasAlpha() const override { return source_->hasAlpha(); }
    bool isSrgb() const override { return source_->isSrgb(); }
    Precision precision() const override { return source_->precision(); }

    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override {
        if (precision() == Precision::Byte)
            return TileSource::readFloats(level, area, progress);
        if (level <= lastStored_)
            return source_->readFloats(level, area, progress);
        FloatImage result(area.size());
        forEachCell(area, {cellSide / 4, cellSide / 4}, [&](int, int, const Rect& cell) {
            const Rect part = cell.intersection(area);
            const Size size = bounds(level - 1).size();
            result.paste(halvedPart(readPrecisely(level - 1, areaUnder(part, size), progress), size, part, maskAlpha_),
                         {part.x - area.x, part.y - area.y});
        });
        return {result.values().begin(), result.values().end()};
    }

private:
    Image decode(int level, const Rect& area, const Progress& progress) const override {
        if (level <= lastStored_)
            return source_->read(level, area, progress);
        const int summaryLevel = lastStored_ + summaryDepth;
        if (level == summaryLevel)
            return fromSummaries(area, progress);
        return reduce(level < summaryLevel ? lastStored_ : std::max(summaryLevel, level - summaryDepth), level, area,
                      progress);
    }

    Image reduce(int from, int level, const Rect& area, const Progress& progress) const {
        const int depth = level - from;
        Image result(area.size());
        forEachCell(area, {cellSide >> depth, cellSide >> depth}, [&](int, int, const Rect& cell) {
            const Rect part = cell.intersection(area);
            std::vector<Rect> areas{part};
            for (int above = level - 1; above >= from; --above)
                areas.insert(areas.begin(), areaUnder(areas.front(), bounds(above).size()));
            Image pixels = read(from, areas.front(), progress);
            for (int i = 0; i < depth; ++i)
                pixels = halvedPart(pixels, bounds(from + i).size(), areas[i + 1], maskAlpha_);
            result.paste(pixels, {part.x - area.x, part.y - area.y});
        });
        return result;
    }

    Image fromSummaries(const Rect& area, const Progress& progress) const {
        const int level = lastStored_ + summaryDepth;
        Image result(area.size());
        forEachCell(area, {cellSide >> summaryDepth, cellSide >> summaryDepth},
                    [&](int column, int row, const Rect& cell) {
                        const Point at{cell.x - area.x, cell.y - area.y};
                        std::unique_lock lock(mutex_);
                        if (const Image* known = summaries_.find({column, row}))
                            return result.paste(*known, at);
                        lock.unlock();
                        Image summary = reduce(lastStored_, level, cell.intersection(bounds(level)), progress);
                        result.paste(summary, at);
                        const std::size_t cost = summary.bytes().size();
                        lock.lock();
                        summaries_.insert({column, row}, std::move(summary), cost);
                    });
        return result;
    }

    TileSourcePtr source_;
    int lastStored_;
    bool maskAlpha_;
    // Guards summaries_, and is never held while decoding.
    mutable std::mutex mutex_;
    mutable LruCache<Point, Image> summaries_{summaryBudget};
};

} // namespace

TileSourcePtr withAllLevels(TileSourcePtr source, bool maskAlpha) {
    if (source->levelCount() >= source->size().fullLevelCount())
        return source;
    return std::make_shared<Pyramid>(std::move(source), maskAlpha);
}

Image thumbnailOf(const TileSource& source, int side, const Progress& progress) {
    int level = 0;
    while (std::max(source.bounds(level).width, source.bounds(level).height) > side)
        ++level;
    return source.read(level, source.bounds(level), progress);
}

} // namespace tessera
