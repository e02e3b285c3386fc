#include "ui/bar/bar_view.h"

#include "ui/common/drops.h"
#include "ui/export/entry_mime.h"

#include <QtEvents>

namespace tessera::ui {

namespace {

using Piece = game::BarScene::Piece;

/// A click picks a piece, the arrow keys go to its neighbours, and a drag takes the whole picture out.
class PieceTool final : public Tool {
public:
    using Tool::Tool;

    bool nudge(Point by) override {
        const Overlay& overlay = host_.overlay;
        if (overlay.empty())
            return false;
        if (overlay.selected().empty())
            host_.select({0});
        else if (const auto next = neighbourOf(overlay.selected().front(), by))
            host_.select({*next});
        return true;
    }

private:
    void pressed() override {}

    void clicked() override {
        if (const Overlay::Indices under = host_.overlay.at(host_.viewport.pixelAt(start_.position)); !under.empty())
            host_.select({under.front()});
    }

    void dragStarted() override {
        cancel();
        host_.dragOut();
    }

    std::optional<std::size_t> neighbourOf(std::size_t from, Point direction) const {
        const auto centreOf = [&](std::size_t index) {
            const Rect& rect = host_.overlay.rect(index);
            return QPointF(rect.x + rect.width / 2.0, rect.y + rect.height / 2.0);
        };
        std::optional<std::size_t> nearest;
        double least = 0;
        for (std::size_t i = 0; i < host_.overlay.places().entries.size(); ++i) {
            const QPointF way = centreOf(i) - centreOf(from);
            const double ahead = way.x() * direction.x + way.y() * direction.y;
            const double aside = std::abs(way.x() * direction.y - way.y() * direction.x);
            // A step aside counts more, so that the keys follow a row.
            const double distance = ahead + 3 * aside;
            if (ahead > 0 && !host_.overlay.rect(i).empty() && (!nearest || distance < least)) {
                nearest = i;
                least = distance;
            }
        }
        return nearest;
    }
};

std::string captionOf(const Piece& piece) {
    std::vector<std::string> names{piece.sprites[piece.main].name};
    for (const Mention& sprite : piece.sprites)
        if (std::ranges::count(names, sprite.name) == 0)
            names.push_back(sprite.name);
    return (piece.component.empty() ? "" : piece.component + ": ") + listText(names, names.size());
}

/// What is drawn, without the empty screen around it.
Rect areaWorthShowing(const game::BarScene& scene) {
    // In steps, so that a sprite that comes or goes does not move the picture.
    constexpr int step = 32;
    const Rect whole = scene.picture->bounds();
    if (scene.shellFault && !scene.drawnArea.empty())
        return scene.drawnArea.grown(8).intersection(whole);
    const Rect drawn = scene.drawnArea.empty() ? whole : scene.drawnArea.intersection(whole);
    const Point corner{drawn.x / step * step, drawn.y / step * step};
    return Rect{corner.x, corner.y, divideUp(drawn.right() - corner.x, step) * step,
                divideUp(drawn.bottom() - corner.y, step) * step}
        .intersection(whole);
}

} // namespace

BarView::BarView() {
    setAccessibleName(tr("Command bar"));
    setAcceptDrops(true);
    changeViewport(&Viewport::fitByAnyFactor);
    setLook({.backdrop = BackdropKind::Grey, .rectangles = false});
    setOwnTool(std::make_unique<PieceTool>(toolHost()));
    toolHost().select = [this](const Overlay::Indices& indices) {
        // A copy, since a listener may stage another scene.
        const Piece piece = scene_->pieces[indices.front()];
        overlay().setSelected({overlay().places().entries[indices.front()]->id});
        update();
        Q_EMIT piecePicked(piece);
    };
}

void BarView::showScene(std::shared_ptr<const game::BarScene> scene, bool isSameSubject) {
    scene_ = std::move(scene);
    if (!scene_) {
        overlay().setPlaces(nullptr);
        return setSource(nullptr, false);
    }
    shownArea_ = areaWorthShowing(*scene_);
    const auto places = std::make_shared<Places>();
    std::vector<Rect> rects;
    for (const Piece& piece : scene_->pieces) {
        const auto entry = std::make_shared<SimpleEntry>();
        entry->name = captionOf(piece);
        places->indexOfId.emplace(entry->id, rects.size());
        places->entries.push_back(entry);
        rects.push_back(areaOf(piece));
    }
    places->rects = RectIndex(std::move(rects));
    overlay().setPlaces(places);
    setSource(regionOf(scene_->picture, shownArea_), isSameSubject && !scene_->shellFault);
    if (scene_->shellFault)
        changeViewport([](Viewport& viewport) { viewport.zoomTo(1, viewport.centre()); });
}

void BarView::mark(const std::function<bool(const Piece&)>& isMarked) {
    EntryIds ids;
    for (std::size_t i = 0; scene_ && i < scene_->pieces.size(); ++i)
        if (isMarked(scene_->pieces[i]))
            ids.push_back(overlay().places().entries[i]->id);
    overlay().setSelected(ids);
    update();
}

const Piece* BarView::markedPiece() {
    return overlay().selected().empty() ? nullptr : &scene_->pieces[overlay().selected().front()];
}

const Piece* BarView::pieceAt(QPointF widgetPosition) {
    const Overlay::Indices under = overlay().at(viewport().pixelAt(toDevice(widgetPosition)));
    return under.empty() ? nullptr : &scene_->pieces[under.front()];
}

void BarView::mouseDoubleClickEvent(QMouseEvent* event) {
    if (const Piece* piece = pieceAt(event->position()))
        Q_EMIT lineWanted(piece->sprites[piece->main]);
}

void BarView::keyPressEvent(QKeyEvent* event) {
    if (const Piece* piece = markedPiece(); piece && (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter))
        Q_EMIT lineWanted(piece->sprites[piece->main]);
    else
        TileView::keyPressEvent(event);
}

void BarView::dragEnterEvent(QDragEnterEvent* event) {
    // Anything else is left to the window.
    acceptAsCopy(*event, scene_ && isOnePicture(*event->mimeData()));
}

void BarView::dragMoveEvent(QDragMoveEvent* event) {
    const auto* own = qobject_cast<const EntryMime*>(event->mimeData());
    const Piece* piece = own && own->picked().isDrawing() ? nullptr : pieceAt(event->position());
    const bool isAccepted = acceptAsCopy(*event, piece != nullptr);
    setDropTarget(piece && isAccepted ? areaOf(*piece) : Rect());
}

void BarView::dragLeaveEvent(QDragLeaveEvent*) {
    setDropTarget({});
}

void BarView::dropEvent(QDropEvent* event) {
    setDropTarget({});
    const Piece* piece = pieceAt(event->position());
    const bool isAccepted = acceptAsCopy(*event, piece != nullptr);
    if (piece && isAccepted)
        Q_EMIT spriteDropped(Mention(piece->sprites[piece->main]), *event->mimeData());
}

} // namespace tessera::ui
