#include "ui/viewer/tile_view.h"

#include "core/image/difference.h"
#include "core/image/texture/layouts.h"
#include "ui/viewer/guides.h"

#include <QTimer>

#include <cmath>

namespace tessera::ui {

TileView::TileView(QWidget* parent) : QWidget(parent), tool_(selectTool(host_)), restTimer_(new QTimer(this)) {
    setAccessibleName(tr("Picture"));
    setAttribute(Qt::WA_OpaquePaintEvent);
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setMinimumSize(120, 90);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    restTimer_->setSingleShot(true);
    restTimer_->setInterval(150);
    connect(restTimer_, &QTimer::timeout, this, qOverload<>(&QWidget::update));
    for (const TileLoader* tiles : {&tiles_, &otherTiles_})
        connect(tiles, &TileLoader::arrived, this, qOverload<>(&QWidget::update));
    connect(&otherTiles_, &TileLoader::failed, &tiles_, &TileLoader::failed);
    for (const ValueReader& values : values_)
        connect(&values, &ValueReader::arrived, this, [this] {
            if (showsValues(viewport_, devicePixelRatioF()))
                update();
            updatePointer();
        });
}

void TileView::setSource(TileSourcePtr source, bool isSameSubject) {
    first_ = second_ = nullptr;
    fillOtherTiles(false);
    values_[0].setPicture(source);
    values_[1].setPicture(nullptr);
    showPicture(std::move(source), isSameSubject);
}

void TileView::setSources(const TileSourcePtr& first, const TileSourcePtr& second) {
    const Size size = first->bounds().united(second->bounds()).size();
    const auto [a, b] = asShown(first, second);
    first_ = padded(a, size);
    second_ = padded(b, size);
    fillOtherTiles(false);
    values_[0].setPicture(first);
    values_[1].setPicture(second);
    showPicture(first_, false);
}

void TileView::showPicture(TileSourcePtr source, bool isSameSubject) {
    isComplete_ = false;
    if (!isSameSubject) {
        tool_->cancel();
        paintedAt_.reset();
    }
    fitToWidget();
    if (source && source->size() != viewport_.picture()) {
        viewport_.setPicture(source->size());
        if (!isSameSubject)
            viewport_.fit();
        marked_.reset();
    }
    setRegion(isSameSubject ? region_ : Rect());
    lastPointed_.reset();
    tiles_.setSource(std::move(source), isSameSubject, look_.ignoresAlpha);
    update();
    Q_EMIT viewportChanged();
}

void TileView::fillOtherTiles(bool keepShowing) {
    const bool isDifference = second_ && comparing_.mode == Comparing::Mode::Difference;
    otherTiles_.setSource(isDifference ? differencePicture(first_, second_, comparing_.gain) : second_, keepShowing,
                          look_.ignoresAlpha);
}

TileSourcePtr TileView::otherInView() const {
    if (second_ && comparing_.mode == Comparing::Mode::Difference)
        return differencePicture(first_, second_, comparing_.gain);
    return comparing_.mode == Comparing::Mode::Flip && comparing_.isFlipped ? second_ : nullptr;
}

void TileView::setComparing(const Comparing& comparing) {
    comparing_ = comparing;
    fillOtherTiles(true);
    fitToWidget();
    isComplete_ = false;
    update();
}

void TileView::setRegion(const Rect& region) {
    const Rect inside = region.intersection(Rect::of(viewport_.picture()));
    if (std::exchange(region_, inside.empty() ? Rect() : inside) == region_)
        return;
    update();
    Q_EMIT regionChanged();
}

void TileView::markPixel(Point pixel) {
    marked_ = pixel;
    // So that its value shows until the pointer moves.
    pointer_.reset();
    update();
}

std::optional<Point> TileView::pointedPixel() const {
    const std::optional<Point> pixel = pointer_ ? viewport_.pixelAt(*pointer_) : marked_;
    return pixel && tiles_.source() && Rect::of(viewport_.picture()).contains(*pixel) ? pixel : std::nullopt;
}

QStringList TileView::valueTexts() const {
    QStringList texts;
    for (std::size_t side = 0; lastPointed_ && side < (second_ ? 2 : 1); ++side) {
        const StoredValue* value = values_[side].find(*lastPointed_);
        texts << (!value ? QString() : QString::fromStdString(value->text()));
        if (value && values_[side].level() > 0)
            texts.back().prepend(tr("Mip %1:  ").arg(values_[side].level()));
    }
    return texts.join("").isEmpty() ? QStringList() : texts;
}

QPointF TileView::toDevice(QPointF widgetPosition) const {
    const QPointF at = widgetPosition * devicePixelRatioF();
    const int half = viewport_.device().width();
    return isSideBySide() && at.x() >= half ? at - QPointF(half, 0) : at;
}

std::optional<int> TileView::wipeColumn() const {
    if (!second_ || comparing_.mode != Comparing::Mode::Wipe)
        return std::nullopt;
    return static_cast<int>(wipe_ * viewport_.device().width());
}

bool TileView::isOnWipe(QPointF at) const {
    return wipeColumn() && std::abs(at.x() - *wipeColumn()) <= 1.5 * host_.dragDistance;
}

void TileView::setLook(const Look& look) {
    look_ = look;
    for (ValueReader& values : values_)
        values.setLevel(look.level.value_or(0));
    isComplete_ = false;
    update();
    Q_EMIT viewportChanged();
}

void TileView::setDropTarget(const Rect& area) {
    if (dropTarget_ != area)
        update();
    dropTarget_ = area;
}

void TileView::setTool(ToolKind kind) {
    selectsRegions_ = kind == ToolKind::Region;
    tool_ = kind == ToolKind::Move        ? moveTool(host_)
            : kind == ToolKind::Rectangle ? rectangleTool(host_)
                                          : selectTool(host_);
    update();
}

void TileView::setOwnTool(std::unique_ptr<Tool> tool) {
    tool_ = std::move(tool);
    hasOwnTool_ = true;
    update();
}

void TileView::changeViewport(const std::function<void(Viewport&)>& change) {
    change(viewport_);
    isComplete_ = false;
    restTimer_->start();
    update();
    Q_EMIT viewportChanged();
}

void TileView::bringIntoView(const Rect& area) {
    const double longest = std::max({area.width, area.height, 1});
    const bool isSpeck = longest * viewport_.scale() < 16;
    if (!isSpeck && viewport_.visible().contains(area))
        return;
    changeViewport([&](Viewport& viewport) {
        if (isSpeck)
            viewport.zoomTo(std::min(4.0, std::exp2(std::floor(std::log2(viewport.device().height() / longest / 2)))),
                            viewport.centre());
        viewport.centreOn({area.x + area.width / 2.0, area.y + area.height / 2.0});
    });
}

int TileView::level() const {
    const int count = tiles_.source() ? tiles_.source()->levelCount() : 1;
    const int natural = viewport_.levelFor(count);
    // A much finer level than the zoom needs would be more tiles than the cache holds.
    return look_.level ? std::clamp(*look_.level, std::max(0, natural - 1), count - 1) : natural;
}

void TileView::fitToWidget() {
    const QSize device(static_cast<int>(std::ceil(width() * devicePixelRatioF() / (isSideBySide() ? 2 : 1))),
                       static_cast<int>(std::ceil(height() * devicePixelRatioF())));
    host_.dragDistance = 6 * devicePixelRatioF();
    if (device == viewport_.device())
        return;
    // In a window that keeps its size, a panel has come or gone, and a zoomed picture stays where it is on the screen.
    if (!viewport_.isFitted() && !second_ && paintedAt_ && paintedAt_->second == window()->size()) {
        const QPoint corner = mapTo(window(), QPoint());
        viewport_.moveDevice(device, QPointF(corner - std::exchange(paintedAt_->first, corner)) * devicePixelRatioF());
    } else {
        viewport_.setDevice(device);
        paintedAt_.reset();
    }
    Q_EMIT viewportChanged();
}

void TileView::resizeEvent(QResizeEvent*) {
    fitToWidget();
}

void TileView::updatePointer() {
    std::vector<Rect> wanted;
    if (const std::optional<Point> pixel = pointedPixel()) {
        lastPointed_ = pixel;
        wanted.push_back(Rect::at(*pixel, {1, 1}));
    }
    if (showsValues(viewport_, devicePixelRatioF()))
        wanted.push_back(viewport_.visible());
    for (ValueReader& values : values_)
        values.want(wanted);
    Q_EMIT pointed();
    setCursor(gesture_ == Gesture::Pan          ? Qt::ClosedHandCursor
              : spaceIsDown_                    ? Qt::OpenHandCursor
              : pointer_ && isOnWipe(*pointer_) ? Qt::SplitHCursor
              : selectsRegions_                 ? Qt::CrossCursor
              : pointer_ && usesTool()          ? tool_->cursorAt(*pointer_)
                                                : Qt::ArrowCursor);
}

} // namespace tessera::ui
