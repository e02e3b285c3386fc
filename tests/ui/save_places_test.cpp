#include "core/io/system/paths.h"
#include "tests/core/game_support.h"
#include "tests/ui/mod_driver.h"

#include <QAction>
#include <QComboBox>
#include <QLineEdit>
#include <QListWidget>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

std::size_t spritesIn(const Path& atlas) {
    return openStored(locate(atlas)).archive->entries().size();
}

void removeSubmodTextures(const ModDriver& ui) {
    std::filesystem::remove_all(ui.submod / "Data/Art");
}

/// A game with the atlas G as loose files and M in a MEG, below a parent with P and an empty submod.
struct GameWithAtlases : TestInstall {
    GameWithAtlases() {
        putAtlas(foc, {"a", "b"}, 1, "G");
        putAtlas(base, {"a", "b"}, 2, "P");
        const auto files = sourcesOf(*packed(".mtd", twoPictures()));
        writeMeg(root / (foc + "Data/Config.meg"),
                 {{"Data/Art/Textures/M.mtd", files.at("")}, {"Data/Art/Textures/M.tga", files.at(".tga")}});
        putList(foc + "Data/MegaFiles.xml", {"Data\\Config.meg"});
    }

    std::map<std::string, Bytes> outsideSubmod() const {
        auto files = snapshot(root.path());
        std::erase_if(files, [&](const auto& file) { return file.first.starts_with(sub); });
        return files;
    }

    const Path submod = root / "corruption/Mods/Sub";
    const Path gameAtlas = root / "corruption/Data/Art/Textures/G.mtd";
};

void deleteSpriteA(Driver& ui) {
    ui.context().selection.set(ui.context().selection.current()->children.front());
    ui.trigger(Act::Delete);
}

} // namespace

TEST_CASE("edits of what the game or a parent supplies come back with their mod, and are saved into it") {
    const GameWithAtlases game;
    const auto before = game.outsideSubmod();
    const QString atlas = GENERATE("G.mtd", "M.MTD", "P.mtd");
    auto ui = std::make_unique<Driver>();
    ui->openMod(game.submod);
    ui->select(atlas);
    deleteSpriteA(*ui);

    // The second crash shows that the new draft names the mod too.
    crashAndRestore(ui);
    crashAndRestore(ui);
    REQUIRE(ui->context().tree.root().children.size() == 1);
    CHECK(ui->context().selection.current() == ui->node("Sub", atlas));
    CHECK(ui->context().selection.current()->parent->label.toLower() == "textures");
    ui->trigger(Act::Save);
    CHECK((game.outsideSubmod() == before));
    CHECK(isInside(ui->document().location().file, game.submod));
    CHECK(spritesIn(ui->document().location().file) == 1);
}

TEST_CASE("a parent and a game that were chosen by hand are protected after a crash, without the settings") {
    const GameWithAtlases game;
    const Path apart = game.root / "apart";
    game.put("apart/Data/XML/a.xml", "<a/>");
    settings::set(settings::modChoices,
                  QVariantMap{{fromPath(apart),
                               QVariantMap{{"game", fromPath(game.root / "corruption")},
                                           {"parents", QStringList{fromPath(game.root / "corruption/Mods/Base")}}}}});
    auto ui = std::make_unique<Driver>();
    ui->openMod(apart);
    ui->select("P.mtd");
    deleteSpriteA(*ui);
    crashAndRestore(ui);
    CHECK(ui->node("apart", "G.mtd"));
    ui->trigger(Act::Save);
    CHECK(spritesIn(apart / "Data/Art/Textures/P.mtd") == 1);
    CHECK(spritesIn(game.root / (game.base + "Data/Art/Textures/P.mtd")) == 2);
}

TEST_CASE("a save into a game's own files asks once, and offers a mod") {
    const GameWithAtlases game;
    const auto before = game.outsideSubmod();
    Driver ui;
    ui.open(GENERATE(false, true) ? game.gameAtlas : game.root / "corruption/Data/Config.meg/Data/Art/Textures/M.mtd");
    deleteSpriteA(ui);
    const Location original = ui.context().selection.archive().location();

    ui.willPress("Cancel");
    ui.trigger(Act::Save);
    CHECK(mentions(ui.lastDialogText, "among the game's own files"));
    CHECK((game.outsideSubmod() == before));
    SECTION("into a mod") {
        ui.willPressEnter();
        ui.willPick(game.submod);
        ui.trigger(Act::Save);
        CHECK((game.outsideSubmod() == before));
        CHECK(spritesIn(ui.document().location().file) == 1);
        CHECK(isInside(ui.document().location().file, game.submod));
        CHECK_FALSE(ui.window.isWindowModified());
    }
    SECTION("into the game") {
        ui.willPress("Change the Game");
        ui.trigger(Act::Save);
        CHECK(openStored(original).archive->entries().size() == 1);
        ui.trigger(Act::Undo);
        ui.trigger(Act::Save);
        CHECK(openStored(original).archive->entries().size() == 2);
    }
}

TEST_CASE("the game, opened as a mod, is never written to, and its edits can go into a new mod") {
    const GameWithAtlases game;
    const auto before = snapshot(game.root.path());
    Driver ui;
    ui.openMod(game.root / "corruption");
    ui.select("G.mtd");
    deleteSpriteA(ui);
    makeFolders(ui.folder / "new");
    ui.willPress("Save into a Mod…");
    ui.willPick(ui.folder / "new");
    ui.trigger(Act::Save);
    CHECK((snapshot(game.root.path()) == before));
    CHECK(spritesIn(ui.folder / "new/Data/Art/Textures/G.mtd") == 1);
}

TEST_CASE("a restored draft that names no mod asks before it is saved into what may be a parent") {
    const GameWithAtlases game;
    const auto before = game.outsideSubmod();
    const StoredArchive parents = openStored({game.root / (game.base + "Data/Art/Textures/P.mtd")});
    Progress progress;
    const ArchivePtr edited = parents.archive->without({parents.archive->entries().front()->id}, progress);
    auto ui = std::make_unique<Driver>();
    Document& document = ui->context().opener.add(
        {std::make_shared<OpenFile>(FileState{edited}, OnDisk{parents}), EditedFor{.isUnknown = true}});
    Q_EMIT document.contentChanged();
    crashAndRestore(ui);
    if (GENERATE(false, true)) {
        ui->openMod(game.root / game.base);
        ui->select("Base", "P.mtd");
    }
    ui->willPressEnter();
    ui->willPick(game.submod);
    ui->trigger(Act::Save);
    CHECK(mentions(ui->lastDialogText, "did not note the mod"));
    CHECK((game.outsideSubmod() == before));
    CHECK(spritesIn(game.submod / "Data/Art/Textures/P.mtd") == 1);
}

TEST_CASE("a restored draft that names no mod asks about each mod that holds one of its files") {
    const GameWithAtlases game;
    const Path parents = game.root / (game.base + "Data/Art/Textures");
    const Path own = game.submod / "Data/Art/Textures/P.mtd";
    writeFile(own, readFile(parents / "P.mtd"));
    const auto before = game.outsideSubmod();
    const StoredArchive split = openStored({own}, Location{parents / "P.tga"});
    Progress progress;
    const ArchivePtr edited =
        split.archive->withImports({importOfImage("new.png", noiseImage({3, 3}, 1))}, {}, progress);
    Driver ui;
    ui.context().opener.add(
        {std::make_shared<OpenFile>(FileState{edited}, OnDisk{split}), EditedFor{.isUnknown = true}});
    ui.willPress("Save Here");
    ui.willPress("Save into a Mod…");
    ui.willPick(game.submod);
    ui.trigger(Act::SaveAll);
    CHECK((game.outsideSubmod() == before));
    CHECK(pixelsOf(*openStored({own}).archive, "NEW.TGA") == noiseImage({3, 3}, 1));
}

TEST_CASE("a first save into a mod keeps an atlas that has appeared there, and tells of a parent's newer one") {
    const GameWithAtlases game;
    Driver ui;
    ui.openMod(game.submod);
    ui.select("P.mtd");
    deleteSpriteA(ui);
    game.putAtlas(game.sub, {"x", "y", "z"}, 3, "P");
    game.putAtlas(game.base, {"a", "b", "c"}, 4, "P");
    ui.willPress("Overwrite");
    ui.trigger(Act::Save);
    CHECK(spritesIn(game.submod / "Data/Art/Textures/P.mtd") == 1);
    CHECK(pixelsOf(*openStored({game.submod / "Data/Art/Textures/P (other version).mtd"}).archive, "Z.TGA").width() >
          0);
    CHECK(mentions(ui.visibleText(), "lacks those changes"));
}

TEST_CASE("an export is refused in a mod's game, and asks in a game outside a mod") {
    const GameWithAtlases game;
    const auto before = game.outsideSubmod();
    Driver ui;
    const bool isInMod = GENERATE(true, false);
    isInMod ? ui.openMod(game.submod) : ui.open(game.gameAtlas);
    ui.select("G.mtd");
    ui.willPress("Export…");
    ui.willPick(game.gameAtlas.parent_path());
    ui.willPress(isInMod ? "OK" : "Cancel");
    ui.trigger(Act::ExportAll);
    CHECK(mentions(ui.lastDialogText, isInMod ? "never written to" : "game's own files"));
    CHECK((game.outsideSubmod() == before));
}

TEST_CASE("Build takes the edits of the row that it starts from, inside a MEG too") {
    const GameWithAtlases game;
    Driver ui;
    ui.openMod(game.submod);
    ui.openMod(game.root / game.base);
    for (const char* atlas : {"P.mtd", "M.MTD"}) {
        ui.select("Sub", atlas);
        deleteSpriteA(ui);
    }
    const auto [top, atlas, count] = GENERATE(
        table<QString, QString, std::size_t>({{"Sub", "P.mtd", 1}, {"Sub", "M.MTD", 1}, {"Base", "P.mtd", 2}}));
    ui.select(top, atlas);
    Path target;
    ui.answer([&](QDialog& dialog) {
        target = ui::toPath(dialog.findChildren<QLineEdit*>().at(1)->text());
        dialog.accept();
        return true;
    });
    ui.trigger(Act::Build);
    CHECK(spritesIn(target) == count);
}

TEST_CASE("a parent's atlas is one document for the parent, and another for its submod") {
    ModDriver ui;
    removeSubmodTextures(ui);
    const Path parents = ui.game / "Mods/Frontier/Data/Art/Textures/MT_CommandBar.mtd";
    const auto before = ui.others();
    const bool opensParentFirst = GENERATE(true, false);
    const auto openParent = [&] {
        ui.openMod(ui.game / "Mods/Frontier");
        ui.select("Frontier", "MT_CommandBar.mtd");
    };
    if (opensParentFirst)
        openParent();
    ui.openMod(ui.submod);
    ui.dropOnProblem("i_button_gunship", writePng(ui.folder / "any.png", noiseImage({8, 8}, 1)));
    CHECK(ui.context().selection.current()->top().label == "Frontier_Plus");
    if (!opensParentFirst)
        openParent();
    CHECK(ui.node("Frontier", "I_BUTTON_SCOUT.TGA"));
    CHECK_FALSE(ui.node("Frontier", "I_BUTTON_GUNSHIP.TGA"));
    ui.open(parents);
    CHECK(ui.context().selection.current()->top().label == "Frontier");

    ui.trigger(Act::SaveAll);
    CHECK((ui.others() == before));
    CHECK(spritesIn(ui.textures / "MT_CommandBar.mtd") == spritesIn(parents) + 1);
}

TEST_CASE("the first save into a submod keeps the row, the selection and the history") {
    const GameWithAtlases game;
    const QString atlas = GENERATE("M.MTD", "P.mtd");
    Driver ui;
    ui.openMod(game.submod);
    ui.select(atlas);
    const NodePtr row = ui.context().selection.current();
    deleteSpriteA(ui);
    const NodePtr sprite = ui.context().selection.current();
    ui.trigger(Act::Save);
    ui.lookAtDisk();
    ui.lookAtDisk();

    int rows = 0;
    ui.context().tree.root().forEach([&](const Node& node) { rows += node.label == atlas ? 1 : 0; });
    CHECK(rows == 1);
    CHECK(row->origin()->isOwn);
    CHECK(ui.context().selection.current() == sprite);
    CHECK(ui.panel<QListWidget>("History").count() == 2);
    ui.trigger(Act::Undo);
    ui.trigger(Act::Save);
    CHECK(spritesIn(row->location().file) == 2);
}

TEST_CASE("Save As and Build refuse the game and the parents of a mod") {
    const GameWithAtlases game;
    const auto before = game.outsideSubmod();
    Driver ui;
    ui.openMod(game.submod);
    ui.select("G.mtd");
    deleteSpriteA(ui);
    const Path inParent = game.root / (game.base + "Data/new.mtd");
    ui.willPick(inParent);
    ui.willPress("Cancel");
    ui.trigger(Act::SaveAs);
    CHECK(mentions(ui.lastDialogText, "never written to"));

    ui.answer([&](QDialog& dialog) {
        dialog.findChildren<QLineEdit*>().at(1)->setText(fromPath(inParent));
        dialog.accept();
        return true;
    });
    ui.answer([&](QDialog&) { return mentions(ui.visibleText(), "never written to"); });
    ui.willPress("Cancel");
    ui.trigger(Act::Build);
    CHECK((game.outsideSubmod() == before));
}

TEST_CASE("a name that gets its suffix after the file dialog is asked about, for a save and for an export") {
    Driver ui;
    ui.open(writeSmallMeg(ui.folder));
    writeFile(ui.folder / "other.meg", asBytes("keep"));
    writeFile(ui.folder / "other.TXT", asBytes("keep"));
    ui.willPick(ui.folder / "other");
    ui.willPress("Cancel");
    ui.trigger(Act::SaveAs);
    CHECK(mentions(ui.lastDialogText, "other.meg exists already"));

    ui.select("A.TXT");
    ui.willPress("Export…");
    ui.willPick(ui.folder / "other");
    ui.willPress("Cancel");
    ui.trigger(Act::Export);
    CHECK(mentions(ui.lastDialogText, "other.TXT exists already"));
    for (const char* name : {"other.meg", "other.TXT"})
        CHECK(asText(readFile(ui.folder / name)) == "keep");

    ui.willPick(ui.folder / "other");
    ui.willPress("Overwrite");
    ui.trigger(Act::SaveAs);
    CHECK(spritesIn(ui.folder / "other.meg") == 4);
}

TEST_CASE("Build takes unsaved edits, and keeps a chosen target when the format changes") {
    Driver ui;
    writeSmallAtlas(ui.folder / "mod/a.mtd");
    ui.open(ui.folder / "mod");
    ui.select("a.mtd");
    deleteSpriteA(ui);
    const bool isFolder = GENERATE(false, true);
    ui.select(isFolder ? "mod" : "a.mtd");
    ui.answer([&](QDialog& dialog) {
        QLineEdit& target = *dialog.findChildren<QLineEdit*>().at(1);
        target.setText(fromPath(ui.folder / "chosen.mtd"));
        QComboBox& format = *dialog.findChild<QComboBox*>();
        format.setCurrentIndex(format.findText(isFolder ? "(.meg)" : "(.zbd)", Qt::MatchEndsWith));
        CHECK(target.text() == fromPath(ui.folder / (isFolder ? "chosen.meg" : "chosen.zbd")));
        dialog.accept();
        return true;
    });
    ui.trigger(Act::Build);
    CHECK(spritesIn(ui.folder / (isFolder ? "chosen.meg/a.mtd" : "chosen.zbd")) == 1);
    CHECK(spritesIn(ui.folder / "mod/a.mtd") == 2);
}
