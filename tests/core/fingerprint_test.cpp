#include "core/tasks/compare.h"
#include "tests/core/catch.h"
#include "tests/core/texture_kinds.h"

using namespace tessera;
using namespace tessera::test;

namespace {

Entries entriesOf(const Bytes& file) {
    return openArchive({memorySource(file), "a.dds"})->entries();
}

} // namespace

TEST_CASE("a change to the last face, the last mip or the lowest bit is seen, and leaves the plain hash as it is") {
    Progress progress;
    const auto [before, fromEnd] = GENERATE(std::pair(randomDdsBytes(byDxgi(28), {8, 8}, 1, Shape::Cube), 2),
                                            std::pair(randomDdsBytes(byDxgi(28), {8, 8}, 4), 2),
                                            std::pair(randomDdsBytes(byDxgi(2), {8, 8}, 1, Shape::Plain, 0x3F), 8));
    Bytes after = before;
    after[after.size() - fromEnd] ^= 1;
    CHECK(contentHashes(entriesOf(before), progress) == contentHashes(entriesOf(after), progress));
    CHECK(fullHashes(entriesOf(before), progress) != fullHashes(entriesOf(after), progress));
    const std::vector<Difference> differences = compareEntries(entriesOf(before), entriesOf(after), progress);
    REQUIRE(differences.size() == 1);
    CHECK(differences.front().aspects == std::vector<std::string>{"pixels"});
}

TEST_CASE("the same pixels in another encoding differ in that alone") {
    Progress progress;
    const std::vector<Difference> differences = compareEntries(
        entriesOf(randomDdsBytes(byDxgi(28), {8, 8}, 1)), entriesOf(randomDdsBytes(byDxgi(29), {8, 8}, 1)), progress);
    REQUIRE(differences.size() == 1);
    CHECK(differences.front().aspects == std::vector<std::string>{"encoding"});
}
