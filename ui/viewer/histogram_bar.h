#pragma once

#include "core/image/statistics.h"
#include "ui/common/jobs.h"

#include <QWidget>

class QDoubleSpinBox;
class QLabel;

namespace tessera::ui {

class TileView;

/// The bar under a view with the histogram of its picture or region, and the range that is shown.
class HistogramBar : public QWidget {
    Q_OBJECT

public:
    HistogramBar(Jobs& jobs, TileView& view);

    /// `picture` may be null. Nothing is read while this is hidden.
    void setPicture(TileSourcePtr picture);

protected:
    void showEvent(QShowEvent* /*event*/) override { refresh(); }
    /// Resets the range, which would mislead with nothing on the screen to explain it.
    void hideEvent(QHideEvent* event) override;

private:
    class Plot;

    /// What 1 is in the picture's own numbers.
    double fullScale() const;
    void refresh();
    void showFigures();
    void setRange(double low, double high);
    void stretch();

    TileView& view_;
    TileSourcePtr picture_;
    /// The level and the area that were last measured.
    std::optional<std::pair<int, Rect>> measured_;
    std::optional<Statistics> statistics_;
    Plot* plot_;
    QLabel* heading_;
    std::array<std::array<QLabel*, 4>, 4> cells_{};
    std::array<QDoubleSpinBox*, 2> range_{};
    LatestJob measuring_;
};

} // namespace tessera::ui
