#include "ui/browser/gallery_panel.h"

#include "ui/browser/selection_link.h"
#include "ui/browser/thumbnail_view.h"
#include "ui/common/drops.h"
#include "ui/common/icons.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/common/typing.h"
#include "ui/model/facts_fetcher.h"
#include "ui/model/search.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QHeaderView>
#include <QLabel>
#include <QScrollBar>
#include <QSlider>
#include <QStackedWidget>
#include <QTableView>
#include <QToolButton>

namespace tessera::ui {
namespace {

class Table final : public QTableView {
public:
    explicit Table(std::function<void()> onDrag) : onDrag_(std::move(onDrag)) {}

protected:
    void startDrag(Qt::DropActions) override { onDrag_(); }
    bool event(QEvent* event) override { return claimsTypedLetter(*event) || QTableView::event(event); }

private:
    std::function<void()> onDrag_;
};

class DropMark final : public QWidget {
public:
    explicit DropMark(QWidget* parent) : QWidget(parent) {
        setAccessibleName(GalleryPanel::tr("Drop target"));
        setAttribute(Qt::WA_TransparentForMouseEvents);
        hide();
    }

protected:
    void paintEvent(QPaintEvent*) override {
        QPainter painter(this);
        paintDropMark(painter, rect().adjusted(1, 1, -2, -2), palette());
    }
};

QToolButton* switchButton(const QString& iconName, const QString& text) {
    auto* button = new QToolButton;
    button->setIcon(icon(iconName));
    button->setText(text);
    button->setToolTip(text);
    button->setCheckable(true);
    button->setAutoRaise(true);
    return button;
}

} // namespace

GalleryPanel::GalleryPanel(const Context& context)
    : context_(context), pages_(new QStackedWidget), thumbnails_(new ThumbnailView),
      table_(new Table([this] { Q_EMIT dragRequested(); })), empty_(plainLabel()), heading_(plainLabel()),
      subfolders_(new QCheckBox(tr("Subfolders"))), allFiles_(new QCheckBox(tr("All files"))), order_(new QComboBox),
      direction_(switchButton("down", tr("Reverse the order"))),
      tableSwitch_(switchButton("table", tr("Show as a table"))), side_(new QSlider(Qt::Horizontal)),
      dropMark_(new DropMark(this)) {
    for (QAbstractItemView* each : std::initializer_list<QAbstractItemView*>{thumbnails_, table_}) {
        each->setModel(&model_);
        each->setSelectionMode(QAbstractItemView::ExtendedSelection);
        each->setDragDropMode(QAbstractItemView::DragOnly);
        each->setContextMenuPolicy(Qt::CustomContextMenu);
        connect(each, &QWidget::customContextMenuRequested, this,
                [this, each](const QPoint& at) { Q_EMIT menuRequested(each->viewport()->mapToGlobal(at)); });
        // Queued, since opening a folder replaces the rows that the view is still working on.
        connect(each, &QAbstractItemView::activated, this, [this](const QModelIndex& index) {
            QMetaObject::invokeMethod(
                this, [this, node = NodeModel::nodeOf(index)->shared_from_this()] { Q_EMIT activated(node); },
                Qt::QueuedConnection);
        });
        links_.push_back(std::make_unique<SelectionLink>(*each, model_, context.selection, this));
        pages_->addWidget(each);
    }
    setUpTable();
    empty_->setParent(pages_);
    empty_->setAlignment(Qt::AlignCenter);
    empty_->setAttribute(Qt::WA_TransparentForMouseEvents);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(makeBar());
    layout->addWidget(pages_, 1);
    showTable(tableSwitch_->isChecked());

    connect(thumbnails_, &ThumbnailView::dragRequested, this, &GalleryPanel::dragRequested);
    connect(&context.selection, &Selection::picked, this, &GalleryPanel::followPick);
    connect(&context.tree, &RowTree::changed, this, [this](const Node&, bool hasNewRows) { followRows(hasNewRows); });
    connect(&context.facts, &FactsFetcher::arrived, this, [this] {
        if (model_.sortsByFacts() && fill(false))
            links_[pages_->currentIndex()]->showInView(false);
        view().viewport()->update();
    });
}

GalleryPanel::~GalleryPanel() {
    // The views go before the model that they show.
    links_.clear();
    delete pages_;
}

void GalleryPanel::setUpTable() {
    table_->setAccessibleName(tr("Table"));
    table_->setSelectionBehavior(QAbstractItemView::SelectRows);
    table_->setShowGrid(false);
    table_->setWordWrap(false);
    table_->setTabKeyNavigation(false);
    table_->setTextElideMode(Qt::ElideMiddle);
    table_->verticalHeader()->hide();
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    QHeaderView& header = *table_->horizontalHeader();
    header.setHighlightSections(false);
    header.setStretchLastSection(true);
    header.setSortIndicatorShown(true);
    header.setSortIndicator(-1, Qt::AscendingOrder);
    int column = 0;
    for (const int letters : {38, 13, 25, 6, 11})
        header.resizeSection(column++, letters * fontMetrics().horizontalAdvance('0'));
    connect(&header, &QHeaderView::sortIndicatorChanged, this, [this](int sorted, Qt::SortOrder order) {
        const QSignalBlocker blockOrder(order_);
        const QSignalBlocker blockDirection(direction_);
        order_->setCurrentIndex(sorted + 1);
        direction_->setChecked(order == Qt::DescendingOrder);
        applyOrder();
    });
}

QWidget* GalleryPanel::makeBar() {
    heading_->setWordWrap(false);
    heading_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    subfolders_->setToolTip(tr("Show what is in the folders below too"));
    subfolders_->setChecked(settings::get(settings::showsSubfolders, true).toBool());
    allFiles_->setToolTip(tr("Show the files that are neither pictures nor archives too"));
    allFiles_->setChecked(settings::get(settings::showsAllFiles).toBool());
    order_->setAccessibleName(tr("Order"));
    order_->addItem(tr("As in the tree"));
    order_->addItems({tr("By name"), tr("By size"), tr("By encoding"), tr("By mips"), tr("By bytes"), tr("By source")});
    tableSwitch_->setChecked(settings::get(settings::showsTable).toBool());
    side_->setAccessibleName(tr("Thumbnail size"));
    side_->setToolTip(tr("Thumbnail size (Ctrl+wheel)"));
    side_->setRange(ThumbnailView::smallestSide, ThumbnailView::largestSide);
    side_->setSingleStep(16);
    side_->setPageStep(32);
    side_->setFixedWidth(100);
    side_->setValue(settings::get(settings::thumbnailSide, ThumbnailView::usualSide).toInt());
    thumbnails_->setSide(side_->value());

    auto* bar = new QWidget;
    bar->setMinimumWidth(160);
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(6, 2, 4, 2);
    for (QWidget* part :
         std::initializer_list<QWidget*>{heading_, subfolders_, allFiles_, order_, direction_, side_, tableSwitch_})
        row->addWidget(part, part == heading_ ? 1 : 0);
    const auto sort = [this] {
        table_->horizontalHeader()->setSortIndicator(
            order_->currentIndex() - 1, direction_->isChecked() ? Qt::DescendingOrder : Qt::AscendingOrder);
    };
    connect(order_, &QComboBox::currentIndexChanged, this, sort);
    connect(direction_, &QToolButton::toggled, this, sort);
    connect(subfolders_, &QCheckBox::toggled, this, [this](bool on) {
        settings::set(settings::showsSubfolders, on);
        applyOrder();
    });
    connect(allFiles_, &QCheckBox::toggled, this, [this](bool on) {
        settings::set(settings::showsAllFiles, on);
        applyOrder();
    });
    connect(tableSwitch_, &QToolButton::toggled, this, [this](bool on) {
        settings::set(settings::showsTable, on);
        showTable(on);
    });
    connect(side_, &QSlider::valueChanged, this, [this](int side) {
        settings::set(settings::thumbnailSide, side);
        thumbnails_->setSide(side);
    });
    connect(thumbnails_, &ThumbnailView::zoomRequested, this,
            [this](int steps) { side_->setValue(side_->value() + steps * side_->singleStep()); });
    return bar;
}

QAbstractItemView& GalleryPanel::view() const {
    return *static_cast<QAbstractItemView*>(pages_->currentWidget());
}

void GalleryPanel::showTable(bool table) {
    pages_->setCurrentIndex(table ? 1 : 0);
    empty_->raise();
    resizeEvent(nullptr);
    setFocusProxy(&view());
    fill(false);
    links_[pages_->currentIndex()]->showInView(true);
}

void GalleryPanel::applyOrder() {
    model_.setOrder(order_->currentIndex() - 1, direction_->isChecked() ? Qt::DescendingOrder : Qt::AscendingOrder);
    direction_->setIcon(icon(direction_->isChecked() ? "up" : "down"));
    fill(true);
    links_[pages_->currentIndex()]->showInView(true);
}

NodePtr GalleryPanel::scopeFor(bool entersContainer) const {
    Node& root = context_.tree.root();
    const NodePtr& current = context_.selection.current();
    if (!context_.tree.filter().isEmpty())
        return root.shared_from_this();
    if (!current)
        return nullptr;
    // Picking something in the gallery leaves the gallery as it is. Only picking a container elsewhere enters it.
    const bool entersIt = current->isContainer() && entersContainer;
    if (scope_ && scope_->parent && !entersIt && scope_ != current && rowOf(*current) >= 0)
        return scope_;
    return current->isContainer() || !current->parent ? current : current->parent->shared_from_this();
}

bool GalleryPanel::fill(bool isNewScope) {
    const bool isSearch = !context_.tree.filter().isEmpty();
    const bool isRoot = scope_.get() == &context_.tree.root();
    thumbnails_->setMarksEntries(isSearch);
    const Node* start = scope_.get();
    while (start && !isRoot && start->shown.size() == 1 && start->shown.front()->isContainer() &&
           !start->shown.front()->canOpen())
        start = start->shown.front().get();
    Nodes nodes = start ? shownBelow(*start, isSearch || (subfolders_->isChecked() && !isRoot), isSearch) : Nodes();
    // An archive's structure would crowd out its pictures.
    if (scope_ && scope_->kind != Node::Kind::Group && !isSearch)
        std::erase_if(nodes, [](const NodePtr& node) { return node->isDetail(); });
    const auto unread = std::ranges::count_if(nodes, [](const NodePtr& node) {
        return node->isPlainFile() && hasUnreadImageSuffix(node->label.toStdString());
    });
    // A folder that holds no picture shows what it does hold.
    const auto isOther = [](const NodePtr& node) {
        return node->isPlainFile() && !node->isDetail() && !node->isModel();
    };
    if (!isSearch && !allFiles_->isChecked() && !std::ranges::all_of(nodes, isOther))
        std::erase_if(nodes, isOther);
    if (isSearch)
        rankByUse(nodes);
    if (tableSwitch_->isChecked() || model_.sortsByFacts())
        context_.facts.fetch(nodes);
    describe(nodes.size(), unread);
    const int scroll = isNewScope ? 0 : view().verticalScrollBar()->value();
    if (!model_.setNodes(std::move(nodes), isNewScope))
        return false;
    if (scroll != 0)
        view().doItemsLayout();
    view().verticalScrollBar()->setValue(scroll);
    return true;
}

void GalleryPanel::describe(std::size_t count, std::size_t unread) {
    const bool isSearch = !context_.tree.filter().isEmpty();
    QString items = count == 1 ? tr("1 item") : tr("%L1 items").arg(count);
    if (unread > 0)
        items += "; " + (unread == 1 ? tr("1 picture that Tessera cannot read")
                                     : tr("%L1 pictures that Tessera cannot read").arg(unread));
    heading_->setToolTip(unread > 0 ? items + "\n" + tr("Such as PSD, GIF, TIFF or WebP. \"All files\" shows them.")
                                    : QString());
    heading_->setText(isSearch                   ? tr("Search: %1").arg(items)
                      : scope_ && scope_->parent ? scope_->title() + ": " + items
                                                 : items);
    empty_->setText(isSearch                        ? tr("Nothing matches the filter.")
                    : scope_ && scope_->isOpening() ? tr("Opening…")
                    : scope_ && scope_->kind == Node::Kind::Folder
                        ? tr("There are no files in this folder.")
                        : tr("There is nothing in here. Drop files to add them."));
    empty_->setVisible(count == 0);
}

void GalleryPanel::followPick(const QObject* source) {
    const NodePtr before = std::exchange(scope_, scopeFor(source != this && source != &context_.selection));
    const bool hasNewRows = scope_ != before && fill(true);
    if ((hasNewRows || source != this) && isVisible())
        links_[pages_->currentIndex()]->showInView(true);
    view().viewport()->update();
}

void GalleryPanel::followRows(bool hasNewRows) {
    const NodePtr before = std::exchange(scope_, scopeFor(false));
    const bool isNewScope = scope_ != before;
    const bool showsFacts = tableSwitch_->isChecked() || model_.sortsByFacts();
    if (hasNewRows || isNewScope || showsFacts || nodes().empty())
        fill(isNewScope);
    if (isVisible() && (hasNewRows || isNewScope || showsFacts))
        links_[pages_->currentIndex()]->showInView(isNewScope);
    view().viewport()->update();
}

void GalleryPanel::showEvent(QShowEvent*) {
    links_[pages_->currentIndex()]->showInView(true);
    // Its rows have their places only once it has its size.
    QMetaObject::invokeMethod(
        this, [this] { view().scrollTo(view().currentIndex()); }, Qt::QueuedConnection);
}

void GalleryPanel::resizeEvent(QResizeEvent*) {
    // Ctrl+wheel sizes the thumbnails too, and the table's heads sort.
    const int letters = width() / fontMetrics().averageCharWidth();
    side_->setVisible(letters > 95 && !tableSwitch_->isChecked());
    order_->setVisible(letters > 70);
    direction_->setVisible(letters > 70);
    empty_->setGeometry(pages_->rect());
}

NodePtr GalleryPanel::nodeAt(const QPoint& screenPosition) const {
    const QPoint inView = view().viewport()->mapFromGlobal(screenPosition);
    Node* under = view().viewport()->rect().contains(inView) ? NodeModel::nodeOf(view().indexAt(inView)) : nullptr;
    return under ? under->shared_from_this() : nullptr;
}

void GalleryPanel::markDropTarget(const NodePtr& node) {
    QRect area = node ? view().visualRect(model_.indexOf(*node)) : QRect();
    if (&view() == table_)
        area.setWidth(table_->viewport()->width());
    dropMark_->setGeometry(area.translated(view().viewport()->mapTo(this, QPoint())));
    dropMark_->setVisible(node && rowOf(*node) >= 0);
    dropMark_->raise();
}

NodePtr GalleryPanel::dropTargetAt(const QPoint& screenPosition) const {
    NodePtr under = nodeAt(screenPosition);
    if (under && under->isContainer() && (under->isOpen() || !under->canOpen()))
        return under;
    return scope_ && scope_->parent ? scope_ : context_.selection.current();
}

void GalleryPanel::selectAll() {
    const NodePtr& current = context_.selection.current();
    if (!nodes().empty())
        context_.selection.move(nodes(), current && rowOf(*current) >= 0 ? current : nodes().front());
}

} // namespace tessera::ui
