#pragma once

#include "core/image/tile_source.h"

#include <QWidget>

class QLabel;

namespace tessera::ui {

class TileView;

/// Two captioned views side by side. While their pictures are of one shape, they zoom and pan together.
class PicturePair : public QWidget {
public:
    PicturePair();

    /// Side 0 is the left. `picture` may be null.
    void showPicture(int side, const QString& caption, TileSourcePtr picture, bool keepPosition = false);
    void setSideVisible(int side, bool visible);
    /// Enlarges the middle of the left picture, unless it fits enlarged already.
    void showCloseUp();
    /// Makes the other side show the same part as that one.
    void follow(int side);

private:
    std::array<QLabel*, 2> captions_{};
    std::array<TileView*, 2> views_{};
    bool isFollowing_ = false;
};

} // namespace tessera::ui
