// Sends every kind of texture down every route of both programs. Each trait must survive, or its loss be named.
#include "core/image/texture/texture.h"
#include "core/store/mount.h"
#include "tests/core/texture_kinds.h"
#include "tests/ui/driver.h"
#include "ui/browser/browser_panel.h"
#include "ui/common/settings.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QLineEdit>
#include <QProcess>
#include <QPushButton>
#include <QRegularExpression>
#include <QTreeView>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

/// One texture on one route, in a folder that holds it as in/a.SUFFIX.
class Journey {
public:
    explicit Journey(const TextureKind& kind) : name("a" + kind.suffix), source("in/" + name) {
        writeFile(at(source), kind.file);
    }

    Path at(const std::string& path) const { return folder_ / path; }

    /// Returns what it printed as its result.
    QString run(const std::string& command) {
        QProcess cli;
        cli.setWorkingDirectory(fromPath(folder_.path()));
        cli.start(QCoreApplication::applicationDirPath() + "/tessera-cli", QString::fromStdString(command).split(' '));
        REQUIRE(cli.waitForFinished(120'000));
        said += cli.readAllStandardError().toStdString();
        INFO(command << ": " << said);
        REQUIRE(cli.exitCode() == 0);
        return cli.readAllStandardOutput();
    }

    Driver& window() {
        if (!window_)
            window_ = std::make_unique<Driver>();
        return *window_;
    }

    /// Agrees to the import sheet if one comes, and notes what the window says.
    void importBy(const std::function<void()>& act) {
        act();
        window().settle();
        if (QApplication::activeModalWidget()) {
            window().willPress("Import");
            window().settle();
            said += window().lastDialogText;
        }
        listen();
        window().trigger(Act::SaveAll);
        listen();
    }

    void listen() { said += window().visibleText(); }

    /// a.meg, with the texture in it, and flat.png, its first picture with a corner painted over.
    void prepareReturn() {
        writeMeg(at("a.meg"), {{name, openFile(at(source))}});
        Image flat = openImage(openFile(at(source)))->readAll();
        flat.paste(Image({4, 4}, flat.at(9, 9)), {0, 0});
        writePng(at("flat.png"), flat);
    }

    const std::string name;
    const std::string source;
    std::string said;

private:
    TempFolder folder_;
    std::unique_ptr<Driver> window_;
};

struct Route {
    std::string name;
    /// The command or the action that it covers.
    std::variant<std::string, Act> entrance;
    /// Returns where the texture has ended up.
    std::function<std::string(Journey&)> travel;
    /// Whether the user has asked for another encoding.
    bool changesEncoding = false;
};

std::vector<Route> commandLineRoutes() {
    std::vector<Route> routes;
    const auto add = [&](const std::string& commands, const std::string& result, bool changesEncoding = false) {
        const auto travel = [=](Journey& journey) {
            journey.prepareReturn();
            const auto filledIn = [&](const std::string& text) {
                return QString::fromStdString(text).replace("NAME", QString::fromStdString(journey.name));
            };
            for (const QString& command : filledIn(commands).split("; "))
                journey.run(command.toStdString());
            return filledIn(result).toStdString();
        };
        routes.push_back({commands, commands.substr(0, commands.find(' ')), travel, changesEncoding});
    };
    for (const std::string option : {"", " --opaque", " --bleed"}) {
        add("pack in/NAME -o b.dds" + option, "b.dds");
        add("pack in -o b.meg" + option, "b.meg/NAME");
    }
    for (const std::string option : {"", " --opaque", " --resize 32x32"})
        add("add a.meg in/NAME --as new-NAME" + option, "a.meg/new-NAME");
    add("pack a.meg -o b.meg", "b.meg/NAME");
    add("pack in/NAME -o b.dds --dds-format bc7 --dds-quality fast", "b.dds", true);
    add("add a.meg flat.png --as NAME", "a.meg/NAME");
    add("add in/NAME flat.png", "in/NAME");
    add("add in/NAME flat.png --keep-alpha", "in/NAME");
    add("convert in --half", "in/NAME");
    add("convert a.meg --mips", "a.meg/NAME");
    add("convert in/NAME --format dds --dds-format auto", "in/a.dds", true);
    add("rename a.meg NAME new-NAME", "a.meg/new-NAME");
    add("extract a.meg -o out; pack out -o b.meg", "b.meg/NAME");
    add("extract a.meg -o out --format png; pack out -o b.meg", "b.meg/NAME");
    add("extract a.meg -o out.zip; pack out.zip -o b.meg", "b.meg/NAME");
    add("pack in -o b.zip", "b.zip/NAME");
    add("pack in -o b.zip; add b.zip flat.png --as NAME", "b.zip/NAME");
    add("pack a.meg -o b.zip; extract b.zip -o out --format png; pack out -o c.zip", "c.zip/NAME");
    add("extract in/NAME -o b.dds", "b.dds");
    add("extract in/NAME -o b.tga", "b.tga");
    add("extract in -o out --dds-format dxt5 --dds-quality fast", "out/a.dds", true);
    add("pack flat.png -o b.mtd; add b.mtd in/NAME --as FLAT.TGA; repack b.mtd", "b.mtd");
    for (const Format* format : formats()) {
        // A set takes seconds to train, and has tests of its own for precision.
        if (!format->pack || format->holdsFiles() || format->suffix == ".ntc")
            continue;
        const bool canFit = std::ranges::count(format->packOptions, "fit", &Option::key) > 0;
        add("pack in/NAME -o c" + format->suffix + (canFit ? " --fit pad" : "") +
                (format->suffix == ".mtx" ? " --mtx-layout v2" : ""),
            "c" + format->suffix);
    }
    return routes;
}

std::string importInto(Journey& journey, const std::string& archive, Act act) {
    Driver& ui = journey.window();
    const bool isAtlas = suffixOf(archive) == ".mtd";
    saveNew(*packed(suffixOf(archive),
                    isAtlas ? Imports{importOfImage("a.png", Image({64, 64}))} : Imports{{"z.txt", textSource("z")}}),
            journey.at(archive));
    if (act == Act::Paste) {
        ui.open(journey.at(journey.source));
        // In the viewer, Copy would mean the face in view.
        ui.window.findChild<BrowserPanel*>()->findChild<QTreeView*>()->setFocus();
        ui.trigger(Act::Copy);
    }
    ui.open(journey.at(archive));
    if (act != Act::Paste)
        ui.willPick(journey.at(journey.source));
    journey.importBy([&] { ui.trigger(act); });
    return isAtlas ? archive : archive + "/" + journey.name;
}

std::string exportAsDds(Journey& journey, Act act, int compression) {
    Driver& ui = journey.window();
    ui.open(journey.at(act == Act::Export ? journey.source : "in"));
    ui.answer([=](QDialog& dialog) {
        for (QComboBox* box : dialog.findChildren<QComboBox*>()) {
            if (box->findText("DDS") >= 0)
                box->setCurrentText("DDS");
            if (box->findText("DXT5", Qt::MatchStartsWith) >= 0)
                box->setCurrentIndex(compression);
        }
        dialog.accept();
        return true;
    });
    std::filesystem::create_directory(journey.at("out"));
    ui.willPick(journey.at(act == Act::Export ? "out/b.dds" : "out"));
    ui.trigger(act);
    journey.listen();
    return "out/" + snapshot(journey.at("out")).begin()->first;
}

std::string editExternally(Journey& journey, Act act) {
    journey.prepareReturn();
    const Path editor = journey.at("editor");
    // As a paint program does, it writes one flat picture, whatever it was given.
    writeFile(editor, asBytes(fmt::format("#!/bin/sh\n'{}/tessera-cli' pack -fq '{}' -o \"$1\"\n",
                                          QCoreApplication::applicationDirPath().toStdString(),
                                          toUtf8(journey.at("flat.png")))));
    std::filesystem::permissions(editor, std::filesystem::perms::owner_all);
    settings::set(settings::editor, fromPath(editor));
    Driver& ui = journey.window();
    ui.open(journey.at("a.meg"));
    ui.select(QString::fromStdString(upperAscii(journey.name)));
    journey.importBy([&] {
        ui.trigger(act);
        waitUntil([&] {
            ui.lookAtDisk();
            return ui.editCount() == 1;
        });
    });
    return "a.meg/" + journey.name;
}

std::vector<Route> windowRoutes() {
    std::vector<Route> routes;
    for (const auto& [words, act] :
         {std::pair{"import", Act::Import}, {"import with options", Act::ImportWithOptions}, {"paste", Act::Paste}})
        for (const std::string archive : {"b.meg", "b.zip", "b.mtd"})
            routes.push_back({fmt::format("{} into {}", words, archive), act,
                              [archive, how = act](Journey& journey) { return importInto(journey, archive, how); }});
    routes.push_back({"replace with a flat picture", Act::Replace, [](Journey& journey) {
                          journey.prepareReturn();
                          journey.window().open(journey.at(journey.source));
                          journey.window().willPick(journey.at("flat.png"));
                          journey.importBy([&] { journey.window().trigger(Act::Replace); });
                          return journey.source;
                      }});
    for (const Act act : {Act::EditExternally, Act::EditAlpha})
        routes.push_back({"edit externally", act, [act](Journey& journey) { return editExternally(journey, act); }});
    routes.push_back({"convert to half the size", Act::Convert, [](Journey& journey) {
                          journey.window().open(journey.at("in"));
                          journey.window().answer([](QDialog& dialog) {
                              for (QComboBox* box : dialog.findChildren<QComboBox*>())
                                  box->setCurrentText("Half");
                              return true;
                          });
                          journey.window().willPress("Convert");
                          journey.importBy([&] { journey.window().trigger(Act::Convert); });
                          journey.said += journey.window().lastDialogText;
                          return journey.source;
                      }});
    routes.push_back(
        {"export plainly", Act::Export, [](Journey& journey) { return exportAsDds(journey, Act::Export, 0); }, true});
    routes.push_back({"export all, compressed", Act::ExportAll,
                      [](Journey& journey) { return exportAsDds(journey, Act::ExportAll, 5); }, true});
    routes.push_back({"save as another format", Act::SaveAs, [](Journey& journey) {
                          journey.window().open(journey.at(journey.source));
                          journey.window().willPick(journey.at("b.tga"));
                          journey.window().trigger(Act::SaveAs);
                          journey.listen();
                          return "b.tga";
                      }});
    routes.push_back({"build", Act::Build, [](Journey& journey) {
                          journey.window().open(journey.at("in"));
                          journey.window().answer(
                              [&journey](QDialog&) { return mentions(journey.window().visibleText(), " in:"); });
                          journey.window().answer([&journey](QDialog& dialog) {
                              dialog.findChildren<QLineEdit*>().at(1)->setText(fromPath(journey.at("in.mtd")));
                              return true;
                          });
                          journey.window().willPress("Build");
                          journey.window().trigger(Act::Build);
                          journey.listen();
                          return "in.mtd";
                      }});
    return routes;
}

void checkTraits(const Texture& before, const Texture& after, const Route& route, const std::string& said) {
    INFO("it said: " << said);
    const auto isNamed = [&](std::initializer_list<std::string> words) {
        return std::ranges::any_of(words, [&](const std::string& word) { return mentions(said, word); });
    };
    const TileSource& old = *before.first();
    const TileSource& now = *after.first();
    CHECK((after.surfaces.size() == before.surfaces.size() || isNamed({"faces", "slices"})));
    CHECK((now.levelCount() >= std::min(old.levelCount(), now.size().fullLevelCount()) || isNamed({"mip"})));
    CHECK((now.precision() >= old.precision() || isNamed({"clips", "bits a channel", "the old file is"})));
    if (!before.dds() || !after.dds())
        return;
    const std::string encoding = before.dds()->header().layout.name();
    CHECK((after.dds()->header().layout.name() == encoding || route.changesEncoding || isNamed({encoding})));
    CHECK((now.isSrgb() == old.isSrgb() || isNamed({"sRGB"})));
    if (after.surfaces.size() == before.surfaces.size())
        CHECK((after.faces == before.faces && after.isVolume == before.isVolume));
}

void travelAll(const std::vector<Route>& routes) {
    for (const TextureKind& kind : textureKinds()) {
        for (const Route& route : routes) {
            INFO(kind.name << ", by: " << route.name);
            Journey journey(kind);
            const Location end = locate(journey.at(route.travel(journey)));
            const TileSourcePtr result = codecOfSuffix(end.fileName())
                                             ? openImage(readAt(end))
                                             : openStored(end).archive->entries().at(0)->picture();
            checkTraits(Texture(openImage(memorySource(kind.file))), Texture(result), route, journey.said);
        }
    }
}

} // namespace

TEST_CASE("each trait of a texture survives each route of the command line, or is reported", "[routes]") {
    travelAll(commandLineRoutes());
}

TEST_CASE("each trait of a texture survives each route of the window, or is reported", "[routes]") {
    travelAll(windowRoutes());
}

TEST_CASE("every command and every action of File and Edit is a route, or is known to convert no texture", "[routes]") {
    std::set<std::variant<std::string, Act>> known{
        "info",         "list",           "remove",          "repack",        "check",         "diff",
        "merge",        "which",          "preview",         "render",        "uses",          "git-setup",
        "git-resolve",  Act::NewAtlas,    Act::Open,         Act::OpenFolder, Act::OpenMod,    Act::LastSession,
        Act::Reload,    Act::LocateImage, Act::Save,         Act::SaveAll,    Act::SaveLoose,  Act::Close,
        Act::Quit,      Act::Undo,        Act::Redo,         Act::Copy,       Act::SelectAll,  Act::Filter,
        Act::GoToEntry, Act::Rename,      Act::Delete,       Act::MoveUp,     Act::MoveDown,   Act::CopyValue,
        Act::CopyName,  Act::CopyPath,    Act::ShowInFolder, Act::NewSubmod,  Act::CopyIntoMod};
    for (const auto& routes : {commandLineRoutes(), windowRoutes()})
        for (const Route& route : routes)
            known.insert(route.entrance);
    for (int act = 0; act < static_cast<int>(Act::Preferences); ++act)
        CHECK(known.contains(static_cast<Act>(act)));
    const QRegularExpression command("^  ([a-z][a-z-]+)  ", QRegularExpression::MultilineOption);
    int count = 0;
    for (const auto& match : command.globalMatch(Journey(textureKinds().front()).run("--help"))) {
        INFO(match.captured(1).toStdString());
        CHECK(known.contains(match.captured(1).toStdString()));
        ++count;
    }
    CHECK(count >= 15);
}

TEST_CASE("a picture replaces the face in view, and Compare shows the face that differs") {
    Driver ui;
    const Bytes cube = randomDdsBytes(byDxgi(28), {8, 8}, 4, Shape::Cube);
    const bool isMember = GENERATE(false, true);
    const std::string file = isMember ? "a.meg" : "a.dds";
    for (const std::string& path : {file, "old/" + file}) {
        writeFile(ui.folder / path, cube);
        if (isMember) {
            std::filesystem::remove(ui.folder / path);
            writeMeg(ui.folder / path, {{"A.DDS", memorySource(cube)}});
        }
    }
    ui.open(ui.folder / file);
    ui.select(isMember ? "A.DDS" : "a.dds");
    auto& views = ui.widget<QComboBox>("View");
    Q_EMIT views.activated(views.findText("-Y", Qt::MatchContains));
    ui.settle();
    const Image face = noiseImage({8, 8}, 3);
    ui.willPick(writePng(ui.folder / "any.png", face));
    ui.trigger(Act::Replace);
    CHECK(ui.window.viewer().shownPicture()->readAll() == face);
    ui.trigger(Act::Save);
    const ImageFilePtr saved = openImage(readAt(locate(ui.folder / (isMember ? "a.meg/A.DDS" : "a.dds"))));
    for (int i = 0; i < 6; ++i)
        CHECK(saved->surface(i)->readAll() == (i == 3 ? face : openImage(memorySource(cube))->surface(i)->readAll()));

    ui.willPick(ui.folder / ("old/" + file));
    ui.trigger(Act::CompareFile);
    CHECK(mentions(ui.visibleText(), "Here, -Y"));
}
