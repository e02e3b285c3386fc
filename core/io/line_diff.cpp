#include "core/io/line_diff.h"

#include <algorithm>
#include <span>

namespace tessera {
namespace {

using TextLines = std::span<const std::string_view>;

std::vector<std::string_view> splitIntoLines(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        const std::size_t end = std::min(text.size(), text.find_first_of("\r\n"));
        lines.push_back(text.substr(0, end));
        text.remove_prefix(std::min(text.size(), end + (text.substr(end).starts_with("\r\n") ? 2 : 1)));
    }
    return lines;
}

/// The shortest way from one to the other, by Myers' search, last step first. Empty when it is too long.
std::vector<DiffLine::Kind> stepsBackwards(TextLines a, TextLines b) {
    constexpr std::ptrdiff_t mostChanges = 3000;
    // For each number of changes, and each number of those that are removals: how many lines of `a` that gets through.
    std::vector<std::vector<std::ptrdiff_t>> reach;
    const auto endsInAddition = [&](std::ptrdiff_t changes, std::ptrdiff_t removals) {
        return removals == 0 || (removals < changes && reach[changes - 1][removals - 1] < reach[changes - 1][removals]);
    };
    const auto startOf = [&](std::ptrdiff_t changes, std::ptrdiff_t removals) -> std::ptrdiff_t {
        return changes == 0                        ? 0
               : endsInAddition(changes, removals) ? reach[changes - 1][removals]
                                                   : reach[changes - 1][removals - 1] + 1;
    };
    const auto trace = [&](std::ptrdiff_t changes, std::ptrdiff_t removals) {
        std::vector<DiffLine::Kind> steps;
        for (;; --changes) {
            steps.insert(steps.end(), reach[changes][removals] - startOf(changes, removals), DiffLine::Kind::Same);
            if (changes == 0)
                return steps;
            const bool isAddition = endsInAddition(changes, removals);
            steps.push_back(isAddition ? DiffLine::Kind::Added : DiffLine::Kind::Removed);
            removals -= isAddition ? 0 : 1;
        }
    };
    for (std::ptrdiff_t changes = 0; changes <= mostChanges; ++changes) {
        reach.emplace_back();
        for (std::ptrdiff_t removals = 0; removals <= changes; ++removals) {
            std::ptrdiff_t x = startOf(changes, removals);
            const std::ptrdiff_t lead = changes - 2 * removals;
            while (x < std::ssize(a) && x + lead < std::ssize(b) && a[x] == b[x + lead])
                ++x;
            reach.back().push_back(x);
            if (x == std::ssize(a) && x + lead == std::ssize(b))
                return trace(changes, removals);
        }
    }
    return {};
}

} // namespace

std::vector<DiffLine> diffLines(std::string_view before, std::string_view after) {
    using Kind = DiffLine::Kind;
    const std::vector<std::string_view> a = splitIntoLines(before);
    const std::vector<std::string_view> b = splitIntoLines(after);
    std::vector<Kind> steps = stepsBackwards(a, b);
    std::ranges::reverse(steps);
    if (steps.empty()) {
        const std::ptrdiff_t head = std::ranges::mismatch(a, b).in1 - a.begin();
        const std::ptrdiff_t tail =
            std::mismatch(a.rbegin(), a.rend() - head, b.rbegin(), b.rend() - head).first - a.rbegin();
        for (const auto& [count, kind] : {std::pair{head, Kind::Same},
                                          {std::ssize(a) - head - tail, Kind::Removed},
                                          {std::ssize(b) - head - tail, Kind::Added},
                                          {tail, Kind::Same}})
            steps.insert(steps.end(), count, kind);
    }
    std::vector<DiffLine> lines;
    std::size_t x = 0;
    std::size_t y = 0;
    for (const Kind kind : steps) {
        lines.push_back({kind, (kind == Kind::Removed ? x : y) + 1, std::string(kind == Kind::Removed ? a[x] : b[y])});
        x += kind == Kind::Added ? 0 : 1;
        y += kind == Kind::Removed ? 0 : 1;
    }
    return lines;
}

} // namespace tessera
