#include "core/tasks/outside_change.h"
#include "tests/core/catch.h"

#include <set>

using namespace tessera;
using namespace tessera::test;

namespace {

/// A MEG of A.TXT and B.TXT, of which A.TXT has an unsaved edit.
struct EditedMeg {
    EditedMeg() {
        writeMeg(path, {{"A.TXT", textSource("a")}, {"B.TXT", textSource("b")}});
        disk = {openStored({path})};
        const Edit replaceA = [](const Archive& meg, Progress& running) {
            return meg.withImports({{"A.TXT", textSource("ours")}}, {}, running);
        };
        state = edited({disk.file.archive}, disk, wholeFile, replaceA, progress);
        std::filesystem::remove(path);
    }

    static std::string membersOf(const Path& meg) {
        std::set<std::string> lines;
        const ArchivePtr archive = openStored({meg}).archive;
        for (const EntryPtr& member : archive->entries())
            lines.insert(fmt::format("{}={}", member->name, asText(member->bytes()->readAll())));
        return fmt::format("{}", fmt::join(lines, " "));
    }

    TempFolder folder;
    Path path = folder / "a.meg";
    Progress progress;
    OnDisk disk;
    FileState state;
};

} // namespace

TEST_CASE_METHOD(EditedMeg, "a container is merged member by member") {
    writeMeg(path, {{"A.TXT", textSource("a")}, {"C.TXT", textSource("theirs")}});
    const CarriedEdits carried = carriedOver(state, disk, progress);
    saveFile(carried.merged(progress), carried.disk, {path}, {}, progress);
    CHECK(membersOf(path) == "A.TXT=ours C.TXT=theirs");
}

TEST_CASE_METHOD(EditedMeg,
                 "a member that both sides changed is not merged, and overwriting keeps every other version") {
    writeFile(folder / "a (other version).meg", asBytes("earlier"));
    writeMeg(path, {{"A.TXT", textSource("theirs")}});
    CHECK(mentions(failureOf([&] { carriedOver(state, disk, progress); }), "A.TXT was changed on both sides"));
    saveFile(state, disk, {path}, {.answers = {{Question::Kind::Changed, Answer::KeepBoth}}}, progress);
    CHECK(membersOf(path) == "A.TXT=ours B.TXT=b");
    CHECK(membersOf(folder / "a (other version 2).meg") == "A.TXT=theirs");
    CHECK(asText(readFile(folder / "a (other version).meg")) == "earlier");
}
