#include "ui/browser/thumbnail_view.h"

#include "ui/browser/node_models.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/common/typing.h"

#include <QPainter>
#include <QScrollBar>
#include <QStyledItemDelegate>

namespace tessera::ui {
namespace {

constexpr int cellMargin = 4;

constexpr int badgeSide = 16;

QRect badgeIn(const QRect& box) {
    return {box.right() - badgeSide, box.top() + 1, badgeSide, badgeSide};
}

/// Breaks after a separator where both halves then fit. Empty when the name does not fit at all.
QStringList inTwoLines(const QString& name, const QFontMetrics& metrics, int width) {
    if (metrics.horizontalAdvance(name) <= width)
        return {name};
    qsizetype longest = name.size() - 1;
    while (longest > 1 && metrics.horizontalAdvance(name.left(longest)) > width)
        --longest;
    if (metrics.horizontalAdvance(name.mid(longest)) > width)
        return {};
    for (qsizetype at = longest; at > 0 && metrics.horizontalAdvance(name.mid(at)) <= width; --at)
        if (QStringView(u"_- ").contains(name[at - 1]) || name[at] == '.')
            return {name.left(at), name.mid(at)};
    return {name.left(longest), name.mid(longest)};
}

QBrush checkerFor(const QPalette& palette) {
    const bool dark = palette.base().color().lightness() < 128;
    QPixmap squares(12, 12);
    squares.fill(QColor(dark ? 0x4A4A50 : 0xC9CBD0));
    QPainter painter(&squares);
    for (const int corner : {0, 6})
        painter.fillRect(corner, corner, 6, 6, QColor(dark ? 0x3E3E44 : 0xBBBDC3));
    painter.end();
    return squares;
}

} // namespace

class ThumbnailView::Delegate final : public QStyledItemDelegate {
public:
    explicit Delegate(ThumbnailView& view) : QStyledItemDelegate(&view), view_(view) {}

    QSize sizeHint(const QStyleOptionViewItem&, const QModelIndex&) const override { return view_.cellSize(); }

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
        const QRect box = view_.boxIn(option.rect);
        paintPicture(*painter, node, box, option.palette);
        if ((view_.marksEntries_ && node.entry()) || (node.holdsEntries() && view_.hasPicture(node)))
            paintArchiveMark(*painter, box, option.palette);
        const auto [lines, font] = view_.captionOf(node);
        painter->setFont(font);
        painter->setPen(option.palette.color(selected                                 ? QPalette::HighlightedText
                                             : node.origin() && !node.origin()->isOwn ? QPalette::PlaceholderText
                                                                                      : QPalette::Text));
        painter->drawText(option.rect.adjusted(0, box.height() + cellMargin + 2, 0, 0), Qt::AlignHCenter | Qt::AlignTop,
                          lines.join('\n'));
        painter->restore();
    }

private:
    void paintPicture(QPainter& painter, const Node& node, const QRect& box, const QPalette& palette) const {
        const Thumbnails::Thumbnail* thumbnail = view_.thumbnails_.find(node);
        const QRect inner = box.marginsRemoved(QMargins(1, 1, 1, 1) * (box.width() / 6));
        if (!thumbnail || thumbnail->image.isNull()) {
            if (thumbnail || node.isContainer() || node.isPlainFile() || !node.failure.isEmpty())
                paintKind(painter, thumbnail && !thumbnail->failure.isEmpty() ? "warning" : iconNameOf(node), box,
                          palette);
            return;
        }
        // Small pictures grow by whole steps, which keeps them sharp, where that nearly fills the box.
        const QImage& image = thumbnail->image;
        const double ratio = view_.devicePixelRatioF();
        const double fit = box.width() * ratio / std::max(image.width(), image.height());
        const bool growsWhole =
            std::floor(fit) >= 0.75 * fit && thumbnail->side != std::max(image.width(), image.height());
        const QSizeF size = QSizeF(image.size()) * (growsWhole ? std::floor(fit) : fit) / ratio;
        painter.setRenderHint(QPainter::SmoothPixmapTransform, !growsWhole);
        const QRectF target(
            box.topLeft() + QPoint(int(box.width() - size.width()) / 2, int(box.height() - size.height()) / 2), size);
        if (node.isModel()) {
            painter.fillRect(box, QColor(modelBackdrop));
        } else if (thumbnail->alphaUse != AlphaUse::Opaque) {
            if (palette.base().color() != checkerBase_)
                checker_ = checkerFor(palette);
            checkerBase_ = palette.base().color();
            painter.setBrushOrigin(target.topLeft());
            painter.fillRect(target, checker_);
        }
        painter.drawImage(target, image);
        if (thumbnail->alphaUse == AlphaUse::Invisible)
            icon("hidden").paint(&painter, inner.marginsRemoved(QMargins(1, 1, 1, 1) * (box.width() / 8)));
        if (thumbnail->alphaUse == AlphaUse::Mask)
            paintBadge(painter, badgeIn(box), node.showsMask);
    }

    static void paintKind(QPainter& painter, const QString& iconName, const QRect& box, const QPalette& palette) {
        QRect plate(0, 0, std::min(box.width(), 56), std::min(box.height(), 56));
        plate.moveCenter(box.center());
        plate.moveBottom(box.bottom());
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(Qt::NoPen);
        painter.setBrush(palette.window());
        painter.drawRoundedRect(plate, 6, 6);
        painter.setOpacity(0.7);
        icon(iconName).paint(&painter, plate.marginsRemoved(QMargins(1, 1, 1, 1) * (plate.width() / 4)));
        painter.setOpacity(1);
    }

    static void paintArchiveMark(QPainter& painter, const QRect& box, const QPalette& palette) {
        const QRect mark(box.topLeft(), QSize(badgeSide + 4, badgeSide + 4));
        painter.fillRect(mark, palette.base());
        icon("archive").paint(&painter, mark.adjusted(2, 2, -2, -2));
    }

    static void paintBadge(QPainter& painter, const QRect& badge, bool isOn) {
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(Qt::white);
        painter.setBrush(QColor(isOn ? 0x2F6FD0 : 0x2B2B30));
        painter.drawEllipse(badge);
        QFont font = painter.font();
        font.setPixelSize(11);
        font.setBold(true);
        painter.setFont(font);
        painter.drawText(badge.adjusted(0, -1, 0, -1), Qt::AlignCenter, "α");
    }

    ThumbnailView& view_;
    mutable QBrush checker_;
    mutable QColor checkerBase_;
};

ThumbnailView::ThumbnailView() {
    setAccessibleName(tr("Thumbnails"));
    setItemDelegate(new Delegate(*this));
    setFlow(LeftToRight);
    setWrapping(true);
    setResizeMode(Adjust);
    setUniformItemSizes(true);
    setVerticalScrollMode(ScrollPerPixel);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    setSelectionRectVisible(true);
    connect(&thumbnails_, &Thumbnails::arrived, viewport(), qOverload<>(&QWidget::update));
}

bool ThumbnailView::hasPicture(const Node& node) {
    const Thumbnails::Thumbnail* thumbnail = thumbnails_.find(node);
    return thumbnail && !thumbnail->image.isNull();
}

QFont ThumbnailView::captionFont() const {
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.88);
    return small;
}

QSize ThumbnailView::cellSize() const {
    return {side_ + 2 * cellMargin, side_ + 2 * cellMargin + 2 * QFontMetrics(captionFont()).lineSpacing()};
}

QRect ThumbnailView::boxIn(const QRect& cell) const {
    return {cell.x() + (cell.width() - side_) / 2, cell.y() + cellMargin, side_, side_};
}

std::pair<QStringList, QFont> ThumbnailView::captionOf(const Node& node) const {
    const int width = cellSize().width() - 2 * cellMargin;
    QFont font = captionFont();
    for (const int stretch : {100, 88, 76}) {
        font.setStretch(stretch);
        if (QStringList lines = inTwoLines(node.label, QFontMetrics(font), width); !lines.isEmpty())
            return {std::move(lines), font};
    }
    // Long names share their beginnings, and differ towards the end.
    QStringList lines;
    for (qsizetype cut = std::max<qsizetype>(1, node.label.size() - 80); lines.isEmpty() && cut <= node.label.size();
         ++cut)
        lines = inTwoLines("…" + node.label.mid(cut), QFontMetrics(font), width);
    return {std::move(lines), font};
}

void ThumbnailView::setSide(int side) {
    const QModelIndex top = currentIndex().isValid() && viewport()->rect().intersects(visualRect(currentIndex()))
                                ? currentIndex()
                                : indexAt({cellMargin, cellMargin});
    side_ = side;
    doItemsLayout();
    scrollTo(top);
}

void ThumbnailView::updateGeometries() {
    QListView::updateGeometries();
    verticalScrollBar()->setSingleStep(cellSize().height() / 3);
}

bool ThumbnailView::event(QEvent* event) {
    return claimsTypedLetter(*event) || QListView::event(event);
}

void ThumbnailView::paintEvent(QPaintEvent* event) {
    painted_.clear();
    QListView::paintEvent(event);
    // A partial paint does not see all that is visible.
    if (event->rect().contains(viewport()->rect()))
        thumbnails_.want(painted_, static_cast<int>(side_ * devicePixelRatioF()));
    else if (std::ranges::any_of(
                 painted_, [&](const Node* node) { return Thumbnails::canHaveOne(*node) && !thumbnails_.find(*node); }))
        viewport()->update();
}

void ThumbnailView::wheelEvent(QWheelEvent* event) {
    if (!event->modifiers().testFlag(Qt::ControlModifier))
        return QListView::wheelEvent(event);
    constexpr int notch = 120;
    wheelRemainder_ += event->angleDelta().y();
    Q_EMIT zoomRequested(wheelRemainder_ / notch);
    wheelRemainder_ %= notch;
}

void ThumbnailView::mousePressEvent(QMouseEvent* event) {
    const QModelIndex index = indexAt(event->pos());
    Node* node = NodeModel::nodeOf(index);
    const Thumbnails::Thumbnail* thumbnail = node ? thumbnails_.find(*node) : nullptr;
    if (thumbnail && thumbnail->alphaUse == AlphaUse::Mask && event->button() == Qt::LeftButton &&
        badgeIn(boxIn(visualRect(index))).contains(event->pos())) {
        node->showsMask = !node->showsMask;
        viewport()->update();
    }
    QListView::mousePressEvent(event);
}

} // namespace tessera::ui
