#include "core/image/pyramid.h"

#include "core/image/halving.h"

#include <map>

namespace tessera {
namespace {

/// The source's last level is worked through in cells of this side, so memory does not grow with the picture.
constexpr int cellSide = 1024;
/// No more halvings are made in one go.
constexpr int mostDepth = 5;
/// A float picture keeps its first level of at most this many pixels, in cells of that size.
constexpr std::int64_t mostFloatPixelsKept = 2048LL * 1024;
constexpr Size floatCell{cellSide / 4, cellSide / 4};

class Pyramid final : public TileSource {
public:
    Pyramid(TileSourcePtr source, bool maskAlpha)
        : TileSource(source->size()), source_(std::move(source)), lastStored_(source_->levelCount() - 1),
          maskAlpha_(maskAlpha) {
        if (!adopt(maskAlpha ? nullptr : source_->survey()))
            survey_ = std::make_shared<Survey>(source_, Survey::Options{lastStored_, maskAlpha});
        if (source_->precision() != Precision::Float)
            return;
        floatLevel_ = lastStored_ + 1;
        while (size().atLevel(floatLevel_).area() > mostFloatPixelsKept)
            ++floatLevel_;
        forEachCell(bounds(floatLevel_), floatCell, [&](int column, int row, const Rect&) {
            keptFloats_[{column, row}];
        });
    }

    std::optional<Survey::RoughView> roughView(int level, const Rect& area, std::optional<std::size_t> partsBefore,
                                               const Progress& progress) const {
        if (level < survey_->level() || survey_->source()->size() != size() || precision() == Precision::Float)
            return std::nullopt;
        // The survey would show what an edit has painted over.
        const Rect under = areaUnder(area, bounds(survey_->level()).size(), level - survey_->level());
        if (std::ranges::any_of(patches_, [&](const Rect& patch) { return patch.intersects(under); }))
            return std::nullopt;
        return survey_->roughView(level, area, partsBefore, progress);
    }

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
        forEachCell(area, floatCell, [&](int column, int row, const Rect& cell) {
            const auto kept = level == floatLevel_ ? keptFloats_.find({column, row}) : keptFloats_.end();
            const Rect part = cell.intersection(kept == keptFloats_.end() ? area : bounds(level));
            const Point at{part.x - area.x, part.y - area.y};
            if (kept == keptFloats_.end())
                result.paste(halvedFloats(level, part, progress), at);
            else
                result.paste(kept->second.get([&] { return KeptFloats{halvedFloats(level, part, progress)}; }).pixels,
                             at);
        });
        return {result.values().begin(), result.values().end()};
    }

private:
    struct KeptFloats {
        FloatImage pixels;
        memory::Claim claim{pixels.values().size_bytes()};
    };

    FloatImage halvedFloats(int level, const Rect& area, const Progress& progress) const {
        const Size size = bounds(level - 1).size();
        return halvedPart(readPrecisely(level - 1, areaUnder(area, size), progress), size, area, maskAlpha_);
    }

    /// False when that survey, which may be null, cannot serve.
    bool adopt(const SurveyPtr& survey) {
        const auto changes = survey ? source_->changesSince(*survey->source()) : std::nullopt;
        if (!changes || !survey->canServe(size()))
            return false;
        survey_ = survey;
        for (const Rect& change : *changes)
            patches_.push_back(areaOver(change, size(), survey->level()));
        return true;
    }

    Image decode(int level, const Rect& area, const Progress& progress) const override {
        if (level <= lastStored_)
            return source_->read(level, area, progress);
        const int kept = survey_->level();
        if (level != kept)
            return reduce(std::max(level < kept ? lastStored_ : kept, level - mostDepth), level, area, progress);
        Image image = survey_->read(area, progress);
        for (const Rect& patch : patches_)
            if (const Rect part = patch.intersection(area); !part.empty())
                image.paste(reduce(lastStored_, level, part, progress), {part.x - area.x, part.y - area.y});
        return image;
    }

    Image reduce(int from, int level, const Rect& area, const Progress& progress) const {
        const int depth = level - from;
        const int side = std::max(1, cellSide >> depth);
        Image result(area.size());
        forEachCell(area, {side, side}, [&](int, int, const Rect& cell) {
            const Rect part = cell.intersection(area);
            const Size size = bounds(from).size();
            result.paste(reducedPart(read(from, areaUnder(part, size, depth), progress), size, depth, part, maskAlpha_),
                         {part.x - area.x, part.y - area.y});
        });
        return result;
    }

    TileSourcePtr source_;
    int lastStored_;
    bool maskAlpha_;
    SurveyPtr survey_;
    /// Where, in the survey's level, the source is no longer what was surveyed.
    std::vector<Rect> patches_;
    int floatLevel_ = 0;
    std::map<Point, Lazy<KeptFloats>> keptFloats_;
};

} // namespace

TileSourcePtr withAllLevels(TileSourcePtr source, bool maskAlpha) {
    if (source->levelCount() >= source->size().fullLevelCount())
        return source;
    return std::make_shared<Pyramid>(std::move(source), maskAlpha);
}

std::optional<Survey::RoughView> roughViewOf(const TileSource& picture, int level, const Rect& area,
                                             std::optional<std::size_t> partsBefore, const Progress& progress) {
    const auto* pyramid = dynamic_cast<const Pyramid*>(&picture);
    return pyramid ? pyramid->roughView(level, area, partsBefore, progress) : std::nullopt;
}

Image thumbnailOf(const TileSource& source, int side, const Progress& progress) {
    int level = 0;
    while (std::max(source.bounds(level).width, source.bounds(level).height) > side)
        ++level;
    return source.read(level, source.bounds(level), progress);
}

} // namespace tessera
