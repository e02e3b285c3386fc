// How a TileView draws a frame.
#include "ui/common/drops.h"
#include "ui/common/text.h"
#include "ui/viewer/compositor.h"
#include "ui/viewer/grid.h"
#include "ui/viewer/guides.h"
#include "ui/viewer/tile_view.h"

#include <QPainter>
#include <QTimer>

#include <cmath>

namespace tessera::ui {
namespace {

/// The pixel grid shows from this zoom on.
constexpr double closestGrid = 12;

Backdrop backdropFor(BackdropKind kind, const QPalette& palette, double ratio) {
    const bool dark = palette.window().color().lightness() < 128;
    Backdrop backdrop{palette.window().color().darker(dark ? 150 : 118).rgb(), dark ? 0xFF77777C : 0xFFFFFFFF,
                      dark ? 0xFF66666B : 0xFFE2E2E4, qRound(8 * ratio)};
    if (kind != BackdropKind::Checker)
        backdrop.light = backdrop.dark = kind == BackdropKind::Black  ? 0xFF000000
                                         : kind == BackdropKind::Grey ? 0xFF808080
                                                                      : 0xFFFFFFFF;
    return backdrop;
}

} // namespace

bool TileView::want(TileLoader& tiles) const {
    constexpr Channels alpha = 8;
    TileLoader::Display display{look_.ignoresAlpha && look_.channels != alpha ? look_.channels & ~alpha
                                                                              : look_.channels,
                                look_.exposure, look_.low, look_.high};
    if (&tiles == &otherTiles_ && comparing_.mode == Comparing::Mode::Difference)
        display = {look_.channels == alpha ? allChannels : look_.channels};
    tiles.setDisplay(display);
    return tiles.want(visibleTiles(viewport_, level()), {Navigator::tileFor(viewport_.picture())}) == 0;
}

void TileView::paintEvent(QPaintEvent*) {
    fitToWidget();
    const double ratio = devicePixelRatioF();
    QPainter painter(this);
    if (!tiles_.source())
        return painter.fillRect(rect(), backdropFor(look_.backdrop, palette(), ratio).outside);

    paintedAt_ = {mapTo(window(), QPoint()), window()->size()};
    // Both are asked for, so that a flip has nothing to wait for.
    const bool hasFirst = want(tiles_), hasSecond = !second_ || want(otherTiles_);
    isComplete_ = hasFirst && hasSecond;

    // From here on, units are device pixels, and the frame starts on a whole one.
    const QPointF corner = painter.deviceTransform().map(QPointF());
    painter.scale(1 / ratio, 1 / ratio);
    painter.translate(corner.toPoint() - corner);
    const int width = viewport_.device().width();
    if (isSideBySide()) {
        paintSide(painter, 0, 0, width);
        painter.translate(width, 0);
        paintSide(painter, 1, 0, width);
        painter.translate(-width, 0);
    } else if (const std::optional<int> column = wipeColumn()) {
        paintSide(painter, 0, 0, *column);
        paintSide(painter, 1, *column, width);
    } else {
        paintSide(painter, second_ && (comparing_.isFlipped || comparing_.mode == Comparing::Mode::Difference) ? 1 : 0,
                  0, width);
    }
    paintGuides(painter);
    if (second_)
        paintNames(painter);
    updatePointer();
}

void TileView::paintSide(QPainter& painter, std::size_t side, int left, int right) {
    const double ratio = devicePixelRatioF();
    TileLoader& tiles = side == 0 ? tiles_ : otherTiles_;
    Backdrop backdrop = backdropFor(look_.backdrop, palette(), ratio);
    backdrop.followsPixels = viewport_.scale() >= closestGrid * ratio;
    const bool smooth = std::ldexp(viewport_.scale(), level()) < 1 && isComplete_ && !restTimer_->isActive() &&
                        gesture_ == Gesture::None;
    paintPicture(painter,
                 {viewport_, level(), tiles.source()->levelCount(), backdrop, smooth,
                  [&tiles](const TileKey& key) { return tiles.find(key); }},
                 left, right);
    painter.save();
    painter.setClipRect(left, 0, right - left, viewport_.device().height());
    if (showsValues(viewport_, ratio) && (!second_ || comparing_.mode != Comparing::Mode::Difference))
        paintValues(painter, viewport_, values_[side], ratio);
    if (!region_.empty())
        paintMark(painter, viewport_, region_, ratio);
    if (marked_)
        paintMark(painter, viewport_, Rect::at(*marked_, {1, 1}), ratio);
    painter.restore();
}

void TileView::paintPicture(QPainter& painter, const Scene& scene, int left, int right) const {
    const double ratio = devicePixelRatioF();
    const QSize device = viewport_.device();
    const Size own = tiles_.source()->tileSize();
    Compositor compositor(scene, left, right);
    const Grid pixelGrid(viewport_, scene.level, {1, 1}, closestGrid * ratio, qRgb(128, 128, 128));
    // Where rectangles mark the format's tiles, those lie in level 0.
    const int tileLevel = overlay_.empty() ? scene.level : 0;
    const Size tile = own.empty() ? Size{tileSide, tileSide} : own;
    const Grid tileGrid = look_.tileGrid ? Grid(viewport_, tileLevel, tile, 4, qRgb(255, 0, 170)) : Grid();
    const Outlines outlines = overlay_.outlines(viewport_, !look_.rectangles, qRound(ratio));
    QImage pixels(device.width(), Strip::heightFor(device.width()), QImage::Format_RGB32);
    for (int top = 0; top < device.height(); top += pixels.height()) {
        const Strip strip{reinterpret_cast<QRgb*>(pixels.bits()), device.width(), top,
                          std::min(top + pixels.height(), device.height())};
        compositor.draw(strip);
        pixelGrid.draw(strip);
        tileGrid.draw(strip);
        outlines.draw(strip);
        painter.drawImage(left, top, pixels, left, 0, right - left, strip.end - top);
    }
}

void TileView::paintGuides(QPainter& painter) {
    const double ratio = devicePixelRatioF();
    if (usesTool())
        tool_->paint(painter);
    if (!dropTarget_.empty())
        paintDropMark(painter, viewport_.toDevice(dropTarget_), palette());
    Navigator(viewport_, ratio).paint(painter, viewport_, tiles_.find(Navigator::tileFor(viewport_.picture())));
    if (pointer_ && gesture_ == Gesture::None)
        if (const Overlay::Indices under = overlay_.at(viewport_.pixelAt(*pointer_)); !under.empty())
            paintTag(painter, viewport_, *pointer_, shown(overlay_.places().entries[under.front()]->name), ratio);
}

void TileView::paintNames(QPainter& painter) const {
    using enum Comparing::Mode;
    const double ratio = devicePixelRatioF();
    const int height = viewport_.device().height();
    const std::optional<int> border = isSideBySide() ? viewport_.device().width() : wipeColumn();
    QFont font = painter.font();
    font.setPixelSize(static_cast<int>(12 * ratio));
    painter.setFont(font);
    const auto paintName = [&](const QString& name, int edge, bool endsThere) {
        const int room = endsThere ? edge : static_cast<int>(width() * ratio) - edge;
        const QString text =
            painter.fontMetrics().elidedText(name, Qt::ElideMiddle, room - static_cast<int>(24 * ratio));
        QRectF plate({edge + 6 * ratio, 6 * ratio},
                     QFontMetricsF(font).size(Qt::TextSingleLine, text) + QSizeF(12, 6) * ratio);
        if (endsThere)
            plate.moveRight(edge - 6 * ratio);
        painter.fillRect(plate, QColor(20, 20, 24, 215));
        painter.setPen(Qt::white);
        painter.drawText(plate, Qt::AlignCenter | Qt::TextSingleLine, text);
    };
    if (!border)
        return paintName(comparing_.mode == Flip ? comparing_.names[comparing_.isFlipped ? 1 : 0]
                                                 : tr("Black where they are equal"),
                         0, false);
    painter.fillRect(QRectF(*border - 1.5 * ratio, 0, 3 * ratio, height), Qt::black);
    painter.fillRect(QRectF(*border - 0.5 * ratio, 0, ratio, height), Qt::white);
    if (comparing_.mode == Wipe)
        painter.fillRect(QRectF(*border - 3.5 * ratio, height / 2.0 - 16 * ratio, 7 * ratio, 32 * ratio), Qt::white);
    paintName(comparing_.names[0], *border, true);
    paintName(comparing_.names[1], *border, false);
}

} // namespace tessera::ui
