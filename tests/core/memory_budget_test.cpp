#include "core/io/lru_cache.h"
#include "core/io/streams/spool.h"
#include "core/store/open_file.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

struct TightBudget {
    explicit TightBudget(std::size_t bytes) { memory::setBudget(memory::used() + bytes); }
    ~TightBudget() { memory::setBudget(memory::defaultBudget); }
};

} // namespace

TEST_CASE("caches share what the budget leaves, down to their least") {
    const TightBudget budget(1000);
    LruCache<int, int> cache(200, SIZE_MAX);
    for (int key = 0; key < 20; ++key)
        cache.insert(key, key, 100);
    CHECK(cache.used() == 1000);
    const memory::Claim other(600);
    cache.shrink();
    CHECK(cache.used() == 400);
    const memory::Claim more(600);
    cache.shrink();
    CHECK(cache.used() == 200);
    CHECK(cache.find(19));
}

TEST_CASE("a copy that the budget has no room for goes to disk") {
    const Image noise = noiseImage({512, 512}, 1);
    const TightBudget budget(1 << 20);
    const std::size_t before = memory::used();
    const ByteSourcePtr copy = privateCopy(*borrowedSource(noise.bytes()));
    CHECK(memory::used() == before);
    CHECK(sameBytes(*copy, *borrowedSource(noise.bytes())));
}

TEST_CASE("the oldest undo steps give way to the budget") {
    Progress progress;
    OpenFile file(StoredArchive{packed(".mtd", {importOfImage("a.png", noiseImage({250, 250}, 0))})});
    const TightBudget budget(4 << 20);
    for (unsigned step = 1; step <= 40; ++step)
        file.push({"Replace"}, {file.state().archive->withImports(
                                   {importOfImage("a.png", noiseImage({250, 250}, step))}, {}, progress)});
    CHECK(file.hasDroppedSteps());
    CHECK(file.position() > OpenFile::leastSteps);
    CHECK(memory::used() <= memory::budget());
    file.goTo(file.position() - 1);
    CHECK(pixelsOf(*file.state().archive, "A.TGA") == noiseImage({250, 250}, 39));
}
