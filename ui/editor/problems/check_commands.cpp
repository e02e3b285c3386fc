#include "ui/editor/problems/check_commands.h"

#include "core/archive/format.h"
#include "core/game/install/install.h"
#include "core/tasks/live_check.h"
#include "core/tasks/mod_check.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/documents/documents.h"
#include "ui/editor/problems/problems_panel.h"
#include "ui/model/selection.h"

namespace tessera::ui {

CheckCommands::CheckCommands(const Context& context, Actions& actions, ProblemsPanel& problems)
    : context_(context), problems_(problems) {
    Selection& selection = context.selection;
    actions.bind(
        Act::Check, [this] { check(); },
        [&] {
            return selection.document() || (selection.current() && selection.current()->kind == Node::Kind::Folder);
        });
    actions.bind(
        Act::MissingIcons,
        [this, &selection] {
            if (!problems_.showsMod())
                askForMod(selection.archive());
            else if (!problems_.showKind("missing-icon"))
                context_.say(tr("No icon was found missing."));
        },
        [&] { return problems.showsMod() || (selection.document() && selection.archive().format().isAtlas()); });
}

void CheckCommands::askForMod(const ArchiveRef& atlas) {
    if (const auto mod = game::folderAboveData(atlas.location().file))
        settings::set(settings::lastFolder, fromPath(*mod));
    if (const auto folder = Dialogs::folder(context_.window, tr("The Mod Whose XML to Search")); folder && atlas)
        findMissingIcons(atlas, *folder);
}

void CheckCommands::check() {
    const auto show = [this](const std::vector<CheckedFile>& report) { problems_.showReport(report); };
    if (const ArchiveRef open = context_.selection.archive())
        context_.jobs.run(
            tr("Checking %1").arg(open.name()), open.document,
            [snapshot = open.document->snapshot(open.member), stored = open.document->stored(open.member),
             location = open.location()](Progress& progress) {
                StoredArchive shown = stored;
                shown.archive = snapshot(progress);
                return std::vector<CheckedFile>{{location, checkStored(shown, progress)}};
            },
            show);
    else if (const ModLayersPtr mod = context_.selection.mod(); problems_.showsMod() && mod && !mod->top().isGame())
        problems_.checkMod();
    else
        context_.jobs.run(
            tr("Checking %1").arg(context_.selection.current()->label), this,
            [folder = context_.selection.current()->location().file,
             unsaved = context_.documents.unsaved(nullptr)](Progress& progress) {
                return LiveCheck(folder).withEdits(checkPath({folder}, {}, progress), unsaved(), progress);
            },
            show);
}

void CheckCommands::findMissingIcons(const ArchiveRef& archive, const Path& modFolder) {
    context_.jobs.run(
        tr("Searching the XML"), archive.document,
        [snapshot = archive.document->snapshot(archive.member), modFolder](Progress& progress) {
            const auto install = std::make_shared<game::Install>(game::findChain(modFolder), progress);
            return checkMod(install, {.atlas = StoredArchive{snapshot(progress)}, .wasNamed = true}, progress).problems;
        },
        [this, archive](const Problems& missing) {
            problems_.showReport({{archive.location(), missing}});
        });
}

} // namespace tessera::ui
