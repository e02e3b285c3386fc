#include "ui/browser/browser_panel.h"

#include "ui/browser/selection_link.h"
#include "ui/browser/tree_view.h"
#include "ui/common/icons.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMenu>
#include <QScopedValueRollback>
#include <QToolButton>
#include <QVBoxLayout>

namespace tessera::ui {
BrowserPanel::BrowserPanel(const Context& context)
    : context_(context), treeModel_(context.tree), filter_(new QLineEdit), conditions_(new QMenu(this)),
      tree_(new TreeView) {
    connect(tree_, &TreeView::dragRequested, this, &BrowserPanel::dragRequested);
    filter_->setPlaceholderText(tr("Filter (Ctrl+F)"));
    filter_->setAccessibleName(tr("Filter"));
    filter_->setClearButtonEnabled(true);
    filter_->setAcceptDrops(false);
    filter_->installEventFilter(this);
    tree_->setAccessibleName(tr("Archives and entries"));
    tree_->setModel(&treeModel_);
    tree_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    tree_->setDragDropMode(QAbstractItemView::DragOnly);
    tree_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(tree_, &QWidget::customContextMenuRequested, this,
            [this](const QPoint& at) { Q_EMIT menuRequested(tree_->viewport()->mapToGlobal(at)); });
    treeLink_ = std::make_unique<SelectionLink>(*tree_, treeModel_, context.selection, tree_);
    auto* more = new QToolButton;
    more->setIcon(icon("funnel"));
    more->setText(tr("Filter by size, format or problems"));
    more->setToolTip(more->text());
    more->setAutoRaise(true);
    more->setPopupMode(QToolButton::InstantPopup);
    more->setMenu(conditions_);
    offerCondition(tr("Has problems"), "has:problems");
    QMenu* all = std::exchange(conditions_, conditions_->addMenu(tr("Size")));
    for (const int side : {32, 64, 256})
        offerCondition(tr("Smaller than %1").arg(side), QString("size:<%1").arg(side));
    for (const int side : {64, 256, 1024})
        offerCondition(tr("Larger than %1").arg(side), QString("size:>%1").arg(side));
    offerCondition(tr("Exactly 64 × 64"), "size:64x64");
    conditions_ = all->addMenu(tr("Format"));
    for (const QString format : {"DDS", "TGA", "PNG", "BMP", "DXT1", "DXT3", "DXT5"})
        offerCondition(format, "format:" + format.toLower());
    conditions_ = all;

    auto* top = new QHBoxLayout;
    top->setSpacing(2);
    top->addWidget(filter_);
    top->addWidget(more);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 2, 0, 2);
    layout->setSpacing(4);
    layout->addLayout(top);
    layout->addWidget(tree_);

    connect(filter_, &QLineEdit::textChanged, this, [this](const QString& text) {
        context_.tree.setFilter(text);
        // What was found stays in sight.
        if (text.isEmpty())
            treeLink_->showInView(true);
    });
    // An old filter would hide what is inside.
    connect(&context.workspace, &Workspace::opened, filter_, &QLineEdit::clear);
    connect(&context.tree, &RowTree::changed, this, &BrowserPanel::followRows);
    connect(&context.documents, &Documents::statusChanged, tree_->viewport(), qOverload<>(&QWidget::update));
    connect(&context.selection, &Selection::picked, this, [this](const QObject* source) {
        if (source != tree_)
            treeLink_->showInView(true);
    });
    const auto remember = [this](const QModelIndex& index) {
        Node& node = *NodeModel::nodeOf(index);
        if (isRestoring_ || context_.tree.isChanging())
            return;
        const bool wasExpanded = std::exchange(node.isExpanded, tree_->isExpanded(index));
        if (node.isExpanded && !wasExpanded) {
            expandChain(node);
            const QScopedValueRollback guard(isRestoring_, true);
            expandRows(node);
        }
        QMetaObject::invokeMethod(
            this, [this, opened = node.shared_from_this()] { context_.opener.load(opened); }, Qt::QueuedConnection);
    };
    // For a row that is selected already, and was closed since.
    connect(tree_, &QTreeView::clicked, this, remember);
    connect(tree_, &QTreeView::activated, this, remember);
    connect(tree_, &QTreeView::expanded, this, remember);
    connect(tree_, &QTreeView::collapsed, this, remember);
}

BrowserPanel::~BrowserPanel() {
    // The view goes before the model that it shows.
    treeLink_.reset();
    delete tree_;
}

void BrowserPanel::setFilter(const QString& text) {
    filter_->setText(text);
}

QAction* BrowserPanel::offerCondition(const QString& title, const QString& condition) {
    return conditions_->addAction(title, this, [this, condition] {
        QStringList words = filter_->text().split(' ', Qt::SkipEmptyParts);
        words.removeIf([&](const QString& word) { return word.startsWith(condition.section(':', 0, 0) + ':'); });
        filter_->setText((words << condition).join(' '));
    });
}

void BrowserPanel::expandRows(const Node& node) {
    for (const NodePtr& child : node.shown) {
        if (!child->isContainer())
            continue;
        const bool isOpenedByFilter = !filter_->text().isEmpty() && !child->shown.empty();
        const QModelIndex index = treeModel_.indexOf(*child);
        if (const bool isWanted = child->isExpanded || isOpenedByFilter; isWanted != tree_->isExpanded(index))
            tree_->setExpanded(index, isWanted);
        expandRows(*child);
    }
}

void BrowserPanel::followRows(const Node& scope, bool hasNewRows) {
    if (hasNewRows || scope.isContainer()) {
        const QScopedValueRollback guard(isRestoring_, true);
        expandRows(context_.tree.root());
    }
    if (hasNewRows)
        treeLink_->showInView(false);
    tree_->viewport()->update();
}

void BrowserPanel::focusFilter() {
    filter_->setFocus();
    filter_->selectAll();
}

void BrowserPanel::reveal(const NodePtr& node) {
    if (!node->isShown())
        filter_->clear();
    context_.selection.set(node);
}

std::optional<NodePtr> BrowserPanel::dropTargetAt(const QPoint& screenPosition) const {
    const QPoint inTree = tree_->viewport()->mapFromGlobal(screenPosition);
    if (!tree_->isVisible() || !tree_->viewport()->rect().contains(inTree))
        return std::nullopt;
    Node* node = NodeModel::nodeOf(tree_->indexAt(inTree));
    return node ? node->shared_from_this() : nullptr;
}

bool BrowserPanel::eventFilter(QObject* watched, QEvent* event) {
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (key == Qt::Key_Escape) {
        filter_->clear();
    } else if (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Down) {
        Q_EMIT firstMatchWanted();
        return true;
    }
    return QWidget::eventFilter(watched, event);
}

} // namespace tessera::ui
