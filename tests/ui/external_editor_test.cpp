#include "tests/ui/driver.h"
#include "ui/common/settings.h"

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("each save in an external editor is one undo step") {
    Driver ui;
    // This "editor" only says which file it was given.
    const std::string script =
        fmt::format("#!/bin/sh\nprintf %s \"$1\" > {0}.part; mv {0}.part {0}\n", toUtf8(ui.folder / "given"));
    writeFile(ui.folder / "editor", asBytes(script));
    std::filesystem::permissions(ui.folder / "editor", std::filesystem::perms::owner_all);
    settings::set(settings::editor, fromPath(ui.folder / "editor"));
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("B.TGA");
    ui.trigger(Act::EditExternally);
    waitUntil([&] { return std::filesystem::exists(ui.folder / "given"); });
    const Path file = tessera::toPath(asText(readFile(ui.folder / "given")));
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
