#include "tests/ui/driver.h"

#include <QComboBox>
#include <QLineEdit>
#include <QTreeWidget>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

/// With the longest training, which only stopping it ends within a test.
void willBuildSet(Driver& ui, const Path& source) {
    ui.answer([source](QDialog& dialog) {
        dialog.findChild<QLineEdit*>()->setText(fromPath(source));
        auto* format = dialog.findChild<QComboBox*>();
        format->setCurrentIndex(format->findText(".ntc", Qt::MatchContains));
        for (QComboBox* option : dialog.findChildren<QComboBox*>())
            if (option->findData("best") >= 0)
                option->setCurrentIndex(option->findData("best"));
        dialog.accept();
        return true;
    });
    ui.answer([&ui](QDialog&) { return mentions(ui.visibleText(), " dB"); });
}

} // namespace

TEST_CASE("Build shows an NTC set as it trains, and stopping early keeps what is there", "[training]") {
    Driver ui;
    willBuildSet(ui, writePng(ui.folder / "set/colour.png", Image({128, 128}, {200, 100, 50, 255})).parent_path());
    ui.willPress("Stop and Keep This");
    ui.trigger(Act::Build);
    CHECK(mentions(ui.lastDialogText, "Original"));
    CHECK(mentions(ui.lastDialogText, "KiB"));
    const QTreeWidgetItem& row = *ui.widget<QTreeWidget>("Quality of each texture").topLevelItem(0);
    CHECK(row.text(0) == "colour");
    CHECK((row.text(1).endsWith(" dB") || row.text(1) == "exact"));
    const Rgba pixel = pixelsOf(*openStored({ui.folder / "set.ntc"}).archive, "colour").at(9, 9);
    CHECK(std::abs(pixel.r - 200) + std::abs(pixel.g - 100) + std::abs(pixel.b - 50) < 12);
}

TEST_CASE("cancelling the training leaves the old file", "[training]") {
    Driver ui;
    writeFile(ui.folder / "set.ntc", asBytes("old"));
    ui.answer([&](QDialog& dialog) {
        dialog.findChild<QLineEdit*>()->setText(
            fromPath(writePng(ui.folder / "set/colour.png", noiseImage({256, 256}, 1)).parent_path()));
        auto* format = dialog.findChild<QComboBox*>();
        format->setCurrentIndex(format->findText(".ntc", Qt::MatchContains));
        dialog.accept();
        return true;
    });
    ui.willPress("Overwrite");
    ui.answer([&](QDialog&) { return mentions(ui.visibleText(), " dB"); });
    ui.willPress("Cancel");
    ui.trigger(Act::Build);
    CHECK(asText(readFile(ui.folder / "set.ntc")) == "old");
}

TEST_CASE("adding a texture to an open set is one undo step, and warns that the others lose a little", "[training]") {
    Driver ui;
    ui.open(writePicture(ui.folder / "a.ntc", Image({4, 4}, {200, 100, 50, 255}), {{"effort", "fast"}}));
    const Bytes before = bytesOf(ui.archive()).at("");
    ui.willPick(writePng(ui.folder / "rough.png", Image({4, 4}, {9, 9, 9, 255})));
    ui.answer([](QDialog& dialog) {
        for (QComboBox* option : dialog.findChildren<QComboBox*>())
            if (option->findData("fast") >= 0)
                option->setCurrentIndex(option->findData("fast"));
        return true;
    });
    ui.willPress("Import");

    ui.trigger(Act::ImportWithOptions);
    CHECK(ui.archive().entries().size() == 2);
    CHECK(mentions(ui.visibleText(), "lose a little"));
    ui.trigger(Act::Undo);
    CHECK((bytesOf(ui.archive()).at("") == before));

    ui.trigger(Act::Redo);
    ui.select("rough");
    ui.trigger(Act::Delete);
    CHECK(ui.document().steps().labelOf(2).title == "Delete rough");
}
