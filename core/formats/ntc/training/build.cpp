#include "core/formats/ntc/training/build.h"

#include "core/archive/interim.h"
#include "core/formats/ntc/training/quality.h"
#include "core/io/error.h"

#include <chrono>
#include <cmath>

namespace tessera::ntc {
namespace {

std::shared_ptr<const Interim> interimOf(const Trainer& trainer, const TargetsPtr& targets, const Progress& progress) {
    constexpr std::int64_t mostJudgedTexels = std::int64_t{512} * 512;
    const ByteSourcePtr bytes = memorySource(trainer.file());
    const auto set = std::make_shared<TextureSet>(bytes);
    const Quality quality = measureQuality(*set, *targets, progress, Decoder::Tuned, 0, mostJudgedTexels);
    const auto interim = std::make_shared<Interim>();
    interim->bytes = bytes->size();
    for (std::size_t i = 0; i < targets->textures.size(); ++i)
        interim->pictures.push_back(
            {targets->textures[i].name, targetPicture(targets, i), texturePicture(set, i), quality.textures[i]});
    return interim;
}

std::string psnrText(double decibels) {
    return std::isinf(decibels) ? "exact" : fmt::format("PSNR {:.2f} dB", decibels);
}

} // namespace

Bytes trainSet(const TargetsPtr& targets, const TrainingPlan& plan, Progress& progress) {
    using Clock = std::chrono::steady_clock;
    constexpr std::uint64_t marks = 10'000;
    progress.begin(marks);
    Trainer trainer(targets, plan);
    std::uint64_t reached = 0;
    for (Clock::time_point nextOffer = Clock::now(); !trainer.schedule().isDone();) {
        if (progress.wantsEarlyFinish())
            trainer.finishEarly();
        trainer.step();
        const auto mark = std::max(reached, static_cast<std::uint64_t>(trainer.schedule().position() * marks));
        progress.advance(mark - reached);
        reached = mark;

        if (const Clock::time_point start = Clock::now(); progress.isInterimWatched() && start >= nextOffer) {
            progress.offerInterim(interimOf(trainer, targets, progress));
            // Previews of a very large set come less often, so that they take no more than a fifth of the time.
            nextOffer = start + std::max<Clock::duration>(std::chrono::seconds(1), 5 * (Clock::now() - start));
        }
    }
    if (progress.isInterimWatched())
        progress.offerInterim(interimOf(trainer, targets, progress));
    return trainer.file();
}

Measured::Results measure(const TextureSet& set, std::uint64_t fileBytes, const Targets& targets,
                          const Progress& progress) {
    const Quality quality = measureQuality(set, targets, progress);
    Measured::Results results{
        fmt::format("{} bytes with all mips: {:.2f} bits per pixel, for a nominal {:.3g}", fileBytes,
                    8 * static_cast<double>(fileBytes) / static_cast<double>(set.descriptor().pixelsOfAllMips()),
                    shapeOf(set.descriptor()).bitsPerPixel())};
    int channels = 0;
    for (std::size_t i = 0; i < targets.textures.size(); ++i) {
        const TextureInfo& texture = targets.textures[i];
        results.pictures.push_back(
            {texture.name, quality.textures[i], std::string(nameIn(colourSpaceNames, texture.rgbSpace))});
        channels += texture.channels;
    }
    if (targets.textures.size() > 1)
        results.pictures.push_back({fmt::format("All {} channels", channels), quality.overall});
    return results;
}

std::vector<std::string> linesOf(const Measured::Results& results) {
    std::vector<std::string> lines;
    if (!results.summary.empty())
        lines.push_back(results.summary);
    for (const Measured::Picture& picture : results.pictures)
        lines.push_back(fmt::format("{}: {}{}{}", picture.name, psnrText(picture.psnr),
                                    picture.colourSpace.empty() ? "" : ", ", picture.colourSpace));
    return lines;
}

} // namespace tessera::ntc
