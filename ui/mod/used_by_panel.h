#pragma once

#include "ui/mod/open_mods.h"

#include <QWidget>

class QAction;
class QLabel;
class QListWidget;
class QToolButton;

namespace tessera::ui {

/// For the current sprite or file of a mod: where it comes from, what it hides, and what names it.
class UsedByPanel : public QWidget {
    Q_OBJECT

public:
    struct Buttons {
        QAction* compareHidden;
        QAction* copyIntoMod;
        QAction* uvLayout;
    };

    UsedByPanel(const Context& context, const OpenMods& mods, const Buttons& buttons);

Q_SIGNALS:
    void lineWanted(const tessera::Mention& mention);

private:
    struct Findings {
        /// Every place of its file, the winner first.
        game::Hits hits;
        /// Nothing for what is no picture.
        std::optional<std::vector<game::Use>> uses;
        bool isAtlasImage = false;
    };

    void refresh();
    void present(const Findings& findings, const Location& location, bool isComplete);

    const Context& context_;
    const OpenMods& mods_;
    QLabel* source_;
    QToolButton* compare_;
    QToolButton* copy_;
    QToolButton* uvLayout_;
    QLabel* heading_;
    QListWidget* list_;
    std::vector<game::Use> uses_;
    LatestJob finding_;
};

} // namespace tessera::ui
