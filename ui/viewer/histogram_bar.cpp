#include "ui/viewer/histogram_bar.h"

#include "ui/common/text.h"
#include "ui/viewer/tile_view.h"

#include <QDoubleSpinBox>
#include <QGridLayout>
#include <QHideEvent>
#include <QLabel>
#include <QPainter>
#include <QPushButton>

#include <cmath>

namespace tessera::ui {

class HistogramBar::Plot final : public QWidget {
public:
    explicit Plot(const HistogramBar& bar) : bar_(bar) {
        setAccessibleName(HistogramBar::tr("Histogram"));
        setMinimumSize(100, 60);
        setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    }

protected:
    void paintEvent(QPaintEvent*) override {
        QPainter painter(this);
        painter.fillRect(rect(), QColor(0x18181B));
        if (!bar_.statistics_)
            return;
        const Statistics& all = *bar_.statistics_;
        const Look& look = bar_.view_.look();
        // Alpha is mostly one tall peak, so it is drawn only when it is looked at.
        const Channels channels = look.channels == 8 ? 8 : look.channels & 7;
        std::uint64_t tallest = 1;
        for (std::size_t c = 0; c < 4; ++c)
            tallest = std::max(tallest, channels >> c & 1 ? std::ranges::max(all.channels[c].bins) : 0);
        painter.setCompositionMode(QPainter::CompositionMode_Plus);
        const double step = width() / 256.0;
        for (std::size_t c = 0; c < 4; ++c) {
            for (int bin = 0; bin < 256 && (channels >> c & 1); ++bin) {
                // The square root keeps rare values visible beside a peak.
                const double share =
                    std::sqrt(static_cast<double>(all.channels[c].bins[bin]) / static_cast<double>(tallest));
                const int bar = static_cast<int>(std::ceil(share * (height() - 2)));
                const int left = static_cast<int>(bin * step);
                painter.fillRect(left, height() - bar, std::max(1, static_cast<int>((bin + 1) * step) - left), bar,
                                 QColor(std::array{0xA02020, 0x208020, 0x2038A0, 0xA0A0A0}[c]));
            }
        }
        painter.setCompositionMode(QPainter::CompositionMode_SourceOver);
        const auto placeOf = [&](double value) {
            return std::clamp((value - all.low) / (all.high - all.low), 0.0, 1.0) * width();
        };
        painter.fillRect(QRectF(0, 0, placeOf(look.low), height()), QColor(90, 90, 96, 150));
        painter.fillRect(QRectF(placeOf(look.high), 0, width(), height()), QColor(90, 90, 96, 150));
    }

private:
    const HistogramBar& bar_;
};

HistogramBar::HistogramBar(Jobs& jobs, TileView& view)
    : view_(view), plot_(new Plot(*this)), heading_(plainLabel()), measuring_(jobs) {
    auto* table = new QGridLayout;
    table->setVerticalSpacing(0);
    table->setHorizontalSpacing(10);
    const QStringList titles{tr("Least"), tr("Greatest"), tr("Mean"), QString()};
    for (int column = 0; column < 4; ++column) {
        table->addWidget(new QLabel(titles[column]), 0, column + 1, Qt::AlignRight);
        for (int c = 0; c < 4; ++c) {
            table->addWidget(cells_[c][column] = new QLabel, c + 1, column + 1, Qt::AlignRight);
            cells_[c][column]->setAccessibleName(titles[column] + " " + "RGBA"[c]);
        }
    }
    for (int c = 0; c < 4; ++c)
        table->addWidget(new QLabel(QString("RGBA"[c])), c + 1, 0);

    auto* controls = new QHBoxLayout;
    heading_->setWordWrap(false);
    heading_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    controls->addWidget(heading_, 1);
    for (std::size_t end = 0; end < 2; ++end) {
        QDoubleSpinBox* box = range_[end] = new QDoubleSpinBox;
        box->setAccessibleName(end == 0 ? tr("Black at") : tr("White at"));
        box->setToolTip(box->accessibleName());
        box->setRange(-1e6, 1e6);
        box->setKeyboardTracking(false);
        box->setMaximumWidth(12 * fontMetrics().horizontalAdvance('0'));
        connect(box, &QDoubleSpinBox::valueChanged, this,
                [this] { setRange(range_[0]->value() / fullScale(), range_[1]->value() / fullScale()); });
        controls->addWidget(box);
    }
    auto *stretching = new QPushButton(tr("Stretch")), *reset = new QPushButton(tr("Reset"));
    stretching->setToolTip(tr("Show the least value as black, and the greatest as white. No pixel changes."));
    connect(stretching, &QPushButton::clicked, this, &HistogramBar::stretch);
    connect(reset, &QPushButton::clicked, this, [this] { setRange(0, 1); });
    controls->addWidget(stretching);
    controls->addWidget(reset);

    auto* layout = new QGridLayout(this);
    layout->setContentsMargins(6, 3, 4, 3);
    layout->setVerticalSpacing(3);
    layout->addWidget(plot_, 0, 0);
    layout->addLayout(table, 0, 1);
    layout->addLayout(controls, 1, 0, 1, 2);
    connect(&view, &TileView::regionChanged, this, &HistogramBar::refresh);
    connect(&view, &TileView::viewportChanged, this, &HistogramBar::refresh);
}

double HistogramBar::fullScale() const {
    const Precision precision = picture_ ? picture_->precision() : Precision::Byte;
    return precision == Precision::Byte ? 255 : precision == Precision::Word ? 65535 : 1;
}

void HistogramBar::setPicture(TileSourcePtr picture) {
    if (picture == picture_)
        return;
    const double scaleBefore = fullScale();
    picture_ = std::move(picture);
    measured_.reset();
    statistics_.reset();
    measuring_.cancel();
    if (picture_ && fullScale() != scaleBefore)
        setRange(0, 1);
    refresh();
}

void HistogramBar::hideEvent(QHideEvent*) {
    measuring_.cancel();
    measured_.reset();
    if (isHidden())
        setRange(0, 1);
}

void HistogramBar::refresh() {
    plot_->update();
    if (!isVisible() || !picture_)
        return;
    const int picked = view_.look().level.value_or(0);
    const int level = view_.region().empty() && picked < picture_->levelCount() ? picked : 0;
    const Rect area =
        view_.region().empty() ? picture_->bounds(level) : view_.region().intersection(picture_->bounds());
    if (area.empty() || std::exchange(measured_, std::pair(level, area)) == measured_)
        return;
    setRange(view_.look().low, view_.look().high);
    heading_->setText(tr("Measuring…"));
    showFigures();
    measuring_.run(
        {},
        [picture = asShown(picture_), level, area](Progress& progress) {
            return statisticsOf(*picture, level, area, progress);
        },
        [this, level](const Statistics& statistics) {
            statistics_ = statistics;
            heading_->setText(view_.hasTwo()            ? tr("Of %1").arg(view_.comparing().names[0])
                              : !view_.region().empty() ? tr("Of the region")
                              : level > 0               ? tr("Of mip %1").arg(level)
                                                        : tr("Of the picture"));
            showFigures();
        },
        [this](const Error& error) { heading_->setText(errorText(error)); });
}

void HistogramBar::showFigures() {
    for (std::size_t c = 0; c < 4; ++c) {
        const Statistics::Channel channel = statistics_ ? statistics_->channels[c] : Statistics::Channel();
        const auto number = [&](double value, int decimals) {
            return !statistics_       ? QString()
                   : fullScale() == 1 ? QString::number(value, 'g', 5)
                                      : QString::number(value * fullScale(), 'f', decimals);
        };
        cells_[c][0]->setText(number(channel.least, 0));
        cells_[c][1]->setText(number(channel.greatest, 0));
        cells_[c][2]->setText(number(channel.mean, 2));
        cells_[c][3]->setText(channel.others == 0 ? QString() : tr("%L1 NaN or infinite").arg(channel.others));
    }
    plot_->update();
}

void HistogramBar::setRange(double low, double high) {
    high = high > low ? high : low + (fullScale() == 1 ? 1e-4 : 1 / fullScale());
    for (std::size_t end = 0; end < 2; ++end) {
        const QSignalBlocker blocker(range_[end]);
        range_[end]->setDecimals(fullScale() == 1 ? 4 : 0);
        range_[end]->setSingleStep(fullScale() == 1 ? 0.1 : std::round(fullScale() / 255));
        range_[end]->setValue((end == 0 ? low : high) * fullScale());
    }
    Look look = view_.look();
    look.low = static_cast<float>(low);
    look.high = std::max(static_cast<float>(high), std::nextafter(look.low, INFINITY));
    if (look.low != view_.look().low || look.high != view_.look().high)
        view_.setLook(look);
}

void HistogramBar::stretch() {
    const Channels channels = view_.look().channels == 8 ? 8 : view_.look().channels & 7;
    double low = INFINITY, high = -INFINITY;
    for (std::size_t c = 0; c < 4 && statistics_; ++c) {
        low = channels >> c & 1 ? std::min(low, statistics_->channels[c].least) : low;
        high = channels >> c & 1 ? std::max(high, statistics_->channels[c].greatest) : high;
    }
    if (low <= high)
        setRange(low, high);
}

} // namespace tessera::ui
