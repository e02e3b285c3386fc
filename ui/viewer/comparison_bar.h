#pragma once

#include "core/image/difference.h"
#include "ui/common/jobs.h"

#include <QWidget>

class QButtonGroup;
class QLabel;
class QSpinBox;

namespace tessera::ui {

class TileView;

/// Two pictures, of which either may be null, and what to call them.
struct PicturesToCompare {
    std::array<TileSourcePtr, 2> pictures;
    std::array<QString, 2> names;
};

/// The bar under a comparison: its mode, both values under the pointer, and how much the pictures differ.
class ComparisonBar : public QWidget {
    Q_OBJECT

public:
    ComparisonBar(Jobs& jobs, TileView& view);

    /// Shows the pair in the view.
    void compare(const PicturesToCompare& pair);
    /// Starts flipping, or shows the other picture.
    void flip();

private:
    void apply();
    void showValues();

    TileView& view_;
    QButtonGroup* modes_;
    QSpinBox* gain_;
    QLabel* figures_;
    std::array<QLabel*, 2> values_{};
    std::array<QString, 2> names_;
    bool isFlipped_ = false;
    LatestJob measuring_;
};

} // namespace tessera::ui
