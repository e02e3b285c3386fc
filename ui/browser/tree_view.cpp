#include "ui/browser/tree_view.h"

#include "ui/browser/node_models.h"
#include "ui/common/typing.h"

#include <QPainter>
#include <QStyledItemDelegate>

namespace tessera::ui {
namespace {

constexpr int treeIconSide = 20;

bool hasTreeThumbnail(const Node& node) {
    return !node.isContainer() && (!node.isPlainFile() || node.isModel()) && node.failure.isEmpty();
}

} // namespace

class TreeView::Delegate final : public QStyledItemDelegate {
public:
    explicit Delegate(TreeView& view) : QStyledItemDelegate(&view), view_(view) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& /*index*/) const override {
        return {treeIconSide, std::max(treeIconSide, option.fontMetrics.height()) + 2};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& row, const QModelIndex& index) const override {
        QStyleOptionViewItem option = row;
        initStyleOption(&option, index);
        const QIcon kind = std::exchange(option.icon, {});
        option.decorationSize = {treeIconSide, treeIconSide};
        const QStyle& style = *view_.style();
        const int width = style.subElementRect(QStyle::SE_ItemViewItemText, &option, &view_).width() - 8;
        if (option.fontMetrics.horizontalAdvance(option.text) > width) {
            option.font.setStretch(QFont::SemiCondensed);
            option.fontMetrics = QFontMetrics(option.font);
            option.text = fittedText(index, option.fontMetrics, width);
        }
        style.drawControl(QStyle::CE_ItemViewItem, &option, painter, &view_);

        const QRect box = style.subElementRect(QStyle::SE_ItemViewItemDecoration, &option, &view_);
        const Node& node = *NodeModel::nodeOf(index);
        const Thumbnails::Thumbnail* thumbnail = hasTreeThumbnail(node) ? view_.thumbnails_.find(node) : nullptr;
        if (!thumbnail || thumbnail->image.isNull() || thumbnail->alphaUse == AlphaUse::Invisible)
            return kind.paint(painter, box.adjusted(2, 2, -2, -2), Qt::AlignCenter,
                              option.state.testFlag(QStyle::State_Selected) ? QIcon::Selected : QIcon::Normal);
        QRect target({}, thumbnail->image.size().scaled(box.size(), Qt::KeepAspectRatio).expandedTo({1, 1}));
        target.moveCenter(box.center());
        // White and black sprites alike show on grey.
        painter->fillRect(target, QColor(node.isModel() ? modelBackdrop : 0x80838A));
        painter->drawImage(target, thumbnail->image);
    }

private:
    TreeView& view_;
};

TreeView::TreeView() {
    setHeaderHidden(true);
    setUniformRowHeights(true);
    setIndentation(11);
    setItemDelegate(new Delegate(*this));
    rest_.setSingleShot(true);
    rest_.setInterval(200);
    connect(&rest_, &QTimer::timeout, this, &TreeView::wantThumbnails);
    connect(&thumbnails_, &Thumbnails::arrived, viewport(), qOverload<>(&QWidget::update));
}

QString TreeView::fittedText(const QModelIndex& index, const QFontMetrics& metrics, int width) {
    const QString text = index.data().toString();
    qsizetype shared = 0;
    for (const int step : {-1, 1}) {
        const QString other = index.siblingAtRow(index.row() + step).data().toString();
        shared = std::max<qsizetype>(shared, std::ranges::mismatch(text, other).in1 - text.begin());
    }
    // A few letters before the difference help to read it. A chain of folders is known by its last.
    const qsizetype mostCut = std::max(shared - 4, text.lastIndexOf('/'));
    QString fitted = text;
    for (qsizetype cut = 2; cut <= mostCut && metrics.horizontalAdvance(fitted) > width; ++cut)
        if (cut == mostCut || !text[cut].isLetterOrNumber())
            fitted = "…" + text.mid(cut);
    return metrics.elidedText(fitted, Qt::ElideRight, width);
}

bool TreeView::event(QEvent* event) {
    return claimsTypedLetter(*event) || QTreeView::event(event);
}

void TreeView::paintEvent(QPaintEvent* event) {
    QTreeView::paintEvent(event);
    rest_.start();
}

void TreeView::wantThumbnails() {
    std::vector<Node*> nodes;
    for (QModelIndex row = indexAt({0, 0}); row.isValid() && visualRect(row).top() < viewport()->height();
         row = indexBelow(row))
        if (hasTreeThumbnail(*NodeModel::nodeOf(row)))
            nodes.push_back(NodeModel::nodeOf(row));
    thumbnails_.want(nodes, qRound(treeIconSide * devicePixelRatioF()));
}

} // namespace tessera::ui
