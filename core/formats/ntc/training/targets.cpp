#include "core/formats/ntc/training/targets.h"

#include "core/image/adjust.h"
#include "core/image/codecs/image_file.h"
#include "core/image/halving.h"
#include "core/io/error.h"

#include <cmath>

namespace tessera::ntc {
namespace {

constexpr int fullWord = 65535;
using WordPixel = std::array<std::uint16_t, 4>;

std::uint16_t toWord(float value) {
    if (!(value >= 0 && value <= 1))
        fail(ErrorKind::Unsupported, "it holds the value {}, but only values from 0 to 1 can be trained", value);
    return static_cast<std::uint16_t>(roundToEven(value * fullWord));
}

/// Hands over the picture from the top, band by band, at the best precision that it has.
void forEachWordBand(const Import& import, Progress& progress,
                     const std::function<void(std::span<const WordPixel>)>& take) {
    inFile(import.origin(), [&] {
        const TileSourcePtr picture = import.picture();
        const Rect bounds = picture->bounds();
        const int rows = bandRows(bounds.width);
        std::vector<WordPixel> words;
        const auto handOver = [&](const auto& values, auto convert) {
            words.resize(values.size() / 4);
            for (std::size_t i = 0; i < values.size(); ++i)
                words[i / 4][i % 4] = convert(values[i]);
            take(words);
            progress.advance(words.size());
        };
        if (picture->precision() == Precision::Byte)
            return picture->forEachBand(0, bounds, rows, progress, [&](const Image& band) {
                handOver(band.bytes(), [](std::uint8_t byte) { return static_cast<std::uint16_t>(byte * 257); });
            });
        for (int y = 0; y < bounds.height; y += rows)
            handOver(picture->readFloats(0, Rect{0, y, bounds.width, rows}.intersection(bounds), progress), toWord);
    });
}

int channelsFor(const TextureSource& source, Progress& progress) {
    if (source.channels)
        return *source.channels;
    bool hasAlpha = false;
    bool hasColour = false;
    bool hasGreen = false;
    bool hasBlue = false;
    forEachWordBand(source.import, progress, [&](std::span<const WordPixel> pixels) {
        for (const auto& [r, g, b, a] : pixels) {
            hasAlpha |= a != fullWord;
            hasColour |= r != g || r != b;
            hasGreen |= g != 0;
            hasBlue |= b != 0;
        }
    });
    if (source.formerChannels == 2 && !hasAlpha && isNormalMap(source.import.load(progress)))
        return 2;
    const int needed = hasAlpha ? 4 : hasColour ? 3 : 1;
    // A texture of one or two channels is exported with zeros in the others.
    const int filled = hasAlpha ? 4 : hasBlue ? 3 : hasGreen ? 2 : 1;
    return source.formerChannels >= filled ? *source.formerChannels : needed;
}

Size commonSize(const std::vector<TextureSource>& sources, std::vector<TextureInfo>& textures) {
    Size size;
    for (const TextureSource& source : sources) {
        const TileSourcePtr picture = inFile(source.import.origin(), [&] { return source.import.picture(); });
        if (!textures.empty() && picture->size() != size)
            fail(ErrorKind::Refused, "the textures of a set must have one size, but {} is {}x{} and {} is {}x{}",
                 sources[0].name, size.width, size.height, source.name, picture->size().width, picture->size().height);
        size = picture->size();
        // Floats too become words: that is all that training keeps, and a decoder then holds them within 0 to 1.
        const auto format = picture->precision() == Precision::Byte ? ChannelFormat::Unorm8 : ChannelFormat::Unorm16;
        textures.push_back({source.name, 0, 0, format, source.rgbSpace, source.alphaSpace, source.bcFormat});
    }
    if (size.empty())
        fail(ErrorKind::Refused, "a set needs at least one texture");
    if (std::max(size.width, size.height) > mostTrainedSide ||
        size.area() > Size{largestTrainedSquare, largestTrainedSquare}.area())
        fail(ErrorKind::OverLimit, "{}x{} is over the limit for training: {} a side, and the area of {}x{}", size.width,
             size.height, mostTrainedSide, largestTrainedSquare, largestTrainedSquare);
    return size;
}

void assignChannels(Targets& targets, const std::vector<TextureSource>& sources, Progress& progress) {
    parallelFor(sources.size(),
                [&](std::size_t i) { targets.textures[i].channels = channelsFor(sources[i], progress); });
    std::vector<TextureInfo>& textures = targets.textures;
    std::string counts;
    int needed = 0;
    for (const TextureInfo& texture : textures) {
        needed += texture.channels;
        counts += fmt::format("{}{} {}", counts.empty() ? "" : ", ", texture.name, texture.channels);
    }
    if (needed > mostTrainedChannels)
        fail(ErrorKind::OverLimit, "a set holds at most {} channels, but these need {}: {}", mostTrainedChannels,
             needed, counts);

    std::vector<bool> isPlaced(sources.size());
    unsigned taken = 0;
    const auto tryPlace = [&](std::size_t i, int first) {
        const unsigned wanted = ((1U << textures[i].channels) - 1) << first;
        if (isPlaced[i] || (taken & wanted) != 0 || wanted >> mostTrainedChannels != 0)
            return;
        taken |= wanted;
        isPlaced[i] = true;
        textures[i].firstChannel = first;
    };
    const auto hasGrown = [&](std::size_t i) { return textures[i].channels > sources[i].formerChannels.value_or(4); };
    for (std::size_t i = 0; i < sources.size(); ++i) {
        if (!sources[i].firstChannel || hasGrown(i))
            continue;
        tryPlace(i, *sources[i].firstChannel);
        if (!isPlaced[i])
            fail(ErrorKind::Refused, "there is no room for the {} channels of {} from channel {} on",
                 textures[i].channels, textures[i].name, *sources[i].firstChannel);
    }
    for (std::size_t i = 0; i < sources.size(); ++i)
        if (sources[i].firstChannel)
            tryPlace(i, *sources[i].firstChannel);
    for (std::size_t i = 0; i < sources.size(); ++i) {
        for (int first = 0; first < mostTrainedChannels; ++first)
            tryPlace(i, first);
        if (!isPlaced[i])
            fail(ErrorKind::OverLimit, "the other textures keep their channels, and leave no {} in a row for {}",
                 textures[i].channels, textures[i].name);
    }
    targets.channels = static_cast<int>(std::bit_width(taken));
}

Targets::Level blankLevel(Size size, int channels) {
    return {size, AlignedVector<std::uint16_t>(size.area() * channels + mostTrainedChannels)};
}

void addBoxFilteredLevel(Targets& targets, const Progress& progress) {
    const int above = static_cast<int>(targets.levels.size()) - 1;
    const Size from = targets.levels[above].size;
    Targets::Level level = blankLevel(from.atLevel(1), targets.channels);
    parallelFor(level.size.height, [&](std::size_t y) {
        progress.throwIfCancelled();
        const Footprint rows(static_cast<int>(y), from.height);
        std::uint16_t* out = &level.values[y * level.size.width * targets.channels];
        for (int x = 0; x < level.size.width; ++x) {
            const Footprint columns(x, from.width);
            float sums[mostTrainedChannels] = {};
            for (int j = 0; j < rows.count; ++j)
                for (int i = 0; i < columns.count; ++i) {
                    const float weight = rows.weights[j] * columns.weights[i];
                    const std::uint16_t* texel = targets.texel(above, columns.first + i, rows.first + j);
                    for (int c = 0; c < targets.channels; ++c)
                        sums[c] += weight * static_cast<float>(texel[c]);
                }
            for (int c = 0; c < targets.channels; ++c)
                *out++ = static_cast<std::uint16_t>(roundToEven(sums[c]));
        }
    });
    targets.levels.push_back(std::move(level));
}

void measureSpread(Targets& targets) {
    std::uint64_t sums[mostTrainedChannels] = {};
    std::uint64_t squares[mostTrainedChannels] = {};
    const std::uint16_t* value = targets.texel(0, 0, 0);
    for (std::int64_t left = targets.size().area(); left > 0; --left)
        for (int c = 0; c < targets.channels; ++c, ++value) {
            sums[c] += *value;
            squares[c] += std::uint64_t{*value} * *value;
        }
    const double count = static_cast<double>(targets.size().area());
    double variance = 0;
    for (int c = 0; c < targets.channels; ++c) {
        const double mean = static_cast<double>(sums[c]) / count;
        targets.means[c] = static_cast<float>(mean / fullWord);
        variance += std::max(0.0, static_cast<double>(squares[c]) / count - mean * mean) / targets.channels;
    }
    targets.spread = std::max(static_cast<float>(2 * std::sqrt(variance) / fullWord), 1.0F / 255);
}

class TargetPicture final : public TileSource {
public:
    TargetPicture(TargetsPtr targets, std::size_t texture)
        : TileSource(targets->size()), targets_(std::move(targets)), info_(targets_->textures[texture]) {}

    int levelCount() const override { return static_cast<int>(targets_->levels.size()); }
    bool hasAlpha() const override { return info_.channels == 4; }

private:
    Image decode(int level, const Rect& area, const Progress&) const override {
        Image image(area.size());
        forEachCell(area, {1, 1}, [&](int x, int y, const Rect&) {
            std::array<std::uint8_t, 4> bytes{0, 0, 0, 255};
            for (int n = 0; n < info_.channels; ++n)
                bytes[n] = expandTo8Bits(targets_->texel(level, x, y)[info_.firstChannel + n], fullWord);
            image.at(x - area.x, y - area.y) = std::bit_cast<Rgba>(bytes);
        });
        return image;
    }

    TargetsPtr targets_;
    const TextureInfo& info_;
};

} // namespace

TargetsPtr loadTargets(const std::vector<TextureSource>& sources, Progress& progress, int mostMips) {
    if (sources.size() > mostTrainedTextures)
        fail(ErrorKind::OverLimit, "a set holds at most {} textures and {} channels, but here are {} pictures",
             mostTrainedTextures, mostTrainedChannels, sources.size());
    const auto targets = std::make_shared<Targets>();
    const Size size = commonSize(sources, targets->textures);
    // Each picture is read twice, which spares holding it while the others' channels are counted.
    progress.begin(2 * size.area() * sources.size());
    assignChannels(*targets, sources, progress);

    targets->levels.push_back(blankLevel(size, targets->channels));
    for (std::size_t i = 0; i < sources.size(); ++i) {
        const TextureInfo& texture = targets->textures[i];
        std::uint16_t* out = &targets->levels[0].values[texture.firstChannel];
        forEachWordBand(sources[i].import, progress, [&](std::span<const WordPixel> pixels) {
            for (const WordPixel& pixel : pixels) {
                std::copy_n(pixel.begin(), texture.channels, out);
                out += targets->channels;
            }
        });
    }
    while (targets->levels.back().size.area() > 1 && std::ssize(targets->levels) < mostMips)
        addBoxFilteredLevel(*targets, progress);
    measureSpread(*targets);
    return targets;
}

TileSourcePtr targetPicture(TargetsPtr targets, std::size_t texture) {
    return std::make_shared<TargetPicture>(std::move(targets), texture);
}

} // namespace tessera::ntc
