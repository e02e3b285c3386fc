#include "ui/browser/grid_view.h"

#include "ui/browser/node_models.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"

#include <QPaintEvent>
#include <QPainter>
#include <QStyledItemDelegate>

namespace tessera::ui {
namespace {
constexpr int pictureSide = 64;
constexpr int cellWidth = 88;
constexpr int margin = 5;
} // namespace

class GridView::Delegate final : public QStyledItemDelegate {
public:
    explicit Delegate(GridView& view) : QStyledItemDelegate(&view), view_(view) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex&) const override {
        return {cellWidth, pictureSide + 2 * margin + option.fontMetrics.height()};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        Node& node = *NodeModel::nodeOf(index);
        view_.painted_.push_back(&node);
        const bool selected = option.state.testFlag(QStyle::State_Selected);
        painter->save();
        if (selected)
            painter->fillRect(option.rect.adjusted(1, 1, -1, -1), option.palette.highlight());
        if (option.state.testFlag(QStyle::State_HasFocus)) {
            painter->setPen(QPen(option.palette.text(), 1, Qt::DotLine));
            painter->drawRect(option.rect.adjusted(0, 0, -1, -1));
        }
        paintPicture(*painter, node,
                     QRect(option.rect.x() + (option.rect.width() - pictureSide) / 2, option.rect.y() + margin,
                           pictureSide, pictureSide));

        QFont font = option.font;
        font.setPointSizeF(font.pointSizeF() * 0.85);
        painter->setFont(font);
        painter->setPen(option.palette.color(selected ? QPalette::HighlightedText : QPalette::Text));
        const QRect caption = option.rect.adjusted(2, pictureSide + margin, -2, 0);
        // Names in one archive mostly start alike and end alike in a suffix, so the part between tells most.
        const QString name =
            node.entry && !node.entry->isFile() && !node.isDetail ? shown(node.entry->exportName()) : node.label;
        painter->drawText(
            caption, Qt::AlignCenter,
            QFontMetrics(font).elidedText(
                name, name == node.label && (!node.entry || node.entry->isFile()) ? Qt::ElideMiddle : Qt::ElideLeft,
                caption.width()));
        painter->restore();
    }

private:
    void paintPicture(QPainter& painter, const Node& node, const QRect& box) const {
        const Thumbnails::Thumbnail* thumbnail = view_.thumbnails_.find(node);
        if (!thumbnail || thumbnail->image.isNull()) {
            if (thumbnail || node.holdsEntries || !node.failure.isEmpty())
                icon(thumbnail && !thumbnail->failure.isEmpty() ? "warning" : iconNameOf(node))
                    .paint(&painter, box.adjusted(11, 11, -11, -11));
            return;
        }
        // Small pictures grow by whole steps, so that they stay sharp.
        const QImage& image = thumbnail->image;
        const double ratio = view_.devicePixelRatioF();
        const int steps = std::max(1, static_cast<int>(pictureSide * ratio) / std::max(image.width(), image.height()));
        const QSizeF size = QSizeF(image.size()) * steps / ratio;
        const QRectF target(
            box.topLeft() + QPoint(int(box.width() - size.width()) / 2, int(box.height() - size.height()) / 2), size);
        painter.fillRect(target, QColor(128, 128, 128, 60));
        painter.drawImage(target, image);
    }

    GridView& view_;
};

GridView::GridView(QWidget* parent) : QListView(parent) {
    setAccessibleName(tr("Thumbnails"));
    setItemDelegate(new Delegate(*this));
    setFlow(LeftToRight);
    setWrapping(true);
    setResizeMode(Adjust);
    setUniformItemSizes(true);
    setVerticalScrollMode(ScrollPerPixel);
    setSelectionRectVisible(true);
    connect(&thumbnails_, &Thumbnails::arrived, viewport(), qOverload<>(&QWidget::update));
}

void GridView::paintEvent(QPaintEvent* event) {
    painted_.clear();
    QListView::paintEvent(event);
    // A partial paint does not see all that is visible.
    if (event->rect().contains(viewport()->rect()))
        thumbnails_.want(painted_, static_cast<int>(pictureSide * devicePixelRatioF()));
    else if (std::ranges::any_of(painted_, [&](const Node* node) { return !thumbnails_.find(*node); }))
        viewport()->update();
}

} // namespace tessera::ui
