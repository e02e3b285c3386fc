#include "core/archive/atlas.h"
#include "core/formats/mtd/directory.h"
#include "tests/core/catch.h"

#include <random>

using namespace tessera;
using namespace tessera::test;

namespace {

using Model = std::map<std::string, Image>;

/// Reads the written bytes directly: every sprite and ring pixel, and that no two footprints share a pixel.
bool filesHold(const std::map<std::string, Bytes>& files, const Model& model,
               const std::map<std::string, bool>& ringless) {
    const Bytes& records = files.at("");
    const Bytes& tga = files.at(".tga");
    const Size size{peek<std::uint16_t>(tga, 12), peek<std::uint16_t>(tga, 14)};
    std::vector<bool> taken(size.area());
    bool good = peek<std::uint32_t>(records, 0) == model.size();
    for (std::size_t at = 4; at < records.size(); at += 81) {
        const std::string name(untilNul(ByteView(records).subspan(at, 64)));
        const Rect rect{peek<int>(records, at + 64), peek<int>(records, at + 68), peek<int>(records, at + 72),
                        peek<int>(records, at + 76)};
        const Image& sprite = model.at(name);
        if (rect.size() != sprite.size() || !Rect::of(size).contains(rect.grown(1)))
            return false;
        forEachCell(rect.grown(1), {1, 1}, [&](int x, int y, const Rect&) {
            const std::size_t index = std::size_t{1} * (size.height - 1 - y) * size.width + x;
            const std::uint8_t* p = &tga[18 + 4 * index];
            const Rgba wanted =
                sprite.at(std::clamp(x - rect.x, 0, rect.width - 1), std::clamp(y - rect.y, 0, rect.height - 1));
            good = good && !taken[index] &&
                   (Rgba{p[2], p[1], p[0], p[3]} == wanted || (ringless.contains(name) && !rect.contains(Point{x, y})));
            taken[index] = true;
        });
    }
    return good;
}

/// Makes random edits, and keeps a plain model of what the atlas should then hold.
struct Editor {
    int below(int limit) { return static_cast<int>(random() % limit); }
    Image newImage(Size size = {}) {
        return noiseImage(size.empty() ? Size{1 + below(20), 1 + below(20)} : size, random());
    }

    ArchivePtr put(const Archive& atlas, const std::string& name, const Image& image) {
        ArchivePtr next = atlas.withImports({importOfImage(name, image)}, {}, progress);
        model[name] = image;
        ringless.erase(name);
        return next;
    }

    ArchivePtr edit(const Archive& atlas) {
        const EntryPtr victim = atlas.entries()[below(static_cast<int>(atlas.entries().size()))];
        const std::string fresh = fmt::format("N{}.TGA", random());
        ArchivePtr next;
        switch (below(model.size() > 2 ? 9 : 8)) {
        case 0:
            return put(atlas, fresh, newImage());
        case 1:
            return put(atlas, victim->name, newImage());
        case 2:
            next = put(atlas, victim->name, newImage(victim->size));
            CHECK(next->named(victim->name)->rect() == victim->rect());
            return next;
        case 3:
            return atlas.as<Atlas>()->moved({victim->id}, {below(21) - 10, below(21) - 10}, progress);
        case 4:
            return atlas.withProperty({victim->id}, "alpha", below(2) == 0, progress);
        case 5:
            return atlas.as<Atlas>()->repacked({}, progress);
        case 6:
            next = atlas.renamed(victim->id, fresh);
            model[fresh] = std::move(model.extract(victim->name).mapped());
            if (ringless.erase(victim->name) > 0)
                ringless[fresh] = true;
            return next;
        case 7:
            next = atlas.as<Atlas>()->withRect(
                victim->id, Rect::at(victim->rect().origin(), {victim->size.width - 1, victim->size.height}));
            model[victim->name] = model[victim->name].cropped({0, 0, victim->size.width - 1, victim->size.height});
            ringless[victim->name] = true;
            return next;
        default:
            model.erase(victim->name);
            return atlas.without({victim->id}, progress);
        }
    }

    std::mt19937 random;
    Model model;
    std::map<std::string, bool> ringless;
    Progress progress;
};

} // namespace

TEST_CASE("no run of edits harms another sprite, and each earlier state still gives its bytes") {
    Editor editor{std::mt19937(GENERATE(1, 2, 3, 4, 5, 6))};
    const TempFolder folder;
    Imports sprites;
    for (int i = 0; i < 12; ++i)
        sprites.push_back(
            importOfImage(fmt::format("s{}.png", i), editor.model[fmt::format("S{}.TGA", i)] = editor.newImage()));
    saveNew(*packed(".mtd", sprites), folder / "a.mtd");

    std::vector<std::pair<ArchivePtr, std::map<std::string, Bytes>>> history{
        {openStored({folder / "a.mtd"}).archive,
         {{"", readFile(folder / "a.mtd")}, {".tga", readFile(folder / "a.tga")}}}};
    for (int step = 0; step < 60; ++step) {
        ArchivePtr next;
        if (!failureOf([&] { next = editor.edit(*history.back().first); }).empty())
            continue;
        history.emplace_back(next, bytesOf(*next));
        REQUIRE(filesHold(history.back().second, editor.model, editor.ringless));
        REQUIRE(std::ranges::is_sorted(next->entries(), {}, &Entry::name));
    }
    CHECK(history.size() > 40);
    for (const auto& [state, bytes] : history)
        CHECK((bytesOf(*state) == bytes));
}

TEST_CASE("moves and rectangles that would touch another ring or the edge are refused") {
    Progress progress;
    const ArchivePtr atlas =
        packed(".mtd", {importOfImage("a.png", noiseImage({6, 6}, 1)), importOfImage("b.png", noiseImage({6, 6}, 2))},
               {{"size", "32x8"}});
    const EntryId a = atlas->named("A.TGA")->id;
    const EntryId b = atlas->named("B.TGA")->id;
    CHECK(failureOf([&] {
              atlas->as<Atlas>()->moved({a}, {1, 0}, progress);
          }) == "A.TGA or its ring would overlap B.TGA");
    CHECK(failureOf([&] {
              atlas->as<Atlas>()->moved({b}, {0, 1}, progress);
          }) == "B.TGA or its ring would leave the 32x8 atlas");
    CHECK(failureOf([&] {
              atlas->as<Atlas>()->withNewRect("c.tga", {16, 1, 3, 3});
          }) == "C.TGA or its ring would overlap B.TGA");
    CHECK(pixelsOf(*atlas->as<Atlas>()->moved({a, b}, {1, 0}, progress), "A.TGA") == noiseImage({6, 6}, 1));
    const ArchivePtr drawn = atlas->as<Atlas>()->withNewRect("c.tga", {17, 1, 3, 3});
    CHECK(drawn->named("C.TGA")->rect() == Rect{17, 1, 3, 3});
    CHECK((bytesOf(*drawn).at(".tga") == bytesOf(*atlas).at(".tga")));
}

TEST_CASE("real directories are rewritten byte for byte from their records") {
    NEEDS_CORPUS()
    for (const char* name :
         {"crc_collision", "crc_order", "dense", "large_entries", "most_entries", "oversized_atlas"}) {
        const Path path = corpus() / "mtd/directories" / (name + std::string(".mtd"));
        const mtd::Directory directory = mtd::readDirectory(*openFile(path));
        std::vector<const mtd::Record*> records;
        for (const mtd::Record& record : directory.records)
            records.push_back(&record);
        CHECK((mtd::writeDirectory(directory.layout, records) == readFile(path)));
    }
}
