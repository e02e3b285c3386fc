#include "core/game/install/disk_watch.h"
#include "tests/core/catch.h"
#include "tests/core/support.h"

using namespace tessera;
using namespace tessera::test;

// MinGW's library cannot set the time of a folder.
#ifndef _WIN32
TEST_CASE("a folder is watched by its names, and not by its time, which exFAT does not keep") {
    const TempFolder folder;
    game::DiskWatch watch;
    watch.note(folder.path());
    const auto time = std::filesystem::last_write_time(folder.path());
    std::filesystem::last_write_time(folder.path(), time - std::chrono::hours(1));
    CHECK(watch.signature() == 0);
    writeFile(folder / "new.dds", asBytes("x"));
    std::filesystem::last_write_time(folder.path(), time);
    CHECK(watch.signature() != 0);
}
#endif
