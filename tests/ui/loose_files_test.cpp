#include "core/image/codecs/image_file.h"
#include "core/store/mount.h"
#include "tests/ui/mod_driver.h"

#include <QAction>
#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QDragEnterEvent>
#include <QLineEdit>
#include <QMenu>
#include <QMimeData>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

std::string namesIn(const Path& folder) {
    std::string names;
    for (const auto& [name, bytes] : snapshot(folder))
        names += (names.empty() ? "" : " ") + name;
    return names;
}

/// a.png, b.png and c.png.
Path writeThreePictures(const Path& folder) {
    for (const char letter : {'a', 'b', 'c'})
        writePng(folder / (std::string(1, letter) + ".png"), noiseImage({8, 8}, letter));
    return folder;
}

Image pixelsAt(const Path& file) {
    return openImage(openFile(file))->readAll();
}

} // namespace

TEST_CASE("loose pictures are renamed and deleted by keyboard, unsaved until Save, and undone past it") {
    Driver ui;
    const Path folder = writeThreePictures(ui.folder / "art");
    const auto before = snapshot(folder);
    ui.open(folder);
    ui.willKeyIn("b.p");
    ui.key(Qt::Key_P, Qt::ControlModifier);
    ui.willKeyIn("z");
    ui.key(Qt::Key_F2);
    CHECK(ui.context().selection.current()->label == "z.png");
    CHECK((ui.window.viewer().shownPicture()->readAll() == noiseImage({8, 8}, 'b')));
    ui.willKeyIn("a.p");
    ui.key(Qt::Key_P, Qt::ControlModifier);
    ui.key(Qt::Key_Delete);
    CHECK(ui.galleryNames() == "c.png z.png");
    CHECK(ui.window.isWindowModified());
    CHECK((snapshot(folder) == before));

    ui.key(Qt::Key_S, Qt::ControlModifier);
    CHECK(namesIn(folder) == "c.png z.png");
    CHECK(readFile(folder / "z.png") == before.at("b.png"));
    CHECK_FALSE(ui.window.isWindowModified());
    ui.key(Qt::Key_Z, Qt::ControlModifier);
    ui.key(Qt::Key_Z, Qt::ControlModifier);
    ui.lookAtDisk();
    CHECK(ui.galleryNames() == "a.png b.png c.png");
    ui.key(Qt::Key_S, Qt::ControlModifier);
    CHECK((snapshot(folder) == before));
}

TEST_CASE("what Compare takes into a loose picture is an edit of its folder, after a rename too") {
    Driver ui;
    const Path art = writeThreePictures(ui.folder / "art");
    ui.open(art);
    ui.select("a.png");
    ui.willType("z.png");
    ui.trigger(Act::Rename);
    ui.select("z.png");
    ui.willPick(writePng(ui.folder / "other.png", noiseImage({5, 5}, 9)));
    ui.trigger(Act::CompareFile);
    ui.click("Take from the Other");
    ui.trigger(Act::Save);
    CHECK(pixelsOf(*openStored({art / "z.png"}).archive, "z") == noiseImage({5, 5}, 9));
    CHECK(snapshot(art).size() == 3);
    CHECK_FALSE(ui.context().documents.isAnyModified());
}

TEST_CASE("5,000 loose pictures are renamed by pattern in one step, and deleted in another") {
    Driver ui;
    const Bytes picture = readFile(writePng(ui.folder / "one.png", noiseImage({1, 1}, 1)));
    for (int i = 0; i < 5000; ++i)
        writeFile(ui.folder / fmt::format("art/old_{}.png", i), picture);
    ui.open(ui.folder / "art");
    ui.trigger(Act::SelectAll);
    ui.willKeyIn("new_");
    ui.trigger(Act::Rename);
    ui.trigger(Act::Save);
    CHECK(std::ranges::count_if(snapshot(ui.folder / "art"),
                                [](const auto& file) { return file.first.starts_with("new_"); }) == 5000);
    CHECK(ui.context().selection.nodes().size() == 5000);
    ui.trigger(Act::Delete);
    ui.trigger(Act::Save);
    CHECK(snapshot(ui.folder / "art").empty());
    CHECK(ui.context().selection.history().steps().size() == 2);
}

TEST_CASE("the edits of a mod's folder come back after a crash, and are saved into that mod") {
    const TempFolder kept;
    std::filesystem::copy(ui::toPath(settings::dataFolder() + "/samples/Game"), kept / "Game",
                          std::filesystem::copy_options::recursive);
    const Path textures = writeThreePictures(kept / "Game/Mods/Frontier_Plus/Data/Art/Textures");
    const auto parent = snapshot(kept / "Game/Mods/Frontier");
    auto ui = std::make_unique<Driver>();
    ui->openMod(kept / "Game/Mods/Frontier_Plus");
    ui->select("a.png");
    ui->willType("z.png");
    ui->trigger(Act::Rename);
    ui->select("Hull.dds");
    CHECK_FALSE(ui->window.commands()[Act::Delete]->isEnabled());
    CHECK(ui->window.commands()[Act::Delete]->toolTip().contains("never changed"));
    ui->willPick(writePng(kept / "red.png", Image({8, 8}, {255, 0, 0, 255})));
    ui->willPress("Import");
    ui->trigger(Act::Replace);
    crashAndRestore(ui);
    REQUIRE(ui->node("z.png"));
    CHECK_FALSE(ui->node("a.png"));
    ui->trigger(Act::SaveAll);
    CHECK(namesIn(textures) == "Hull.dds MT_CommandBar.mtd MT_CommandBar.tga b.png c.png z.png");
    CHECK(pixelsAt(textures / "Hull.dds").at(1, 1) == Rgba{255, 0, 0, 255});
    CHECK((snapshot(kept / "Game/Mods/Frontier") == parent));
}

TEST_CASE("deleting a texture that is in use says so, and the one that it hid shows again") {
    ModDriver ui;
    writePicture(ui.textures / "Hull.dds", noiseImage({8, 8}, 1));
    ui.openMod(ui.submod);
    ui.select("Hull.dds");
    ui.willPress("Cancel");
    ui.trigger(Act::Delete);
    CHECK(mentions(ui.lastDialogText, "Hull.dds is used by Scout.alo"));
    CHECK_FALSE(ui.window.isWindowModified());
    ui.willPress("Delete Anyway");
    ui.trigger(Act::Delete);
    CHECK(ui.node("Hull.dds")->location().file == ui.game / "Mods/Frontier/Data/Art/Textures/Hull.dds");

    ui.select("Hull.dds");
    ui.view().setFocus();
    ui.key(Qt::Key_Delete);
    CHECK(mentions(ui.statusText(), "The files of a game or parent are never changed"));
}

TEST_CASE("a rename that converts a picture is one step, from the old name to the new") {
    Driver ui;
    ui.open(writeThreePictures(ui.folder / "art"));
    ui.select("a.png");
    const std::string name = GENERATE("a.tga", "other.tga");
    ui.willType(QString::fromStdString(name));
    ui.trigger(Act::Rename);
    CHECK(mentions(ui.window.commands()[Act::Undo]->text().toStdString(), "Rename a.png → " + name));
}

TEST_CASE("a texture in use that is renamed to another format is not said to be deleted") {
    ModDriver ui;
    writePicture(ui.textures / "Hull.dds", noiseImage({8, 8}, 1));
    ui.openMod(ui.submod);
    ui.select("Hull.dds");
    ui.willType("Keel.tga");
    ui.willPress("Rename Anyway");
    ui.trigger(Act::Rename);
    CHECK(ui.node("Keel.tga"));
}

TEST_CASE("deleting the image of a mod's atlas from its MEG says so first") {
    ModDriver ui;
    std::map<std::string, ByteSourcePtr> members;
    for (const std::string name : {"MT_CommandBar.mtd", "MT_CommandBar.tga"}) {
        const Path file = ui.game / "Mods/Frontier/Data/Art/Textures" / name;
        members["Data/Art/Textures/" + name] = memorySource(readFile(file));
        std::filesystem::remove(file);
    }
    writeMeg(ui.game / "Mods/Frontier/Data/Patch.meg", members);
    ui.open(ui.game / "Mods/Frontier");
    ui.select("Patch.meg");
    ui.select("MT_COMMANDBAR.TGA");
    ui.willPress("Cancel");
    ui.trigger(Act::Delete);
    CHECK(mentions(ui.lastDialogText, "for every sprite of the atlas MT_CommandBar"));
    CHECK_FALSE(ui.window.isWindowModified());
}

TEST_CASE("where another program changed an edited picture, a folder's save asks, and keeps both versions") {
    Driver ui;
    const Path folder = writeThreePictures(ui.folder / "art");
    ui.open(folder);
    ui.select("a.png");
    ui.willPick(writePng(ui.folder / "mine.png", noiseImage({8, 8}, 1)));
    ui.trigger(Act::Replace);
    ui.select("c.png");
    ui.trigger(Act::Delete);
    writePng(folder / "a.png", noiseImage({16, 16}, 2));
    const auto theirs = snapshot(folder);

    ui.willPress("Cancel");
    ui.trigger(Act::Save);
    CHECK(mentions(ui.lastDialogText, "a.png after you edited it"));
    CHECK((snapshot(folder) == theirs));
    CHECK(ui.window.isWindowModified());

    ui.willPress("Overwrite");
    ui.trigger(Act::Save);
    CHECK(namesIn(folder) == "a (other version).png a.png b.png");
    CHECK((pixelsAt(folder / "a.png") == noiseImage({8, 8}, 1)));
    CHECK(readFile(folder / "a (other version).png") == theirs.at("a.png"));
}

TEST_CASE("a picture for the texture folder is offered as a DDS with mips, loose or in a MEG") {
    ModDriver ui;
    const bool isInMeg = GENERATE(false, true);
    const bool takesDds = GENERATE(false, true);
    const Path meg = ui.submod / "Data/Art.meg";
    writeMeg(meg, {{"Data/Art/Textures/other.txt", textSource("x")}});
    ui.open(isInMeg ? meg : ui.submod);
    if (isInMeg)
        ui.select("TEXTURES");
    ui.willPick(writePng(ui.folder / "wing.png", Image({16, 16}, {0, 255, 0, 255})));
    ui.answer([&](QDialog& sheet) {
        for (QCheckBox* box : sheet.findChildren<QCheckBox*>()) {
            if (box->text().startsWith("As &DDS") && box->isVisible()) {
                box->setChecked(takesDds);
                return true;
            }
        }
        return false;
    });
    ui.willPress("Import");
    ui.trigger(Act::Import);
    if (!isInMeg)
        CHECK(ui.problem("wing.png: the game does not load this").isValid() != takesDds);
    ui.trigger(Act::Save);
    const std::string name = takesDds ? "wing.dds" : "wing.png";
    const Bytes file =
        readAt(isInMeg ? Location{meg, "DATA/ART/TEXTURES/" + upperAscii(name)} : Location{ui.textures / name})
            ->readAll();
    if (takesDds) {
        CHECK(asText(file).substr(84, 4) == "DXT1");
        CHECK(peek<std::uint32_t>(file, 28) == 5);
    }
    CHECK(openImage(memorySource(file))->readAll().at(3, 3) == Rgba{0, 255, 0, 255});
}

TEST_CASE("a picture dropped on a thumbnail lights it up, and offers to replace it") {
    Driver ui;
    const Path folder = writeThreePictures(ui.folder / "art");
    const Path dropped = writePng(ui.folder / "new.png", noiseImage({8, 8}, 9));
    ui.open(folder);
    QMimeData mime;
    mime.setUrls({QUrl::fromLocalFile(fromPath(dropped))});
    QDragEnterEvent enter(ui.thumbnailPoint("b.png"), Qt::CopyAction, &mime, Qt::LeftButton, {});
    QApplication::sendEvent(&ui.window, &enter);
    QWidget& mark = ui.widget<QWidget>("Drop target");
    CHECK(mark.rect().contains(mark.mapFrom(&ui.window, ui.thumbnailPoint("b.png"))));

    const bool replaces = GENERATE(true, false);
    ui.willPress(replaces ? "Replace It" : "Import by Its Own Name");
    Driver::dropOn(ui.window, ui.thumbnailPoint("b.png"), {dropped});
    ui.settle();
    CHECK_FALSE(mark.isVisible());
    ui.trigger(Act::Save);
    CHECK(namesIn(folder) == (replaces ? "a.png b.png c.png" : "a.png b.png c.png new.png"));
    CHECK((pixelsAt(folder / "b.png") == noiseImage({8, 8}, replaces ? 9 : 'b')));
}

TEST_CASE("a picture dropped on a sprite offers to replace that one") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.willPress("Replace It");
    ui.drop({writePng(ui.folder / "new.png", noiseImage({10, 10}, 9))}, {15, 5});
    ui.trigger(Act::Save);
    const ArchivePtr saved = openStored({ui.folder / "a.mtd"}).archive;
    CHECK(saved->entries().size() == 2);
    CHECK((pixelsOf(*saved, "B.TGA") == noiseImage({10, 10}, 9)));
}

TEST_CASE("a sprite is pasted into a folder, and replacing a picture keeps the zoom") {
    Driver ui;
    const Path folder = writeThreePictures(ui.folder / "art");
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("B.TGA");
    ui.trigger(Act::Copy);
    std::filesystem::rename(folder / "b.png", folder / "d.png");
    ui.open(folder);
    ui.trigger(Act::Paste);
    ui.select("c.png");
    ui.trigger(Act::ActualSize);
    ui.willPick(writePng(ui.folder / "new.png", noiseImage({8, 8}, 9)));
    ui.trigger(Act::Replace);
    CHECK((ui.window.viewer().shownPicture()->readAll() == noiseImage({8, 8}, 9)));
    ui.trigger(Act::Save);
    CHECK(ui.view().viewport().scale() == 1);
    CHECK((pixelsAt(folder / "c.png") == noiseImage({8, 8}, 9)));
    CHECK((pixelsAt(folder / "B.tga") == noiseImage({10, 10}, 2)));
}

TEST_CASE("the edits of a game's folder go into a mod, and leave the game alone") {
    ModDriver ui;
    writeFile(ui.game / "swfoc.exe", asBytes("x"));
    const auto before = ui.others();
    ui.open(ui.game / "Data");
    ui.select("Textures");
    ui.willPress("Import");
    ui.drop({writePng(ui.folder / "wing.png", noiseImage({8, 8}, 9))});
    ui.willPress("Save into a Mod…");
    ui.willPick(ui.submod);
    ui.trigger(Act::Save);
    CHECK(isFile(ui.textures / "wing.dds"));
    CHECK((ui.others() == before));
    CHECK_FALSE(ui.window.isWindowModified());
}

TEST_CASE("the first right-click on a loose picture has all its choices, and its name and path can be copied") {
    Driver ui;
    ui.open(writeThreePictures(ui.folder / "art"));
    ui.holdJobs(Driver::Held::All);
    ui.context().selection.set(ui.node("b.png"));
    for (const Act act : {Act::Replace, Act::EditExternally, Act::Rename, Act::Delete, Act::ShowInFolder})
        CHECK(ui.window.commands()[act]->isEnabled());
    ui.start(Act::CopyName);
    CHECK(QGuiApplication::clipboard()->text() == "b.png");
    ui.start(Act::CopyPath);
    CHECK(ui::toPath(QGuiApplication::clipboard()->text()) == ui.folder / "art/b.png");
    ui.releaseJobs();
}

TEST_CASE("Save All names the files of all its saves") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "bar.mtd"));
    ui.select("A.TGA");
    ui.trigger(Act::Delete);
    ui.open(writeThreePictures(ui.folder / "art"));
    ui.select("c.png");
    ui.trigger(Act::Delete);
    ui.trigger(Act::SaveAll);
    CHECK(mentions(ui.statusText(), "bar.mtd"));
    CHECK(mentions(ui.statusText(), "c.png"));
}
