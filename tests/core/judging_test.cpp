#include "core/rules/judging.h"
#include "core/tasks/check.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

std::string saidOf(const ArchivePtr& before, const ArchivePtr& after, const Location& place = {}) {
    Progress progress;
    return fmt::format("{}", fmt::join(linesOf(warningsOfEdit(before, {after, place}, progress)), "\n"));
}

ArchivePtr with(const ArchivePtr& archive, Imports imports) {
    Progress progress;
    return archive->withImports(std::move(imports), {}, progress);
}

ByteSourcePtr ddsOf(const std::string& encoding) {
    return sourcesOf(*packed(".dds", {importOfImage("a.png", noiseImage({8, 8}, 1))}, {{"dds-format", encoding}}))
        .at("");
}

} // namespace

TEST_CASE("an edit warns of what it brings in, and not of what the file came with") {
    const ArchivePtr meg = packed(".meg", {{"Data/old.dds", ddsOf("bc7")}});
    CHECK(mentions(saidOf(nullptr, meg), "OLD.DDS: Direct3D 9"));
    CHECK(saidOf(meg, with(meg, {{"Data/good.dds", ddsOf("dxt1")}})).empty());
    CHECK(saidOf(meg, with(meg, {{"Data/old.dds", ddsOf("bc7")}})).empty());
    const std::string said = saidOf(meg, with(meg, {{"Data/new.dds", ddsOf("bc7")}}));
    CHECK(mentions(said, "NEW.DDS"));
    CHECK_FALSE(mentions(said, "OLD.DDS"));
}

TEST_CASE("another game's files are not held to the rules of Empire at War") {
    const TempFolder folder;
    writeFile(folder / "mod/ccmod.json", asBytes("{}"));
    const Imports files{{"Data/a.dds", ddsOf("bc7")}};
    CHECK(saidOf(nullptr, packed(".meg", files), {folder / "mod/Data/a.meg"}).empty());
    CHECK(saidOf(nullptr, packed(".meg", files, {{"meg-version", "3"}})).empty());
}

TEST_CASE("a damaged picture is named as a new member, and replaces no good one") {
    const Bytes whole = encodeImage(*pictureOf(noiseImage({64, 64}, 1)), GENERATE(Codec::Png, Codec::Tga, Codec::Dds));
    const ByteSourcePtr cut = memorySource({whole.begin(), whole.begin() + 5000});
    const ArchivePtr meg = packed(".meg", {{"Data/a.dds", memorySource(whole)}});
    CHECK(mentions(saidOf(meg, with(meg, {{"Data/b.dds", cut}})), "B.DDS: "));
    CHECK_FALSE(failureOf([&] { with(meg, {{"Data/a.dds", cut}}); }).empty());
}

TEST_CASE("an atlas inside a container is judged when either of its halves changes") {
    const auto old = sourcesOf(*packed(".mtd", {importOfImage("a.png", noiseImage({8, 8}, 1))}));
    const auto fresh = sourcesOf(*packed(".mtd", twoPictures()));
    const ArchivePtr meg = packed(".meg", {{"a.mtd", old.at("")}, {"a.tga", old.at(".tga")}});
    const TempFolder folder;
    const Location place{folder / "a.meg"};
    CHECK(mentions(saidOf(meg, with(meg, {{"a.mtd", fresh.at("")}}), place), "add the image too"));
    CHECK(mentions(saidOf(meg, with(meg, {{"a.tga", fresh.at(".tga")}}), place), "is the image of the atlas"));
    CHECK(saidOf(meg, with(meg, {{"a.mtd", fresh.at("")}, {"a.tga", fresh.at(".tga")}}), place).empty());
    Progress progress;
    CHECK(mentions(saidOf(meg, meg->without({meg->named("a.tga")->id}, progress), place), "was not found"));
}

TEST_CASE("a hint is given for an edit, and left out of a check") {
    const ArchivePtr atlas = packed(".mtd", twoPictures());
    const ArchivePtr renamed = atlas->renamed(atlas->named("A.TGA")->id, "A");
    CHECK(mentions(saidOf(atlas, renamed), "usually ends that in .TGA"));
    Progress progress;
    CHECK(checkStored({renamed}, progress).empty());
}

TEST_CASE("a transparent picture sets the alpha flag, and a flag that is cleared over one is warned of") {
    Progress progress;
    const ArchivePtr opaque = packed(".mtd", {importOfImage("a.png", Image({4, 4}, {1, 2, 3, 255}))});
    const EntryIds sprite{opaque->named("A.TGA")->id};
    const ArchivePtr unflagged = opaque->withProperty(sprite, "alpha", false, progress);
    CHECK(saidOf(opaque, unflagged).empty());
    const ArchivePtr soft = with(unflagged, {importOfImage("a.png", Image({4, 4}, {1, 2, 3, 100}))});
    CHECK(soft->named("A.TGA")->settings().empty());
    CHECK(mentions(saidOf(soft, soft->withProperty(sprite, "alpha", false, progress)), "its alpha flag is off"));
}
