// A ViewerPanel while it compares.
#include "ui/model/selection.h"
#include "ui/viewer/comparison_bar.h"
#include "ui/viewer/histogram_bar.h"
#include "ui/viewer/viewer_panel.h"

#include <QDoubleSpinBox>
#include <QLabel>
#include <QPushButton>
#include <QSplitter>
#include <QStackedWidget>

namespace tessera::ui {

void ViewerPanel::beginComparison(QWidget* side) {
    for (QWidget* widget : std::exchange(comparisonWidgets_, {}))
        delete widget;
    isComparing_ = true;
    isEditable_ = false;
    showMessage({});
    context_.selection.setSurfaceInView({});
    comparisonWidgets_ << side;
    sides_->insertWidget(0, side);
    sides_->setStretchFactor(1, 1);
    sides_->setSizes({220, 600});
    Q_EMIT comparingChanged();
}

void ViewerPanel::compare(const PicturesToCompare& pair, bool alphaIsMask) {
    picture_ = pair.pictures[0] ? pair.pictures[0] : pair.pictures[1];
    const bool isFloat = std::ranges::any_of(
        pair.pictures, [](const TileSourcePtr& each) { return each && each->precision() == Precision::Float; });
    Look look = view_->look();
    look.ignoresAlpha = alphaIsMask;
    look.exposure = isFloat ? static_cast<float>(exposure_->value()) : 0;
    if (picture_ && picture_->size() != view_->viewport().picture())
        look.level.reset();
    view_->setLook(look);
    note_->setText(isFloat ? tr("Exposure changes only what you see.")
                           : tr("Alpha is a mask here, so the colour under it is shown. Shift+A shows the mask."));
    exposure_->setVisible(isFloat);
    alphaSwitch_->hide();
    note_->parentWidget()->setVisible(isFloat || alphaIsMask);
    pages_->setCurrentWidget(view_);
    comparisonBar_->show();
    comparisonBar_->compare(pair);
    histogram_->setPicture(picture_);
    listLevels();
    Q_EMIT subjectChanged();
}

void ViewerPanel::showPage(QWidget* page) {
    if (pages_->indexOf(page) < 0) {
        comparisonWidgets_ << page;
        pages_->addWidget(page);
    }
    comparisonBar_->hide();
    note_->parentWidget()->hide();
    pages_->setCurrentWidget(page);
    Q_EMIT subjectChanged();
}

void ViewerPanel::endComparison() {
    if (!std::exchange(isComparing_, false))
        return;
    const bool hadFocus = isAncestorOf(window()->focusWidget());
    // One of them may be what has asked for this.
    for (QWidget* widget : std::exchange(comparisonWidgets_, {})) {
        if (widget) {
            widget->hide();
            widget->deleteLater();
        }
    }
    comparisonBar_->compare({});
    comparisonBar_->hide();
    showMessage({});
    follow(false);
    if (hadFocus)
        setFocus();
    Q_EMIT comparingChanged();
}

} // namespace tessera::ui
