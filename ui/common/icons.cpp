#include "ui/common/icons.h"

#include <QFile>
#include <QGuiApplication>
#include <QHash>
#include <QIconEngine>
#include <QLayout>
#include <QPainter>
#include <QPalette>
#include <QToolButton>

// Resources of a static library must be pulled in by name, and from outside any namespace.
static void loadResources() {
    Q_INIT_RESOURCE(tessera);
}

namespace tessera::ui {
namespace {

void drawStroke(QPainter& painter, QStringList words) {
    const QString kind = words.front()[0].isLetter() ? words.takeFirst() : QString();
    if (kind == "t") {
        QFont font = painter.font();
        font.setPixelSize(13);
        font.setBold(true);
        painter.setFont(font);
        return painter.drawText(QRectF(0, 0, 16, 16), Qt::AlignCenter, words.front());
    }
    QPolygonF points;
    for (qsizetype i = 0; i + 1 < words.size(); i += 2)
        points << QPointF(words[i].toDouble(), words[i + 1].toDouble());
    painter.setBrush(kind == "f" ? painter.pen().brush() : QBrush());
    if (kind == "o")
        painter.drawEllipse(points.front(), words.back().toDouble(), words.back().toDouble());
    else if (kind.isEmpty())
        painter.drawPolyline(points);
    else
        painter.drawPolygon(points);
}

class LineIcon final : public QIconEngine {
public:
    LineIcon(QString strokes, QColor colour) : strokes_(std::move(strokes)), colour_(colour) {}

    QIconEngine* clone() const override { return new LineIcon(strokes_, colour_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State) override {
        const QPalette palette = QGuiApplication::palette();
        const QColor colour = mode == QIcon::Disabled   ? palette.color(QPalette::Disabled, QPalette::Text)
                              : mode == QIcon::Selected ? palette.color(QPalette::HighlightedText)
                              : colour_.isValid()       ? colour_
                                                        : palette.color(QPalette::Active, QPalette::Text);
        const double side = std::min(rect.width(), rect.height());
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->translate(QRectF(rect).center() - QPointF(side, side) / 2);
        painter->scale(side / 16, side / 16);
        painter->setPen(QPen(colour, side > 40 ? 0.7 : 1.2, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        for (const QString& stroke : strokes_.split(';'))
            drawStroke(*painter, stroke.split(' ', Qt::SkipEmptyParts));
        painter->restore();
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap pixmap(size);
        pixmap.fill(Qt::transparent);
        QPainter painter(&pixmap);
        paint(&painter, pixmap.rect(), mode, state);
        return pixmap;
    }

private:
    QString strokes_;
    QColor colour_;
};

QHash<QString, QString> readStrokes() {
    loadResources();
    QFile file(":/icons.txt");
    QHash<QString, QString> strokes;
    for (const QString& line :
         QString::fromUtf8(file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray()).split('\n'))
        strokes[line.section(' ', 0, 0)] = line.section(' ', 1).trimmed();
    return strokes;
}

} // namespace

QIcon icon(const QString& name) {
    static const QHash<QString, QString> strokes = readStrokes();
    static const QHash<QString, QColor> colours{
        {"warning", 0xE5484D}, {"caution", 0xD99A00}, {"red", 0xE5484D}, {"green", 0x30A46C}, {"blue", 0x3E8BEA}};
    return strokes.value(name).isEmpty() ? QIcon() : QIcon(new LineIcon(strokes[name], colours.value(name)));
}

void addToolButton(QLayout& layout, const QString& iconName, const QString& name, const std::function<void()>& run) {
    auto* button = new QToolButton;
    button->setIcon(icon(iconName));
    button->setText(name);
    button->setToolTip(name);
    button->setAutoRaise(true);
    QObject::connect(button, &QToolButton::clicked, button, run);
    layout.addWidget(button);
}

} // namespace tessera::ui
