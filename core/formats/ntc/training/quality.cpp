#include "core/formats/ntc/training/quality.h"

#include "core/formats/ntc/numbers.h"
#include "core/formats/ntc/training/model.h"

#include <cmath>

namespace tessera::ntc {
namespace {

std::vector<Rect> piecesToJudge(Size size, std::int64_t mostTexels) {
    constexpr Size pieceSize{64, 32};
    std::vector<Rect> all;
    forEachCell(Rect::of(size), pieceSize,
                [&](int, int, const Rect& cell) { all.push_back(cell.intersection(Rect::of(size))); });
    if (size.area() <= mostTexels)
        return all;
    // A random piece from each run, since a fixed stride could hit only one column.
    const std::size_t run = size.area() / mostTexels + 1;
    std::vector<Rect> some;
    for (std::size_t first = 0; first < all.size(); first += run)
        some.push_back(all[first + scrambled(first) % std::min(run, all.size() - first)]);
    return some;
}

double squaredError(const float* planes, const Rect& piece, const Targets& targets, int level,
                    const TextureInfo& texture) {
    const float steps = texture.format == ChannelFormat::Unorm8 ? 255 : 65535;
    double sum = 0;
    for (int c = texture.firstChannel; c < texture.firstChannel + texture.channels; ++c) {
        const float* decoded = planes + c * piece.size().area();
        forEachCell(piece, {1, 1}, [&](int x, int y, const Rect&) {
            const double error = roundToEven(limitTo(ChannelFormat::Unorm16, *decoded++) * steps) -
                                 roundToEven(static_cast<float>(targets.texel(level, x, y)[c]) / 65535 * steps);
            sum += error * error;
        });
    }
    return sum / steps / steps;
}

} // namespace

Quality measureQuality(const TextureSet& set, const Targets& targets, const Progress& progress, Decoder decoder,
                       int level, std::int64_t mostTexels) {
    const std::vector<Rect> pieces = piecesToJudge(targets.levels[level].size, mostTexels);
    std::vector<std::vector<double>> errors(pieces.size());
    parallelFor(pieces.size(), [&](std::size_t i) {
        progress.throwIfCancelled();
        const std::vector<float> planes = set.evaluate(decoder, level, pieces[i]);
        for (const TextureInfo& texture : targets.textures)
            errors[i].push_back(squaredError(planes.data(), pieces[i], targets, level, texture));
    });

    double texels = 0;
    for (const Rect& piece : pieces)
        texels += static_cast<double>(piece.size().area());
    const auto decibels = [&](double error, int channels) {
        return error > 0 ? 10 * std::log10(texels * channels / error) : HUGE_VAL;
    };
    Quality quality;
    double total = 0;
    for (std::size_t t = 0; t < targets.textures.size(); ++t) {
        double error = 0;
        for (const std::vector<double>& ofPiece : errors)
            error += ofPiece[t];
        quality.textures.push_back(decibels(error, targets.textures[t].channels));
        total += error;
    }
    quality.overall = decibels(total, targets.channels);
    return quality;
}

} // namespace tessera::ntc
