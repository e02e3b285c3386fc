#include "core/image/codecs/dds.h"
#include "core/store/mount.h"
#include "tests/ui/mod_driver.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLabel>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

/// Picks the items that begin with those words, and converts.
void convertWith(Driver& ui, const QStringList& choices, bool makesDds = false) {
    ui.answer([=](QDialog& dialog) {
        dialog.findChildren<QCheckBox*>(Qt::FindDirectChildrenOnly).at(0)->setChecked(makesDds);
        for (QComboBox* box : dialog.findChildren<QComboBox*>())
            for (const QString& choice : choices)
                if (const int index = box->findText(choice, Qt::MatchStartsWith); index >= 0)
                    box->setCurrentIndex(index);
        return true;
    });
    ui.willPress("Convert");
    ui.trigger(Act::Convert);
}

DdsFilePtr ddsAt(const Path& path) {
    return openDds(memorySource(readAt(locate(path))->readAll()));
}

/// Half of it has no alpha, which its pixels alone would not show to be a mask.
Image hull(Rgba colour) {
    Image image({64, 64}, {colour.r, colour.g, colour.b, 0});
    image.paste(Image({64, 32}, colour), {0, 0});
    return image;
}

} // namespace

TEST_CASE("loose pictures and members are converted as one step, which survives a crash", "[convert]") {
    TempFolder disk;
    const Path picture = writePicture(disk / "a.tga", noiseImage({32, 32}, 1));
    writePicture(disk / "in/b.dds", noiseImage({32, 32}, 2), {{"dds-format", "dxt3"}});
    std::filesystem::copy(picture, disk / "in/c.tga");
    writeMeg(disk / "in/m.meg", {{"A.TGA", openFile(picture)}});
    const auto before = snapshot(disk / "in");
    auto ui = std::make_unique<Driver>();
    ui->open(disk / "in");
    ui->select("m.meg");
    ui->selectAll({"b.dds", "c.tga", "A.TGA"});
    convertWith(*ui, {"Half"}, true);
    CHECK(mentions(ui->lastDialogText, "Changes 3 of 3"));
    CHECK(ui->context().selection.history().steps().size() == 1);
    ui->trigger(Act::Undo);
    CHECK(!ui->context().documents.isAnyModified());
    ui->trigger(Act::Redo);
    CHECK(snapshot(disk / "in") == before);
    crashAndRestore(ui);
    ui->trigger(Act::SaveAll);
    CHECK(!isFile(disk / "in/c.tga"));
    for (const char* name : {"b.dds", "c.dds", "m.meg/A.DDS"}) {
        const DdsFilePtr made = ddsAt(disk / "in" / name);
        CHECK(made->size() == Size{16, 16});
        CHECK(made->levelCount() == 5);
        CHECK(made->blockFormat() == (*name == 'b' ? BlockFormat::Bc2 : BlockFormat::Bc3));
    }
}

TEST_CASE("sprites are resized", "[convert]") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("A.TGA");
    convertWith(ui, {"Scaled to fit 24"});
    CHECK(ui.archive().named("A.TGA")->size == Size{24, 24});
    CHECK(ui.archive().named("B.TGA")->size == Size{10, 10});
}

TEST_CASE("in the game's view, the mod's own members are converted, and its parent's files are not", "[convert]") {
    ModDriver ui;
    const Path meg = ui.submod / "Data/Patch.meg";
    const ByteSourcePtr texture = openFile(writePicture(ui.folder / "a.dds", noiseImage({16, 16}, 1)));
    writeMeg(meg, {{"DATA/ART/TEXTURES/ONE.DDS", texture}, {"DATA/ART/TEXTURES/TWO.DDS", texture}});
    const auto others = ui.others();
    ui.openMod(ui.submod);
    if (!ui.node("ONE.DDS"))
        ui.trigger(Act::MergedView);
    ui.selectAll({"ONE.DDS", "TWO.DDS", "Gunship.dds"});
    convertWith(ui, {"DXT5"});
    CHECK(mentions(ui.lastDialogText, "supplies (1 more)"));
    ui.trigger(Act::SaveAll);
    for (const char* name : {"DATA/ART/TEXTURES/ONE.DDS", "DATA/ART/TEXTURES/TWO.DDS"})
        CHECK(ddsAt(meg / name)->blockFormat() == BlockFormat::Bc3);
    ui.lookAtDisk();
    CHECK(ui.node("TWO.DDS")->content()->picture()->readAll().size() == Size{16, 16});
    CHECK(ui.others() == others);
}

TEST_CASE("the shader says that alpha is a mask, and an opaque picture keeps it", "[convert]") {
    ModDriver ui;
    const Path file = ui.game / "Mods/Frontier/Data/Art/Textures/Gunship.dds";
    writePicture(file, hull({255, 0, 0, 255}), {{"dds-format", "dxt3"}});
    ui.open(ui.game / "Mods/Frontier");
    ui.select("Gunship.dds");
    CHECK(ui.view().look().ignoresAlpha);
    CHECK(mentions(ui.visibleText(), "team colour"));
    ui.willPick(writePng(ui.folder / "new.png", Image({64, 64}, {0, 255, 0, 255})));
    ui.willPress("Import");
    ui.trigger(Act::Replace);
    ui.trigger(Act::SaveAll);
    CHECK(ddsAt(file)->readAll() == hull({0, 255, 0, 255}));
    CHECK(ddsAt(file)->blockFormat() == BlockFormat::Bc2);
}

TEST_CASE("the paint program gets the colour or the mask by itself, and the other stays", "[convert]") {
    ModDriver ui;
    const Path file = ui.game / "Mods/Frontier/Data/Art/Textures/Gunship.dds";
    writePicture(file, hull({255, 0, 0, 255}), {{"dds-format", "dxt3"}});
    const Path editor = ui.folder / "editor", seen = ui.folder / "seen.png", painted = ui.folder / "painted.png";
    writeFile(editor,
              asBytes(fmt::format("#!/bin/sh\ncp \"$1\" '{}'\ncp '{}' \"$1\"\n", toUtf8(seen), toUtf8(painted))));
    std::filesystem::permissions(editor, std::filesystem::perms::owner_all);
    settings::set(settings::editor, fromPath(editor));
    ui.open(ui.game / "Mods/Frontier");
    const auto paint = [&](Act act, Rgba colour) {
        writePng(painted, Image({64, 64}, colour));
        ui.select("Gunship.dds");
        ui.trigger(act);
        waitUntil([&] {
            ui.lookAtDisk();
            return ui.context().documents.isAnyModified();
        });
        ui.trigger(Act::SaveAll);
        CHECK(ddsAt(file)->blockFormat() == BlockFormat::Bc2);
        CHECK(ddsAt(file)->levelCount() == 7);
        return openImage(openFile(seen))->readAll();
    };
    CHECK(paint(Act::EditExternally, {0, 0, 255, 255}) == Image({64, 64}, {255, 0, 0, 255}));
    CHECK(ddsAt(file)->readAll() == hull({0, 0, 255, 255}));
    const Image mask = paint(Act::EditAlpha, {51, 51, 51, 255});
    CHECK((mask.at(0, 0) == rgba(255, 255, 255) && mask.at(0, 63) == rgba(0, 0, 0)));
    CHECK(ddsAt(file)->readAll() == Image({64, 64}, {0, 0, 255, 51}));
}

TEST_CASE("the overview leads to the textures that could be slimmed", "[convert]") {
    ModDriver ui;
    const Path mod = ui.game / "Mods/Frontier", textures = mod / "Data/Art/Textures";
    writePicture(textures / "Spare_A.dds", noiseImage({32, 32}, 1), {{"dds-format", "dxt1"}, {"no-mips", "yes"}});
    std::filesystem::copy(textures / "Spare_A.dds", textures / "Spare_B.dds");
    writePicture(textures / "Spare_C.tga", noiseImage({32, 32}, 2));
    const auto [button, isFlat, isCopy] = GENERATE(table<const char*, bool, bool>({{"Uncompressed", true, false},
                                                                                   {"Without mips", false, true},
                                                                                   {"Identical", false, true},
                                                                                   {"Named by nothing", true, true}}));
    ui.open(mod);
    CHECK(mentions(ui.visibleText(), "may still be in use"));
    const int count = ui.widget<QLabel>(button).text().section(' ', 0, 0).toInt();
    ui.click(button);
    CHECK(std::ssize(ui.gallery().nodes()) == count);
    CHECK(mentions(ui.galleryNames(), "Spare_C.tga") == isFlat);
    CHECK(mentions(ui.galleryNames(), "Spare_A.dds Spare_B.dds") == isCopy);
    CHECK(!mentions(ui.galleryNames(), "Gunship.dds"));
    ui.filter("Spare_");
    ui.selectAll({"Spare_A.dds", "Spare_B.dds"});
    CHECK(mentions(ui.visibleText(), byteCountText(std::uint64_t{2} * (128 + 512))));
}
