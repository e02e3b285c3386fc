#include "ui/viewer/guides.h"

#include <QPainter>

namespace tessera::ui {

std::optional<Rgba> valueAt(TileLoader& tiles, int level, Point pixel) {
    const Size full = tiles.source()->size();
    if (!Rect::of(full).contains(pixel))
        return std::nullopt;
    const auto x = static_cast<int>(std::int64_t{pixel.x} * full.atLevel(level).width / full.width);
    const auto y = static_cast<int>(std::int64_t{pixel.y} * full.atLevel(level).height / full.height);
    const Tile* tile = tiles.find({level, x / tileSide, y / tileSide});
    return tile && !tile->isGlimpse ? std::optional(tile->raw.at(x % tileSide, y % tileSide)) : std::nullopt;
}

void paintValues(QPainter& painter, const Viewport& viewport, TileLoader& tiles, double ratio) {
    const double side = viewport.scale();
    if (side < 60 * ratio)
        return;
    QFont font = painter.font();
    font.setPixelSize(static_cast<int>(std::min(side / 5.6, 16 * ratio)));
    painter.setFont(font);
    const QFontMetricsF metrics(font);
    forEachCell(viewport.visible(), {1, 1}, [&](int x, int y, const Rect&) {
        const std::optional<Rgba> value = valueAt(tiles, 0, {x, y});
        if (!value)
            return;
        const int brightness = (qGray(value->r, value->g, value->b) * value->a + 128 * (255 - value->a)) / 255;
        painter.setPen(brightness > 110 ? Qt::black : Qt::white);
        QPointF at = viewport.toDevice(QPointF(x + 0.5, y + 0.5)) +
                     QPointF(-metrics.horizontalAdvance("R 255") / 2, metrics.ascent() - 2 * metrics.height());
        for (const auto& [letter, channel] :
             {std::pair{'R', value->r}, {'G', value->g}, {'B', value->b}, {'A', value->a}}) {
            painter.drawText(at, QString("%1 %2").arg(letter).arg(channel));
            at.ry() += metrics.height();
        }
    });
}

void paintTag(QPainter& painter, const Viewport& viewport, QPointF at, const QString& text, double ratio) {
    QFont font = painter.font();
    font.setPixelSize(static_cast<int>(12 * ratio));
    painter.setFont(font);
    QRectF plate(at + QPointF(12, 18) * ratio,
                 QFontMetricsF(font).size(Qt::TextSingleLine, text) + QSizeF(12, 6) * ratio);
    plate.moveRight(std::min<double>(plate.right(), viewport.device().width()));
    if (plate.bottom() > viewport.device().height())
        plate.moveBottom(at.y() - 6 * ratio);
    painter.fillRect(plate, QColor(20, 20, 24, 225));
    painter.setPen(Qt::white);
    painter.drawText(plate, Qt::AlignCenter | Qt::TextSingleLine, text);
}

Navigator::Navigator(const Viewport& viewport, double ratio) {
    const QSizeF picture(viewport.picture().width, viewport.picture().height);
    const QSizeF shown = picture * viewport.scale();
    const QSize device = viewport.device();
    if ((shown.width() < 1.5 * device.width() && shown.height() < 1.5 * device.height()) ||
        std::min(device.width(), device.height()) < 300 * ratio)
        return;
    const QSizeF size =
        picture.scaled(140 * ratio, 140 * ratio, Qt::KeepAspectRatio).expandedTo({12 * ratio, 12 * ratio});
    box =
        QRectF(QPointF(device.width() - size.width() - 10 * ratio, device.height() - size.height() - 10 * ratio), size)
            .toRect();
}

TileKey Navigator::tileFor(Size picture) {
    TileKey key;
    while (std::max(picture.atLevel(key.level).width, picture.atLevel(key.level).height) > tileSide)
        ++key.level;
    return key;
}

void Navigator::paint(QPainter& painter, const Viewport& viewport, const Tile* overview) const {
    if (box.isEmpty())
        return;
    painter.fillRect(box.adjusted(-2, -2, 2, 2), QColor(20, 20, 24));
    painter.fillRect(box, QColor(110, 110, 114));
    if (overview)
        painter.drawImage(box, QImage(reinterpret_cast<const uchar*>(overview->display.data()), overview->raw.width(),
                                      overview->raw.height(), QImage::Format_ARGB32_Premultiplied));
    const Rect seen = viewport.visible();
    const double scaleX = box.width() / viewport.picture().width;
    const double scaleY = box.height() / viewport.picture().height;
    painter.setPen(QPen(Qt::white, 2));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(QRectF(box.x() + seen.x * scaleX, box.y() + seen.y * scaleY, std::max(2.0, seen.width * scaleX),
                            std::max(2.0, seen.height * scaleY)));
}

QPointF Navigator::toPicture(QPointF device, Size picture) const {
    return {(device.x() - box.x()) / box.width() * picture.width,
            (device.y() - box.y()) / box.height() * picture.height};
}

} // namespace tessera::ui
