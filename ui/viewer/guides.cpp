#include "ui/viewer/guides.h"

#include <QPainter>

namespace tessera::ui {

bool showsValues(const Viewport& viewport, double ratio) {
    return viewport.scale() >= 60 * ratio;
}

void paintValues(QPainter& painter, const Viewport& viewport, const ValueReader& values, double ratio) {
    const double side = viewport.scale();
    QFont font = painter.font();
    forEachCell(viewport.visible(), {1, 1}, [&](int x, int y, const Rect&) {
        const StoredValue* value = values.find({x, y});
        if (!value || value->channels.empty())
            return;
        QStringList lines;
        if (value->paletteIndex)
            lines << QString("# %1").arg(*value->paletteIndex);
        for (const StoredValue::Channel& channel : value->channels)
            lines << QString::fromStdString(channel.text());
        const double letters = static_cast<double>(std::ranges::max(lines, {}, &QString::size).size());
        font.setPixelSize(static_cast<int>(std::min({side / 7, side * 1.4 / letters, 15 * ratio})));
        painter.setFont(font);
        const QPointF centre = viewport.toDevice(QPointF(x + 0.5, y + 0.5));
        QRectF plate = painter.boundingRect(QRectF(), Qt::AlignLeft, lines.join('\n'));
        plate.moveCenter(centre);
        painter.fillRect(plate.adjusted(-2, 0, 2, 0), QColor(20, 20, 24, 130));
        painter.setPen(Qt::white);
        painter.drawText(plate, Qt::AlignLeft, lines.join('\n'));
    });
}

void paintMark(QPainter& painter, const Viewport& viewport, const Rect& area, double ratio) {
    const QRect box = viewport.toDevice(area).normalized().adjusted(-1, -1, 0, 0);
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(Qt::black, 2 * ratio));
    painter.drawRect(box);
    painter.setPen(QPen(QColor(0xFFD23F), 2 * ratio, Qt::DashLine));
    painter.drawRect(box);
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
