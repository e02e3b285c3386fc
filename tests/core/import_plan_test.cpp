#include "core/tasks/import_plan.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("a plan tells of each import by itself, and whether another name would mend it") {
    Progress progress;
    const ArchivePtr atlas = packed(".mtd", twoPictures());
    const Image dot = noiseImage({1, 1}, 1);
    const ImportPlan plan({atlas},
                          {importOfImage("a.png", dot),
                           {"broken.png", textSource("no picture")},
                           importOfImage(std::string(64, 'n') + ".png", dot),
                           importOfImage("new.png", dot),
                           importOfImage("NEW.bmp", dot)},
                          {}, progress);
    const std::vector<PlannedImport>& reviews = plan.files();
    std::vector<std::string> verdicts;
    verdicts.reserve(reviews.size());
    for (const PlannedImport& review : reviews)
        verdicts.emplace_back(review.needsName         ? "rename"
                              : !review.fault.empty()  ? "skip"
                              : review.import.replaces ? "replace"
                                                       : "add");
    REQUIRE(verdicts == std::vector<std::string>{"replace", "skip", "rename", "add", "rename"});
    CHECK(reviews[0].import.replaces == atlas->named("A.TGA")->id);
    CHECK(reviews[3].import.entryName == "NEW.TGA");
    CHECK(mentions(reviews[4].fault, "new.png"));
}

TEST_CASE("picture options leave a file that is no picture as it is") {
    const Import text{"units.xml", textSource("<a/>")};
    Progress progress;
    const ArchivePtr result =
        packed(".meg", {{"units.xml", textSource("old")}})
            ->withImports({text}, {{"opaque", "yes"}, {"bleed", "yes"}, {"resize", "8x8"}}, progress);
    CHECK(result->entries().at(0)->bytes()->readAll() == text.bytes->readAll());
}

namespace {

ByteSourcePtr fileOf(const std::string& suffix, const Image& image, const Options& options = {}) {
    return sourcesOf(*packed(suffix, {importOfImage("a.png", image)}, options)).at("");
}

} // namespace

TEST_CASE("a picture replaces the twin that the game loads") {
    const Image old = noiseImage({4, 4}, 1);
    const ArchivePtr meg = packed(".meg", {{"Data/Art/Textures/hull.dds", fileOf(".dds", old)},
                                           {"Data/Art/Textures/hull.tga", fileOf(".tga", old)}});
    const auto replaced = [&](const std::string& name, const std::string& ignored) {
        Progress progress;
        const ImportPlan plan({meg}, {importOfImage("Data/Art/Textures/" + name, noiseImage({4, 4}, 2))},
                              {.ignored = {ignored}}, progress);
        return suffixOf(plan.appliedTo(*meg, progress)->changesSince(*meg).replaced.at(0).after->name);
    };
    CHECK(replaced("hull.png", "hull.dds") == ".tga");
    CHECK(replaced("hull.png", "hull.tga") == ".dds");
    CHECK(replaced("hull.dds", "hull.dds") == ".dds");
}

TEST_CASE("a plan gives what the import itself gives, also when the file that it replaces has changed since") {
    Progress progress;
    const auto megOf = [](const char* format) {
        return packed(".meg", {{"Data/a.dds", fileOf(".dds", noiseImage({8, 8}, 1), {{"dds-format", format}})}});
    };
    const ArchivePtr meg = megOf("dxt1");
    const Imports picture{importOfImage("Data/a.png", noiseImage({8, 8}, 2))};
    const ImportPlan plan({meg}, picture, {}, progress);
    REQUIRE(plan.warnings().at(0).remedy);
    CHECK(plan.warnings().at(0).remedy->values == std::vector<std::string>{"dxt5"});
    const ArchivePtr changed = meg->withImports({importOf(megOf("dxt5")->entries().at(0), true)}, {}, progress);
    for (const ArchivePtr& target : {meg, changed})
        CHECK(bytesOf(*plan.appliedTo(*target, progress)) == bytesOf(*target->withImports(picture, {}, progress)));
}

TEST_CASE("faces that come together give the file that they give one by one") {
    Progress progress;
    Imports faces;
    for (const char* key : {"px", "nx", "py", "ny", "pz", "nz"})
        faces.push_back(importOfImage(fmt::format("a.face-{}.png", key), noiseImage({8, 8}, faces.size())));
    const ArchivePtr cube =
        packed(".meg", {{"a.dds", sourcesOf(*packed(".dds", faces, {{"dds-format", "dxt5"}})).at("")}});
    const Imports edits{importOfImage("a.face-nz.png", noiseImage({8, 8}, 7)),
                        importOfImage("a.face-nx.png", noiseImage({8, 8}, 8)),
                        importOfImage("a.face-py.png", noiseImage({8, 8}, 9))};
    ArchivePtr oneByOne = cube;
    for (const Import& edit : edits)
        oneByOne = oneByOne->withImports({edit}, {}, progress);
    CHECK(bytesOf(*oneByOne) != bytesOf(*cube));
    CHECK(bytesOf(*cube->withImports(edits, {}, progress)) == bytesOf(*oneByOne));
}
