#pragma once

#include "core/game/bar/bar_scene.h"
#include "ui/model/context.h"

#include <QObject>

namespace tessera::ui {

class Actions;
class BarPanel;
class ExportCommands;
class ImportCommands;
class MissingPictures;
class OpenMods;

/// Joins the command bar's panel to the selection, the XML, imports and exports.
class BarCommands : public QObject {
    Q_OBJECT

public:
    struct Helpers {
        OpenMods& mods;
        ImportCommands& imports;
        ExportCommands& exports;
        MissingPictures& pictures;
    };

    BarCommands(const Context& context, Actions& actions, BarPanel& panel, const Helpers& helpers);

Q_SIGNALS:
    void toggled();
    void lineWanted(const tessera::Mention& mention);

private:
    /// Null while there is no bar.
    EntryPtr barPicture() const;
    void exportBar();
    void selectSprite(const std::string& name);
    void showLineOf(const Mention& sprite);
    void showMenu(const QPoint& position);
    void offerCloseUps();

    const Context& context_;
    BarPanel& panel_;
    Helpers helpers_;
};

} // namespace tessera::ui
