#include "ui/editor/compare/compare_commands.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/game/install/install.h"
#include "core/store/mount.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/compare/merge_dialog.h"
#include "ui/model/edit_targets.h"
#include "ui/model/selection.h"
#include "ui/model/workspace.h"
#include "ui/viewer/comparison_bar.h"
#include "ui/viewer/viewer_panel.h"

namespace tessera::ui {

namespace {

bool isSinglePicture(const NodePtr& row) {
    return row->isPictureFile() || (row->entry() && !row->entry()->isFile());
}

bool hasUnsavedEdits(const Node& row) {
    const ArchiveRef open = row.nearestArchive();
    const auto* file = row.as<FileNode>();
    return (file && file->unsaved()) || (open && open.document->isModified() && !open.location().file.empty());
}

} // namespace

CompareCommands::CompareCommands(const Context& context, Actions& actions, ViewerPanel& viewer)
    : context_(context), viewer_(viewer) {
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
        Act::CompareSelected, [this] { compareSelected(); },
        [&] { return selection.nodes().size() == 2 && std::ranges::all_of(selection.nodes(), isSinglePicture); });
    actions.bind(
        Act::CompareSaved, [this, &selection] { compareWithSaved(selection.current()); },
        [&] { return selection.current() && hasUnsavedEdits(*selection.current()); });
    actions.bind(
        Act::Flip, [&viewer] { viewer.comparisonBar().flip(); }, [&viewer] { return viewer.view().hasTwo(); });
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
            if (const NodePtr row = context_.workspace.nodeOf(archive, context_.selection.current().get()))
                show(row, shown(toUtf8(other)), std::move(differences));
        });
}

void CompareCommands::show(const NodePtr& row, const QString& otherPlace, std::vector<Difference> differences,
                           const QString& otherName) {
    if (differences.empty())
        return context_.say(tr("There are no differences in names, pixels or flags."));
    if (!row->parent)
        return;
    Comparison comparison{{tr("Here"), otherName}, {row->label, otherPlace}, std::move(differences)};
    comparison.roles = row->textureRoles();
    if (const EntryRef loose = loosePictureAt(context_.workspace, row)) {
        comparison.target = loose.target;
        comparison.file = loose.id;
    } else if (const ArchiveRef open = row->nearestArchive()) {
        comparison.target = open.target();
        comparison.places[0] = open.name();
    }
    DifferenceList::showIn(viewer_, context_, std::move(comparison));
}

void CompareCommands::compareSelected() {
    const Nodes rows = context_.selection.nodes();
    context_.jobs.run(
        tr("Comparing"), this,
        [first = rows[0]->content(), second = rows[1]->content()](Progress& progress) {
            // Under one name, so that they are taken for two versions.
            const auto renamed = std::make_shared<SimpleEntry>();
            renamed->name = first->name;
            renamed->size = second->size;
            renamed->openBytes = [second] { return second->bytes(); };
            if (!second->isFile())
                renamed->openPicture = [second] { return second->picture(); };
            const std::vector<Difference> found = compareEntries({first}, {renamed}, progress);
            Difference difference = found.empty() ? Difference{Difference::Kind::Changed} : found.front();
            difference.before = first;
            difference.after = second;
            return difference;
        },
        [this, rows](const Difference& difference) {
            Comparison comparison;
            comparison.names = {rows[0]->label, rows[1]->label};
            comparison.differences.push_back(difference);
            comparison.roles = rows[0]->parent ? rows[0]->textureRoles() : nullptr;
            DifferenceList::showIn(viewer_, context_, std::move(comparison));
        });
}

void CompareCommands::compareWithSaved(const NodePtr& row) {
    const auto* file = row->as<FileNode>();
    const ArchiveRef open = row->nearestArchive();
    std::function<std::vector<Difference>(Progress&)> work;
    if (file && file->unsaved()) {
        // The first edit of what the game or a parent supplies has replaced nothing of the mod's.
        work = [now = row->content(), place = file->place, hidden = file->source->hidden](Progress& progress) {
            if (!isFile(place.file) && !hidden)
                failIn(place.fileName(), ErrorKind::Refused, "nothing is saved under this name yet");
            const Location saved = isFile(place.file) ? place : hidden->place;
            return compareEntries({now}, {entryOfFile(now->name, [saved] { return readAt(saved); })}, progress);
        };
    } else {
        const OnDisk& disk = open.document->file().disk();
        const auto member = disk.members.find(open.member);
        const ArchivePtr saved = open.member == wholeFile       ? disk.file.archive
                                 : member != disk.members.end() ? member->second
                                                                : nullptr;
        if (!saved)
            return context_.say(tr("Nothing is saved under this name yet."));
        work = [now = open.document->snapshot(open.member), saved](Progress& progress) {
            return compareEntries(now(progress)->entries(), saved->entries(), progress);
        };
    }
    context_.jobs.run(tr("Comparing"), this, work, [this, row](std::vector<Difference> differences) {
        show(row, {}, std::move(differences), tr("Saved"));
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
