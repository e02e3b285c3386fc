// Measures NTC training, and prints rows for the tables of docs/performance.md and docs/dev/formats/ntc.md.
#include "core/archive/counted_files.h"
#include "core/formats/ntc/training/build.h"
#include "core/formats/ntc/training/quality.h"
#include "core/image/codecs/image_file.h"
#include "core/io/error.h"
#include "tests/bench/float_peak.h"

#include <chrono>
#include <cmath>
#include <cstdio>
#include <ctime>

#ifdef __linux__
#include <sys/resource.h>
#endif

using namespace tessera;
using namespace tessera::ntc;

namespace {

constexpr const char* usage = "usage: bench-ntc speed | memory | quality FOLDER SIDE SAMPLES BPP|bc1...";

/// Noise that is made as it is read. What a picture shows changes neither time nor memory.
class NoisePicture final : public TileSource {
public:
    NoisePicture(int side, std::uint64_t seed) : TileSource({side, side}), seed_(seed) {}

private:
    Image decode(int, const Rect& area, const Progress&) const override {
        Image image(area.size());
        forEachCell(area, {1, 1}, [&](int x, int y, const Rect&) {
            const std::uint64_t bits = scrambled((seed_ << 32) + std::uint64_t{1} * y * size().width + x);
            image.at(x - area.x, y - area.y) = rgba(bits & 255, bits >> 8 & 255, bits >> 16 & 255);
        });
        return image;
    }

    std::uint64_t seed_;
};

TargetsPtr nineChannels(int side) {
    std::vector<TextureSource> sources;
    for (const std::string name : {"a", "b", "c"})
        sources.push_back({name, {name, nullptr, std::make_shared<NoisePicture>(side, sources.size())}});
    Progress progress;
    return loadTargets(sources, progress);
}

/// `work` returns how much it did.
double perSecond(const std::function<double()>& work) {
    const auto start = std::chrono::steady_clock::now();
    const double done = work();
    return done / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

const char* verdict(bool isMet) {
    return isMet ? "met" : "**missed**";
}

/// The rate over all turns, which are of equal work.
double overall(const std::vector<double>& rates) {
    double time = 0;
    for (const double rate : rates)
        time += 1 / rate;
    return static_cast<double>(rates.size()) / time;
}

/// Short turns, so that a change in the machine's speed meets the peak and the trainer alike. Every turn counts.
void measureSpeed() {
    // Forward, for the weights and back, of what the result needs: 46 inputs, 9 outputs, and no way back to the 14
    // position inputs. The optimisers' own products take time too, and are not counted.
    constexpr double perSample = 3 * (46 * 64 + 64 * 48 + 48 * 32 + 32 * 9) - 14 * 64;
    constexpr int turns = 151;
    constexpr int stepsInTurn = 12;
    const TargetsPtr targets = nineChannels(1024);
    std::deque<Trainer> trainers;
    for (const unsigned threads : {1, 1, 2}) {
        setThreadCount(threads);
        trainers.emplace_back(targets, TrainingPlan{{}, samplesFor(targets->size(), Effort::Normal)});
    }
    const auto train = [&](std::size_t trainer) {
        return perSecond([&] {
            for (int step = 0; step < stepsInTurn; ++step)
                trainers[trainer].step();
            return stepsInTurn * trainers[trainer].schedule().batchSize();
        });
    };
    std::vector<double> peaks;
    std::vector<double> alone;
    std::vector<double> shared;
    std::array<std::vector<double>, 2> abreast;
    for (int turn = 0; turn < turns; ++turn) {
        peaks.push_back(perSecond([] { return bench::spinFloats(4'000'000); }));
        alone.push_back(train(0));
        shared.push_back(train(2));
        // Two trainers that share no work show the most that the second core can give.
        parallelFor(2, [&](std::size_t trainer) { abreast[trainer].push_back(train(trainer)); });
    }
    const double peak = overall(peaks);
    const double one = overall(alone);
    fmt::print("| NTC training, 1024x1024, 9 channels, one thread ({}) | | {:.2f} Msample/s, {:.1f} G/s | "
               "float peak: {:.1f} G/s | {:.0f}% | 45%: {} |\n",
               tunedKernels().name, one / 1e6, one * perSample / 1e9, peak / 1e9, 100 * one * perSample / peak,
               verdict(one * perSample >= 0.45 * peak));
    const double gain = overall(shared) / overall(alone);
    fmt::print("| … on two threads | {:.2f} Msample/s | {:.2f} Msample/s | two separate trainers: {:.2f}x | "
               "{:.2f}x | 1.7x: {} |\n",
               overall(shared) / 1e6, overall(alone) / 1e6,
               (overall(abreast[0]) + overall(abreast[1])) / overall(alone), gain, verdict(gain >= 1.7));
}

/// A run takes all its memory before the first step, so a short one with a preview and a report shows the most.
void measureMemory() {
#ifdef __linux__
    const TargetsPtr targets = nineChannels(4096);
    Progress progress;
    progress.watchInterim();
    progress.finishEarly();
    const ByteSourcePtr file =
        memorySource(trainSet(targets, {{}, samplesFor(targets->size(), Effort::Normal)}, progress));
    measure(TextureSet(file), file->size(), *targets, progress);
    rusage used{};
    getrusage(RUSAGE_SELF, &used);
    const long mebibytes = used.ru_maxrss / 1024;
    fmt::print("| NTC training, 4096x4096, 9 channels | {} MiB | | | | 1 GiB: {} |\n", mebibytes,
               verdict(mebibytes < 1024));
#else
    fail(ErrorKind::Unsupported, "memory is measured on Linux only");
#endif
}

/// Prints what the same channels come to as BC1 pictures of three channels each, without mips.
void measureBc1(const Targets& targets) {
    double squares = 0;
    // Pictures in colour first, so that the grey ones share a picture and none is torn apart.
    std::vector<int> order;
    for (const bool isGrey : {false, true})
        for (const TextureInfo& texture : targets.textures)
            for (int n = 0; n < texture.channels && (texture.channels == 1) == isGrey; ++n)
                order.push_back(texture.firstChannel + n);
    for (std::size_t first = 0; first < order.size(); first += 3) {
        const std::size_t count = std::min<std::size_t>(3, order.size() - first);
        forEachCell(Rect::of(targets.size()), {4, 4}, [&](int, int, const Rect& cell) {
            std::array<std::array<std::uint8_t, 4>, 16> original{};
            for (int i = 0; i < 16; ++i) {
                original[i][3] = 255;
                for (std::size_t n = 0; n < count; ++n)
                    original[i][n] =
                        expandTo8Bits(targets.texel(0, cell.x + i % 4, cell.y + i / 4)[order[first + n]], 65535);
            }
            const auto block = std::bit_cast<Block>(original);
            const Bytes stored = encodeBlocks(BlockFormat::Bc1, {&block, 1});
            const auto decoded = std::bit_cast<decltype(original)>(decodeBlock(BlockFormat::Bc1, stored.data()));
            for (int i = 0; i < 16; ++i)
                for (std::size_t n = 0; n < count; ++n)
                    squares += std::pow(decoded[i][n] - original[i][n], 2);
        });
    }
    fmt::print("| BC1 | {} | {:.2f} | | | |\n", 4 * divideUp(targets.channels, 3),
               10 * std::log10(255.0 * 255 * static_cast<double>(targets.size().area()) * targets.channels / squares));
}

/// Trains the top-left corner of the folder's pictures on one thread. With `samples` 0, the effort is normal.
void measureQualities(const Path& folder, int side, std::int64_t samples, std::span<const std::string> rates) {
    if (side <= 0 || side % 4 != 0)
        fail(ErrorKind::Usage, "the side must be a multiple of 4");
    setThreadCount(1);
    Progress progress;
    std::vector<TextureSource> sources;
    Imports files = importsFrom({folder}, progress);
    keepOnlyPictures(files);
    for (const Import& file : files)
        sources.push_back({file.fileName, {file.fileName, nullptr, regionOf(file.picture(), {0, 0, side, side})}});
    const TargetsPtr targets = loadTargets(sources, progress);
    fmt::print("The targets, for the corpus's material at 5 bpp: 39.0 dB at a side of 512, and 38.0 dB at 1024.\n");
    fmt::print("| Nominal bpp | Real bpp | Int8, dB | FP8, dB | Int8 by mip from 1 on, dB | CPU seconds |\n");
    for (const std::string& rate : rates) {
        if (rate == "bc1") {
            measureBc1(*targets);
            continue;
        }
        const TrainingPlan plan{nearestShape(std::stod(rate)),
                                samples > 0 ? samples : samplesFor(targets->size(), Effort::Normal)};
        const std::clock_t start = std::clock();
        const ByteSourcePtr file = memorySource(trainSet(targets, plan, progress));
        const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        const TextureSet set(file);
        std::string mips;
        for (int level = 1; level < std::ssize(targets->levels); ++level)
            mips += fmt::format("{:.1f} ", measureQuality(set, *targets, progress, Decoder::Tuned, level).overall);
        fmt::print("| {:.3g} | {:.2f} | {:.2f} | {:.2f} | {}| {:.0f} |\n", plan.shape.bitsPerPixel(),
                   8 * static_cast<double>(file->size()) / side / side, measureQuality(set, *targets, progress).overall,
                   measureQuality(set, *targets, progress, Decoder::Fp8).overall, mips, seconds);
        std::fflush(stdout);
    }
}

} // namespace

int main(int argc, char** argv) {
    try {
        const std::vector<std::string> words = os::startProgram(argc, argv);
        if (words == std::vector<std::string>{"speed"})
            measureSpeed();
        else if (words == std::vector<std::string>{"memory"})
            measureMemory();
        else if (words.size() > 4 && words[0] == "quality")
            measureQualities(toPath(words[1]), std::stoi(words[2]), std::stoll(words[3]), std::span(words).subspan(4));
        else
            throw Error(ErrorKind::Usage, usage);
        return 0;
    } catch (...) {
        std::fprintf(stderr, "%s\n", describe(currentError()).c_str());
        return 1;
    }
}
