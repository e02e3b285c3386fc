#include "ui/editor/widgets/entry_pair.h"

#include "core/image/difference.h"
#include "core/image/texture/texture.h"
#include "ui/common/text.h"
#include "ui/editor/widgets/text_difference.h"
#include "ui/viewer/picture_pair.h"

#include <QComboBox>
#include <QTimer>
#include <QVBoxLayout>

namespace tessera::ui {

EntryPair::EntryPair(Jobs& jobs, const QString& firstName, const QString& secondName)
    : opening_(jobs), names_{firstName, secondName}, mode_(new QComboBox), pair_(new PicturePair),
      text_(new TextDifference) {
    mode_->setAccessibleName(tr("How to compare"));
    mode_->addItems({tr("Side by side"), tr("Flip between them"), tr("Difference")});
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(mode_, 0, Qt::AlignLeft);
    layout->addWidget(pair_, 1);
    layout->addWidget(text_, 1);
    text_->hide();
    connect(mode_, &QComboBox::currentIndexChanged, this, [this] { present(false); });
    auto* flipper = new QTimer(this);
    connect(flipper, &QTimer::timeout, this, [this] {
        flipped_ = 1 - flipped_;
        if (mode_->currentIndex() == Flip)
            present(true);
    });
    flipper->start(700);
}

void EntryPair::showEntries(const EntryPtr& first, const EntryPtr& second, int surface) {
    struct Opened {
        std::array<TileSourcePtr, 2> pictures;
        QString surfaceName;
        std::optional<TextDifference::Lines> lines;
    };
    entries_ = {first, second};
    const auto open = [](const EntryPtr& entry) {
        return entry && (entry->isFile() || !entry->size.empty()) ? entry->picture() : nullptr;
    };
    opening_.run(
        {},
        [=](Progress&) {
            const TileSourcePtr whole = open(first);
            const auto* file = dynamic_cast<const ImageFile*>(whole.get());
            const bool isNamed = file && file->surfaceCount() > std::max(1, surface);
            return Opened{std::array{surfaceOf(whole, surface), surfaceOf(open(second), surface)},
                          isNamed ? shown(file->surfaceName(surface)) : QString(),
                          first || second ? TextDifference::between(first, second) : std::nullopt};
        },
        [this](const Opened& opened) {
            pictures_ = opened.pictures;
            surfaceName_ = opened.surfaceName;
            text_->showLines(opened.lines.value_or(TextDifference::Lines()));
            text_->setVisible(opened.lines.has_value());
            pair_->setVisible(!opened.lines);
            mode_->setVisible(!opened.lines);
            present(false);
        });
}

void EntryPair::present(bool keepPosition) {
    const auto caption = [&](int side) {
        const TileSourcePtr& picture = pictures_[side];
        return names_[side] + (surfaceName_.isEmpty() ? "" : ", " + surfaceName_) + ": " +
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
