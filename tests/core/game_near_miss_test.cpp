#include "core/game/verdicts/near_miss.h"
#include "tests/core/catch.h"

#include <algorithm>
#include <random>

using namespace tessera;

namespace {

/// The optimal string alignment distance, by its table.
std::size_t slipsBetween(const std::string& a, const std::string& b) {
    std::vector table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    for (std::size_t i = 0; i <= a.size(); ++i) {
        for (std::size_t k = 0; k <= b.size(); ++k) {
            table[i][k] = i == 0 || k == 0 ? i + k
                                           : std::min({table[i - 1][k] + 1, table[i][k - 1] + 1,
                                                       table[i - 1][k - 1] + (a[i - 1] == b[k - 1] ? 0 : 1)});
            if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1])
                table[i][k] = std::min(table[i][k], table[i - 2][k - 2] + 1);
        }
    }
    return table.back().back();
}

} // namespace

TEST_CASE("the suggestion is the first of the names with the fewest slips") {
    std::mt19937 random(1);
    const auto word = [&] {
        std::string letters(11 + random() % 4, 'A');
        std::ranges::generate(letters, [&] { return "ABC"[random() % 3]; });
        return letters;
    };
    std::vector<std::string> names(600);
    std::ranges::generate(names, word);
    std::vector<std::string> missing(150);
    std::ranges::generate(missing, word);
    const std::vector<std::string> found = game::nearMissesOf(missing, names);
    int suggested = 0;
    for (std::size_t i = 0; i < missing.size(); ++i) {
        const std::string& name = missing[i];
        const std::string nearest =
            std::ranges::min(names, {}, [&](const std::string& each) { return slipsBetween(name, each); });
        const bool isNear = slipsBetween(name, nearest) <= (name.size() < 12 ? 1U : 2U);
        CHECK(found[i] == (isNear ? nearest : ""));
        suggested += isNear ? 1 : 0;
    }
    CHECK(suggested > 10);
}
