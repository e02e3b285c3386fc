#pragma once

#include "core/image/tile_source.h"

#include <QWidget>

class QLabel;

namespace tessera::ui {

class TileView;

/// Two captioned views side by side. While their pictures are of one size, they zoom and pan together.
class PicturePair : public QWidget {
public:
    PicturePair();

    /// Side 0 is the left. `picture` may be null.
    void showPicture(int side, const QString& caption, TileSourcePtr picture, bool keepPosition = false);
    void setSideVisible(int side, bool visible);

private:
    std::array<QLabel*, 2> captions_{};
    std::array<TileView*, 2> views_{};
    bool isFollowing_ = false;
};

} // namespace tessera::ui
