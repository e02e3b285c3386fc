#include "ui/mod/own_copies.h"

#include "core/store/folder/folder_view.h"
#include "core/tasks/gather.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/import/external_editor.h"
#include "ui/model/edit_targets.h"
#include "ui/model/selection.h"
#include "ui/model/workspace.h"
#include "ui/saving/save_flow.h"

namespace tessera::ui {
namespace {

bool isInheritedRow(const Node& row) {
    return row.origin() && !row.origin()->isOwn && !row.top().as<FolderNode>()->mod->top().isGame();
}

bool isTextOnDisk(const Node& row) {
    return row.kind == Node::Kind::File && row.isPlainFile() && (!row.location().isMember() || isInheritedRow(row));
}

/// Below the mod's folder, with the folders as the tree spells them.
std::string pathInMod(const Node& row) {
    const FolderNode& top = *row.top().as<FolderNode>();
    const std::string folder = relativeName(row.parent->location().file, top.path);
    return top.mod->top().nameOf(folder + "/" + row.location().fileName()).value_or("");
}

} // namespace

OwnCopies::OwnCopies(const Context& context, Actions& actions, const OpenMods& mods, ExternalEditor& editor,
                     SaveFlow& saving)
    : context_(context), mods_(mods), editor_(editor), saving_(saving) {
    const Selection& selection = context.selection;
    actions.bind(
        Act::CopyIntoMod, [this] { copySelection(); }, [this] { return !inheritedRows().empty(); });
    actions.bind(
        Act::EditExternally, [this, &selection] { editExternally(selection.current()); },
        [&] { return selection.current() && canEditExternally(*selection.current()); });
    actions.bind(
        Act::EditAlpha, [this, &selection] { editor_.start(selection.current(), true); },
        [&] {
            const NodePtr& row = selection.current();
            return row && isReplaceable(*row) && (row->isPictureFile() || !row->content()->isFile());
        });
}

bool OwnCopies::canEditExternally(const Node& row) {
    return (isReplaceable(row) || isTextOnDisk(row)) && ExternalEditor::canEdit(*row.content());
}

Nodes OwnCopies::inheritedRows() const {
    Nodes rows;
    std::ranges::copy_if(context_.selection.nodes(), std::back_inserter(rows), [this](const NodePtr& row) {
        const bool isReady = !row->holdsEntries() || row->isOpen();
        return mods_.current() && mods_.modOf(row.get()) == mods_.current() && isInheritedRow(*row) && isReady;
    });
    return rows;
}

void OwnCopies::copySelection() {
    Nodes rows = inheritedRows();
    const Nodes archives(std::stable_partition(rows.begin(), rows.end(), std::not_fn(&Node::holdsEntries)), rows.end());
    rows.resize(rows.size() - archives.size());
    if (!rows.empty())
        copy(rows, [this](const Path&) { context_.say(tr("Copied into the mod. Save to keep that.")); });
    // An archive is a document of its own, whose save puts all of its files into the mod.
    for (const NodePtr& row : archives) {
        const ArchiveRef archive = row->ownArchive();
        const bool isWanted =
            Dialogs::ask(context_.window, tr("Save %1 into the mod now, as loose files?").arg(row->label),
                         {tr("Save"), tr("Cancel")}, 0) == 0;
        if (isWanted && archive)
            saving_.save(*archive.document);
    }
}

void OwnCopies::copy(const Nodes& rows, const std::function<void(const Path&)>& then) {
    FolderNode& top = *rows.front()->top().as<FolderNode>();
    Entries files;
    for (const NodePtr& row : rows)
        files.push_back(entryOfFile(pathInMod(*row), [file = row->content()] { return file->bytes(); }));
    const EditTarget folder{&context_.workspace.filesOf(top), {wholeFile, std::make_shared<FolderScope>()}};
    folder.edit({.title = tr("Copy %1 into the mod"),
                 .change = [files](const Archive& view, Progress&) { return view.as<FolderView>()->withCopies(files); },
                 .then =
                     [then, root = top.path](const Changes& changes) {
                         if (!changes.added.empty())
                             then(root / tessera::toPath(changes.added.front()->name).make_preferred());
                     }});
}

void OwnCopies::editExternally(const NodePtr& row, bool isOfAlpha) {
    if (isReplaceable(*row))
        return editor_.start(row, isOfAlpha);
    const bool isInherited = isInheritedRow(*row);
    const ModLayersPtr mod = row->top().as<FolderNode>() ? row->top().as<FolderNode>()->mod : nullptr;
    if (mod && mod->top().isGame())
        return Dialogs::showWarning(
            context_.window, tr("This is the game itself, which is never written to. Open a mod to change its files."));
    if (!isInherited && !row->as<FileNode>()->unsaved())
        return editor_.startInPlace(row->location().file, mod);

    const QString question = isInherited ? tr("%1 belongs to the game or a parent. Copy it into your mod, and edit the "
                                              "copy? That saves the mod's loose files.")
                                         : tr("%1 is not on disk yet. Save the loose files, and edit it?");
    const bool goesOn = Dialogs::ask(context_.window, question.arg(row->label),
                                     {isInherited ? tr("Copy and Edit") : tr("Save and Edit"), tr("Cancel")}, 0) == 0;
    if (!goesOn || !row->parent)
        return;
    const auto saveAndEdit =
        [this, mod, files = QPointer(&context_.workspace.filesOf(*row->top().as<FolderNode>()))](const Path& file) {
            if (files)
                saving_.save(*files, [this, file, mod] { editor_.startInPlace(file, mod); });
        };
    if (isInherited)
        copy({row}, saveAndEdit);
    else
        saveAndEdit(row->location().file);
}

} // namespace tessera::ui
