#include "core/store/mount.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("a stack gives every hit, the winner first, in any spelling") {
    const TempFolder folder;
    writeFile(folder / "mod/data/XML/a.xml", asBytes("mod"));
    writeMeg(folder / "game.meg", {{"Data/Xml/A.xml", textSource("meg")}, {"b", textSource("b")}});
    const Stack stack{{std::make_shared<FolderMount>(folder / "mod"), std::make_shared<FolderMount>(folder / "absent"),
                       std::make_shared<ContainerMount>(folder / "game.meg")}};
    const std::vector<Stack::Hit> hits = stack.find("DATA\\xml/A.XML");
    REQUIRE(hits.size() == 2);
    CHECK(hits[0].location.fileName() == "a.xml");
    CHECK(asText(hits[0].read()->readAll()) == "mod");
    CHECK(hits[1].location.member == "DATA\\XML\\A.XML");
    CHECK(asText(hits[1].read()->readAll()) == "meg");
    CHECK(stack.find("data/xml").empty());
    CHECK(stack.find("../game.meg").empty());
}

TEST_CASE("a new file's place reuses folders in another case, and never leaves the mount") {
    const TempFolder folder;
    writeFile(folder / "Data/art/x", Bytes{1});
    const FolderMount mount(folder.path());
    CHECK(relativeName(mount.placeFor("DATA\\ART\\NEW\\A.TGA").file, folder.path()) == "Data/art/NEW/A.TGA");
    CHECK(relativeName(mount.placeFor("..\\A.TGA").file, folder.path()) == "__/A.TGA");
}
