#include "core/io/streams/file_source.h"
#include "core/tasks/export.h"
#include "core/tasks/pack.h"
#include "tests/core/catch.h"
#include "tests/core/folder_support.h"
#include "tests/core/game_support.h"

using namespace tessera;
using namespace tessera::test;

namespace {

std::vector<Question> questionsOf(const std::function<void()>& work) {
    try {
        work();
    } catch (const Error& error) {
        return error.questions;
    }
    return {};
}

} // namespace

TEST_CASE_METHOD(TestInstall, "every kind of write asks about the game and a parent, though the caller named no mod") {
    putAtlas(sub, {"a"});
    const StoredArchive own = openStored({root / (sub + "Data/Art/Textures/MT_CommandBar.mtd")});
    const bool isGame = GENERATE(true, false);
    const Path folder = os::realPath(root / ((isGame ? foc : base) + "Data"));
    Intent intent;
    const auto exporting = [&] {
        ExportOptions options{.intent = intent};
        options.intent.sources = filesOf(own.parts);
        return options;
    };
    const std::vector<std::function<void()>> writes{
        [&] { saveArchive(*own.archive, own, {folder / "saved.mtd"}, intent, progress); },
        [&] { packArchive(own.location.file, folder / "built.zbd", {}, intent, progress); },
        [&] { exportToFolder(*own.archive, {}, folder / "new", exporting(), progress); },
        [&] { exportToZip(*own.archive, {}, folder / "a.zip", exporting(), progress); },
        [&] { exportToFile(own.archive->named("A"), folder / "a.png", exporting(), progress); },
        [&] {
            FolderState state(os::realPath(root / sub));
            const ArchivePtr view = state.view({}, progress);
            state.shown = state.stepFor(*view, *view->withImports(twoPictures(), {}, progress), nullptr, progress);
            Intent elsewhere = intent;
            elsewhere.target = {folder / "copy"};
            planFolderSave(state, elsewhere, progress).writes.commit(progress);
        }};
    for (const std::function<void()>& write : writes) {
        INFO("write " << &write - writes.data());
        const auto before = snapshot(root.path());
        intent = {};
        const std::vector<Question> questions = questionsOf(write);
        REQUIRE(questions.size() == 1);
        CHECK(questions.front().kind == (isGame ? Question::Kind::InGame : Question::Kind::InParent));
        intent.answers.give(questions, Answer::Yes);
        intent.mod = install()->layers();
        CHECK(mentions(failureOf(write), "never written to"));
        CHECK((snapshot(root.path()) == before));
        intent.mod = nullptr;
        write();
        CHECK(snapshot(root.path()).size() > before.size());
    }
}

TEST_CASE_METHOD(TestInstall, "a mod that gains the other half of its atlas during an edit is asked, and keeps it") {
    putAtlas(base, {"a", "b"});
    const std::string stem = "Data/Art/Textures/MT_CommandBar";
    const bool hasDirectory = GENERATE(true, false);
    const std::string half = stem + (hasDirectory ? ".mtd" : ".tga");
    const std::string gained = hasDirectory ? ".tga" : ".mtd";
    writeFile(root / (sub + half), readFile(root / (base + half)));
    const StoredArchive split = install()->atlases().front().open();
    const ArchivePtr edited = split.archive->without({split.archive->named("A")->id}, progress);
    Intent intent{.mod = install()->layers()};
    put(sub + stem + gained, "theirs");
    const auto save = [&] { planSave(edited, split, intent, progress).commit(progress); };
    const std::vector<Question> questions = questionsOf(save);
    REQUIRE(questions.size() == 1);
    CHECK(questions.front().file.ends_with(gained));
    intent.answers.give(questions, Answer::KeepBoth);
    save();
    CHECK(asText(readFile(root / (sub + stem + " (other version)" + gained))) == "theirs");
    CHECK(pixelsOf(*openStored({root / (sub + stem + ".mtd")}).archive, "B") == noiseImage({4, 4}, 1));
}

TEST_CASE("a file that appears between the plan and its commit is not overwritten") {
    const TempFolder folder;
    Progress progress;
    WritePlan plan = planSave(packed(".mtd", twoPictures()), {}, {.target = Location{folder / "a.mtd"}}, progress);
    CHECK(snapshot(folder.path()).empty());
    writeFile(folder / "a.tga", asBytes("theirs"));
    CHECK(questionsOf([&] { plan.commit(progress); }).at(0).kind == Question::Kind::Exists);
    CHECK(snapshot(folder.path()).size() == 1);
}

TEST_CASE("an atlas's image that was repainted with its size and date unchanged is not reverted by a save") {
    const TempFolder folder;
    Progress progress;
    saveNew(*packed(".mtd", twoPictures()), folder / "a.mtd");
    const StoredArchive stored = openStored({folder / "a.mtd"});
    stored.keepCopies();
    const ArchivePtr edited =
        stored.archive->withImports({importOfImage("a.png", noiseImage({8, 8}, 3))}, {}, progress);
    Bytes image = readFile(folder / "a.tga");
    const bool isRepainted = GENERATE(true, false);
    image[100] ^= isRepainted ? 1 : 0;
    repaintUnnoticed(folder / "a.tga", image);
    CHECK(questionsOf([&] { saveArchive(*edited, stored, stored.location, {}, progress); }).size() ==
          (isRepainted ? 1 : 0));
    CHECK((readFile(folder / "a.tga") == image) == isRepainted);
}
