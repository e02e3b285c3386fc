#pragma once

#include "core/archive/format.h"
#include "ui/editor/import/import_sheet.h"
#include "ui/model/context.h"
#include "ui/model/edit_targets.h"
#include "ui/model/node.h"

class QMimeData;

namespace tessera::ui {

class Actions;
class ScratchFolder;

/// Turns Import, Replace, drops and pastes into edits, by way of the sheet where there is something to decide.
class ImportCommands : public QObject {
    Q_OBJECT

public:
    /// Runs on a worker.
    using Gather = std::function<Imports(const Archive& target, const Progress&)>;
    enum class Sheet { WhenNeeded, Always };

    ImportCommands(const Context& context, Actions& actions, const ScratchFolder& scratch);

    /// `at` is where a picture is painted, in a format that is painted on. Files are open by the time this returns,
    /// since the program that dropped them may then delete them.
    void importMime(const NodePtr& target, const QMimeData& mime, std::optional<Point> at = {});
    void gatherInto(const ImportTarget& target, Gather gather, std::optional<Point> at = {},
                    Sheet sheet = Sheet::WhenNeeded);
    /// Asks whether one dropped file replaces that row, or goes in beside it under its own name.
    void offerToReplace(const NodePtr& row, const QMimeData& mime);
    /// What was dropped or pasted. Empty when there is nothing in it, or it cannot be read.
    Gather gatherFrom(const QMimeData& mime);
    /// The paths of dropped files. Virtual ones are first written to the scratch folder. Nothing when that fails.
    std::optional<std::vector<Path>> pathsOf(const QMimeData& mime);
    static Gather gatherFiles(const std::vector<Path>& paths);

    /// For each sheet, `closeUpFor` says whether and how its pictures can be shown in the game.
    void setCloseUps(std::function<ImportSheet::CloseUp(const EditTarget&)> closeUpFor) {
        closeUpFor_ = std::move(closeUpFor);
    }

private:
    /// Opens the files now, and those in folders, while the window goes on. Nothing when that fails or is cancelled.
    std::optional<Imports> holdOpen(const std::vector<Path>& paths);
    void askForFiles(Sheet sheet);
    bool pastesIntoFace() const;
    void paste();
    /// Opens pasted content when there is nothing open to paste into.
    void openPasted(const QMimeData& mime);
    void replace();
    TextureRoles rolesFor(const EditTarget& target) const;
    void replaceWith(const EntryRef& entry, Gather gather);

    void importPlainly(const EditTarget& target, const Imports& imports, const ImportPlanPtr& plan);
    void showSheet(const EditTarget& target, const Imports& imports, const ImportPlanPtr& plan,
                   std::optional<Error> refusal = {});
    void announce(const Changes& changes) const;

    const Context& context_;
    const ScratchFolder& scratch_;
    std::function<ImportSheet::CloseUp(const EditTarget&)> closeUpFor_;
};

} // namespace tessera::ui
