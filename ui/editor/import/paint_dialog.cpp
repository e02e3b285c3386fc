#include "ui/editor/import/paint_dialog.h"

#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/viewer/tile_view.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QDialogButtonBox>
#include <QLabel>
#include <QPainter>
#include <QSpinBox>

namespace tessera::ui {

class PaintDialog::DecalTool final : public Tool {
public:
    DecalTool(const ToolHost& host, PaintDialog& dialog) : Tool(host), dialog_(dialog) {}

    bool nudge(Point by) override {
        moveTo(dialog_.place().moved(by).origin());
        return true;
    }

    void paint(QPainter& painter) const override {
        const Rect place = dialog_.place().moved(isDragging() ? travel() : Point());
        const QRectF box(host_.viewport.toDevice(QPointF(place.x, place.y)),
                         host_.viewport.toDevice(QPointF(place.right(), place.bottom())));
        painter.save();
        painter.setClipRect(host_.viewport.toDevice(Rect::of(host_.viewport.picture())));
        if (dialog_.replaces_->isChecked()) {
            painter.fillRect(box, QColor(0xE2E2E4));
            painter.fillRect(box, QBrush(Qt::white, Qt::Dense4Pattern));
        }
        painter.drawImage(box, dialog_.decal_.image);
        painter.restore();
        painter.setBrush(Qt::NoBrush);
        for (const auto& [colour, width] : {std::pair{colours::halo, 3}, {colours::selected, 1}}) {
            painter.setPen(QPen(QColor(colour), width));
            painter.drawRect(box.adjusted(-2, -2, 1, 1));
        }
    }

    Qt::CursorShape cursorAt(QPointF) const override { return Qt::SizeAllCursor; }

private:
    void pressed() override {
        const Point pixel = host_.viewport.pixelAt(start_.position);
        if (const Rect place = dialog_.place(); !place.contains(pixel))
            moveTo({pixel.x - place.width / 2, pixel.y - place.height / 2});
    }
    void dropped() override { nudge(travel()); }

    void moveTo(Point corner) {
        dialog_.x_->setValue(corner.x);
        dialog_.y_->setValue(corner.y);
    }

    PaintDialog& dialog_;
};

PaintDialog::PaintDialog(QWidget* parent, const EditTarget& target, const TileSourcePtr& texture, Decal decal,
                         std::optional<Point> at)
    : QDialog(parent), target_(target), decal_(std::move(decal)), view_(new TileView), x_(new QSpinBox),
      y_(new QSpinBox), replaces_(new QCheckBox(tr("&Replace the pixels under it, alpha too"))) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Paint onto %1").arg(target.name()));
    Dialogs::resize(*this, {860, 540});

    const Size size = texture->size();
    const Point corner =
        at.value_or(Point{(size.width - decal_.size.width) / 2, (size.height - decal_.size.height) / 2});
    x_->setRange(1 - decal_.size.width, size.width - 1);
    y_->setRange(1 - decal_.size.height, size.height - 1);
    x_->setValue(corner.x);
    y_->setValue(corner.y);
    view_->setSource(texture, false);
    view_->setOwnTool(std::make_unique<DecalTool>(view_->toolHost(), *this));

    auto* row = new QHBoxLayout;
    for (const auto& [field, name] : {std::pair{x_, tr("X")}, {y_, tr("Y")}}) {
        field->setAccessibleName(name);
        field->setPrefix(name + " ");
        connect(field, &QSpinBox::valueChanged, view_, qOverload<>(&QWidget::update));
        row->addWidget(field);
    }
    connect(replaces_, &QCheckBox::toggled, view_, qOverload<>(&QWidget::update));
    replaces_->setChecked(decal_.isComingBack);
    row->addWidget(replaces_, 1);
    row->addWidget(Dialogs::buttons(this, tr("Paint")));
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(plainLabel(
        tr("Drag %1 (%2) into place, or move it with the arrow keys. Unless it replaces, it blends in by its alpha.")
            .arg(shown(baseName(decal_.import.fileName)), sizeText(decal_.size))));
    layout->addWidget(view_, 1);
    layout->addLayout(row);
    view_->setFocus();
}

Rect PaintDialog::place() const {
    return Rect::at({x_->value(), y_->value()}, decal_.size);
}

void PaintDialog::showEvent(QShowEvent* event) {
    QDialog::showEvent(event);
    view_->bringIntoView(place());
}

void PaintDialog::accept() {
    target_.edit({tr("Paint %1 at %2, %3")
                      .arg(shown(baseName(decal_.import.fileName)).remove('%'))
                      .arg(x_->value())
                      .arg(y_->value()),
                  [import = decal_.import, at = place().origin(),
                   mode = replaces_->isChecked() ? PaintMode::Replace : PaintMode::Blend](const Archive& archive,
                                                                                          Progress& progress) {
                      return archive.withPainting(import, at, mode, {}, progress);
                  }});
    QDialog::accept();
}

} // namespace tessera::ui
