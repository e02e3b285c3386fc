#pragma once

#include "ui/editor/import/import_commands.h"
#include "ui/mod/open_mods.h"

namespace tessera::ui {

class ProblemsPanel;

/// Fills the names that Problems lists as missing, by imports into the mod's atlas or its texture folder.
class MissingPictures : public QObject {
    Q_OBJECT

public:
    MissingPictures(const Context& context, OpenMods& mods, ProblemsPanel& problems, ImportCommands& imports);

    /// Imports one picture under that name. Asks before replacing an existing picture.
    void fillOne(Mod& mod, const MissingPicture& missing, ImportCommands::Gather picture);

private:
    using Gather = ImportCommands::Gather;

    void choosePicture(const MissingPicture& missing);
    void takeSuggestions(const std::vector<MissingPicture>& missing);
    void showSuggestions();
    void takeDrop(const std::optional<MissingPicture>& missing, const QMimeData& mime);

    void fillAll(Mod& mod, Gather pictures);
    /// `atlas` is a file name, or empty for the texture folder.
    void importInto(Mod& mod, const std::string& atlas, Gather gather);

    const Context& context_;
    OpenMods& mods_;
    ProblemsPanel& problems_;
    ImportCommands& imports_;
    LatestJob showing_;
};

} // namespace tessera::ui
