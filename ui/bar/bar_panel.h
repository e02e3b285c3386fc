#pragma once

#include "core/game/bar/bar_scene.h"
#include "ui/common/jobs.h"
#include "ui/documents/archive_ref.h"
#include "ui/model/context.h"

#include <QWidget>

class QLabel;
class QPushButton;

namespace tessera::ui {

class Actions;
class BarView;
class Mod;
class OpenMods;
class StagingForm;

/// The command bar of the current mod, with the selected sprites on it. It is drawn only while it is in view.
class BarPanel : public QWidget {
    Q_OBJECT

public:
    BarPanel(const Context& context, const Actions& actions, const OpenMods& mods);

    BarView& view() const { return *view_; }
    /// Null while none is shown.
    Mod* mod() const;
    /// The user's choices, before the selected sprite changes them.
    const game::Staging& chosen() const { return chosen_; }
    /// Puts the selected sprites on the bar, if there are any.
    void stageSelection();
    /// Runs something that changes the selection, and leaves the bar as it is.
    void keepingStage(const std::function<void()>& select);

Q_SIGNALS:
    void exportWanted();

protected:
    void hideEvent(QHideEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    struct Drawn;
    struct PickedPiece {
        /// Empty for a plain slot.
        std::string component;
        std::string sprite;
    };

    Entries stagedSprites() const;
    void choose(const std::function<void(game::Staging&)>& change);
    void stageIconsOfUnits();
    void redrawSoon();
    void redraw();
    void present(const Drawn& drawn);
    void markPieces();
    void showMessage(const QStringList& lines, bool offersGame);

    const Context& context_;
    const OpenMods& mods_;
    StagingForm* form_;
    BarView* view_;
    QLabel* message_;
    QPushButton* locate_;
    QPointer<Mod> mod_;
    game::Staging chosen_;
    game::Staging shown_;
    /// The staged sprites go by id, so that they follow a rename.
    ArchiveRef atlas_;
    EntryIds sprites_;
    /// Whether the sprites still choose the shell and the state. False once the user chooses.
    bool followsSprites_ = true;
    /// What the user last picked on the bar.
    std::optional<PickedPiece> picked_;
    bool keepsStage_ = false;
    /// Whether the bar has been drawn since the panel was last shown.
    bool hasBeenDrawn_ = false;
    bool isRedrawDue_ = false;
    LatestJob drawing_;
};

} // namespace tessera::ui
