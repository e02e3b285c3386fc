#include "ui/viewer/picture_pair.h"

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
            if (views_[side]->underMouse())
                follow(side);
        });
    }
}

void PicturePair::showPicture(int side, const QString& caption, TileSourcePtr picture, bool keepPosition) {
    captions_[side]->setText(caption);
    views_[side]->setAccessibleName(caption);
    const QScopedValueRollback guard(isFollowing_, true);
    views_[side]->setSource(std::move(picture), keepPosition);
}

void PicturePair::follow(int side) {
    const Viewport& leader = views_[side]->viewport();
    const Size own = leader.picture(), other = views_[1 - side]->viewport().picture();
    if (isFollowing_ || own.empty() || other.empty() || (own != other && leader.isFitted()) ||
        std::int64_t{own.width} * other.height != std::int64_t{own.height} * other.width)
        return;
    const QScopedValueRollback guard(isFollowing_, true);
    views_[1 - side]->changeViewport([&](Viewport& viewport) {
        const double ratio = static_cast<double>(other.width) / own.width;
        if (own == other) {
            viewport = leader;
        } else {
            viewport.zoomTo(leader.scale() / ratio, viewport.centre());
            viewport.centreOn(leader.toPicture(leader.centre()) * ratio);
        }
    });
}

void PicturePair::showCloseUp() {
    const double close = 2 * devicePixelRatioF();
    if (!views_[0]->viewport().picture().empty() && views_[0]->viewport().scale() < close)
        views_[0]->changeViewport([&](Viewport& viewport) { viewport.zoomTo(close, viewport.centre()); });
}

void PicturePair::setSideVisible(int side, bool visible) {
    captions_[side]->setVisible(visible);
    views_[side]->setVisible(visible);
}

} // namespace tessera::ui
