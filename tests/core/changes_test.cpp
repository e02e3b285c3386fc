#include "core/archive/changes.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("changes name what was added, removed, renamed and replaced, and an undo is their mirror") {
    Progress progress;
    const std::string suffix = GENERATE(".mtd", ".zbd", ".meg");
    Imports files = twoPictures();
    files.push_back(importOfImage("c.png", noiseImage({8, 8}, 3)));
    const ArchivePtr first = packed(suffix, files);
    const auto named = [&](char letter) {
        return *std::ranges::find(first->entries(), letter,
                                  [](const EntryPtr& entry) { return foldCase(entry->name)[0]; });
    };
    ArchivePtr last = first->without({named('a')->id}, progress)->renamed(named('b')->id, "Z.PNG");
    last = last->withImports(
        {importOfImage("c.png", noiseImage({8, 8}, 4)), importOfImage("d.png", noiseImage({8, 8}, 5))}, {}, progress);

    const Changes forth = changesBetween(first->entries(), last->entries());
    CHECK(forth.removed == Entries{named('a')});
    REQUIRE((forth.added.size() == 1 && forth.renamed.size() == 1 && forth.replaced.size() == 1));
    CHECK(forth.renamed.front().before == named('b'));
    CHECK(forth.replaced.front().before == named('c'));
    const Changes back = changesBetween(last->entries(), first->entries());
    CHECK((back.added == forth.removed && back.removed == forth.added));
    CHECK(changesBetween(last->entries(), last->entries()).isEmpty());
}

TEST_CASE("a new order is a change, and nothing more") {
    const ArchivePtr package = packed(".zbd", twoPictures());
    const Changes changes =
        changesBetween(package->entries(), package->reordered({package->entries().front()->id}, 1)->entries());
    CHECK((changes.isReordered && changes.touched().empty() && changes.removed.empty()));
}
