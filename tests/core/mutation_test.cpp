#include "core/image/pyramid.h"
#include "core/tasks/export.h"
#include "core/tasks/pack.h"
#include "resources/samples/samples.h"
#include "tests/core/catch.h"
#include "tests/fuzz/exercises.h"

#include <random>

using namespace tessera;
using namespace tessera::test;

namespace {

Bytes mutated(Bytes bytes, std::mt19937& random) {
    constexpr std::array<std::uint8_t, 8> telling{0, 1, 0x7F, 0x80, 0xFF, '0', '9', '"'};
    for (unsigned changes = 1 + random() % 4; changes > 0; --changes) {
        // Most structure lies near the start.
        const std::size_t at = random() % std::min<std::size_t>(bytes.size(), 24 << random() % 8);
        bytes[at] = random() % 2 == 0 ? telling[random() % telling.size()] : static_cast<std::uint8_t>(random());
    }
    if (random() % 6 == 0)
        bytes.resize(random() % bytes.size());
    return bytes;
}

} // namespace

TEST_CASE("mutated files give an error or a result, never a crash") {
    const auto inputs = seeds();
    for (const auto& [name, each] : exercises()) {
        INFO(name);
        const auto& exercise = each;
        std::mt19937 random(1);
        const std::vector<Bytes>& valid = inputs.at(name);
        CHECK(failureOf([&] { exercise(valid.front()); }).empty());
        for (std::size_t round = 0; round < 250; ++round)
            CHECK_NOTHROW(failureOf([&] { exercise(mutated(valid[round % valid.size()], random)); }));
    }
}

TEST_CASE("random archives survive extract and pack byte for byte") {
    const std::string suffix = GENERATE(".mtd", ".zbd", ".mtx", ".meg");
    std::mt19937 random(GENERATE(1, 2, 3));
    Imports pictures;
    for (unsigned i = 0, count = 1 + random() % 9; i < count; ++i)
        pictures.push_back(importOfImage(
            fmt::format("p{}.png", i),
            noiseImage(suffix == ".mtx" ? Size{9, 5} : Size{1 + int(random() % 30), 1 + int(random() % 30)},
                       random())));
    const TempFolder folder;
    Progress progress;
    saveNew(*packed(suffix, pictures, {{"palette", random() % 2 == 0 ? "local" : "none"}}),
            folder / ("first/a" + suffix));
    const ExportOptions options{std::array{Codec::Png, Codec::Tga, Codec::Bmp, Codec::Dds}[random() % 4]};
    CHECK(exportToFolder(*openStored({folder / ("first/a" + suffix)}).archive, {}, folder / "files", options, progress)
              .failures.empty());
    std::filesystem::create_directory(folder / "second");
    packArchive(folder / "files", folder / ("second/a" + suffix), {}, {}, progress);
    CHECK((snapshot(folder / "first") == snapshot(folder / "second")));
}

TEST_CASE("many threads read one source while its archive goes away", "[threads]") {
    const TempFolder folder;
    samples::writeSamples(folder.path(), 8);
    setThreadCount(4);
    for (const char* name :
         {"MT_CommandBar.mtd", "Textures.zbd", "Cracks.mtx", "Islands.mega", "Sunset.ntc", "Planet.dds"}) {
        const auto open = [](const StoredArchive& stored) {
            return withAllLevels(stored.archive->views().empty() ? stored.archive->entries()[0]->picture()
                                                                 : stored.archive->views()[0].open());
        };
        std::optional<StoredArchive> stored = openStored({folder / name});
        const TileSourcePtr shared = open(*stored);
        const TileSourcePtr reference = open(openStored({folder / name}));
        std::vector<Image> levels(16);
        parallelFor(levels.size(), [&](std::size_t i) {
            if (i == 2) {
                stored->keepCopies();
                stored.reset();
            }
            const int level = static_cast<int>(i) % shared->levelCount();
            levels[i] = shared->read(level, shared->bounds(level));
        });
        for (int level = 0; level < shared->levelCount(); ++level)
            CHECK(levels[level] == reference->read(level, reference->bounds(level)));
    }
    setThreadCount(0);
}
