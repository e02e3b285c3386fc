#include "core/image/tile_source.h"

#include "core/io/error.h"

namespace tessera {
namespace {

class Picture final : public TileSource {
public:
    explicit Picture(Image image) : TileSource(image.size()), image_(std::move(image)) {}

private:
    Image decode(int, const Rect& area, const Progress&) const override { return image_.cropped(area); }

    Image image_;
};

class PrecisePicture final : public TileSource {
public:
    PrecisePicture(FloatImage image, Precision precision)
        : TileSource(image.size()), image_(std::move(image)), precision_(precision) {}

    Precision precision() const override { return precision_; }
    std::vector<float> readFloats(int, const Rect& area, const Progress&) const override {
        const FloatImage part = image_.cropped(area);
        return {part.values().begin(), part.values().end()};
    }

private:
    Image decode(int, const Rect& area, const Progress&) const override { return image_.cropped(area).toBytes(); }

    FloatImage image_;
    Precision precision_;
};

class Region final : public TileSource {
public:
    Region(TileSourcePtr source, const Rect& area, int level)
        : TileSource(area.size()), source_(std::move(source)), origin_(area.origin()), level_(level),
          isInside_(source_->bounds(level).contains(area)) {}

    bool hasAlpha() const override { return source_->hasAlpha() || !isInside_; }
    bool isSrgb() const override { return source_->isSrgb(); }
    Precision precision() const override { return source_->precision(); }
    std::vector<float> readFloats(int, const Rect& area, const Progress& progress) const override {
        return source_->readFloats(level_, area.moved(origin_), progress);
    }
    void forEachBand(int level, const Rect& area, int rows, const Progress& progress,
                     const std::function<void(Image&)>& take) const override {
        if (isInside_ && bounds().contains(area))
            source_->forEachBand(level_, area.moved(origin_), rows, progress, take);
        else
            TileSource::forEachBand(level, area, rows, progress, take);
    }

private:
    Image decode(int, const Rect& area, const Progress& progress) const override {
        return source_->read(level_, area.moved(origin_), progress);
    }

    TileSourcePtr source_;
    Point origin_;
    int level_;
    bool isInside_;
};

} // namespace

std::optional<std::vector<Rect>> TileSource::changesSince(const TileSource& earlier) const {
    return &earlier == this ? std::optional(std::vector<Rect>()) : std::nullopt;
}

Image TileSource::read(int level, const Rect& area, const Progress& progress) const {
    progress.throwIfCancelled();
    if (level < 0 || level >= levelCount())
        fail(ErrorKind::Refused, "there is no level {}; the levels are 0 to {}", level, levelCount() - 1);
    const Rect inside = size_.empty() ? Rect() : area.intersection(bounds(level));
    if (inside.empty())
        return Image(area.size());
    Image pixels = decode(level, inside, progress);
    if (inside == area)
        return pixels;
    return pixels.cropped(area.moved(-inside.origin()));
}

std::vector<float> TileSource::readFloats(int level, const Rect& area, const Progress& progress) const {
    const Image image = read(level, area, progress);
    std::vector<float> values(image.bytes().size());
    std::ranges::transform(image.bytes(), values.begin(), [](std::uint8_t v) { return static_cast<float>(v) / 255; });
    return values;
}

void TileSource::forEachBand(int level, const Rect& area, int rows, const Progress& progress,
                             const std::function<void(Image&)>& take) const {
    for (int y = area.y; y < area.bottom(); y += rows) {
        Image band = read(level, {area.x, y, area.width, std::min(rows, area.bottom() - y)}, progress);
        take(band);
    }
}

TileSourcePtr pictureOf(Image image) {
    return std::make_shared<Picture>(std::move(image));
}

TileSourcePtr pictureOf(FloatImage image, Precision precision) {
    return std::make_shared<PrecisePicture>(std::move(image), precision);
}

TileSourcePtr regionOf(TileSourcePtr source, const Rect& area, int level) {
    return std::make_shared<Region>(std::move(source), area, level);
}

} // namespace tessera
