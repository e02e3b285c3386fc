#include "core/store/mount.h"
#include "tests/ui/driver.h"

#include <QSlider>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

constexpr Size canvasSize{16, 12};

Image canvasWithBlock(Point at) {
    Image canvas(canvasSize);
    canvas.paste(Image({4, 3}, {200, 30, 0, 255}), at);
    return canvas;
}

/// Three frames, with the block at 0,0, at 1,1 and at 2,2.
ByteSourcePtr tankZip() {
    Imports files;
    for (int i = 0; i < 3; ++i) {
        const std::string meta = fmt::format(R"({{"size":[16,12],"crop":[{0},{0},{1},{2}]}})", i, i + 4, i + 3);
        files.push_back(importOfImage(fmt::format("tank-000{}.tga", i), canvasWithBlock({}).cropped({0, 0, 4, 3})));
        files.push_back({fmt::format("tank-000{}.meta", i), textSource(meta)});
    }
    return sourcesOf(*packed(".zip", files)).at("");
}

/// Returns the location of TANK.ZIP, which lies in a folder or in the container `outer` there.
Path writeTank(const Path& folder, const std::string& outer) {
    if (outer.empty()) {
        writeFile(folder / "TANK.ZIP", tankZip()->readAll());
        return folder / "TANK.ZIP";
    }
    writeFile(folder / outer, bytesOf(*packed(suffixOf(outer), {{"TANK.ZIP", tankZip()}})).at(""));
    return folder / outer / "TANK.ZIP";
}

Image frameOnDisk(const Path& unit, const std::string& name) {
    return openStored(locate(unit)).archive->named(name)->shownPicture()->readAll();
}

} // namespace

TEST_CASE("a unit's frames are shown on their canvas, and step and play") {
    Driver ui;
    ui.open(writeTank(ui.folder.path(), GENERATE("", "a.meg")));
    CHECK(!mentions(ui.galleryNames(), ".meta"));
    ui.select("tank-0000.tga");
    ui.view().changeViewport([](Viewport& viewport) { viewport.zoomTo(3, viewport.centre()); });
    ui.trigger(Act::PreviousFrame);
    CHECK(ui.window.viewer().shownPicture()->readAll() == canvasWithBlock({2, 2}));
    CHECK(mentions(ui.visibleText(), "Frame 3 of 3"));
    CHECK(ui.view().viewport().scale() == 3);

    ui.start(Act::Play);
    for (const char* name : {"tank-0000.tga", "tank-0001.tga", "tank-0002.tga", "tank-0000.tga"})
        waitUntil([&] { return ui.selectedNames() == name; });
    ui.widget<QSlider>("Frame").setValue(ui.widget<QSlider>("Frame").value() == 1 ? 2 : 1);
    ui.settle();
    CHECK(!ui.window.commands()[Act::Play]->isChecked());
    ui.start(Act::Play);
    ui.trigger(Act::CopyName);
    CHECK(!ui.window.commands()[Act::Play]->isChecked());
}

TEST_CASE("a frame that is copied to another ZIP brings its .meta") {
    const ArchivePtr source = openArchive({tankZip(), "TANK.ZIP"});
    Import copy = importOf(source->named("tank-0002.tga"), true);
    copy.entryName = GENERATE("tank-0000.tga", "new.tga");
    Progress progress;
    CHECK(source->withImports({copy}, {}, progress)->named(*copy.entryName)->shownPicture()->readAll() ==
          canvasWithBlock({2, 2}));
}

TEST_CASE("a replaced frame is cropped, undone, restored after a crash and saved, wherever its ZIP lies") {
    const TempFolder folder;
    const Path unit = writeTank(folder / "mod", GENERATE("", "a.meg", "a.zip"));
    auto ui = std::make_unique<Driver>();
    ui->open(unit);
    ui->select("tank-0001.tga");
    ui->willPick(writePng(folder / "new.png", canvasWithBlock({9, 7})));
    ui->trigger(Act::Replace);
    CHECK(ui->selectedNames() == "tank-0001.tga");
    CHECK(ui->window.viewer().shownPicture()->readAll() == canvasWithBlock({9, 7}));
    ui->trigger(Act::Save);
    CHECK(frameOnDisk(unit, "tank-0001.tga") == canvasWithBlock({9, 7}));

    ui->trigger(Act::Undo);
    ui->select("tank-0001.tga");
    CHECK(ui->window.viewer().shownPicture()->readAll() == canvasWithBlock({1, 1}));
    crashAndRestore(ui);
    ui->trigger(Act::SaveAll);
    CHECK(readAt(locate(unit))->readAll() == tankZip()->readAll());
}

TEST_CASE("a paint program gets a frame's whole canvas") {
    Driver ui;
    const Path unit = writeTank(ui.folder.path(), "");
    ui.open(unit);
    ui.select("tank-0002.tga");
    const Path file = editExternally(ui);
    CHECK(openImage(openFile(file))->readAll() == canvasWithBlock({2, 2}));
    writePng(file, canvasWithBlock({12, 0}));
    waitUntil([&] { return ui.editCount() == 1; });
    ui.trigger(Act::Save);
    CHECK(frameOnDisk(unit, "tank-0002.tga") == canvasWithBlock({12, 0}));
}

TEST_CASE("a search finds the frames in a folder's ZIPs") {
    Driver ui;
    writeTank(ui.folder / "mod", GENERATE("", "a.meg"));
    ui.open(ui.folder / "mod");
    ui.filter("0002.tga");
    CHECK(ui.galleryNames() == "tank-0002.tga");
}

TEST_CASE("replacing a sprite of Remastered's atlas offers a loose TGA in the open mod") {
    Driver ui;
    writeFile(ui.folder / "mod/ccmod.json", asBytes("{}"));
    writePng(ui.folder / "mod/Data/Art/a.png", noiseImage({2, 2}, 1));
    std::filesystem::create_directories(ui.folder / "game");
    const Path atlas = writeSmallAtlas(ui.folder / "game/MT_COMMANDBAR_COMMON.MTD");
    const auto game = snapshot(ui.folder / "game");
    ui.open(ui.folder / "mod");
    ui.open(atlas);
    ui.select("B.TGA");
    const QPointer document(&ui.document());
    const bool takesOffer = GENERATE(true, false);
    ui.willPick(writePng(ui.folder / "new.png", noiseImage({10, 10}, 7)));
    ui.willPress(takesOffer ? "Put It in mod" : "Edit the Atlas");
    ui.trigger(Act::Replace);
    CHECK(mentions(ui.lastDialogText, "one modder's report"));
    CHECK(document->isModified() != takesOffer);
    ui.trigger(Act::SaveAll);
    CHECK((snapshot(ui.folder / "game") == game) == takesOffer);
    if (takesOffer)
        CHECK(openImage(openFile(ui.folder / "mod/Data/Art/TEXTURES/SRGB/B.tga"))->readAll() ==
              noiseImage({10, 10}, 7));
}
