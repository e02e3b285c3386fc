#pragma once

#include "core/game/bar/bar_scene.h"
#include "ui/viewer/tile_view.h"

class QMimeData;

namespace tessera::ui {

/// Shows a staged bar, cropped to itself, and lets the user point at its pieces.
class BarView : public TileView {
    Q_OBJECT

public:
    BarView();

    /// Null shows nothing. `isSameSubject` keeps the zoom.
    void showScene(std::shared_ptr<const game::BarScene> scene, bool isSameSubject);
    const std::shared_ptr<const game::BarScene>& scene() const { return scene_; }
    /// Draws a frame around the pieces that `isMarked` accepts.
    void mark(const std::function<bool(const game::BarScene::Piece&)>& isMarked);
    /// Each is null when there is none.
    const game::BarScene::Piece* markedPiece();
    const game::BarScene::Piece* pieceAt(QPointF widgetPosition);
    /// In the pixels that the view shows.
    Rect areaOf(const game::BarScene::Piece& piece) const { return piece.area.moved(-shownArea_.origin()); }

Q_SIGNALS:
    /// By a click or an arrow key.
    void piecePicked(const tessera::game::BarScene::Piece& piece);
    /// By Enter or a double click.
    void lineWanted(const tessera::Mention& sprite);
    void spriteDropped(const tessera::Mention& sprite, const QMimeData& picture);

protected:
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dragMoveEvent(QDragMoveEvent* event) override;
    void dragLeaveEvent(QDragLeaveEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    std::shared_ptr<const game::BarScene> scene_;
    Rect shownArea_;
};

} // namespace tessera::ui
