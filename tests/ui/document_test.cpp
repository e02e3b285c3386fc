#include "core/image/codecs/image_file.h"
#include "core/store/drafts/draft.h"
#include "tests/ui/driver.h"
#include "ui/common/settings.h"

#include <QAction>
#include <QListWidget>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

void deleteEntry(Driver& ui, const QString& label) {
    ui.select(label);
    ui.trigger(Act::Delete);
}

std::size_t countIn(const Path& path) {
    return openStored(locate(path)).archive->entries().size();
}

void restoreDraftIn(Driver& ui, const Path& folder) {
    for (RestoredFile& restored : restoreDrafts({readDraft(folder)}))
        ui.context().opener.add({restored.file, restored.editedFor});
    ui.settle();
}

void keepDraftIn(Driver& ui, const Path& folder) {
    Progress progress;
    writeDraft(folder, ui.document().file().state(), ui.document().file().disk(), {}, progress);
}

} // namespace

TEST_CASE("a MEG and the atlas in it have one modified mark, one history and one save") {
    Driver ui;
    const Path meg = writeSmallMeg(ui.folder);
    ui.open(meg);
    ui.select("IN.MTD");
    deleteEntry(ui, "A.TGA");
    deleteEntry(ui, "A.TXT");
    ui.select("a.meg");
    CHECK(ui.editCount() == 2);
    ui.trigger(Act::Save);
    CHECK_FALSE(ui.window.isWindowModified());
    CHECK(countIn(meg) == 3);
    CHECK(countIn(meg / "data/in.mtd") == 1);
    ui.trigger(Act::Undo);
    ui.trigger(Act::Undo);
    ui.trigger(Act::Save);
    CHECK(countIn(meg) == 4);
    CHECK(pixelsOf(*openStored(locate(meg / "data/in.mtd")).archive, "A.TGA") == noiseImage({10, 10}, 1));
}

TEST_CASE("after a save and an undo, an untouched atlas opens and other members can still be read") {
    Driver ui;
    ui.open(writeSmallMeg(ui.folder));
    deleteEntry(ui, "A.BIN");
    ui.trigger(Act::Save);
    ui.trigger(Act::Undo);
    ui.select("IN.MTD");
    CHECK(pixelsOf(ui.archive(), "B.TGA") == noiseImage({10, 10}, 2));
    deleteEntry(ui, "A.TGA");
    ui.trigger(Act::Save);
    ui.select("A.TXT");
    settings::set(settings::textEditor, "true");
    ui.trigger(Act::EditExternally);
    CHECK(mentions(ui.statusText(), "Each time you save it there"));
}

TEST_CASE("Save As on a MEG takes its edited atlas along, and leaves the original") {
    Driver ui;
    ui.open(writeSmallMeg(ui.folder));
    const Bytes original = readFile(ui.folder / "mod/a.meg");
    ui.select("IN.MTD");
    deleteEntry(ui, "A.TGA");
    ui.select("a.meg");
    ui.willPick(ui.folder / "mine.meg");
    ui.trigger(Act::SaveAs);
    CHECK(countIn(ui.folder / "mine.meg/data/in.mtd") == 1);
    deleteEntry(ui, "A.TXT");
    ui.trigger(Act::Save);
    CHECK(countIn(ui.folder / "mine.meg") == 3);
    CHECK((readFile(ui.folder / "mod/a.meg") == original));
}

TEST_CASE("a save names every file that it wrote, and asks when two sibling MEGs hold the image") {
    Driver ui;
    auto files = sourcesOf(*openStored({writeSmallAtlas(ui.folder / "src/in.mtd")}).archive);
    writeMeg(ui.folder / "data/config.meg", {{"IN.MTD", files.at("")}});
    for (const char* name : {"data/backup.meg", "data/textures.meg"})
        writeMeg(ui.folder / name, {{"IN.TGA", files.at(".tga")}});
    const Bytes backup = readFile(ui.folder / "data/backup.meg");
    ui.open(ui.folder / "data/config.meg/IN.MTD");
    ui.drop({writePng(ui.folder / "c.png", noiseImage({4, 4}, 3))});
    ui.willPress("Change textures.meg");
    ui.trigger(Act::Save);
    CHECK(mentions(ui.statusText(), "config.meg"));
    CHECK(mentions(ui.statusText(), "textures.meg"));
    CHECK((readFile(ui.folder / "data/backup.meg") == backup));
    const auto image = locate(ui.folder / "data/textures.meg/IN.TGA");
    CHECK(pixelsOf(*openStored(locate(ui.folder / "data/config.meg/IN.MTD"), image).archive, "C.TGA") ==
          noiseImage({4, 4}, 3));
}

TEST_CASE("a dialog outlives the save that finishes behind it") {
    Driver ui;
    writePicture(ui.folder / "a.mega", Image({128, 128}, {9, 9, 9, 255}));
    writeMeg(ui.folder / "a.meg", {{"A.MEGA", openFile(ui.folder / "a.mega")}, {"A.TXT", textSource("a")}});
    ui.open(ui.folder / "a.meg");
    deleteEntry(ui, "A.TXT");
    ui.select("A.MEGA");
    ui.answer([&](QDialog&) {
        ui.document().save({}, {}, {});
        return true;
    });
    ui.answer([&](QDialog&) { return !ui.document().isBusy(); });
    ui.willPress("Paint");
    ui.drop({writePng(ui.folder / "dot.png", Image({2, 2}, {200, 0, 0, 255}))}, {5, 5});
    ui.trigger(Act::Save);
    CHECK(openStored(locate(ui.folder / "a.meg/A.MEGA")).archive->entries().front()->picture()->readAll().at(5, 5) ==
          Rgba{200, 0, 0, 255});
}

TEST_CASE("Reload asks before it drops an edit that is still running, and Enter keeps the edit") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("A.TGA");
    ui.holdJobs();
    ui.window.commands()[Act::Delete]->trigger();
    waitUntil([&] { return ui.heldJobs() == 1U; });
    ui.willPressEnter();
    ui.window.commands()[Act::Reload]->trigger();
    CHECK(mentions(ui.lastDialogText, "drops your unsaved edits"));
    ui.releaseJobs();
    ui.settle();
    CHECK(ui.archive().entries().size() == 1);
}

TEST_CASE("the compressed copy is asked about after undoing past a save, and after restoring a draft") {
    Driver ui;
    writeSmallAtlas(ui.folder / "a.mtd");
    writePicture(ui.folder / "aCompressed.dds", Image({4, 4}));
    ui.open(ui.folder / "a.mtd");
    deleteEntry(ui, "A.TGA");
    ui.willPress("Rebuild It");
    ui.trigger(Act::Save);
    const Bytes rebuilt = readFile(ui.folder / "aCompressed.dds");
    ui.trigger(Act::Undo);
    if (GENERATE(false, true)) {
        keepDraftIn(ui, ui.folder / "draft");
        ui.willPress("Discard");
        ui.trigger(Act::Close);
        restoreDraftIn(ui, ui.folder / "draft");
    }
    ui.willPress("Rebuild It");
    ui.trigger(Act::Save);
    CHECK((readFile(ui.folder / "aCompressed.dds") != rebuilt));
}

TEST_CASE("restored edits take the row that their file has in an open folder") {
    Driver ui;
    ui.open(writeSmallMeg(ui.folder).parent_path());
    ui.select("a.meg");
    ui.select("IN.MTD");
    deleteEntry(ui, "A.TGA");
    deleteEntry(ui, "A.TXT");
    keepDraftIn(ui, ui.folder / "draft");
    ui.willPress("Discard");
    ui.trigger(Act::Close);
    restoreDraftIn(ui, ui.folder / "draft");
    const Node& root = ui.window.context().tree.root();
    CHECK(root.children.size() == 1);
    // A second draft of that file must not push the first out.
    restoreDraftIn(ui, ui.folder / "draft");
    CHECK(root.children.size() == 2);

    ui.willPress("Discard");
    ui.window.context().selection.set(root.children[1]);
    ui.trigger(Act::Close);
    ui.trigger(Act::SaveAll);
    CHECK(countIn(ui.folder / "mod/a.meg") == 3);
    CHECK(countIn(ui.folder / "mod/a.meg/data/in.mtd") == 1);
}

TEST_CASE("Save As after Locate Image writes what the suffix says") {
    Driver ui;
    const Image pixels = openStored({writeSmallAtlas(ui.folder / "a.mtd")}).archive->views().front().open()->readAll();
    std::filesystem::remove(ui.folder / "a.tga");
    ui.open(ui.folder / "a.mtd");
    ui.willPick(writePng(ui.folder / "far.png", pixels));
    ui.trigger(Act::LocateImage);
    ui.willPick(ui.folder / "b.mtd");
    ui.trigger(Act::SaveAs);
    CHECK(openImage(openFile(ui.folder / "b.tga"))->codec() == Codec::Tga);
    CHECK(pixelsOf(*openStored({ui.folder / "b.mtd"}).archive, "A.TGA") == noiseImage({10, 10}, 1));
}

TEST_CASE("quitting lists all unsaved files at once, and the session can be reopened") {
    Driver ui;
    for (const char* name : {"a.mtd", "b.mtd"}) {
        ui.open(writeSmallAtlas(ui.folder / name));
        ui.window.context().selection.set(ui.node(name)->children.front());
        ui.trigger(Act::Delete);
    }
    ui.answer([&](QDialog& dialog) {
        auto& files = ui.widget<QListWidget>("Files to save");
        CHECK(files.count() == 2);
        files.item(1)->setCheckState(Qt::Unchecked);
        dialog.accept();
        return true;
    });
    ui.trigger(Act::Quit);
    waitUntil([&] { return !ui.window.isVisible(); });
    CHECK(countIn(ui.folder / "a.mtd") == 1);
    CHECK(countIn(ui.folder / "b.mtd") == 2);
    Driver next;
    CHECK_FALSE(next.node("a.mtd"));
    next.trigger(Act::LastSession);
    CHECK((next.node("a.mtd") && next.node("b.mtd")));
}

TEST_CASE("Save offers the edited file when the selected one has no edits, and opening a file clears the filter") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    deleteEntry(ui, "A.TGA");
    ui.filter("b.tga");
    ui.open(writePng(ui.folder / "other.png", noiseImage({4, 4}, 1)));
    CHECK(ui.window.context().tree.filter().isEmpty());
    ui.willPressEnter();
    ui.trigger(Act::Save);
    CHECK(countIn(ui.folder / "a.mtd") == 1);
}
