#include "ui/browser/selection_link.h"

#include <QAbstractItemView>
#include <QScopedValueRollback>

namespace tessera::ui {

SelectionLink::SelectionLink(QAbstractItemView& view, const NodeModel& model, Selection& selection,
                             const QObject* source)
    : view_(view), model_(model), selection_(selection), source_(source) {
    connect(view.selectionModel(), &QItemSelectionModel::selectionChanged, this, &SelectionLink::takeFromView);
}

void SelectionLink::takeFromView() {
    // When selected rows are removed, Qt's view selects others by itself, which is not the user's choice.
    if (isShowing_ || model_.isChanging())
        return;
    Nodes nodes;
    for (const QItemSelectionRange& range : view_.selectionModel()->selection())
        for (int row = range.top(); row <= range.bottom(); ++row)
            nodes.push_back(NodeModel::nodeOf(model_.index(row, 0, range.parent()))->shared_from_this());
    const QModelIndex current = view_.currentIndex();
    NodePtr focus = current.isValid() && view_.selectionModel()->isSelected(current)
                        ? NodeModel::nodeOf(current)->shared_from_this()
                    : nodes.empty() ? selection_.current()
                                    : nodes.back();
    selection_.set(std::move(nodes), std::move(focus), source_);
}

void SelectionLink::showInView(bool scrollToCurrent) {
    const QScopedValueRollback guard(isShowing_, true);
    // As ranges, since Qt is slow with thousands of single rows.
    QItemSelection ranges;
    QModelIndex first;
    QModelIndex last;
    for (const NodePtr& node : selection_.nodes()) {
        const QModelIndex index = model_.indexOf(*node);
        if (!index.isValid())
            continue;
        if (last.isValid() && (index.row() != last.row() + 1 || node->parent != NodeModel::nodeOf(last)->parent))
            ranges.select(std::exchange(first, {}), last);
        first = first.isValid() ? first : index;
        last = index;
    }
    if (last.isValid())
        ranges.select(first, last);
    const QModelIndex current = selection_.current() ? model_.indexOf(*selection_.current()) : QModelIndex();
    view_.setAutoScroll(scrollToCurrent);
    view_.selectionModel()->setCurrentIndex(current, QItemSelectionModel::NoUpdate);
    view_.setAutoScroll(true);
    {
        // Else the view works out the exact region to repaint, row by row.
        const QSignalBlocker blocker(ranges.size() > 50 || selection_.nodes().size() > 500 ? view_.selectionModel()
                                                                                           : nullptr);
        view_.selectionModel()->clearSelection();
        view_.selectionModel()->select(ranges, view_.selectionBehavior() == QAbstractItemView::SelectRows
                                                   ? QItemSelectionModel::Select | QItemSelectionModel::Rows
                                                   : QItemSelectionModel::Select);
    }
    view_.viewport()->update();
    if (scrollToCurrent && current.isValid())
        view_.scrollTo(current);
}

} // namespace tessera::ui
