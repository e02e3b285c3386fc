#include "core/formats/zip/frame.h"

#include "core/image/adjust.h"
#include "core/io/streams/json.h"

namespace tessera::zip {
namespace {

/// The largest real canvas has a few hundred pixels a side, and a canvas is held in memory.
constexpr int longestSide = 4096;

std::vector<int> numbersAt(const Json& meta, const char* key, std::size_t count) {
    const Json& list = arrayAt(meta, key);
    const auto isSound = [](const Json& each) {
        return each.is_number_integer() && each >= -longestSide && each <= longestSide;
    };
    if (list.size() != count || !std::all_of(list.begin(), list.end(), isSound))
        fail(ErrorKind::Damaged, "\"{}\" must be {} whole numbers, up to {}", key, count, longestSide);
    return list.get<std::vector<int>>();
}

} // namespace

FramePlace readMeta(const ByteSource& meta) {
    return inFile(meta.name(), [&] {
        const Json json = parseJson(meta);
        const std::vector<int> size = numbersAt(json, "size", 2);
        const std::vector<int> crop = numbersAt(json, "crop", 4);
        const FramePlace place{{size[0], size[1]}, {crop[0], crop[1], crop[2] - crop[0], crop[3] - crop[1]}};
        if (place.canvas.empty() || place.crop.empty())
            fail(ErrorKind::Damaged, "its canvas or its crop is empty");
        return place;
    });
}

ByteSourcePtr withCrop(const ByteSource& meta, const Rect& crop) {
    Json json = parseJson(meta);
    json["crop"] = {crop.x, crop.y, crop.right(), crop.bottom()};
    const std::string text = json.dump();
    return memorySource({text.begin(), text.end()});
}

Image onCanvas(const TileSource& picture, const FramePlace& place) {
    const Image pixels = picture.readAll();
    Image canvas(place.canvas);
    canvas.paste(pixels.size() == place.crop.size() ? pixels : resized(pixels, place.crop.size()), place.crop.origin());
    return canvas;
}

Rect visibleBounds(const Image& canvas) {
    std::optional<Rect> bounds;
    forEachCell(canvas.bounds(), {1, 1}, [&](int x, int y, const Rect& pixel) {
        if (canvas.at(x, y).a > 0)
            bounds = bounds.value_or(pixel).united(pixel);
    });
    return bounds.value_or(Rect{canvas.width() / 2, canvas.height() / 2, 1, 1});
}

} // namespace tessera::zip
