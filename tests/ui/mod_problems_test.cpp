#include "core/image/codecs/image_file.h"
#include "tests/ui/driver.h"
#include "tests/ui/mod_driver.h"

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("a mod's list has the problems of its files, whatever is selected, saved or not") {
    ModDriver ui;
    const Path bc7 = writePicture(ui.folder / "Fancy.dds", noiseImage({8, 8}, 1), {{"dds-format", "bc7"}});
    writeMeg(ui.submod / "Data/Patch.meg", {{"DATA/ART/TEXTURES/PACKED.DDS", memorySource(readFile(bc7))}});
    ui.openMod(ui.submod);
    ui.trigger(Act::Problems);
    CHECK(ui.problem("PACKED.DDS: Direct3D 9").isValid());

    ui.willPick(bc7);
    ui.willPress("Import");
    ui.trigger(Act::Import);
    ui.select("Hull.dds");
    CHECK(ui.problem("Fancy.dds: Fancy: Direct3D 9").isValid());
    ui.select("Frontier_Plus");
    ui.trigger(Act::Check);
    CHECK(ui.problem("Fancy.dds: Fancy: Direct3D 9").isValid());
    ui.trigger(Act::Undo);
    CHECK_FALSE(ui.problem("Fancy.dds").isValid());

    writeFile(ui.textures / "Cut.dds", asBytes("DDS "));
    ui.lookAtDisk();
    CHECK(ui.problem("Cut.dds").isValid());
    std::filesystem::remove(ui.textures / "Cut.dds");
    ui.trigger(Act::Reload);
    CHECK_FALSE(ui.problem("Cut.dds").isValid());
}

TEST_CASE("a texture that an unsaved edit takes out of a MEG is missed") {
    ModDriver ui;
    ui.nameTextures({"Packed.dds"});
    const Path dds = writePicture(ui.folder / "a.dds", noiseImage({8, 8}, 1));
    writeMeg(ui.submod / "Data/Patch.meg",
             {{"DATA/ART/TEXTURES/PACKED.DDS", memorySource(readFile(dds))}, {"DATA/A.TXT", textSource("a")}});
    ui.open(ui.submod);
    ui.trigger(Act::Problems);
    CHECK_FALSE(ui.problem("no texture file Packed.dds").isValid());
    ui.select("Patch.meg");
    ui.select("PACKED.DDS");
    ui.willPress("Delete Anyway");
    ui.trigger(Act::Delete);
    CHECK(mentions(ui.lastDialogText, "would miss"));
    CHECK(ui.problem("no texture file Packed.dds").isValid());
    ui.trigger(Act::Undo);
    CHECK_FALSE(ui.problem("no texture file Packed.dds").isValid());
}

TEST_CASE("the list follows an atlas that another program changes after it was saved here") {
    ModDriver ui;
    ui.openMod(ui.submod);
    ui.trigger(Act::Problems);
    ui.select("MT_CommandBar.mtd");
    ui.select("I_BUTTON_ADMIRAL_OLD.TGA");
    ui.trigger(Act::Delete);
    ui.trigger(Act::Save);
    const StoredArchive stored = openStored({ui.textures / "MT_CommandBar.mtd"});
    Progress progress;
    saveArchive(*stored.archive->without({stored.archive->named("I_BUTTON_SCOUT.TGA")->id}, progress), stored,
                stored.location, {}, progress);
    ui.lookAtDisk();
    CHECK(ui.problem("no icon i_button_scout").isValid());
}

TEST_CASE("deleting an override says whose copy takes over") {
    ModDriver ui;
    writePicture(ui.textures / "Hull.dds", noiseImage({8, 8}, 1));
    ui.openMod(ui.submod);
    ui.select("Hull.dds");
    ui.willPress("Delete Anyway");
    ui.trigger(Act::Delete);
    CHECK(mentions(ui.lastDialogText, "The game will take Hull.dds of Frontier in its place."));
    CHECK_FALSE(mentions(ui.lastDialogText, "would miss"));
}

TEST_CASE("an imported PNG replaces the twin that the models name") {
    ModDriver ui;
    ui.nameTextures({"Twin.tga"});
    const Bytes dds = readFile(writePicture(ui.textures / "Twin.dds", noiseImage({8, 8}, 1)));
    writePicture(ui.textures / "Twin.tga", noiseImage({8, 8}, 1));
    ui.openMod(ui.submod);
    ui.willPick(writePng(ui.folder / "Twin.png", noiseImage({8, 8}, 2)));
    ui.willPress("Import");
    ui.trigger(Act::Import);
    ui.trigger(Act::Save);
    CHECK(readFile(ui.textures / "Twin.dds") == dds);
    CHECK(openImage(openFile(ui.textures / "Twin.tga"))->readAll() == noiseImage({8, 8}, 2));
}

TEST_CASE("the sheet offers the remedy of a loss as a button") {
    ModDriver ui;
    writePicture(ui.textures / "Glass.dds", Image({8, 8}, {9, 9, 9, 255}), {{"dds-format", "dxt1"}});
    ui.openMod(ui.submod);
    ui.willPick(writePng(ui.folder / "Glass.png", Image({8, 8}, {200, 200, 200, 60})));
    ui.willPress("Compression of a DDS: dxt5");
    ui.willPress("Import");
    ui.trigger(Act::Import);
    ui.trigger(Act::Save);
    CHECK(openImage(openFile(ui.textures / "Glass.dds"))->readAll().at(0, 0).a == 60);
}
