#include "ui/model/list_edit.h"

#include <span>
#include <unordered_set>

namespace tessera::ui {
namespace {

using NodeSpan = std::span<const NodePtr>;

/// The runs of `rows`, which begin at row `start`, that `others` lacks. The rest go into `common`.
std::vector<ListEdit::Span> runsMissingFrom(NodeSpan others, NodeSpan rows, int start,
                                            std::vector<const Node*>& common) {
    std::unordered_set<const Node*> present;
    present.reserve(others.size());
    for (const NodePtr& node : others)
        present.insert(node.get());
    std::vector<ListEdit::Span> runs;
    int row = start;
    for (const NodePtr& node : rows) {
        if (present.contains(node.get()))
            common.push_back(node.get());
        else if (!runs.empty() && runs.back().last() + 1 == row)
            ++runs.back().count;
        else
            runs.push_back({row, 1});
        ++row;
    }
    return runs;
}

} // namespace

ListEdit::ListEdit(const Nodes& before, const Nodes& after) {
    NodeSpan older(before);
    NodeSpan newer(after);
    const auto start = static_cast<int>(std::ranges::mismatch(older, newer).in1 - older.begin());
    older = older.subspan(start);
    newer = newer.subspan(start);
    const auto sameAtEnd =
        std::mismatch(older.rbegin(), older.rend(), newer.rbegin(), newer.rend()).first - older.rbegin();
    older = older.first(older.size() - sameAtEnd);
    newer = newer.first(newer.size() - sameAtEnd);

    std::vector<const Node*> keptBefore;
    std::vector<const Node*> keptAfter;
    removals = runsMissingFrom(newer, older, start, keptBefore);
    insertions = runsMissingFrom(older, newer, start, keptAfter);
    // Each span costs a view a pass over its rows, so many small ones are slower than one large one.
    constexpr std::size_t mostSpans = 32;
    if (keptBefore != keptAfter || removals.size() + insertions.size() > mostSpans) {
        removals = {{start, static_cast<int>(older.size())}};
        insertions = {{start, static_cast<int>(newer.size())}};
    }
    for (std::vector<Span>* spans : {&removals, &insertions})
        std::erase_if(*spans, [](const Span& span) { return span.count == 0; });
    std::ranges::reverse(removals);
}

} // namespace tessera::ui
