// The parts of the benchmark that need core itself. tests/bench/run calls it, and reads the JSON that it prints.
#include "tests/bench/core.h"

#include "core/atlas/packer.h"
#include "core/formats/ntc/texture_set.h"
#include "core/image/codecs/image_file.h"
#include "core/io/streams/file_source.h"
#include "core/io/streams/json.h"
#include "core/store/open_file.h"
#include "resources/samples/art.h"
#include "resources/samples/ntc_writer.h"
#include "tests/bench/timing.h"
#include "tests/core/support.h"

#include <iostream>

using namespace tessera;

namespace {

void draw(const std::string& kind, int count, const Path& folder) {
    std::filesystem::create_directories(folder);
    parallelFor(count, [&](std::size_t index) {
        using namespace samples;
        const int i = static_cast<int>(index);
        const Image image = kind == "tiles" ? veins(1024, i)
                            : i % 40 == 0   ? planet(100 + i % 70, i)
                            : i % 9 == 0    ? button({60 + i % 90, 20 + i % 7}, i)
                            : i % 4 == 0    ? badge(18 + i % 30, i)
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

/// What the window does with a copy of `source`: one document with its undo states, saved after each edit.
Json editAndSave(const Path& source, const Path& path, int rounds) {
    std::filesystem::copy_file(source, path);
    Progress progress;
    OpenFile file(openStored({path}));
    const EntryId atlas = file.state().archive->named("A.MTD")->id;
    file.disk().file.keepCopies();
    const StoredArchive member = openInside(file.state().archive, path, atlas);
    member.keepCopies();
    file.addMember(atlas, member);
    std::size_t counted = 0;
    const double seconds = secondsFor([&] {
        for (int round = 0; round < rounds; ++round) {
            const Edit addSprite = [round](const Archive& archive, Progress& each) {
                const Image sprite({32, 32}, rgba(round, 2, 3));
                return archive.withImports({test::importOfImage(fmt::format("round_{}.png", round), sprite)}, {}, each);
            };
            file.push({"Add"}, edited(file.state(), file.disk(), atlas, addSprite, progress));
            const SavedFile saved = test::saveFile(file.state(), file.disk(), {path}, {}, progress);
            file.recordSave(saved.state, saved.disk);
            counted = std::max(counted, memory::used());
        }
    });
    return {{"seconds", seconds}, {"budget", memory::budget()}, {"counted", counted}, {"steps", file.position()}};
}

/// The measurements take turns, so that a change in the machine's speed meets them all.
Json texelsPerSecond() {
    const auto set = std::make_shared<ntc::TextureSet>(memorySource(samples::randomNtc({4096, 4096}, 8, 4, 1)));
    const auto rate = [&](unsigned threads) {
        constexpr int rows = 4096;
        setThreadCount(threads);
        return 4096.0 * rows / secondsFor([&] {
                   parallelFor(rows / 4, [&](std::size_t i) {
                       set->evaluate(ntc::Decoder::Tuned, 0,
                                     {static_cast<int>(i % 16) * 256, static_cast<int>(i / 16) * 64, 256, 64});
                   });
               });
    };
    const Rect part{1000, 1000, 200, 20};
    Json result{{"target", ntc::tunedTargetName()},
                {"equal", set->evaluate(ntc::Decoder::Tuned, 0, part) == set->evaluate(ntc::Decoder::Scalar, 0, part)}};
    for (int round = 0; round < 5; ++round) {
        result["peak"].push_back(bench::peakMultiplyAdds());
        result["tuned"].push_back(rate(1));
        result["two"].push_back(rate(2));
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
        else if (words[0] == "saves")
            std::cout << editAndSave(words.at(1), words.at(2), std::stoi(words.at(3))).dump() << "\n";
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
