#include "core/io/streams/file_source.h"
#include "core/io/system/system.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

void giveNewTime(const Path& file) {
    std::filesystem::last_write_time(file, std::filesystem::last_write_time(file) + std::chrono::hours(1));
}

} // namespace

TEST_CASE("a file that was read can be replaced once it is idle, and its old bytes are then refused") {
    const TempFolder folder;
    writeFile(folder / "a", asBytes("old"));
    writeFile(folder / "b", asBytes("newer"));
    const ByteSourcePtr source = openFile(folder / "a");
    CHECK(asText(source->readAll()) == "old");
    closeIdleFiles();
    CHECK(asText(source->readAll()) == "old");
    closeIdleFiles();
    // The system's plain rename, which Windows refuses for a file that is open.
    std::filesystem::rename(folder / "b", folder / "a");
    CHECK(mentions(failureOf([&] { source->readAll(); }), "changed"));
}

TEST_CASE("a new time is no change where a checksum or a copy proves that, and new bytes always are") {
    const TempFolder folder;
    writeFile(folder / "a", asBytes("old"));
    const ByteSourcePtr source = openFile(folder / "a");
    const bool keepsCopy = GENERATE(false, true);
    keepsCopy ? source->keepCopy() : void(source->checksum());
    closeIdleFiles();
    giveNewTime(folder / "a");
    CHECK(fileBehind(source)->matchesDisk());
    CHECK(asText(source->readAll()) == "old");

    closeIdleFiles();
    writeFile(folder / "a", asBytes("new"));
    CHECK_FALSE(fileBehind(source)->matchesDisk());
    CHECK(source->isIntact() == keepsCopy);
}

TEST_CASE("a file that is held outlasts its removal") {
    const TempFolder folder;
    writeFile(folder / "a", asBytes("old"));
    const ByteSourcePtr source = holdFile(folder / "a");
    closeIdleFiles();
    os::removeFile(folder / "a");
    CHECK(asText(source->readAll()) == "old");
}

TEST_CASE("a file index of all zeros or all ones tells no files apart") {
    CHECK_FALSE(os::FileId{7, 0, 0}.isMeaningful());
    CHECK_FALSE(os::FileId{7, UINT64_MAX, 0}.isMeaningful());
    CHECK_FALSE(os::FileId{7, UINT64_MAX, UINT64_MAX}.isMeaningful());
    CHECK(os::FileId{7, 0, 5}.isMeaningful());
    CHECK(os::FileId{7, 5, 1} != os::FileId{7, 5, 2});
}
