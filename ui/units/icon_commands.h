#pragma once

#include "ui/editor/import/import_commands.h"
#include "ui/mod/open_mods.h"

class QAction;

namespace tessera::ui {

class Actions;
class ProblemsPanel;
struct IconRequest;

/// Make Icon: from units, or from the missing icons in Problems, to one edit of the atlas.
class IconCommands : public QObject {
    Q_OBJECT

public:
    IconCommands(const Context& context, Actions& actions, const OpenMods& mods, const ProblemsPanel& problems,
                 ImportCommands& imports);

private:
    /// The units that the selection in Problems or in the tree stands for. The current mod owns them.
    std::vector<const game::Unit*> chosenUnits() const;
    void makeIcons();
    /// `atlas` says which icons are there, and may be null.
    void review(Mod& mod, const std::vector<const game::Unit*>& units, const ArchivePtr& atlas);
    void addToAtlas(Mod& mod, const ImportCommands::Gather& icons);
    void offerNewAtlas(Mod& mod, const ImportCommands::Gather& icons);

    const Context& context_;
    const OpenMods& mods_;
    const ProblemsPanel& problems_;
    ImportCommands& imports_;
    QAction* locateGame_;
    /// The atlases that were made for mods without one, by their folders.
    std::map<Path, QPointer<FileDocument>> newAtlases_;
};

} // namespace tessera::ui
