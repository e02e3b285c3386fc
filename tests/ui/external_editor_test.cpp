#include "tests/ui/mod_driver.h"
#include "ui/common/settings.h"

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("the external editor's saves follow a loose picture through a rename") {
    Driver ui;
    writePng(ui.folder / "art/sub/a.png", noiseImage({4, 4}, 1));
    writePng(ui.folder / "art/sub/b.png", noiseImage({4, 4}, 2));
    ui.open(ui.folder / "art");
    ui.select("a.png");
    const Path file = editExternally(ui);
    for (const auto& [from, to] : {std::pair{"a.png", "old.png"}, {"b.png", "a.png"}}) {
        ui.select(from);
        ui.willType(to);
        ui.trigger(Act::Rename);
    }
    writePng(file, noiseImage({4, 4}, 3));
    waitUntil([&] { return ui.context().selection.history().steps().size() == 3; });
    ui.trigger(Act::SaveAll);
    CHECK(pixelsOf(*openStored({ui.folder / "art/sub/old.png"}).archive, "old") == noiseImage({4, 4}, 3));
    CHECK(pixelsOf(*openStored({ui.folder / "art/sub/a.png"}).archive, "a") == noiseImage({4, 4}, 2));
}

TEST_CASE("each save in an external editor is one undo step") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("B.TGA");
    const Path file = editExternally(ui);
    CHECK(std::filesystem::status(file.parent_path().parent_path()).permissions() == std::filesystem::perms::owner_all);

    writePng(file, noiseImage({10, 10}, 5));
    waitUntil([&] { return ui.editCount() == 1; });
    ui.trigger(Act::Save);
    std::filesystem::rename(writePng(ui.folder / "swap", noiseImage({20, 4}, 6)), file);
    waitUntil([&] { return ui.editCount() == 2; });
    CHECK(pixelsOf(ui.archive(), "B.TGA") == noiseImage({20, 4}, 6));
    ui.trigger(Act::Undo);
    CHECK(pixelsOf(ui.archive(), "B.TGA") == noiseImage({10, 10}, 5));

    ui.trigger(Act::Reload);
    writePng(file, noiseImage({3, 3}, 7));
    waitUntil([&] { return ui.editCount() == 1; });
    CHECK(pixelsOf(ui.archive(), "B.TGA") == noiseImage({3, 3}, 7));
}

TEST_CASE("text of the game is not handed to an editor unasked, even from a plain folder") {
    ModDriver ui;
    ui.open(ui.game);
    ui.select("MegaFiles.xml");
    ui.willPress("Cancel");
    ui.trigger(Act::EditExternally);
    CHECK(mentions(ui.lastDialogText, "game's own files"));
}
