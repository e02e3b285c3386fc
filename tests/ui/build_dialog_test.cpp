#include "tests/ui/mod_driver.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QPushButton>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("Build suggests the format that fits its source, and says what goes in") {
    ModDriver ui;
    writePng(ui.folder / "icons/a.png", noiseImage({4, 4}, 1));
    writePng(ui.folder / "icons/b.png", noiseImage({4, 4}, 2));
    writeFile(ui.folder / "icons/notes.txt", asBytes("no picture"));
    const auto [source, words, target] = GENERATE(table<std::string, std::string, std::string>(
        {{"icons", "2 files go in", "icons.mtd"},
         {"icons/a.png", "One file goes in", "icons/a.dds"},
         {"Game/Mods/Frontier_Plus", "files go in", "Game/Mods/Frontier_Plus.meg"}}));
    ui.answer([&ui, source = source](QDialog& dialog) {
        dialog.findChild<QLineEdit*>()->setText(fromPath(ui.folder / source));
        return true;
    });
    ui.answer([&ui, words = words](QDialog&) { return mentions(ui.visibleText(), words); });
    ui.willPress("Build");
    ui.trigger(Act::Build);
    CHECK(isFile(ui.folder / target));
}

TEST_CASE("Build is not offered for a format that cannot take the source") {
    Driver ui;
    writePng(ui.folder / "icons/a.png", noiseImage({4, 4}, 1));
    ui.open(writePng(ui.folder / "icons/b.png", noiseImage({4, 4}, 2)).parent_path());
    ui.answer([](QDialog& dialog) {
        auto* format = dialog.findChild<QComboBox*>();
        format->setCurrentIndex(format->findText(".mega", Qt::MatchContains));
        return true;
    });
    ui.answer([](QDialog& dialog) {
        return !dialog.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Ok)->isEnabled();
    });
    ui.willPress("Cancel");
    ui.trigger(Act::Build);
    CHECK(mentions(ui.lastDialogText, "made from one image"));
}
