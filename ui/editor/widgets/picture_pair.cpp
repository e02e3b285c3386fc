#include "ui/editor/widgets/picture_pair.h"

#include "ui/common/text.h"
#include "ui/viewer/tile_view.h"

#include <QGridLayout>
#include <QLabel>
#include <QScopedValueRollback>

namespace tessera::ui {

PicturePair::PicturePair() {
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins({});
    for (int side = 0; side < 2; ++side) {
        layout->addWidget(captions_[side] = plainLabel(), 0, side);
        layout->addWidget(views_[side] = new TileView, 1, side);
        captions_[side]->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);

        connect(views_[side], &TileView::viewportChanged, this, [this, side] {
            const Viewport& leader = views_[side]->viewport();
            if (isFollowing_ || !views_[side]->underMouse() ||
                leader.picture() != views_[1 - side]->viewport().picture())
                return;
            const QScopedValueRollback guard(isFollowing_, true);
            views_[1 - side]->changeViewport([&](Viewport& viewport) { viewport = leader; });
        });
    }
}

void PicturePair::showPicture(int side, const QString& caption, TileSourcePtr picture, bool keepPosition) {
    captions_[side]->setText(caption);
    views_[side]->setAccessibleName(caption);
    views_[side]->setSource(std::move(picture), keepPosition);
}

void PicturePair::setSideVisible(int side, bool visible) {
    captions_[side]->setVisible(visible);
    views_[side]->setVisible(visible);
}

} // namespace tessera::ui
