#include "core/archive/atlas.h"
#include "core/image/pyramid.h"
#include "core/rules/judging.h"
#include "tests/core/bytes_moved.h"
#include "tests/ui/driver.h"
#include "ui/browser/tree_view.h"
#include "ui/saving/draft_keeper.h"
#include "ui/viewer/compositor.h"

#include <QStandardPaths>

#include <random>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

std::uint64_t bytesMovedBy(const std::function<void()>& work) {
    const std::uint64_t before = bytesMoved();
    work();
    return bytesMoved() - before;
}

Path writeAtlas(const Path& path, int count, const Options& options) {
    Imports sprites;
    for (int i = 0; i < count; ++i)
        sprites.push_back(importOfImage(fmt::format("s{}.png", i), noiseImage({20 + i % 70, 30 + i % 50}, i)));
    saveNew(*packed(".mtd", sprites, options), path);
    return path;
}

/// As a run-length TGA whose packets all hold their pixels, and cross rows.
void storeInRuns(const Path& tga) {
    constexpr std::size_t headerBytes = 18, packetBytes = std::size_t{4} * 127;
    const Bytes plain = readFile(tga);
    Bytes runs(plain.begin(), plain.begin() + headerBytes);
    runs[2] = 10;
    for (std::size_t done = headerBytes; done < plain.size(); done += packetBytes) {
        const ByteView pixels = ByteView(plain).subspan(done, std::min(packetBytes, plain.size() - done));
        runs.push_back(static_cast<std::uint8_t>(pixels.size() / 4 - 1));
        appendBytes(runs, pixels);
    }
    writeFile(tga, runs);
}

void showAtlas(Driver& ui, const Path& path) {
    ui.open(path);
    if (!ui.window.viewer().showsPicture())
        ui.trigger(Act::Gallery);
}

void edit(Driver& ui, const Edit& change) {
    ui.context().selection.archive().edit({.title = "Edit", .change = change, .onError = [](const Error&) {}});
    ui.settle();
}

std::multiset<std::string> describe(const Problems& problems) {
    std::multiset<std::string> lines;
    for (const Problem& problem : problems)
        lines.insert(problem.code + " " + (problem.entry ? problem.entry->name : ""));
    return lines;
}

} // namespace

TEST_CASE("a large atlas is read once, and an edit with its draft moves only what it changed") {
    Driver ui;
    // The tree would read the sprites in view for their thumbnails, at a time of its own.
    ui.window.findChild<TreeView*>()->setUpdatesEnabled(false);
    const Path atlas = writeAtlas(ui.folder / "a.mtd", 300, {{"size", "8192x4096"}});
    if (GENERATE(false, true))
        storeInRuns(ui.folder / "a.tga");
    const std::uint64_t image = std::filesystem::file_size(ui.folder / "a.tga");
    CHECK(bytesMovedBy([&] { showAtlas(ui, atlas); }) < image * 13 / 10);
    CHECK(bytesMovedBy([&] { ui.trigger(Act::SoloRed); }) < image / 1000);

    const auto idOf = [&](const char* name) { return ui.archive().named(name)->id; };
    const auto rename = [&](const char* from, const char* to) {
        edit(ui, [id = idOf(from), to](const Archive& now, Progress&) { return now.renamed(id, to); });
    };
    // The first edit makes the one safety copy.
    rename("S0", "FIRST.TGA");
    const std::map<std::string, std::function<void()>> edits{
        {"rename", [&] { rename("S1", "NEW.TGA"); }},
        {"delete",
         [&] { edit(ui, [id = idOf("S2")](const Archive& now, Progress& each) { return now.without({id}, each); }); }},
        {"move",
         [&] {
             edit(ui, [id = idOf("S3")](const Archive& now, Progress& each) {
                 return now.as<Atlas>()->moved({id}, {0, 2000}, each);
             });
         }},
        {"replace",
         [&] {
             edit(ui, [](const Archive& now, Progress& each) {
                 return now.withImports({importOfImage("s4.png", noiseImage({24, 34}, 9))}, {}, each);
             });
         }},
        {"undo", [&] { ui.trigger(Act::Undo); }}};
    const auto writeDraft = [&] {
        ui.window.drafts().writeDue();
        waitUntil([&] { return !ui.window.drafts().isWriting(); });
    };
    writeDraft();
    for (const auto& each : edits) {
        INFO(each.first);
        const int revision = ui.document().revision();
        CHECK(bytesMovedBy([&] {
                  each.second();
                  writeDraft();
              }) < image * 3 / 100);
        CHECK(ui.document().revision() > revision);
    }
}

TEST_CASE("the draft of a large atlas stays small through crashes, and brings every edit back") {
    const TempFolder folder;
    const Path atlas = writeAtlas(folder / "a.mtd", 20, {{"size", "8192x4096"}});
    auto ui = std::make_unique<Driver>();
    showAtlas(*ui, atlas);
    for (const unsigned number : {1U, 2U}) {
        edit(*ui, [=](const Archive& now, Progress& each) {
            return now.withImports({importOfImage(fmt::format("new{}.png", number), noiseImage({9, 9}, number))}, {},
                                   each);
        });
        crashAndRestore(ui);
    }
    std::size_t drafted = 0;
    for (const auto& [name, bytes] :
         snapshot(ui::toPath(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation)) / "drafts"))
        drafted += bytes.size();
    CHECK((drafted > 0 && drafted < 1 << 20));
    ui->trigger(Act::SaveAll);
    for (const unsigned number : {1U, 2U})
        CHECK(pixelsOf(*openStored({atlas}).archive, fmt::format("NEW{}", number)) == noiseImage({9, 9}, number));
}

TEST_CASE("after any edits and undos, the tiles in view and the problems are those of a fresh open") {
    const auto [seed, size] =
        GENERATE(table<unsigned, std::string>({{1, "1024x512"}, {2, "1023x515"}, {3, "2048x2048"}}));
    std::mt19937 random(seed);
    Driver ui;
    showAtlas(ui, writeAtlas(ui.folder / "a.mtd", 100, {{"size", size}}));
    for (int step = 0; step < 25; ++step) {
        INFO("seed " << seed << ", step " << step);
        const EntryPtr some = ui.archive().entries()[random() % ui.archive().entries().size()];
        const auto dice = random() % 8;
        const auto number = static_cast<int>(random() % 400);
        if (dice == 0 && ui.document().file().position() > 0)
            ui.trigger(Act::Undo);
        else if (dice == 1)
            ui.trigger(number % 2 == 0 ? Act::ZoomIn : Act::ZoomOut);
        else
            edit(ui, [=](const Archive& now, Progress& each) {
                if (dice == 2)
                    return now.without({some->id}, each);
                if (dice == 3)
                    return now.as<Atlas>()->withRect(some->id, some->rect().grown(-1));
                if (dice == 4)
                    return now.withProperty({some->id}, "alpha", false, each);
                const Size side = dice == 5 ? some->size : Size{1 + number, 1 + number};
                return now.withImports({importOfImage(some->name, noiseImage(side, number))}, {}, each);
            });
        ui.view().repaint();
        ui.settle();

        const auto files = sourcesOf(ui.archive());
        const ArchivePtr fresh = openArchive({files.at(""), "a.mtd", [&](const std::string& role) {
                                                  return role == ".tga" ? files.at(role) : nullptr;
                                              }});
        const TileSourcePtr picture = withAllLevels(pictureOf(openImage(files.at(".tga"))->readAll()));
        REQUIRE((picture->readAll() == ui.archive().views().front().open()->readAll()));
        for (const TileKey& key : visibleTiles(ui.view().viewport(), ui.view().level()))
            REQUIRE((ui.view().tiles().find(key)->raw ==
                     picture->read(key.level, key.area().intersection(picture->bounds(key.level)))));
        Progress progress;
        REQUIRE(describe(ui.document().problems(wholeFile)) == describe(quickProblems({fresh}, progress)));
    }
}
