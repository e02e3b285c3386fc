#include "ui/viewer/comparison_bar.h"

#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/viewer/tile_view.h"

#include <QButtonGroup>
#include <QGridLayout>
#include <QLabel>
#include <QSpinBox>
#include <QToolButton>

namespace tessera::ui {

ComparisonBar::ComparisonBar(Jobs& jobs, TileView& view)
    : view_(view), modes_(new QButtonGroup(this)), gain_(new QSpinBox), figures_(plainLabel()), measuring_(jobs) {
    auto* row = new QHBoxLayout;
    row->setSpacing(2);
    for (const QString& title : {tr("Wipe"), tr("Flip"), tr("Side by Side"), tr("Difference")}) {
        auto* button = new QToolButton;
        button->setText(title);
        button->setCheckable(true);
        button->setAutoRaise(true);
        modes_->addButton(button, static_cast<int>(modes_->buttons().size()));
        row->addWidget(button);
    }
    modes_->button(static_cast<int>(Comparing::Mode::Flip))
        ->setToolTip(tr("Each further click, or X, shows the other"));
    modes_->button(0)->setChecked(true);
    gain_->setAccessibleName(tr("Gain"));
    gain_->setPrefix(tr("Gain × "));
    gain_->setRange(1, 65535);
    gain_->setStepType(QAbstractSpinBox::AdaptiveDecimalStepType);
    gain_->setValue(static_cast<int>(Comparing().gain));
    row->addWidget(gain_);
    row->addStretch();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(6, 3, 4, 3);
    layout->setSpacing(2);
    layout->addLayout(row);
    layout->addWidget(figures_);
    figures_->setAccessibleName(tr("Figures"));
    for (QLabel*& label : values_) {
        layout->addWidget(label = plainLabel());
        label->setWordWrap(false);
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    }
    connect(modes_, &QButtonGroup::idClicked, this, [this](int mode) {
        isFlipped_ = mode == static_cast<int>(Comparing::Mode::Flip) && !isFlipped_;
        apply();
    });
    connect(gain_, &QSpinBox::valueChanged, this, &ComparisonBar::apply);
    connect(&view, &TileView::pointed, this, &ComparisonBar::showValues);
}

void ComparisonBar::flip() {
    modes_->button(static_cast<int>(Comparing::Mode::Flip))->click();
}

void ComparisonBar::apply() {
    const auto mode = static_cast<Comparing::Mode>(modes_->checkedId());
    gain_->setVisible(mode == Comparing::Mode::Difference);
    view_.setComparing({mode, isFlipped_, static_cast<float>(gain_->value()), names_});
}

void ComparisonBar::compare(const PicturesToCompare& pair) {
    const TileSourcePtr &first = pair.pictures[0], &second = pair.pictures[1];
    names_ = pair.names;
    measuring_.cancel();
    apply();
    for (QAbstractButton* button : modes_->buttons())
        enableOrExplain(*button, first && second, tr("Only one side has a picture"));
    if (!first || !second) {
        view_.setSource(first ? first : second, false);
        figures_->setText(first || second ? tr("Only one side has this picture: %1.").arg(names_[first ? 0 : 1])
                                          : tr("Neither side is a picture."));
        return showValues();
    }
    view_.setSources(first, second);
    showValues();
    if (first->size() != second->size())
        return figures_->setText(tr("%1: %2. %3: %4. Their top left corners lie together.")
                                     .arg(names_[0], sizeText(first->size()), names_[1], sizeText(second->size())));
    figures_->setText(tr("Measuring…"));
    measuring_.run(
        {}, [both = asShown(first, second)](Progress& progress) { return errorBetween(*both[0], *both[1], progress); },
        [this](const PixelError& error) {
            figures_->setText(error.largest == 0 ? tr("The pixels of the first level are equal.")
                                                 : tr("PSNR %1 dB, largest error %2 of 255")
                                                       .arg(error.psnr, 0, 'f', 2)
                                                       .arg(error.largest, 0, 'g', 4));
        },
        [this](const Error& error) { figures_->setText(errorText(error)); });
}

void ComparisonBar::showValues() {
    const QStringList texts = view_.hasTwo() && view_.pointedPixel() ? view_.valueTexts() : QStringList();
    for (int side = 0; side < 2; ++side)
        values_[side]->setText(view_.hasTwo() ? names_[side] + ":  " + texts.value(side) : QString());
}

} // namespace tessera::ui
