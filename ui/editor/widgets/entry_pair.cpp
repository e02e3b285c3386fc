#include "ui/editor/widgets/entry_pair.h"

#include "core/image/difference.h"
#include "ui/editor/widgets/picture_pair.h"

#include <QComboBox>
#include <QTimer>
#include <QVBoxLayout>

namespace tessera::ui {

EntryPair::EntryPair(Jobs& jobs, const QString& firstName, const QString& secondName)
    : opening_(jobs), names_{firstName, secondName}, mode_(new QComboBox), pair_(new PicturePair) {
    mode_->setAccessibleName(tr("How to compare"));
    mode_->addItems({tr("Side by side"), tr("Flip between them"), tr("Difference")});
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(mode_, 0, Qt::AlignLeft);
    layout->addWidget(pair_, 1);
    connect(mode_, &QComboBox::currentIndexChanged, this, [this] { present(false); });
    auto* flipper = new QTimer(this);
    connect(flipper, &QTimer::timeout, this, [this] {
        flipped_ = 1 - flipped_;
        if (mode_->currentIndex() == Flip)
            present(true);
    });
    flipper->start(700);
}

void EntryPair::showEntries(const EntryPtr& first, const EntryPtr& second) {
    entries_ = {first, second};
    const auto open = [](const EntryPtr& entry) {
        return entry && (entry->isFile() || !entry->size.empty()) ? entry->picture() : nullptr;
    };
    opening_.run(
        {},
        [=](Progress&) {
            return std::array{open(first), open(second)};
        },
        [this](std::array<TileSourcePtr, 2> pictures) {
            pictures_ = std::move(pictures);
            present(false);
        });
}

void EntryPair::present(bool keepPosition) {
    const auto caption = [&](int side) {
        const TileSourcePtr& picture = pictures_[side];
        return names_[side] + ": " +
               (!entries_[side] ? tr("absent")
                : !picture      ? tr("not a picture")
                                : QString("%1 × %2").arg(picture->size().width).arg(picture->size().height));
    };
    const int mode = mode_->currentIndex();
    pair_->setSideVisible(1, mode == SideBySide);
    if (mode == Difference && pictures_[0] && pictures_[1])
        return pair_->showPicture(0, tr("Black where equal; brighter where they differ more"),
                                  differencePicture(pictures_[0], pictures_[1]));
    const int side = mode == Flip ? flipped_ : mode == Difference && !pictures_[0] ? 1 : 0;
    pair_->showPicture(0, caption(side), pictures_[side], keepPosition);
    pair_->showPicture(1, caption(1), mode == SideBySide ? pictures_[1] : nullptr);
}

} // namespace tessera::ui
