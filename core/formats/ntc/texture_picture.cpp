#include "core/formats/ntc/numbers.h"
#include "core/formats/ntc/texture_set.h"
#include "core/image/stored_value.h"

namespace tessera::ntc {
namespace {

/// Evaluations are shared between textures by these cells. They divide the viewer's tiles and the exporter's bands.
constexpr Size chunkSize{256, 64};

/// The same as unitToByte(), in a form that compilers vectorise.
std::uint32_t toByte(float value) {
    const auto bits = std::bit_cast<std::int32_t>(value);
    constexpr std::int32_t one = 0x3F800000;
    constexpr std::int32_t infinity = 0x7F800000;
    const auto limited = std::bit_cast<float>(bits < 0 || bits > infinity ? 0 : std::min(bits, one));
    return std::bit_cast<std::uint32_t>(limited * 255 + 12582912.0F) & 255;
}

class TexturePicture final : public TileSource, public StoredPixels {
public:
    TexturePicture(TextureSetPtr set, std::size_t index, Decoder decoder, int firstLevel)
        : TileSource(set->descriptor().size.atLevel(firstLevel)), set_(std::move(set)), index_(index),
          info_(set_->descriptor().textures[index]), decoder_(decoder), firstLevel_(firstLevel) {}

    int levelCount() const override { return static_cast<int>(set_->descriptor().mips.size()) - firstLevel_; }
    bool isSrgb() const override { return info_.rgbSpace == ColourSpace::Srgb; }
    bool hasAlpha() const override { return info_.channels == 4; }
    bool hasOnlyRed() const override { return info_.channels == 1; }

    Precision precision() const override {
        return info_.format <= ChannelFormat::Unorm8    ? Precision::Byte
               : info_.format == ChannelFormat::Unorm16 ? Precision::Word
                                                        : Precision::Float;
    }

    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override {
        std::vector<float> values(area.size().area() * 4);
        forEachRow(level, area, progress, [&](Point at, int count, const Components& components) {
            float* out = &values[(std::size_t{1} * at.y * area.width + at.x) * 4];
            for (int x = 0; x < count; ++x)
                for (const float* component : components)
                    *out++ = limitTo(info_.format, component[x]);
        });
        return values;
    }

private:
    using Components = std::array<const float*, 4>;

    Image decode(int level, const Rect& area, const Progress& progress) const override {
        Image image(area.size());
        forEachRow(level, area, progress, [&](Point at, int count, const Components& components) {
            const auto [r, g, b, a] = components;
            auto* out = reinterpret_cast<std::uint8_t*>(&image.at(at.x, at.y));
            for (std::ptrdiff_t x = 0; x < count; ++x)
                store(out + 4 * x, toByte(r[x]) | toByte(g[x]) << 8 | toByte(b[x]) << 16 | toByte(a[x]) << 24);
        });
        return image;
    }

    /// Hands over pieces of rows, from several threads, in the texture's colour spaces.
    void forEachRow(int level, const Rect& area, const Progress& progress,
                    const std::function<void(Point, int, const Components&)>& take) const {
        std::vector<Rect> chunks;
        forEachCell(area, chunkSize, [&](int, int, const Rect& cell) { chunks.push_back(cell.intersection(area)); });
        parallelFor(chunks.size(), [&](std::size_t i) {
            progress.throwIfCancelled();
            const Rect& chunk = chunks[i];
            const Mip& mip = set_->descriptor().mips[firstLevel_ + level];
            const bool ownData = !mip.firstGrid && !mip.perTexture.empty();
            const auto planes =
                ownData ? std::make_shared<std::vector<float>>(set_->rawChannels(mip.perTexture[index_], chunk))
                        : set_->channels(decoder_, firstLevel_ + level, chunk);
            const int present = ownData ? std::min(info_.channels, mip.perTexture[index_].channels) : info_.channels;
            std::array<std::vector<float>, 4> converted;
            for (int n = 0; n < 4; ++n)
                converted[n].assign(chunk.width, n == 3 ? 1.0F : 0.0F);

            for (int y = 0; y < chunk.height; ++y) {
                Components components{converted[0].data(), converted[1].data(), converted[2].data(),
                                      converted[3].data()};
                for (int n = 0; n < present; ++n) {
                    const std::int64_t channel = ownData ? n : info_.firstChannel + n;
                    const float* row = &(*planes)[(channel * chunk.height + y) * chunk.width];
                    const ColourSpace wanted = n < 3 ? info_.rgbSpace : info_.alphaSpace;
                    const ColourSpace stored = ownData ? wanted : set_->descriptor().channels[channel];
                    if (stored == wanted)
                        components[n] = row;
                    else
                        std::transform(row, row + chunk.width, converted[n].begin(),
                                       [&](float value) { return convertSpace(value, stored, wanted); });
                }
                take({chunk.x - area.x, chunk.y - area.y + y}, chunk.width, components);
            }
        });
    }

    TextureSetPtr set_;
    std::size_t index_;
    const TextureInfo& info_;
    Decoder decoder_;
    int firstLevel_;
};

} // namespace

TileSourcePtr texturePicture(TextureSetPtr set, std::size_t texture, Decoder decoder, int firstLevel) {
    return std::make_shared<TexturePicture>(std::move(set), texture, decoder, firstLevel);
}

} // namespace tessera::ntc
