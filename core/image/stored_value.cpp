#include "core/image/stored_value.h"

#include "core/image/adjust.h"

#include <fmt/format.h>

#include <cmath>

namespace tessera {
namespace {

bool hasOnlyRed(const TileSourcePtr& picture) {
    const auto* stored = dynamic_cast<const StoredPixels*>(picture.get());
    return stored && stored->hasOnlyRed();
}

TileSourcePtr withRedAsGrey(TileSourcePtr picture) {
    return filtered(std::move(picture), [](FloatPixel pixel) {
        return pixel[1] == 0 && pixel[2] == 0 ? FloatPixel{pixel[0], pixel[0], pixel[0], pixel[3]} : pixel;
    });
}

} // namespace

std::string StoredValue::Channel::text() const {
    if (std::isnan(value))
        return fmt::format("{} NaN", letter);
    return isFloat ? fmt::format("{} {}", letter, static_cast<float>(value)) : fmt::format("{} {:.0f}", letter, value);
}

StoredValue StoredValue::of(Rgba pixel, bool hasAlpha, std::optional<int> paletteIndex) {
    StoredValue value{{whole('R', pixel.r, 8), whole('G', pixel.g, 8), whole('B', pixel.b, 8)}, paletteIndex};
    if (hasAlpha)
        value.channels.push_back(whole('A', pixel.a, 8));
    return value;
}

std::string StoredValue::text() const {
    if (channels.empty())
        return {};
    std::string words = paletteIndex ? fmt::format("Index {}  ", *paletteIndex) : "";
    std::string hex;
    const bool areBytes = std::ranges::all_of(channels, [](const Channel& each) { return each.bits == 8; });
    for (const Channel& channel : channels) {
        words += channel.text() + "  ";
        hex += fmt::format("{}{:0{}X}", hex.empty() || areBytes ? "" : " ", channel.code, divideUp(channel.bits, 4));
    }
    const auto isNarrow = [](const Channel& each) { return each.bits % 8 != 0; };
    std::string depths;
    for (const Channel& channel : std::ranges::any_of(channels, isNarrow) ? channels : std::vector<Channel>())
        depths += fmt::format("{}{}", depths.empty() ? "  (" : ":", channel.bits);
    return words + "#" + hex + depths + (depths.empty() ? "" : " bits)");
}

StoredValue storedValueAt(const TileSource& picture, int level, Point at, const Progress& progress) {
    const auto* stored = dynamic_cast<const StoredPixels*>(&picture);
    if (std::optional<StoredValue> own = stored ? stored->storedValue(level, at, progress) : std::nullopt)
        return std::move(*own);
    const Rect area = Rect::at(at, {1, 1});
    StoredValue value;
    if (picture.precision() == Precision::Byte) {
        value = StoredValue::of(picture.read(level, area, progress).at(0, 0), picture.hasAlpha());
    } else {
        const std::vector<float> pixel = picture.readFloats(level, area, progress);
        for (std::size_t c = 0; c < (picture.hasAlpha() ? 4 : 3); ++c)
            value.channels.push_back(
                picture.precision() == Precision::Word
                    ? StoredValue::whole("RGBA"[c], unitToWord(pixel[c]), 16)
                    : StoredValue::Channel{"RGBA"[c], pixel[c], 32, std::bit_cast<std::uint32_t>(pixel[c]), true});
    }
    if (stored && stored->hasOnlyRed())
        value.channels.resize(1);
    return value;
}

TileSourcePtr asShown(TileSourcePtr picture) {
    return hasOnlyRed(picture) ? withRedAsGrey(std::move(picture)) : picture;
}

std::array<TileSourcePtr, 2> asShown(const TileSourcePtr& a, const TileSourcePtr& b) {
    if (a && b && (hasOnlyRed(a) || hasOnlyRed(b)))
        return {withRedAsGrey(a), withRedAsGrey(b)};
    return {asShown(a), asShown(b)};
}

} // namespace tessera
