#include "ui/browser/browser_panel.h"

#include "ui/browser/grid_view.h"
#include "ui/browser/selection_link.h"
#include "ui/common/icons.h"

#include <QDeadlineTimer>
#include <QKeyEvent>
#include <QLineEdit>
#include <QScopedValueRollback>
#include <QScrollBar>
#include <QSplitter>
#include <QTreeView>
#include <QVBoxLayout>

namespace tessera::ui {
namespace {

class TreeView final : public QTreeView {
public:
    explicit TreeView(std::function<void()> onDrag) : onDrag_(std::move(onDrag)) {
        setHeaderHidden(true);
        setUniformRowHeights(true);
        setTextElideMode(Qt::ElideMiddle);
        setIndentation(14);
    }

protected:
    void startDrag(Qt::DropActions) override { onDrag_(); }

    void keyboardSearch(const QString& text) override {
        typing_.setRemainingTime(1000);
        QTreeView::keyboardSearch(text);
    }

    bool event(QEvent* event) override {
        // Once a name is being typed, its other letters must not switch channels and tools.
        if (event->type() == QEvent::ShortcutOverride && !typing_.hasExpired()) {
            const auto* key = static_cast<QKeyEvent*>(event);
            if (!key->text().isEmpty() && key->text().front().isPrint() &&
                !(key->modifiers() & (Qt::ControlModifier | Qt::AltModifier))) {
                event->accept();
                return true;
            }
        }
        return QTreeView::event(event);
    }

private:
    std::function<void()> onDrag_;
    QDeadlineTimer typing_;
};

} // namespace

BrowserPanel::BrowserPanel(const Context& context)
    : context_(context), treeModel_(context.workspace), filter_(new QLineEdit), splitter_(new QSplitter(Qt::Vertical)),
      tree_(new TreeView([this] { Q_EMIT dragRequested(); })), grid_(new GridView) {
    filter_->setPlaceholderText(tr("Filter (Ctrl+F)"));
    filter_->setAccessibleName(tr("Filter"));
    filter_->setClearButtonEnabled(true);
    filter_->setAcceptDrops(false);
    filter_->installEventFilter(this);
    tree_->setAccessibleName(tr("Archives and entries"));
    tree_->setModel(&treeModel_);
    grid_->setModel(&gridModel_);
    for (QAbstractItemView* view : std::initializer_list<QAbstractItemView*>{tree_, grid_}) {
        view->setSelectionMode(QAbstractItemView::ExtendedSelection);
        view->setDragDropMode(QAbstractItemView::DragOnly);
        view->setContextMenuPolicy(Qt::CustomContextMenu);
        connect(view, &QWidget::customContextMenuRequested, this,
                [this, view](const QPoint& at) { Q_EMIT menuRequested(view->viewport()->mapToGlobal(at)); });
        splitter_->addWidget(view);
    }
    splitter_->setSizes({1000, 1000});
    treeLink_ = std::make_unique<SelectionLink>(*tree_, treeModel_, context.selection);
    gridLink_ = std::make_unique<SelectionLink>(*grid_, gridModel_, context.selection);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 2, 0, 2);
    layout->setSpacing(4);
    layout->addWidget(filter_);
    layout->addWidget(splitter_);

    Workspace& workspace = context.workspace;
    connect(filter_, &QLineEdit::textChanged, &workspace, &Workspace::setFilter);
    connect(grid_, &GridView::dragRequested, this, &BrowserPanel::dragRequested);
    connect(&workspace, &Workspace::aboutToChange, this, [this] { treeScroll_ = tree_->verticalScrollBar()->value(); });

    connect(&treeModel_, &QAbstractItemModel::modelReset, this, &BrowserPanel::restoreTree);
    connect(&workspace, &Workspace::documentAdded, this, [this](Document* document) {
        connect(document, &Document::stateChanged, tree_->viewport(), qOverload<>(&QWidget::update));
    });
    connect(&context.selection, &Selection::changed, this, &BrowserPanel::followSelection);
    const auto remember = [this](const QModelIndex& index) {
        Node& node = *NodeModel::nodeOf(index);
        if (isRestoring_)
            return;
        node.isExpanded = tree_->isExpanded(index);
        QMetaObject::invokeMethod(
            this, [this, opened = node.shared_from_this()] { context_.workspace.load(opened); }, Qt::QueuedConnection);
    };
    // For a row that is selected already, and was closed since.
    connect(tree_, &QTreeView::clicked, this, remember);
    connect(tree_, &QTreeView::activated, this, remember);
    connect(tree_, &QTreeView::expanded, this, remember);
    connect(tree_, &QTreeView::collapsed, this, remember);
}

BrowserPanel::~BrowserPanel() {
    // The views go before the models that they show.
    treeLink_.reset();
    gridLink_.reset();
    delete splitter_;
}

void BrowserPanel::expandRows(const Node& node) {
    for (const Node* child : node.shown) {
        if (child->shown.empty())
            continue;
        if (child->isExpanded || !filter_->text().isEmpty())
            tree_->expand(treeModel_.indexOf(*child));
        expandRows(*child);
    }
}

void BrowserPanel::restoreTree() {
    const QScopedValueRollback guard(isRestoring_, true);
    expandRows(context_.workspace.root());
    tree_->doItemsLayout();
    tree_->verticalScrollBar()->setValue(treeScroll_);
    treeLink_->showInView(false);
}

bool BrowserPanel::fillGrid(bool treeChanged) {
    Node* scope = context_.selection.current().get();
    // Picking a thumbnail leaves the grid as it is.
    if (scope && scope->isLeaf() && scope_ && scope_->parent && gridModel_.indexOf(*scope).isValid())
        scope = scope_.get();
    else if (scope && scope->isLeaf() && scope->parent && scope->parent->parent)
        scope = scope->parent;
    // A filter searches everything that is open.
    if (!filter_->text().isEmpty())
        scope = &context_.workspace.root();
    if (!treeChanged && scope == scope_.get())
        return false;
    const bool sameScope = std::exchange(scope_, scope ? scope->shared_from_this() : nullptr) == scope_;
    Nodes leaves;
    if (scope)
        collectShownLeaves(*scope, !filter_->text().isEmpty(), leaves);
    // An archive's structure would crowd out its pictures.
    if (scope && scope->kind != Node::Kind::Group && filter_->text().isEmpty())
        std::erase_if(leaves, [](const NodePtr& node) { return node->isDetail; });
    grid_->viewport()->update();
    if (leaves == gridModel_.nodes())
        return false;
    const int scroll = sameScope ? grid_->verticalScrollBar()->value() : 0;
    gridModel_.setNodes(std::move(leaves));
    grid_->doItemsLayout();
    grid_->verticalScrollBar()->setValue(scroll);
    return true;
}

void BrowserPanel::followSelection(const QObject* source) {
    const bool treeChanged = source == &context_.workspace;
    if (fillGrid(treeChanged) || source != grid_)
        gridLink_->showInView(!treeChanged);
    if (source != tree_ && !treeChanged)
        treeLink_->showInView(true);
}

void BrowserPanel::focusFilter() {
    filter_->setFocus();
    filter_->selectAll();
}

void BrowserPanel::focusTree() {
    tree_->setFocus();
}

void BrowserPanel::selectAll() {
    const Nodes& all = gridModel_.nodes();
    const NodePtr& current = context_.selection.current();
    if (!all.empty())
        context_.selection.set(all, current && gridModel_.indexOf(*current).isValid() ? current : all.front());
}

void BrowserPanel::reveal(const NodePtr& node) {
    if (node->row < 0)
        filter_->clear();
    context_.selection.set(node);
}

NodePtr BrowserPanel::dropTargetAt(const QPoint& windowPosition) const {
    const QPoint inTree = tree_->viewport()->mapFromGlobal(context_.window->mapToGlobal(windowPosition));
    if (!tree_->isVisible() || !tree_->viewport()->rect().contains(inTree))
        return context_.selection.current();
    Node* node = NodeModel::nodeOf(tree_->indexAt(inTree));
    return node ? node->shared_from_this() : nullptr;
}

bool BrowserPanel::eventFilter(QObject* watched, QEvent* event) {
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (key == Qt::Key_Escape) {
        filter_->clear();
    } else if ((key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Down) && !gridModel_.nodes().empty()) {
        context_.selection.set(NodePtr(gridModel_.nodes().front()));
        tree_->setFocus();
        return true;
    }
    return QWidget::eventFilter(watched, event);
}

} // namespace tessera::ui
