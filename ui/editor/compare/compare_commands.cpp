#include "ui/editor/compare/compare_commands.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/game/install/install.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/compare/compare_dialog.h"
#include "ui/editor/compare/merge_dialog.h"
#include "ui/model/edit_targets.h"
#include "ui/model/selection.h"
#include "ui/model/workspace.h"

namespace tessera::ui {

CompareCommands::CompareCommands(const Context& context, Actions& actions) : context_(context) {
    Selection& selection = context.selection;
    const auto hasPixels = [&] { return selection.archive() && !missingImageOf(*selection.archive().archive()); };
    const auto isAtlas = [&, hasPixels] { return hasPixels() && selection.archive().format().isAtlas(); };
    // Picking a path takes a while, during which the document could close.
    const auto withPath = [this, &selection](const std::function<std::optional<Path>()>& pick,
                                             void (CompareCommands::*run)(const ArchiveRef&, const Path&)) {
        return [=, this, &selection] {
            const ArchiveRef archive = selection.archive();
            if (const auto path = pick(); path && archive)
                (this->*run)(archive, *path);
        };
    };
    QWidget* window = context.window;
    actions.bind(Act::CompareFile,
                 withPath(
                     [window] {
                         return Dialogs::fileToOpen(window, tr("Compare With"),
                                                    Dialogs::filterFor([](const Format&) { return true; }, true));
                     },
                     &CompareCommands::compare),
                 hasPixels);
    actions.bind(Act::CompareFolder,
                 withPath([window] { return Dialogs::folder(window, tr("Compare with Sprite Folder")); },
                          &CompareCommands::compare),
                 hasPixels);
    actions.bind(
        Act::Merge, [this, &selection] { askToMerge(selection.archive()); }, isAtlas);
}

void CompareCommands::compare(const ArchiveRef& archive, const Path& other) {
    context_.jobs.run(
        tr("Comparing"), archive.document,
        [snapshot = archive.document->snapshot(archive.member), other](Progress& progress) {
            const ArchivePtr here = snapshot(progress);
            return compareEntries(here->entries(), entriesToCompare(other, here.get(), progress), progress);
        },
        [this, archive, other](std::vector<Difference> differences) {
            if (differences.empty())
                context_.say(tr("There are no differences in names, pixels or flags."));
            else if (archive)
                (new CompareDialog(
                     context_.window, context_.jobs, archive, shown(toUtf8(other)), std::move(differences),
                     loosePictureAt(context_.workspace,
                                    context_.workspace.nodeOf(archive, context_.selection.current().get()))))
                    ->show();
        });
}

void CompareCommands::askToMerge(const ArchiveRef& archive) {

    const QString filter =
        Dialogs::filterFor([format = &archive.format()](const Format& each) { return &each == format; }, false);
    const auto theirs = Dialogs::fileToOpen(context_.window, tr("The Atlas to Merge In"), filter);
    if (!theirs)
        return;
    const int answer = Dialogs::ask(context_.window,
                                    tr("Do you have the atlas that both started from? With it, their removals and "
                                       "changes are told apart from yours. "
                                       "Without it, nothing is removed, and every sprite that differs is a conflict."),
                                    {tr("Choose the Base…"), tr("Merge Without"), tr("Cancel")}, 0);
    const auto base = answer == 0 ? Dialogs::fileToOpen(context_.window, tr("The Atlas That Both Started From"), filter)
                                  : std::nullopt;
    if (archive && (base || answer == 1))
        merge(archive, *theirs, base);
}

void CompareCommands::merge(const ArchiveRef& archive, const Path& theirs, const std::optional<Path>& base) {
    const ArchivePtr ours = archive.archive();
    context_.jobs.run(
        tr("Merging"), archive.document,
        [ours, theirs, base](Progress& progress) {
            const ArchivePtr common = base ? openWithPixels(locate(*base)).archive : nullptr;
            return std::make_shared<Merge>(ours, *openWithPixels(locate(theirs)).archive, toUtf8(theirs), common.get(),
                                           progress);
        },
        [this, archive, ours](const std::shared_ptr<Merge>& plan) {
            if (plan->conflicts().empty() && plan->cleanChanges().empty())
                return context_.say(tr("The other atlas has nothing to merge in."));
            auto* dialog = new MergeDialog(context_.window, context_.jobs, plan);
            connect(dialog, &QDialog::accepted, this, [this, archive, ours, plan] {
                archive.edit(
                    {.title = tr("Merge %1"),
                     .change =
                         [ours, plan](const Archive& now, Progress& progress) {
                             if (&now != ours.get())
                                 fail(ErrorKind::Refused, "the atlas changed during the merge; start it again");
                             return plan->result(progress);
                         },
                     .then = [this](const Changes&) { context_.say(tr("Merged. Save to keep the result.")); }});
            });
            dialog->open();
        });
}

} // namespace tessera::ui
