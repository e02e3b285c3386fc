#include "ui/editor/build/interim_view.h"

#include "ui/common/text.h"
#include "ui/viewer/picture_pair.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QTimer>

namespace tessera::ui {

InterimView::InterimView()
    : names_(new QComboBox), size_(plainLabel()), stop_(new QPushButton(tr("&Stop and Keep This"))),
      pictures_(new PicturePair) {
    names_->setAccessibleName(tr("Texture to preview"));
    names_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    stop_->setAutoDefault(false);
    pictures_->setMinimumHeight(180);
    auto* row = new QHBoxLayout;
    row->addWidget(names_);
    row->addWidget(size_, 1);
    row->addWidget(stop_);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addLayout(row);
    layout->addWidget(pictures_, 1);
    hide();
    connect(names_, &QComboBox::activated, this, [this] { showPicture(true); });
    connect(stop_, &QPushButton::clicked, this, [this] {
        progress_->finishEarly();
        stop_->setEnabled(false);
    });
    auto* timer = new QTimer(this);
    connect(timer, &QTimer::timeout, this, &InterimView::poll);
    timer->start(200);
}

void InterimView::watch(ProgressPtr progress) {
    progress_ = std::move(progress);
    interim_ = nullptr;
    stop_->setEnabled(true);
    hide();
    if (progress_)
        progress_->watchInterim();
}

void InterimView::poll() {
    auto next = std::static_pointer_cast<const Interim>(progress_ ? progress_->takeInterim() : nullptr);
    if (!next || next->pictures.empty())
        return;
    const bool isFirst = !std::exchange(interim_, std::move(next));
    if (isFirst) {
        names_->clear();
        for (const Interim::Picture& picture : interim_->pictures)
            names_->addItem(shown(picture.name));
        show();
    }
    size_->setText(tr("The file takes %1.").arg(shown(byteCountText(interim_->bytes))));
    showPicture(!isFirst);
}

void InterimView::showPicture(bool keepPosition) {
    const Interim::Picture& picture = interim_->pictures.at(names_->currentIndex());
    pictures_->showPicture(0, tr("Original"), picture.original, keepPosition);
    pictures_->showPicture(1, tr("Result so far: PSNR %1 dB").arg(picture.psnr, 0, 'f', 1), picture.result,
                           keepPosition);
}

} // namespace tessera::ui
