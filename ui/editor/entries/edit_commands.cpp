#include "ui/editor/entries/edit_commands.h"

#include "core/archive/atlas.h"
#include "core/tasks/choosing.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/entries/rename_dialog.h"
#include "ui/editor/entries/repack_dialog.h"
#include "ui/model/selection.h"
#include "ui/viewer/viewer_panel.h"

namespace tessera::ui {

namespace {

QString textFor(const QString& verb, const std::optional<History::Step>& step) {
    constexpr int longest = 60;
    if (!step)
        return verb;
    return verb + " " + plainMenuText(step->title.size() > longest ? step->title.left(longest) + "…" : step->title);
}

bool isAboutLoosePictures(const Selection& selection) {
    return std::ranges::any_of(selection.nodes(), [](const NodePtr& node) { return isOwnLoosePicture(*node); }) &&
           !selection.current()->entry();
}

} // namespace

EditCommands::EditCommands(const Context& context, Actions& actions, ViewerPanel& viewer)
    : context_(context), viewer_(viewer) {
    Selection& selection = context.selection;
    const auto onEntries = [this, &selection](Ability ability) {
        return [this, &selection, ability] {
            return (ability != Ability::Reorder && isAboutLoosePictures(selection)) ||
                   (ownerCan(ability) && !selection.nodes().empty() && !selection.current()->isDetail() &&
                    selection.current()->kind >= Node::Kind::Group);
        };
    };
    actions.bind(
        Act::Undo, [&] { selection.history().undo(); }, [&] { return selection.history().canUndo(); });
    actions.bind(
        Act::Redo, [&] { selection.history().redo(); }, [&] { return selection.history().stepToRedo().has_value(); });
    actions.nameBy(Act::Undo, [&] { return textFor(tr("&Undo"), selection.history().stepToUndo()); });
    actions.nameBy(Act::Redo, [&] { return textFor(tr("&Redo"), selection.history().stepToRedo()); });
    actions.bind(
        Act::Repack, [&] { (new RepackDialog(context.window, context.jobs, selection.archive()))->open(); },
        [&] {
            const ArchiveRef open = selection.archive();
            return open && open.format().isAtlas() && !missingImageOf(*open.archive()) &&
                   !open.archive()->entries().empty();
        });
    actions.bind(
        Act::Rename, [this] { rename(); }, onEntries(Ability::Rename));
    actions.bind(
        Act::Delete, [this] { remove(); }, onEntries(Ability::Remove));
    actions.bind(
        Act::MoveUp, [this] { reorder(-1); }, onEntries(Ability::Reorder));
    actions.bind(
        Act::MoveDown, [this] { reorder(1); }, onEntries(Ability::Reorder));
    bindTools();
}

void EditCommands::bindTools() {
    ToolHost& host = viewer_.view().toolHost();
    host.refuse = [this] {
        context_.say(tr(
            "There is no room there: each sprite needs its one-pixel ring clear of the others and inside the atlas."));
    };
    host.moveSelected = [this](Point by) {
        editQuietly(tr("Move %1"),
                    [ids = context_.selection.editableIds(), by](const Archive& archive, Progress& progress) {
                        return archive.require<Atlas>("moving sprites").moved(ids, by, progress);
                    });
    };
    host.setRect = [this](std::size_t index, const Rect& rect) {
        const EntryId id = viewer_.view().overlay().places().entries[index]->id;
        editQuietly(tr("Change the rectangle of %1"), [id, rect](const Archive& archive, Progress&) {
            return archive.require<Atlas>("changing rectangles").withRect(id, rect);
        });
    };
    host.addRect = [this](const Rect& rect) { addRect(rect); };
}

void EditCommands::editQuietly(const QString& title, Edit change) {
    std::string run;
    // A drag is a step of its own; only the arrow keys make runs.
    if (viewer_.view().isNudging()) {
        run = title.toStdString();
        for (const EntryId id : context_.selection.editableIds())
            run += " " + std::to_string(id);
    }
    context_.selection.archive().edit(
        {.title = title, .change = std::move(change), .run = run, .onError = [this](const Error& error) {
             context_.say(errorText(error));
         }});
}

bool EditCommands::ownerCan(Ability ability) const {
    return context_.selection.owner() && context_.selection.owner().format().can(ability);
}

ChosenEntries EditCommands::chosenPictures() const {
    Nodes pictures = context_.selection.nodes();
    const std::size_t leftOut =
        std::erase_if(pictures, [](const NodePtr& node) { return !node->isShown() || !isOwnLoosePicture(*node); });
    if (leftOut > 0)
        context_.warn({tr("Only loose pictures of your own are edited here. The rest of the selection is left as it "
                          "is, as is what the filter hides")});
    if (std::ranges::all_of(pictures, [&](const NodePtr& node) { return &node->top() == &pictures.front()->top(); }))
        return pictures.empty() ? ChosenEntries() : loosePicturesAt(context_.workspace, pictures);
    Dialogs::showWarning(context_.window, tr("The selection lies in several open folders. Edit one at a time."));
    return {};
}

ChosenEntries EditCommands::chosen() const {
    const Selection& selection = context_.selection;
    if (isAboutLoosePictures(selection))
        return chosenPictures();
    if (selection.spansArchives()) {
        Dialogs::showWarning(context_.window, tr("The selection lies in several archives. Edit one at a time."));
        return {};
    }
    const EntryIds shownIds = selection.editableIds(Selection::Rows::Shown);
    const std::unordered_set<EntryId> wanted(shownIds.begin(), shownIds.end());
    Entries entries = selection.entries();
    const std::size_t hidden =
        std::erase_if(entries, [&](const EntryPtr& entry) { return !wanted.contains(entry->id); });
    if (hidden > 0)
        context_.say(tr("Selected entries that the filter hides are left as they are."));
    return {selection.owner().target(), entries, selection.owner().archive()->entries()};
}

void EditCommands::rename() {
    const auto [target, entries, all] = chosen();
    if (entries.empty())
        return;
    const std::vector<Renaming> renamings = RenameDialog::ask(context_.window, target.format(), all, entries);
    if (!renamings.empty())
        target.edit({tr("Rename %1"),
                     [names = newNamesOf(renamings)](const Archive& now, Progress&) { return now.renamed(names); }});
}

void EditCommands::remove() {
    const auto [target, entries, all] = chosen();
    const NodePtr next = entries.size() == 1 ? successorOf(*context_.selection.current()) : nullptr;
    if (entries.empty())
        return;
    target.edit({.title = tr("Delete %1"),
                 .change = [ids = idsOf(entries)](const Archive& now,
                                                  Progress& progress) { return now.without(ids, progress); },
                 .then =
                     [this, next](const Changes&) {
                         if (next && next->parent && (next->entry() ? !next->canOpen() : !next->isContainer()) &&
                             context_.selection.nodes().empty())
                             context_.selection.move({next}, next);
                     }});
}

void EditCommands::reorder(int direction) {
    const std::vector<std::string> names = namesOf(context_.selection.entries());
    context_.selection.owner().edit(
        {tr("Reorder") + " " + shown(listText(names, 2)).remove('%'),
         [ids = context_.selection.editableIds(), direction](const Archive& archive, Progress&) {
             return archive.reordered(ids, direction);
         }});
}

void EditCommands::addRect(const Rect& rect) {
    const ArchiveRef atlas = context_.selection.archive();
    const auto name = Dialogs::askText(context_.window, tr("New Entry"),
                                       tr("Name for the %1 rectangle:").arg(sizeText(rect.size())), {});
    if (name)
        atlas.edit({tr("Draw %1"), [name = name->toStdString(), rect](const Archive& archive, Progress&) {
                        return archive.require<Atlas>("drawing rectangles")
                            .withNewRect(!codecOfSuffix(name) && !name.empty() ? archive.entryNameFor(name + ".png")
                                                                               : name,
                                         rect);
                    }});
}

} // namespace tessera::ui
