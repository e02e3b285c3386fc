#include "core/io/line_diff.h"
#include "tests/core/catch.h"

#include <algorithm>
#include <random>

using namespace tessera;

namespace {

std::string asLines(const std::string& letters, const std::string& end) {
    std::string text;
    for (const char letter : letters)
        text.append(1, letter).append(end);
    return text;
}

std::size_t longestCommon(const std::string& a, const std::string& b) {
    std::vector table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    for (std::size_t i = 1; i <= a.size(); ++i)
        for (std::size_t k = 1; k <= b.size(); ++k)
            table[i][k] = a[i - 1] == b[k - 1] ? table[i - 1][k - 1] + 1 : std::max(table[i - 1][k], table[i][k - 1]);
    return table.back().back();
}

std::string sideOf(const std::vector<DiffLine>& lines, DiffLine::Kind leftOut) {
    std::string letters;
    for (const DiffLine& line : lines)
        letters += line.kind == leftOut ? "" : line.text;
    return letters;
}

} // namespace

TEST_CASE("a line diff holds both texts, and keeps as many lines as can be kept") {
    std::mt19937 random(1);
    const auto word = [&] {
        std::string letters(random() % 12, 'a');
        std::ranges::generate(letters, [&] { return "abc"[random() % 3]; });
        return letters;
    };
    for (int round = 0; round < 500; ++round) {
        const std::string a = word();
        const std::string b = word();
        const std::vector<DiffLine> lines = diffLines(asLines(a, "\r\n"), asLines(b, "\n"));
        CHECK(sideOf(lines, DiffLine::Kind::Added) == a);
        CHECK(sideOf(lines, DiffLine::Kind::Removed) == b);
        CHECK(static_cast<std::size_t>(std::ranges::count(lines, DiffLine::Kind::Same, &DiffLine::kind)) ==
              longestCommon(a, b));
    }
}

TEST_CASE("with very many changes, a line diff still holds both texts") {
    const std::string a = "x" + std::string(2000, 'a') + "y";
    const std::string b = "x" + std::string(2000, 'b') + "y";
    const std::vector<DiffLine> lines = diffLines(asLines(a, "\n"), asLines(b, "\n"));
    CHECK((sideOf(lines, DiffLine::Kind::Added) == a && sideOf(lines, DiffLine::Kind::Removed) == b));
    CHECK(lines.size() == 4002);
}
