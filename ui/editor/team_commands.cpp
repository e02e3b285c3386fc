#include "ui/editor/team_commands.h"

#include "core/archive/format.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/editor/compare_dialog.h"
#include "ui/editor/merge_dialog.h"
#include "ui/editor/preview_dialog.h"
#include "ui/editor/problems_panel.h"
#include "ui/model/selection.h"

namespace tessera::ui {

TeamCommands::TeamCommands(const Context& context, Actions& actions, ProblemsPanel& problems)
    : context_(context), problems_(problems) {
    Selection& selection = context.selection;
    const auto hasPixels = [&] { return selection.document() && !selection.document()->archive()->missingCompanion(); };
    const auto isAtlas = [&, hasPixels] { return hasPixels() && selection.document()->format().isAtlas(); };
    // Picking a path takes a while, during which the document could close.
    const auto withPath = [this, &selection](const std::function<std::optional<Path>()>& pick,
                                             void (TeamCommands::*run)(Document&, const Path&)) {
        return [=, this, &selection] {
            const QPointer document(selection.document());
            if (const auto path = pick(); path && document)
                (this->*run)(*document, *path);
        };
    };
    QWidget* window = context.window;
    actions.bind(
        Act::Repack, [&] { previewRepack(context.window, context.jobs, *selection.document()); },
        [&, isAtlas] { return isAtlas() && !selection.document()->archive()->entries().empty(); });
    actions.bind(
        Act::Check, [this] { check(); },
        [&] {
            return selection.document() || (selection.current() && selection.current()->kind == Node::Kind::Folder);
        });
    actions.bind(
        Act::Repair, [&] { selection.document()->edit(tr("Repair"), &Archive::repaired); },
        [&] { return problems.hasFixable(); });
    actions.bind(Act::MissingIcons,
                 withPath(
                     [window, &selection] {
                         if (const auto mod = modFolderOf(selection.document()->location()))
                             settings::set(settings::lastFolder, fromPath(*mod));
                         return Dialogs::folder(window, tr("The Mod Whose XML to Search"));
                     },
                     &TeamCommands::findMissingIcons),
                 [&] { return selection.document() && selection.document()->format().findMissing; });
    actions.bind(Act::CompareFile,
                 withPath(
                     [window] {
                         return Dialogs::fileToOpen(window, tr("Compare With"),
                                                    Dialogs::filterFor([](const Format&) { return true; }, true));
                     },
                     &TeamCommands::compare),
                 hasPixels);
    actions.bind(Act::CompareFolder,
                 withPath([window] { return Dialogs::folder(window, tr("Compare with Sprite Folder")); },
                          &TeamCommands::compare),
                 hasPixels);
    actions.bind(
        Act::Merge, [this, &selection] { askToMerge(*selection.document()); }, isAtlas);
}

void TeamCommands::check() {
    const auto show = [this](const std::vector<CheckedFile>& report) {
        problems_.showReport(report);
        Q_EMIT reported();
    };
    if (Document* document = context_.selection.document())
        context_.jobs.run(
            tr("Checking %1").arg(document->name()), document,
            [archive = document->archive(), location = document->location()](Progress& progress) {
                return std::vector<CheckedFile>{{location, checkArchive(*archive, progress)}};
            },
            show);
    else
        context_.jobs.run(
            tr("Checking %1").arg(context_.selection.current()->label), this,
            [folder = context_.selection.current()->path](Progress& progress) {
                return checkPath({folder}, {}, progress);
            },
            show);
}

void TeamCommands::findMissingIcons(Document& document, const Path& modFolder) {
    context_.jobs.run(
        tr("Searching the XML"), &document,
        [archive = document.archive(), modFolder](Progress& progress) {
            return archive->format().findMissing(*archive, modFolder, progress);
        },
        [this, &document](const Problems& missing) {
            problems_.showReport({{document.location(), missing}});
            Q_EMIT reported();
        });
}

void TeamCommands::compare(Document& document, const Path& other) {
    context_.jobs.run(
        tr("Comparing"), &document,
        [archive = document.archive(), other](Progress& progress) {
            return compareEntries(archive->entries(), entriesToCompare(other, archive.get(), progress), progress);
        },
        [this, &document, other](std::vector<Difference> differences) {
            if (differences.empty())
                context_.say(tr("There are no differences in names or pixels."));
            else
                (new CompareDialog(context_.window, context_.jobs, document.name(), shown(toUtf8(other)),
                                   std::move(differences)))
                    ->show();
        });
}

void TeamCommands::askToMerge(Document& document) {
    const QPointer alive(&document);
    const QString filter =
        Dialogs::filterFor([format = &document.format()](const Format& each) { return &each == format; }, false);
    const auto theirs = Dialogs::fileToOpen(context_.window, tr("The Atlas to Merge In"), filter);
    if (!theirs)
        return;
    const int answer = Dialogs::ask(context_.window,
                                    tr("Do you have the atlas that both started from? With it, their removals and "
                                       "changes are told apart from yours. "
                                       "Without it, nothing is removed, and every sprite that differs is a conflict."),
                                    {tr("Choose the Base…"), tr("Merge Without"), tr("Cancel")});
    const auto base = answer == 0 ? Dialogs::fileToOpen(context_.window, tr("The Atlas That Both Started From"), filter)
                                  : std::nullopt;
    if (alive && (base || answer == 1))
        merge(document, *theirs, base);
}

void TeamCommands::merge(Document& document, const Path& theirs, const std::optional<Path>& base) {
    const ArchivePtr ours = document.archive();
    context_.jobs.run(
        tr("Merging"), &document,
        [ours, theirs, base](Progress& progress) {
            const ArchivePtr common = base ? openWithPixels(locate(*base)).archive : nullptr;
            return std::make_shared<Merge>(ours, *openWithPixels(locate(theirs)).archive, toUtf8(theirs), common.get(),
                                           progress);
        },
        [this, &document, ours](const std::shared_ptr<Merge>& plan) {
            const auto apply = [this, &document, ours, plan] {
                document.edit(
                    tr("Merge"),
                    [ours, plan](const Archive& archive, Progress& progress) {
                        if (&archive != ours.get())
                            fail(ErrorKind::Refused, "the atlas changed during the merge; start it again");
                        return plan->result(progress);
                    },
                    [this] { context_.say(tr("Merged. Save to keep the result.")); });
            };
            if (plan->conflicts().empty())
                return apply();
            auto* dialog = new MergeDialog(context_.window, context_.jobs, plan);
            connect(dialog, &QDialog::accepted, &document, apply);
            dialog->open();
        });
}

} // namespace tessera::ui
