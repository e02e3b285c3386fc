#include "core/image/codecs/image_file.h"
#include "tests/ui/driver.h"

#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QMimeData>
#include <QSpinBox>
#include <QTreeWidget>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

/// Runs once the sheet has its plan.
void willEditSheet(Driver& ui, const std::function<void(QTreeWidget&)>& edit) {
    ui.answer([&ui, edit](QDialog&) {
        if (mentions(ui.visibleText(), "Working…"))
            return false;
        edit(ui.widget<QTreeWidget>("Files"));
        return true;
    });
}

} // namespace

TEST_CASE("the sheet says what each file will do, and a bad one is renamed or skipped there") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    writeFile(ui.folder / "broken.png", asBytes("no"));
    willEditSheet(ui, [](QTreeWidget& files) {
        for (const auto& [row, will] : {std::pair{0, "replace"}, {1, "replace"}, {2, "skip"}, {3, "skip"}})
            CHECK(files.topLevelItem(row)->text(1).toStdString() == will);
        files.topLevelItem(3)->setText(2, "SHORT.TGA");
        files.setCurrentItem(files.topLevelItem(1));
    });
    ui.willPress("Skip");
    ui.willPress("Import");
    ui.drop({writePng(ui.folder / "in/a.png", noiseImage({4, 4}, 3)),
             writePng(ui.folder / "in/b.png", noiseImage({4, 4}, 4)), ui.folder / "broken.png",
             writePng(ui.folder / (std::string(70, 'x') + ".png"), noiseImage({4, 4}, 5))});
    CHECK(mentions(ui.lastDialogText, "To add: 1. To replace: 1. To skip: 2."));
    CHECK(pixelsOf(ui.archive(), "A.TGA") == noiseImage({4, 4}, 3));
    CHECK(pixelsOf(ui.archive(), "B.TGA") == noiseImage({10, 10}, 2));
    CHECK(pixelsOf(ui.archive(), "SHORT.TGA") == noiseImage({4, 4}, 5));
    CHECK(ui.statusText() == "Added SHORT.TGA. Replaced A.TGA.");
}

TEST_CASE("the sheet resizes to the entry that is replaced, and bleeds") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    Image half({40, 40}, {0, 0, 0, 0});
    for (int y = 0; y < 20; ++y)
        std::fill_n(half.row(y), 40, Rgba{0, 200, 0, 255});
    willEditSheet(ui, [&](QTreeWidget& files) {
        ui.widget<QComboBox>("Scale to fit").setCurrentIndex(1);
        for (QCheckBox* box : files.window()->findChildren<QCheckBox*>())
            box->setChecked(box->text().startsWith("Spread edge colour"));
    });
    ui.willPress("Import");
    ui.drop({writePng(ui.folder / "in/a.png", half)});
    const Image stored = pixelsOf(ui.archive(), "A.TGA");
    REQUIRE(stored.size() == Size{10, 10});
    CHECK(stored.at(5, 9).a == 0);
    CHECK(stored.at(5, 9).g > 190);
}

TEST_CASE("dropped files may be deleted as soon as the drop returns") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    writePng(ui.folder / "7z/sub/c.png", noiseImage({4, 4}, 3));
    Driver::dropOn(ui.window, ui.window.rect().center(), {ui.folder / "7z"});
    std::filesystem::remove_all(ui.folder / "7z");
    ui.settle();
    CHECK(pixelsOf(ui.archive(), "C.TGA") == noiseImage({4, 4}, 3));
}

TEST_CASE("a drop whose source offers only to move its file is refused") {
    Driver ui;
    const Path atlas = writeSmallAtlas(ui.folder / "a.mtd");
    ui.open(atlas);
    const Path picture = writePng(ui.folder / "c.png", noiseImage({4, 4}, 3));
    CHECK_FALSE(Driver::dropOn(ui.window, ui.window.rect().center(), {picture}, Qt::MoveAction));
    ui.settle();
    CHECK_FALSE(ui.window.isWindowModified());
    CHECK(Driver::dropOn(ui.window, {ui.window.width() / 2, 2}, {picture}, Qt::MoveAction | Qt::CopyAction));
    ui.settle();
    CHECK(ui.node("C.TGA"));
}

TEST_CASE("a drop can be cancelled while its files are read") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    const Path dropped = GENERATE(true, false) ? writePng(ui.folder / "c.png", noiseImage({4, 4}, 3))
                                               : writeSmallAtlas(ui.folder / "c.mtd");
    ui.holdJobs();
    QTimer::singleShot(0, [&] {
        ui.start(Act::CancelWork);
        ui.releaseJobs();
    });
    Driver::dropOn(ui.window, {ui.window.width() / 2, 2}, {dropped});
    ui.settle();
    CHECK_FALSE(ui.node("C.TGA"));
    CHECK_FALSE(ui.node("c.mtd"));
}

TEST_CASE("a file dropped on a MEG's root leaves its namesake in a folder alone") {
    Driver ui;
    writeMeg(ui.folder / "a.meg", {{"DATA\\NOTES.TXT", textSource("old")}});
    ui.open(ui.folder / "a.meg");
    writeFile(ui.folder / "notes.txt", asBytes("new"));
    ui.willPick(ui.folder / "notes.txt");
    ui.willPress("Import");
    ui.trigger(Act::Import);
    CHECK(mentions(ui.lastDialogText, "To add: 1. To replace: 0."));
    CHECK(ui.statusText() == "Added NOTES.TXT.");

    CHECK(asText(ui.archive().named("DATA\\NOTES.TXT")->bytes()->readAll()) == "old");
}

TEST_CASE("Replace on a DDS in a MEG converts, and keeps encoding and mips") {
    Driver ui;
    writePicture(ui.folder / "t.dds", Image({16, 16}, {0, 0, 0, 255}), {{"dds-format", "dxt1"}});
    writeMeg(ui.folder / "a.meg", {{"T.DDS", openFile(ui.folder / "t.dds")}});
    ui.open(ui.folder / "a.meg");
    ui.select("T.DDS");
    ui.willPick(writePng(ui.folder / "new.png", Image({16, 16}, {255, 0, 0, 255})));
    ui.trigger(Act::Replace);
    const ByteSourcePtr bytes = ui.archive().named("T.DDS")->bytes();
    CHECK(bytes->size() == readFile(ui.folder / "t.dds").size());
    CHECK(asText(bytes->readAll()).substr(84, 4) == "DXT1");
    CHECK(openImage(bytes)->read(2, {0, 0, 1, 1}).at(0, 0) == Rgba{255, 0, 0, 255});
}

TEST_CASE("a decal on a megatexture can be moved, and blends by its alpha") {
    Driver ui;
    ui.open(writePicture(ui.folder / "a.mega", Image({256, 256}, {0, 0, 200, 255})));
    Image decal({4, 4}, {255, 0, 0, 0});
    decal.row(1)[1].a = 255;
    ui.answer([&](QDialog& dialog) {
        for (QSpinBox* field : dialog.findChildren<QSpinBox*>())
            field->setValue(field->value() + 100);
        return true;
    });
    ui.willPress("Paint");
    ui.drop({writePng(ui.folder / "decal.png", decal)}, {10, 20});
    const Image painted = ui.window.viewer().shownPicture()->readAll();
    CHECK(painted.at(111, 121) == Rgba{255, 0, 0, 255});
    CHECK(painted.at(110, 120) == Rgba{0, 0, 200, 255});
}

TEST_CASE("the clipboard format PNG is offered and accepted") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("B.TGA");
    ui.trigger(Act::Copy);
    auto* foreign = new QMimeData;
    foreign->setData(R"(application/x-qt-windows-mime;value="PNG")",
                     QGuiApplication::clipboard()->mimeData()->data("PNG"));
    QGuiApplication::clipboard()->setMimeData(foreign);
    ui.willType("pasted");
    ui.trigger(Act::Paste);
    CHECK(pixelsOf(ui.archive(), "PASTED.TGA") == noiseImage({10, 10}, 2));
}

TEST_CASE("a texture package previews the loss of an import") {
    Driver ui;
    saveNew(*packed(".zbd", {importOfImage("a.png", noiseImage({4, 4}, 1))}), ui.folder / "a.zbd");
    ui.open(ui.folder / "a.zbd");
    ui.willPress("Import");
    ui.drop({writePng(ui.folder / "b.png", Image({4, 4}, {4, 0, 0, 255}))});
    CHECK(mentions(ui.lastDialogText, "As stored: 4 × 4"));
    ui.select("b");
    Q_EMIT ui.widget<QComboBox>("Palette").textActivated("local");
    ui.trigger(Act::MoveUp);
    CHECK(ui.archive().entries().front()->name == "b");
    CHECK(ui.archive().entries().front()->otherViews().at(0).key == "palette");
}

TEST_CASE("a picture for two namesakes in a MEG is asked about") {
    Driver ui;
    const Path picture = writePng(ui.folder / "hull.png", noiseImage({4, 4}, 1));
    writeMeg(ui.folder / "a.meg", {{"A/HULL.PNG", openFile(picture)}, {"B/HULL.PNG", openFile(picture)}});
    ui.open(ui.folder / "a.meg");
    ui.select("a.meg");
    ui.willPick(picture);
    ui.willPress("Cancel");
    ui.trigger(Act::Import);
    CHECK((mentions(ui.lastDialogText, "A\\HULL.PNG") && mentions(ui.lastDialogText, "B\\HULL.PNG")));
    CHECK(ui.editCount() == 0);
}
