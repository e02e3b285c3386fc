#include "core/archive/atlas.h"
#include "core/tasks/merge.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

struct Branches {
    ArchivePtr painted(const ArchivePtr& atlas, const std::string& name, unsigned seed) {
        return atlas->withImports({importOfImage(name + ".png", noiseImage({8, 8}, seed))}, {}, progress);
    }
    static ArchivePtr set(const ArchivePtr& atlas, Settings settings) {
        return atlas->as<Atlas>()->withSettings({{atlas->named("A")->id, std::move(settings)}});
    }
    Merge merge(const ArchivePtr& ours, const ArchivePtr& theirs) {
        return {ours, *theirs, "theirs", base.get(), progress};
    }

    Progress progress;
    ArchivePtr base = packed(".mtd", twoPictures());
};

} // namespace

TEST_CASE("changes to different sprites merge, and ours stay where they are") {
    Branches b;
    const ArchivePtr ours = b.painted(b.base, "mine", 3);
    Merge merge =
        b.merge(ours, b.painted(b.painted(b.base, "a", 4), "theirs", 5)->without({b.base->named("B")->id}, b.progress));
    CHECK(merge.conflicts().empty());
    CHECK(merge.cleanChanges().size() == 3);
    const ArchivePtr result = merge.result(b.progress);
    CHECK(result->entries().size() == 3);
    CHECK(pixelsOf(*result, "A") == noiseImage({8, 8}, 4));
    CHECK(pixelsOf(*result, "THEIRS") == noiseImage({8, 8}, 5));
    CHECK(result->named("MINE")->rect() == ours->named("MINE")->rect());
}

TEST_CASE("pixels and each field of one sprite merge apart, whichever side has them") {
    Branches b;
    const ArchivePtr one = Branches::set(b.painted(b.base, "a", 4), {{"alpha flag", "2"}});
    const ArchivePtr other = Branches::set(b.base, {{"trim", "1 2 9 9"}, {"name", "A.tga"}});
    const ArchivePtr result = (GENERATE(true, false) ? b.merge(one, other) : b.merge(other, one)).result(b.progress);
    CHECK(pixelsOf(*result, "A") == noiseImage({8, 8}, 4));
    CHECK(result->named("A")->name == "A.tga");
    CHECK(result->named("A")->settings() == Settings{{"alpha flag", "2"}, {"trim", "1 2 9 9"}});
    CHECK(mentions(result->lossesSince().at(0), "no place for the trim"));
}

TEST_CASE("a conflict waits for a choice") {
    Branches b;
    const ArchivePtr flagged = Branches::set(b.base, {{"alpha flag", "0"}});
    const std::array<std::pair<ArchivePtr, ArchivePtr>, 3> pairs{
        {{b.painted(b.base, "a", 3), b.painted(b.base, "a", 4)},
         {Branches::set(b.base, {{"alpha flag", "2"}}), flagged},
         {b.base->without({b.base->named("A")->id}, b.progress), flagged}}};
    for (const auto& [ours, theirs] : pairs) {
        Merge merge = b.merge(ours, theirs);
        REQUIRE(merge.conflicts().size() == 1);
        CHECK(mentions(failureOf([&] { merge.result(b.progress); }), "still open"));
        merge.conflicts()[0].choice = Side::Ours;
        CHECK(merge.result(b.progress) == ours);
        merge.conflicts()[0].choice = Side::Theirs;
        CHECK(pixelsOf(*merge.result(b.progress), "A") == pixelsOf(*theirs, "A"));
        CHECK(merge.result(b.progress)->named("A")->settings() == theirs->named("A")->settings());
    }
}

TEST_CASE("without a base nothing is removed, and an added sprite keeps its exact name and flag") {
    Branches b;
    const ArchivePtr theirs = Branches::set(b.base, {{"name", "odd one.psd"}, {"alpha flag", "0"}});
    const ArchivePtr result = Merge(b.base, *theirs, "theirs", nullptr, b.progress).result(b.progress);
    CHECK(result->entries().size() == 3);
    CHECK(result->named("odd one.psd")->name == "odd one.psd");
    CHECK(result->named("odd one.psd")->settings() == Settings{{"alpha flag", "0"}});
}
