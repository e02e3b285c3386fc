#pragma once

#include "ui/bar/bar_source.h"
#include "ui/model/art_source.h"

#include <QDialog>
#include <QTimer>

class QDialogButtonBox;
class QLabel;
class QListWidget;

namespace tessera::ui {

class FactionBox;
class ModelView;

/// One icon to make from a unit's model.
struct IconRequest {
    ModelSubject subject;
    /// The name of the sprite.
    std::string name;
    /// The size of the sprite that the icon replaces, if any.
    std::optional<Size> replacedSize;
    /// Nothing for the game's usual one.
    std::optional<render::Camera> camera;

    Size size() const { return replacedSize && !replacedSize->empty() ? *replacedSize : game::usualIconSize; }
    /// For a worker. Throws when there is nothing to draw.
    TileSourcePtr draw(const std::optional<glm::vec3>& team, const Progress& progress) const;
};

/// Shows the icons that units would get, and lets the user reframe or leave out each.
class IconDialog : public QDialog {
    Q_OBJECT

public:
    IconDialog(QWidget* parent, Jobs& jobs, std::vector<IconRequest> requests, BarSource bar);

    /// The ticked icons.
    std::vector<IconRequest> chosen() const;
    std::optional<glm::vec3> teamColour() const;

private:
    struct Drawn {
        QImage icon;
        /// Why there is no icon, or else what the icon lacks.
        QString note;
        TileSourcePtr picture;
    };

    static Drawn drawnFor(const IconRequest& request, const std::optional<glm::vec3>& team, const Progress& progress,
                          const game::FigurePtr& known = nullptr);
    QWidget* makePreviews();
    void drawAll();
    void showRow(int row, const Drawn& drawn);
    void followRow();
    void drawCurrent();
    void describe();

    std::vector<IconRequest> requests_;
    BarSource bar_;
    QListWidget* list_;
    ModelView* view_;
    FactionBox* faction_;
    QLabel* trueSize_;
    QLabel* slot_;
    QLabel* status_;
    QDialogButtonBox* buttons_;
    /// The row whose model the view has.
    int shownRow_ = -1;
    bool areDrawn_ = false;
    /// Paces the previews while the camera moves.
    QTimer redraw_;
    LatestJob drawingAll_;
    LatestJob loading_;
    LatestJob drawing_;
};

} // namespace tessera::ui
