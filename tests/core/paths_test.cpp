#include "core/io/files/folder.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("files are the same by identity, and places by their folder and name") {
    const TempFolder folder;
    writeFile(folder / "a/one.txt", Bytes{1});
    writeFile(folder / "a/two.txt", Bytes{1});
    CHECK(isSameFile(folder / "a/one.txt", folder / "a/../a/./one.txt"));
    CHECK_FALSE(isSameFile(folder / "a/one.txt", folder / "a/two.txt"));
    CHECK(isSamePlace(folder / "a/new.txt", folder / "a/../a/new.txt"));
    CHECK(isSamePlace(folder / "a/one.txt", folder / "A/ONE.TXT") == os::namesIgnoreCase());
    CHECK(isSamePlace(folder / "a/new.txt", folder / "a/NEW.TXT") == os::namesIgnoreCase());

    std::filesystem::create_hard_link(folder / "a/one.txt", folder / "hard.txt");
    CHECK(isSameFile(folder / "a/one.txt", folder / "hard.txt"));
    CHECK_FALSE(isSamePlace(folder / "a/one.txt", folder / "hard.txt"));
    CHECK(isInside(folder / "a/one.txt", folder.path()));
    CHECK_FALSE(isInside(folder / "a/../hard.txt", folder / "a"));
}

TEST_CASE("relative names keep to slashes") {
    CHECK(relativeName(toPath("a/b/c.txt"), toPath("a/")) == "b/c.txt");
    CHECK(relativeName(toPath("./a/c.txt"), toPath(".")) == "a/c.txt");
    CHECK(relativeName(toPath("/a/c.txt"), toPath("/a/b")) == "../c.txt");
}

#ifndef _WIN32
TEST_CASE("a listing follows linked folders, but never in a circle") {
    const TempFolder folder;
    writeFile(folder / "art/a.txt", Bytes{1});
    writeFile(folder / "mod/b.txt", Bytes{1});
    std::filesystem::create_symlink("../art", folder / "mod/Art");
    std::filesystem::create_symlink("../mod", folder / "art/Back");
    std::filesystem::create_symlink("..", folder / "mod/Up");
    std::vector<std::string> names;
    for (const Path& file : listFiles(folder / "mod", Progress::none()))
        names.push_back(relativeName(file, folder / "mod"));
    CHECK(names == std::vector<std::string>{"Art/a.txt", "b.txt"});
}
#endif

TEST_CASE("the common folder of some files is found by whole names, whichever slash parts them") {
    const Path top = std::filesystem::temp_directory_path() / "top";
    CHECK(commonFolderOf({top / "in/a", top / "in" / "b"}) == top / "in");
    CHECK(commonFolderOf({top / "in/a", top / "inner/b"}) == top);
    CHECK(commonFolderOf({top / "in/deep/a", top / "in/b"}) == top / "in");
    CHECK(commonFolderOf({}).empty());
}
