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

class Region final : public TileSource {
public:
    Region(TileSourcePtr source, const Rect& area)
        : TileSource(area.size()), source_(std::move(source)), origin_(area.origin()) {}

private:
    Image decode(int, const Rect& area, const Progress& progress) const override {
        return source_->read(0, area.moved(origin_), progress);
    }

    TileSourcePtr source_;
    Point origin_;
};

} // namespace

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

TileSourcePtr regionOf(TileSourcePtr source, const Rect& area) {
    return std::make_shared<Region>(std::move(source), area);
}

} // namespace tessera
