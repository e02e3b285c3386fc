#include "core/tasks/live_check.h"
#include "tests/core/catch.h"
#include "tests/core/support.h"

#include <set>

using namespace tessera;
using namespace tessera::test;

namespace {

ByteSourcePtr ddsAs(const char* format) {
    return sourcesOf(*packed(".dds", {importOfImage("a.png", noiseImage({8, 8}, 1))}, {{"dds-format", format}})).at("");
}

std::multiset<std::string> findingsOf(const std::vector<CheckedFile>& report) {
    std::multiset<std::string> found;
    for (const CheckedFile& file : report)
        for (const Problem& problem : file.problems)
            found.insert(fmt::format("{} {} {} {}", file.location.text(), problem.entry ? problem.entry->name : "",
                                     problem.code, problem.message));
    return found;
}

} // namespace

TEST_CASE("a live check says what a fresh one says, as files come, change and go") {
    const TempFolder temp;
    const Path folder = os::realPath(temp.path());
    Progress progress;
    LiveCheck live(folder);
    const auto expectSame = [&](std::size_t count) {
        const auto found = findingsOf(live.run({}, progress));
        CHECK(found == findingsOf(checkPath({folder}, {}, progress)));
        CHECK(found.size() == count);
        CHECK_FALSE(live.isOutdated(progress));
    };
    writeFile(folder / "a.dds", ddsAs("bc7")->readAll());
    writeMeg(folder / "a.meg", {{"DATA/B.DDS", ddsAs("bc7")}, {"DATA/C.PNG", textSource("no picture")}});
    saveNew(*packed(".mtd", twoPictures()), folder / "bar.mtd");
    expectSame(3);

    writeFile(folder / "a.dds", ddsAs("dxt1")->readAll());
    CHECK(live.isOutdated(progress));
    expectSame(2);
    std::filesystem::remove(folder / "bar.tga");
    CHECK(live.isOutdated(progress));
    expectSame(3);
}

TEST_CASE("a live check says of unsaved edits what a check says once they are saved") {
    const TempFolder temp;
    const Path folder = os::realPath(temp.path());
    const Location file{folder / "a.meg"};
    Progress progress;
    writeMeg(file.file, {{"DATA/B.DDS", ddsAs("bc7")}, {"DATA/C.DDS", ddsAs("dxt1")}});
    const StoredArchive stored = openStored(file);
    ArchivePtr edited = stored.archive->withImports(
        {{"Data/b.dds", ddsAs("dxt1")}, {"Data/c.dds", ddsAs("bc7")}, {"Data/x.mtd", textSource("cut")}}, {}, progress);
    const auto found = findingsOf(LiveCheck(folder).run({{file, file, [&](Progress&) { return edited; }}}, progress));
    saveArchive(*edited, stored, file, {}, progress);
    CHECK(found == findingsOf(checkPath({folder}, {}, progress)));
    CHECK(found.size() == 2);
}
