#include "core/archive/atlas.h"
#include "core/game/bar/bar_scene.h"
#include "core/game/install/loaded_xml.h"
#include "core/tasks/check.h"
#include "core/tasks/compare.h"
#include "core/tasks/compare_folders.h"
#include "core/tasks/export.h"
#include "core/tasks/gather.h"
#include "core/tasks/import_plan.h"
#include "core/tasks/mod_duplicates.h"
#include "core/tasks/outside_change.h"
#include "core/tasks/pack.h"
#include "tests/core/catch.h"
#include "tests/core/folder_support.h"
#include "tests/core/game_support.h"

#include <iostream>

using namespace tessera;
using namespace tessera::test;

namespace {

using Work = std::function<void(Progress&)>;

struct CancelledTask {
    std::string name;
    /// Makes what the work needs, and is not cancelled.
    std::function<Work(TestInstall&)> prepare;
    /// Whether the files that it had finished may stay.
    bool writesOneByOne = false;
};

Path atlasOf(const TestInstall& game) {
    return game.root / (game.sub + "Data/Art/Textures/MT_CommandBar.mtd");
}

/// With a sprite added: to the submod's atlas, or to a copy of it in a MEG.
OpenFile editedAtlas(TestInstall& game, bool isMember) {
    const Path meg = game.root / "a.meg";
    const auto files = sourcesOf(*openStored({atlasOf(game)}).archive);
    writeMeg(meg, {{"A.MTD", files.at("")}, {"A.TGA", files.at(".tga")}});
    OpenFile file(openStored({isMember ? meg : atlasOf(game)}));
    const EntryId member = isMember ? file.state().archive->named("A.MTD")->id : wholeFile;
    if (isMember)
        file.addMember(member, openInside(file.state().archive, meg, member));
    const Edit add = [](const Archive& atlas, Progress& progress) {
        return atlas.withImports({importOfImage("new.png", noiseImage({5, 5}, 5))}, {}, progress);
    };
    file.push({}, edited(file.state(), file.disk(), member, add, game.progress));
    safeguard(file.disk(), game.progress);
    return file;
}

void addTasksOfOpenFiles(std::vector<CancelledTask>& tasks, bool isMember) {
    const auto add = [&](const std::string& name, bool changesOutside, auto work) {
        tasks.push_back({name + (isMember ? " in a MEG" : ""), [=](TestInstall& game) -> Work {
                             const auto file = std::make_shared<OpenFile>(editedAtlas(game, isMember));
                             const StoredArchive theirs = openStored(isMember ? Location{game.root / "a.meg", "A.MTD"}
                                                                              : Location{atlasOf(game)});
                             if (changesOutside)
                                 saveArchive(*theirs.archive->withImports(twoPictures(), {}, game.progress), theirs,
                                             theirs.location, {}, game.progress);
                             return [=, &game](Progress& progress) { work(game, *file, progress); };
                         }});
    };
    add("save", false, [](TestInstall&, const OpenFile& file, Progress& progress) {
        saveFile(file.state(), file.disk(), file.disk().file.location, {}, progress);
    });
    add("overwrite", true, [](TestInstall&, const OpenFile& file, Progress& progress) {
        saveFile(file.state(), file.disk(), file.disk().file.location,
                 {.answers = {{Question::Kind::Changed, Answer::KeepBoth}}}, progress);
    });
    add("merge", true, [](TestInstall&, const OpenFile& file, Progress& progress) {
        carriedOver(file.state(), file.disk(), progress).merged(progress);
    });
    add("draft", false, [](TestInstall& game, const OpenFile& file, Progress& progress) {
        writeDraft(game.root / "draft", file.state(), file.disk(), {}, progress);
    });
}

std::vector<CancelledTask> allTasks() {
    std::vector<CancelledTask> tasks;
    const auto add = [&](const std::string& name, auto work, bool writesOneByOne = false) {
        tasks.push_back(
            {name,
             [work](TestInstall& game) -> Work { return [work, &game](Progress& progress) { work(game, progress); }; },
             writesOneByOne});
    };
    addTasksOfOpenFiles(tasks, false);
    addTasksOfOpenFiles(tasks, true);
    for (const std::string suffix : {".mtd", ".meg", ".zbd", ".mtx", ".mega", ".dds"}) {
        const bool isOnePicture = suffix == ".mega" || suffix == ".dds";
        add("build " + suffix, [=](TestInstall& game, Progress& progress) {
            packArchive(game.root / (isOnePicture ? "square.png" : "art"), game.root / ("built" + suffix), {}, {},
                        progress);
        });
        if (suffix != ".mega")
            add("import into " + suffix, [=](TestInstall&, Progress& progress) {
                const ArchivePtr archive =
                    openArchive({sourcesOf(*packed(suffix, {twoPictures().front()})).at(""), "a" + suffix,
                                 [&](const std::string& role) {
                                     return sourcesOf(*packed(suffix, {twoPictures().front()}))[role];
                                 }});
                ImportPlan({archive}, {twoPictures().front()}, {}, progress).appliedTo(*archive, progress);
                archive->withImports({twoPictures().front()}, {}, progress);
            });
    }
    add("repack", [](TestInstall& game, Progress& progress) {
        const ArchivePtr atlas = openStored({atlasOf(game)}).archive;
        identicalSprites(*atlas->as<Atlas>()->repacked({}, progress), progress);
    });
    add(
        "export",
        [](TestInstall& game, Progress& progress) {
            exportToFolder(*openStored({atlasOf(game)}).archive, {}, game.root / "out", {}, progress);
        },
        true);
    add("export a ZIP", [](TestInstall& game, Progress& progress) {
        exportToZip(*openStored({atlasOf(game)}).archive, {}, game.root / "a.zip", {}, progress);
    });
    add("gather", [](TestInstall& game, Progress& progress) {
        PictureCollection().addFolder(game.root / game.sub, {}, progress);
    });
    add("check and repair",
        [](TestInstall& game, Progress& progress) { checkPath({game.root / game.sub}, {.fix = true}, progress); });
    add("compare", [](TestInstall& game, Progress& progress) {
        compareFolders(game.root / game.base, game.root / game.sub, progress);
    });
    add("draw the bar", [](TestInstall& game, Progress& progress) {
        const game::Install install(game::findChain(game.root / game.sub), progress);
        const game::CommandBar bar(install, game::findLoadedXml(install, progress).files);
        const game::Artwork artwork = game::artworkOf(install);
        game::stageBar(bar, artwork, {.screen = {640, 480}, .sprites = artwork.atlas->entries()}, progress)
            .picture->readAll(progress);
    });
    add("edit and save a folder", [](TestInstall& game, Progress& progress) {
        FolderState state(os::realPath(game.root / "art"));
        const ArchivePtr view = state.view({}, progress);
        const ArchivePtr result = view->renamed(view->named("a.png")->id, "z.png")
                                      ->withImports({importOfImage("b.png", Image({2, 2}))}, {}, progress);
        state.shown = state.stepFor(*view, *result, nullptr, progress);
        planFolderSave(state, {}, progress).writes.commit(progress);
    });
    return tasks;
}

} // namespace

TEST_CASE("each task that is cancelled at any one of its checks says so, and leaves the disk as it was") {
    int cancels = 0;
    for (const CancelledTask& task : allTasks()) {
        for (int checks = 0, isCancelled = 1; isCancelled != 0; ++checks) {
            INFO(task.name << ", after " << checks << " checks");
            TestInstall game;
            game.putAtlas(game.base, {"a", "lost"});
            game.putAtlas(game.sub, {"a", "b"}, 2);
            game.putIcons({"a.tga", "lost.tga"});
            writeFile(game.root / "art/a.png", pngOfSeed(1));
            writeFile(game.root / "art/b.png", pngOfSeed(2));
            writeFile(game.root / "square.png", encodeImage(*pictureOf(Image({128, 128})), Codec::Png));
            const Work work = task.prepare(game);
            const auto before = snapshot(game.root.path());
            Progress progress;
            progress.cancelAfter(checks);
            const std::string failure = failureOf([&] { work(progress); });
            isCancelled = progress.cancelled() ? 1 : 0;
            cancels += isCancelled;
            INFO(failure);
            REQUIRE((checks > 0 || isCancelled));
            REQUIRE((isCancelled ? failure.ends_with("cancelled") : failure.empty()));
            auto after = snapshot(game.root.path());
            if (task.writesOneByOne)
                std::erase_if(after,
                              [](const auto& file) { return file.first.starts_with("out/") && !file.second.empty(); });
            REQUIRE((!isCancelled || after == before));
        }
    }
    std::cout << "Tasks cancelled: " << cancels << std::endl;
}

TEST_CASE("a merge with an atlas that has lost its image fails, and does no more than that") {
    TestInstall game;
    game.putAtlas(game.sub, {"a"});
    const OpenFile file = editedAtlas(game, false);
    // Under Wine, a file that is removed while it is open keeps its name.
    std::filesystem::rename(game.root / (game.sub + "Data/Art/Textures/MT_CommandBar.tga"), game.root / "moved");
    const long owners = file.state().archive.use_count();
    CHECK(mentions(failureOf([&] { carriedOver(file.state(), file.disk(), game.progress); }), "was not found"));
    CHECK(file.state().archive.use_count() == owners);
}
