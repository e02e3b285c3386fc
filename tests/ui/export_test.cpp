#include "core/image/codecs/image_file.h"
#include "tests/ui/driver.h"
#include "ui/common/settings.h"
#include "ui/export/entry_mime.h"

#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QLineEdit>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("a selection across files and archives exports, and existing files are counted and can be skipped") {
    Driver ui;
    writeSmallAtlas(ui.folder / "mod/a.mtd");
    writePng(ui.folder / "mod/loose.png", noiseImage({4, 4}, 3));
    writePng(ui.folder / "mod/sub/deep.png", noiseImage({4, 4}, 4));
    ui.open(ui.folder / "mod");
    ui.select("a.mtd");
    ui.selectAll({"B.TGA", "loose.png", "sub"});
    for (const char* name : {"out/loose.png", "out/sub/deep.png"})
        writeFile(ui.folder / name, asBytes("mine"));
    ui.willPress("Export…");
    ui.willPick(ui.folder / "out");
    ui.willPressEnter();
    ui.trigger(Act::Export);
    CHECK(mentions(ui.lastDialogText, "2 files exist already"));
    CHECK(asText(readFile(ui.folder / "out/sub/deep.png")) == "mine");
    CHECK(openImage(openFile(ui.folder / "out/B.png"))->readAll() == noiseImage({10, 10}, 2));
}

TEST_CASE("an export can drop alpha") {
    Driver ui;
    ui.open(writePng(ui.folder / "a.png", Image({4, 4}, {9, 8, 7, 0})));
    ui.willPress("Drop alpha, which shows the colour under a mask");
    ui.willPress("Export…");
    ui.willPick(ui.folder / "b.png");
    ui.trigger(Act::Export);
    CHECK(openImage(openFile(ui.folder / "b.png"))->readAll() == Image({4, 4}, {9, 8, 7, 255}));
}

TEST_CASE("preferences pick the format of the files that go out, and whether they keep alpha") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    settings::set(settings::dragFormat, "tga");
    settings::set(settings::dragsOpaque, true);
    ui.select("B.TGA");
    ui.trigger(Act::Copy);
    const ImageFilePtr file = openImage(openFile(localFilesIn(*QGuiApplication::clipboard()->mimeData()).at(0)));
    Rgba expected = noiseImage({10, 10}, 2).at(3, 3);
    expected.a = 255;
    CHECK(file->codec() == Codec::Tga);
    CHECK(file->readAll().at(3, 3) == expected);
}

TEST_CASE("an export builds back into an archive of another format") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("B.TGA");
    ui.willPress("Export…");
    ui.willPick(ui.folder / "b.png");
    ui.trigger(Act::Export);
    CHECK(openImage(openFile(ui.folder / "b.png"))->readAll() == noiseImage({10, 10}, 2));

    std::filesystem::create_directory(ui.folder / "all");
    ui.willPress("Export…");
    ui.willPick(ui.folder / "all");
    ui.trigger(Act::ExportAll);
    ui.answer([&](QDialog& dialog) {
        dialog.findChild<QLineEdit*>()->setText(fromPath(ui.folder / "all"));
        auto* format = dialog.findChild<QComboBox*>();
        format->setCurrentIndex(format->findText(".mtx", Qt::MatchContains));
        dialog.accept();
        return true;
    });
    ui.trigger(Act::Build);
    CHECK(ui.document().name() == "all.mtx");
    CHECK(pixelsOf(ui.archive(), "tile_00001") == noiseImage({10, 10}, 2));
}

TEST_CASE("an export over its own source is refused before anything is asked, and one over another file asks once") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    const Bytes image = readFile(ui.folder / "a.tga");
    ui.select("B.TGA");
    ui.willPress("Export…");
    ui.willPick(ui.folder / "a.tga");
    ui.willPressEnter();
    ui.trigger(Act::Export);
    CHECK((readFile(ui.folder / "a.tga") == image));

    ui.willPress("Export…");
    ui.willPick(writePng(ui.folder / "b.png", noiseImage({3, 3}, 1)));
    const bool overwrites = GENERATE(false, true);
    overwrites ? ui.willPress("Overwrite") : ui.willPressEnter();
    ui.trigger(Act::Export);
    CHECK(openImage(openFile(ui.folder / "b.png"))->readAll() ==
          (overwrites ? noiseImage({10, 10}, 2) : noiseImage({3, 3}, 1)));
}
