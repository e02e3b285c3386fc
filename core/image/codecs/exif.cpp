#include "core/image/codecs/exif.h"

#include "core/image/stored_value.h"

namespace tessera {
namespace {

class UprightFile final : public ImageFile, public StoredPixels {
public:
    UprightFile(ImageFilePtr stored, int orientation)
        : ImageFile(stored->bytes(),
                    orientation >= 5 ? Size{stored->size().height, stored->size().width} : stored->size()),
          stored_(std::move(stored)), orientation_(orientation) {}

    Codec codec() const override { return stored_->codec(); }
    std::string encoding() const override { return stored_->encoding() + ", turned upright"; }
    bool isLossy() const override { return stored_->isLossy(); }
    bool hasAlpha() const override { return stored_->hasAlpha(); }
    bool storesAlpha() const override { return stored_->storesAlpha(); }
    Precision precision() const override { return stored_->precision(); }

    std::vector<float> readFloats(int, const Rect& area, const Progress& progress) const override {
        const FloatImage image = turned(stored_->readPrecisely(0, storedArea(area), progress), area);
        return {image.values().begin(), image.values().end()};
    }

    std::optional<StoredValue> storedValue(int, Point at, const Progress& progress) const override {
        return storedValueAt(*stored_, 0, storedPlace(at), progress);
    }

private:
    Image decodeFile(int, const Rect& area, const Progress& progress) const override {
        return turned(stored_->read(0, storedArea(area), progress), area);
    }

    Point storedPlace(Point at) const {
        const bool fromRight = orientation_ == 2 || orientation_ == 3 || orientation_ >= 7;
        const bool fromBottom = orientation_ == 3 || orientation_ == 4 || orientation_ == 6 || orientation_ == 7;
        if (orientation_ >= 5)
            std::swap(at.x, at.y);
        return {fromRight ? stored_->size().width - 1 - at.x : at.x,
                fromBottom ? stored_->size().height - 1 - at.y : at.y};
    }

    Rect storedArea(const Rect& area) const {
        return Rect::at(storedPlace(area.origin()), {1, 1})
            .united(Rect::at(storedPlace({area.right() - 1, area.bottom() - 1}), {1, 1}));
    }

    template <typename Pixels>
    Pixels turned(const Pixels& part, const Rect& area) const {
        const Point origin = storedArea(area).origin();
        Pixels result(area.size());
        for (int y = 0; y < area.height; ++y) {
            for (int x = 0; x < area.width; ++x) {
                const Point from = storedPlace({area.x + x, area.y + y});
                result.at(x, y) = part.at(from.x - origin.x, from.y - origin.y);
            }
        }
        return result;
    }

    ImageFilePtr stored_;
    int orientation_;
};

} // namespace

int orientationIn(ByteView tiff) {
    constexpr std::uint32_t orientationTag = 0x112;
    const auto number = [&, isBigEndian = asText(tiff).starts_with("MM")](std::uint64_t at, int length) {
        std::uint32_t value = 0;
        for (int i = 0; i < length && at + length <= tiff.size(); ++i)
            value = value << 8 | tiff[at + (isBigEndian ? i : length - 1 - i)];
        return value;
    };
    const std::uint64_t directory = number(4, 4);
    for (std::uint64_t i = 0, at = directory + 2; i < number(directory, 2); ++i, at += 12)
        if (const std::uint32_t value = number(at + 8, 2); number(at, 2) == orientationTag && value >= 1 && value <= 8)
            return static_cast<int>(value);
    return 1;
}

ImageFilePtr upright(ImageFilePtr stored, int orientation) {
    return orientation == 1 ? stored : std::make_shared<UprightFile>(std::move(stored), orientation);
}

} // namespace tessera
