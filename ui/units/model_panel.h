#pragma once

#include "ui/mod/open_mods.h"
#include "ui/model/art_source.h"
#include "ui/units/model_view.h"

class QComboBox;
class QLabel;
class QToolButton;

namespace tessera::ui {

class Actions;
class FactionBox;
class LiveArt;
class TextureList;

/// Shows the current model or unit in the centre, beside its textures.
class ModelPanel : public QWidget {
    Q_OBJECT

public:
    ModelPanel(const Context& context, const Actions& actions, const OpenMods& mods, const LiveArt& art);

    ModelView& view() const { return *view_; }
    /// What is in view, for an export. Null when that is nothing.
    EntryPtr shownPicture() const;

Q_SIGNALS:
    void textureWanted(const tessera::Location& file);
    void editorWanted(const tessera::Location& texture, bool isOfAlpha);
    void dragRequested();
    void menuRequested(const QPoint& screenPosition);

protected:
    void showEvent(QShowEvent* /*event*/) override { follow(); }
    void hideEvent(QHideEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Loaded;

    QWidget* makeBar(const Actions& actions);
    void follow();
    void present(const Loaded& loaded);
    void fit();
    void openTexture();
    void editTexture(bool isOfAlpha);

    const Context& context_;
    const OpenMods& mods_;
    ModelView* view_;
    TextureList* textures_;
    QWidget* side_;
    FactionBox* faction_;
    QComboBox* detail_;
    QComboBox* damage_;
    QLabel* note_;

    /// What was last asked for.
    std::optional<ModelSubject> subject_;
    std::weak_ptr<Node> row_;
    game::Levels levels_;
    /// The figure for `subject_` and `levels_`, once it has been read.
    game::FigurePtr figure_;
    bool needsCamera_ = true;
    LatestJob loading_;
    LatestJob fitting_;
};

} // namespace tessera::ui
