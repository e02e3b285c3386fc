#include "core/io/files/file_moves.h"
#include "core/io/files/folder.h"
#include "core/io/streams/json.h"
#include "tests/core/catch.h"
#include "tests/core/child_process.h"
#include "tests/core/folder_support.h"

using namespace tessera;
using namespace tessera::test;

namespace {

using FolderBytes = std::map<std::string, Bytes>;

/// Two files swap their names, one is removed, one replaced, one moved to a new folder, and one is new.
struct Shuffle {
    Shuffle() {
        reset();
        before = snapshot(folder.path());
        run();
        after = snapshot(folder.path());
    }

    void reset() const {
        std::filesystem::remove_all(folder.path());
        for (const std::string name : {"a", "b", "gone", "old", "sub/moved"})
            writeFile(folder / name, asBytes(name));
    }

    void run() const {
        Progress progress;
        moveFiles({{folder / "a", folder / "b"},
                   {folder / "b", folder / "a"},
                   {folder / "gone"},
                   {folder / "old"},
                   {{}, folder / "old", textSource("replaced")},
                   {folder / "sub/moved", folder / "other/moved"},
                   {{}, folder / "new", textSource("new")}},
                  progress);
    }

    FolderBytes reopened() const {
        listFiles(folder.path(), Progress::none());
        return snapshot(folder.path());
    }

    int countSteps() const {
        int steps = 0;
        reset();
        saveStepHook = [&](std::string_view) { ++steps; };
        run();
        saveStepHook = nullptr;
        return steps;
    }

    TempFolder folder;
    FolderBytes before;
    FolderBytes after;
};

} // namespace

TEST_CASE("files are swapped, removed, replaced, moved and written in one go") {
    const Shuffle shuffle;
    CHECK(shuffle.after.size() == 5);
    for (const auto& [name, content] :
         {std::pair{"a", "b"}, {"b", "a"}, {"old", "replaced"}, {"other/moved", "sub/moved"}, {"new", "new"}})
        CHECK(asText(readFile(shuffle.folder / name)) == content);
}

TEST_CASE("a failure at any step of the moves leaves the folder wholly old or wholly new") {
    const Shuffle shuffle;
    const int times = GENERATE(1, INT32_MAX);
    for (int step = shuffle.countSteps() - 1; step >= 0; --step) {
        INFO(times << " failures from step " << step);
        shuffle.reset();
        saveStepHook = [&, seen = 0](std::string_view what) mutable {
            ++seen;
            // Renames are tried again for a while, which would only make this slow.
            if (seen > step && seen - step <= times && (times == 1 || what != "rename"))
                fail(ErrorKind::Io, "injected");
        };
        const std::string failure = failureOf([&] { shuffle.run(); });
        saveStepHook = nullptr;
        REQUIRE((shuffle.reopened() == (failure.empty() ? shuffle.after : shuffle.before)));
    }
}

TEST_CASE("a file that has come into the way stops the moves, and stays") {
    const Shuffle shuffle;
    shuffle.reset();
    writeFile(shuffle.folder / "new", asBytes("theirs"));
    const FolderBytes before = snapshot(shuffle.folder.path());
    CHECK(mentions(failureOf([&] { shuffle.run(); }), "another program has put a file here"));
    CHECK((snapshot(shuffle.folder.path()) == before));
}

TEST_CASE("an unfinished save is undone from a folder below its journal, and a damaged journal is kept") {
    const TempFolder folder;
    const std::string plan = R"({"version": 1, "id": "ab", "moves": [{"from": "QS9hLnBuZw==", "to": ""}]})";
    writeFile(folder / "A/.tessera-ab-0", asBytes("picture"));
    writeFile(folder / ".tessera-moves", asBytes("P" + plan + '\0' + "{cut"));
    const FolderBytes before = snapshot(folder.path());
    CHECK(mentions(failureOf([&] { settledItemsOf(folder / "A"); }), "is damaged"));
    CHECK((snapshot(folder.path()) == before));

    writeFile(folder / ".tessera-moves", asBytes("T" + plan));
    CHECK(settledItemsOf(folder / "A").at(0).name == "a.png");
    CHECK(snapshot(folder.path()).size() == 1);
}

TEST_CASE("a journal moves nothing in a folder that has no marker of its own") {
    const TempFolder folder;
    writeFile(folder / "other/.tessera-ab-0", asBytes("picture"));
    const Json move{{"from", encodedPath("../other/a.png")}, {"to", ""}};
    writeFile(folder / "in" / movesJournalName,
              asBytes("T" + jsonText({{"version", 2}, {"id", "ab"}, {"moves", {move}}})));
    CHECK(recoverMoves(folder / "in"));
    CHECK((snapshot(folder.path()) == FolderBytes{{"other/.tessera-ab-0", readFile(folder / "other/.tessera-ab-0")}}));
}

#ifndef _WIN32

TEST_CASE("a killed save is settled from whichever of its folders is opened first") {
    const Shuffle shuffle;
    for (int step = shuffle.countSteps() - 1; step >= 0; --step) {
        INFO("killed at step " << step);
        shuffle.reset();
        REQUIRE(diesAtStep(step, [&] { shuffle.run(); }));
        settledItemsOf(shuffle.folder / "sub");
        FolderBytes files = snapshot(shuffle.folder.path());
        // A save that had not reached this folder, or had left it, has only hidden files to show.
        std::erase_if(files, [](const auto& file) { return mentions(file.first, ".tessera"); });
        REQUIRE((files == shuffle.before || files == shuffle.after));
    }
}

TEST_CASE("a new file that is repainted after a killed save is kept, though its size and date are the same") {
    const Shuffle shuffle;
    int repainted = 0;
    for (int step = shuffle.countSteps() - 1; step >= 0; --step) {
        shuffle.reset();
        REQUIRE(diesAtStep(step, [&] { shuffle.run(); }));
        if (!isFile(shuffle.folder / "new"))
            continue;
        ++repainted;
        repaintUnnoticed(shuffle.folder / "new", {'o', 'w', 'n'});
        CHECK(asText(shuffle.reopened().at("new")) == "own");
    }
    CHECK(repainted > 0);
}

TEST_CASE(
    "a process killed at any step of the moves, or of their recovery, leaves the folder wholly old or wholly new") {
    const Shuffle shuffle;
    for (int step = shuffle.countSteps() - 1; step >= 0; --step) {
        bool died = true;
        for (int recoveryStep = 0; died; ++recoveryStep) {
            INFO("killed at step " << step << " and at step " << recoveryStep << " of recovery");
            shuffle.reset();
            REQUIRE(diesAtStep(step, [&] { shuffle.run(); }));
            died = diesAtStep(recoveryStep, [&] { shuffle.reopened(); });
            const FolderBytes files = shuffle.reopened();
            REQUIRE((files == shuffle.before || files == shuffle.after));
        }
    }
}
#endif
