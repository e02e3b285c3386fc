// The parts of the benchmark that need core itself. tests/bench/run calls it, and reads the JSON that it prints.
#include "tests/bench/core.h"

#include "core/atlas/packer.h"
#include "core/formats/ntc/texture_set.h"
#include "core/image/codecs/image_file.h"
#include "core/io/json.h"
#include "resources/samples/art.h"
#include "resources/samples/ntc_writer.h"
#include "tests/core/support.h"

#include <chrono>
#include <iostream>

using namespace tessera;

namespace {

double secondsFor(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void draw(const std::string& kind, int count, const Path& folder) {
    std::filesystem::create_directories(folder);
    parallelFor(count, [&](std::size_t index) {
        using namespace samples;
        const int i = static_cast<int>(index);
        const Image image = kind == "tiles"      ? veins(1024, i)
                            : kind == "textures" ? (i % 4 == 0   ? bricks(256, i)
                                                    : i % 4 == 1 ? planks(256, i)
                                                    : i % 4 == 2 ? planet(256, i)
                                                                 : terrain({256, 256}, i))
                            : i % 40 == 0        ? planet(100 + i % 70, i)
                            : i % 9 == 0         ? button({60 + i % 90, 20 + i % 7}, i)
                            : i % 4 == 0         ? badge(18 + i % 30, i)
                                                 : shipIcon(50, i);
        test::writeFile(folder / fmt::format("tile_{:05}.png", i), encodeImage(*pictureOf(image), Codec::Png));
    });
}

Json density(const Path& sizesFile, int width) {
    std::vector<Size> sizes;
    for (const Json& size : parseJson(*openFile(sizesFile)))
        sizes.push_back({size[0].get<int>(), size[1].get<int>()});
    AtlasLayout layout;
    Json result{{"seconds", secondsFor([&] { layout = packSprites(sizes, {width}, Progress::none()); })}};
    result["height"] = layout.size.height;
    for (const Point at : layout.positions)
        result["positions"].push_back({at.x, at.y});
    return result;
}

/// The paths take turns, so that a change in the machine's speed meets them all.
Json texelsPerSecond() {
    const auto set = std::make_shared<ntc::TextureSet>(memorySource(samples::randomNtc({4096, 4096}, 8, 4, 1)));
    const auto rate = [&](ntc::Decoder decoder, unsigned threads, int rows) {
        setThreadCount(threads);
        return 4096.0 * rows / secondsFor([&] {
                   parallelFor(rows / 4, [&](std::size_t i) {
                       set->evaluate(decoder, 0,
                                     {static_cast<int>(i % 16) * 256, static_cast<int>(i / 16) * 64, 256, 64});
                   });
               });
    };
    const Rect part{1000, 1000, 200, 20};
    Json result{{"target", ntc::tunedTargetName()},
                {"equal", set->evaluate(ntc::Decoder::Tuned, 0, part) == set->evaluate(ntc::Decoder::Scalar, 0, part)}};
    for (int round = 0; round < 5; ++round) {
        result["scalar"].push_back(rate(ntc::Decoder::Scalar, 1, 64));
        result["peak"].push_back(bench::peakMultiplyAdds());
        result["tuned"].push_back(rate(ntc::Decoder::Tuned, 1, 4096));
        result["two"].push_back(rate(ntc::Decoder::Tuned, 2, 4096));
    }
    return result;
}

} // namespace

int main(int argc, char** argv) {
    try {
        const std::vector<std::string> words = os::startProgram(argc, argv);
        if (words.at(0) == "draw")
            draw(words.at(1), std::stoi(words.at(2)), words.at(3));
        else if (words[0] == "extract")
            bench::extractWithLibpng(words.at(1), words.at(2));
        else if (words[0] == "pack-mtx")
            bench::packMtxWithZlib(words.at(1), words.at(2));
        else
            std::cout
                << (words[0] == "density" ? density(words.at(1), std::stoi(words.at(2))) : texelsPerSecond()).dump()
                << "\n";
        return 0;
    } catch (...) {
        std::cerr << describe(currentError()) << "\n";
        return 1;
    }
}
