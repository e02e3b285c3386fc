#include "ui/model/row_tree.h"

#include <QScopedValueRollback>

namespace tessera::ui {
namespace {

Nodes passingChildren(const Node& node) {
    Nodes passing;
    passing.reserve(node.children.size());
    std::ranges::copy_if(node.children, std::back_inserter(passing), &Node::passesFilter);
    return passing;
}

bool showsItsChildren(const Node& node) {
    auto next = node.shown.begin();
    for (const NodePtr& child : node.children) {
        if (!child->passesFilter)
            continue;
        if (next == node.shown.end() || *next != child)
            return false;
        ++next;
    }
    return next == node.shown.end();
}

void numberRows(Node& node, int first) {
    for (int row = first; row < std::ssize(node.shown); ++row) {
        node.shown[row]->row = row;
        node.shown[row]->shownIn = &node;
    }
}

// These two are for rows that no view knows of at that moment.
void hideAll(Node& node) {
    node.row = -1;
    node.shownIn = nullptr;
    for (const NodePtr& child : std::exchange(node.shown, {}))
        hideAll(*child);
}

void showAllBelow(Node& node) {
    node.shown = passingChildren(node);
    numberRows(node, 0);
    for (const NodePtr& child : node.shown)
        if (!child->children.empty())
            showAllBelow(*child);
}

} // namespace

void RowTree::change(Node& scope, const std::function<void()>& mutate) {
    if (isChanging_) {
        // The outer change notifies the views of both changes.
        if (!scope.isWithin(*scope_))
            scope_ = root_;
        return mutate();
    }
    scope_ = scope.shared_from_this();
    bool hasNewRows = false;
    {
        const QScopedValueRollback guard(isChanging_, true);
        mutate();
        // With a filter, a row can bring the rows above it into view.
        if (!filter_.isEmpty())
            filter_.apply(*root_, marks_);
        hasNewRows = publish(filter_.isEmpty() && scope_->isShown() ? *scope_ : *root_);
    }
    const NodePtr changedNode = std::exchange(scope_, nullptr);
    Q_EMIT changed(*changedNode, hasNewRows);
}

bool RowTree::publish(Node& scope) {
    // A row that moves must have left its old place before it comes to its new one.
    std::vector<Insertions> toCome;
    publishRemovals(scope, toCome);
    for (const auto& [parent, wanted, spans] : toCome) {
        for (const ListEdit::Span& span : spans) {
            const auto first = wanted.begin() + span.first;
            std::for_each(first, first + span.count, [](const NodePtr& node) { showAllBelow(*node); });
            Q_EMIT aboutToInsert(*parent, span.first, span.last());
            parent->shown.insert(parent->shown.begin() + span.first, first, first + span.count);
            numberRows(*parent, span.first);
            Q_EMIT inserted();
        }
    }
    return !toCome.empty();
}

void RowTree::publishRemovals(Node& node, std::vector<Insertions>& toCome) {
    if (!showsItsChildren(node)) {
        Nodes wanted = passingChildren(node);
        const ListEdit edit(node.shown, wanted);
        for (const ListEdit::Span& span : edit.removals) {
            Q_EMIT aboutToRemove(node, span.first, span.last());
            const auto first = node.shown.begin() + span.first;
            const Nodes leaving(first, first + span.count);
            node.shown.erase(first, first + span.count);
            numberRows(node, span.first);
            Q_EMIT removed();
            for (const NodePtr& row : leaving)
                hideAll(*row);
        }
        toCome.push_back({&node, std::move(wanted), edit.insertions});
    }
    for (const NodePtr& child : node.shown)
        if (!child->children.empty() || !child->shown.empty())
            publishRemovals(*child, toCome);
}

void RowTree::setFilter(const QString& text) {
    if (text == filter_.text())
        return;
    {
        const QScopedValueRollback guard(isChanging_, true);
        Q_EMIT aboutToRefill();
        filter_ = Filter(text);
        filter_.apply(*root_, marks_);
        hideAll(*root_);
        showAllBelow(*root_);
        Q_EMIT refilled();
    }
    Q_EMIT changed(*root_, true);
    Q_EMIT filterChanged();
}

void RowTree::setMark(const QString& condition, std::function<bool(const Node&)> meets) {
    marks_[condition] = std::move(meets);
    if (filter_.has(condition))
        refilterSoon();
}

void RowTree::refilterSoon() {
    if (isRefilterDue_)
        return;
    isRefilterDue_ = true;
    QMetaObject::invokeMethod(
        this, [this] { change(*root_, [this] { isRefilterDue_ = false; }); }, Qt::QueuedConnection);
}

} // namespace tessera::ui
