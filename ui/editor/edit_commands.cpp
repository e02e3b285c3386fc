#include "ui/editor/edit_commands.h"

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/preview_dialog.h"
#include "ui/export/entry_mime.h"
#include "ui/model/selection.h"
#include "ui/viewer/viewer_panel.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QUndoStack>

namespace tessera::ui {
namespace {

Document* documentAt(const NodePtr& node) {
    const Node* holder = node ? node->documentNode() : nullptr;
    return holder ? holder->document.get() : nullptr;
}

/// The folder inside a container that a node is, or lies in.
std::string folderOf(const Node& node) {
    if (node.document || !node.parent)
        return {};
    return folderOf(*node.parent) + (node.kind == Node::Kind::Group ? node.label.toStdString() + "/" : "");
}

/// The file is preferred, since Qt's image may have been premultiplied on the way.
EditCommands::Gather gatherPixels(const QMimeData& mime) {
    const QByteArray png = mime.data("image/png");
    return [png, image = png.isEmpty() ? qvariant_cast<QImage>(mime.imageData())
                                       : QImage()](const Format&, const Progress&) -> Imports {
        if (!png.isEmpty())
            return {{"pasted.png", memorySource({png.begin(), png.end()})}};
        const QImage straight = image.convertToFormat(QImage::Format_RGBA8888);
        Image pixels(checkedSize(straight.width(), straight.height()));
        for (int y = 0; y < pixels.height(); ++y)
            std::memcpy(pixels.row(y), straight.constScanLine(y), std::size_t{4} * pixels.width());
        return {{"pasted.png", nullptr, pictureOf(std::move(pixels))}};
    };
}

} // namespace

EditCommands::EditCommands(const Context& context, Actions& actions, ViewerPanel& viewer)
    : context_(context), viewer_(viewer) {
    Selection& selection = context.selection;
    const auto canImport = [&] { return takesImports(selection.current()); };
    const auto hasEntries = [&] {
        return selection.current() && !selection.nodes().empty() && !selection.current()->isDetail &&
               selection.current()->kind >= Node::Kind::Group;
    };
    actions.bind(
        Act::Undo, [&] { selection.document()->undoStack().undo(); },
        [&] { return selection.document() && selection.document()->undoStack().canUndo(); });
    actions.bind(
        Act::Redo, [&] { selection.document()->undoStack().redo(); },
        [&] { return selection.document() && selection.document()->undoStack().canRedo(); });
    actions.bind(
        Act::Import,
        [this, &selection] {
            const NodePtr target = selection.current();
            const bool anyFile = selection.document()->format().holdsFiles();
            if (const auto paths =
                    Dialogs::filesToOpen(context_.window, tr("Import"), anyFile ? QString() : Dialogs::imageFilter());
                !paths.empty())
                importFiles(target, paths);
        },
        canImport);
    actions.bind(
        Act::Paste,
        [this, &selection] {
            if (const QMimeData* mime = QGuiApplication::clipboard()->mimeData())
                importMime(selection.current(), *mime);
        },
        canImport);
    actions.bind(
        Act::Replace, [this] { replace(); }, [this] { return ownerCan(Ability::Add) && singleEntry(); });
    actions.bind(
        Act::Rename, [this] { rename(); }, [this] { return ownerCan(Ability::Rename) && singleEntry(); });
    actions.bind(
        Act::Delete, [this] { remove(); }, [=, this] { return ownerCan(Ability::Remove) && hasEntries(); });
    actions.bind(
        Act::MoveUp, [this] { reorder(-1); }, [=, this] { return ownerCan(Ability::Reorder) && hasEntries(); });
    actions.bind(
        Act::MoveDown, [this] { reorder(1); }, [=, this] { return ownerCan(Ability::Reorder) && hasEntries(); });
    bindTools();
}

void EditCommands::bindTools() {
    ToolHost& host = viewer_.view().toolHost();
    host.refuse = [this] {
        context_.say(tr(
            "There is no room there: each sprite needs its one-pixel ring clear of the others and inside the atlas."));
    };
    host.moveSelected = [this](Point by) {
        editQuietly(singleEntry() ? tr("Move %1").arg(shown(singleEntry()->name)) : tr("Move"),
                    [ids = context_.selection.editableIds(), by](const Archive& archive, Progress& progress) {
                        return archive.moved(ids, by, progress);
                    });
    };
    host.setRect = [this](std::size_t index, const Rect& rect) {
        const EntryId id = viewer_.view().overlay().places().entries[index]->id;
        editQuietly(tr("Change Rectangle"),
                    [id, rect](const Archive& archive, Progress&) { return archive.withRect(id, rect); });
    };
    host.addRect = [this](const Rect& rect) { addRect(rect); };
}

void EditCommands::editQuietly(const QString& title, Document::Edit change) {
    if (Document* document = context_.selection.document())
        document->edit(title, std::move(change), {}, [this](const Error& error) { context_.say(errorText(error)); });
}

bool EditCommands::ownerCan(Ability ability) const {
    return context_.selection.owner() && context_.selection.owner()->format().can(ability);
}

EntryPtr EditCommands::singleEntry() const {
    const Nodes& nodes = context_.selection.nodes();
    return nodes.size() == 1 && !nodes.front()->isDetail ? nodes.front()->entry : nullptr;
}

bool EditCommands::takesImports(const NodePtr& target) {
    const Document* document = documentAt(target);
    return document && (document->format().can(Ability::Add) || document->format().can(Ability::Paint));
}

void EditCommands::importFiles(const NodePtr& target, const std::vector<Path>& paths, std::optional<Point> at) {
    gatherInto(
        target,
        [paths](const Format& format, const Progress& progress) {
            return importsFrom(paths, !format.holdsFiles(), progress);
        },
        at);
}

void EditCommands::importMime(const NodePtr& target, const QMimeData& mime, std::optional<Point> at) {
    if (const auto* own = qobject_cast<const EntryMime*>(&mime)) {
        gatherInto(
            target,
            [entries = own->entries(), from = &own->archive()->format()](const Format& format, const Progress&) {
                Imports imports;
                for (const EntryPtr& entry : entries) {
                    imports.push_back(importOf(*entry, from == &format && format.can(Ability::Rename)));
                    // A tile's name is its place in the other archive, and says nothing here.
                    if (from == &format && !format.can(Ability::Rename))
                        imports.back().fileName.insert(0, "copy_");
                }
                return imports;
            },
            at);
    } else if (const std::vector<Path> paths = localFilesIn(mime); !paths.empty()) {
        importFiles(target, paths, at);
    } else if (mime.hasImage() || mime.hasFormat("image/png")) {
        importPixels(target, mime, at);
    } else {
        context_.say(tr("There is no image or file to paste."));
    }
}

void EditCommands::importPixels(const NodePtr& target, const QMimeData& mime, std::optional<Point> at) {
    const Gather pixels = gatherPixels(mime);
    if (documentAt(target)->format().can(Ability::Paint))
        return gatherInto(target, pixels, at);
    const QString suggestion = target->entry ? shown(baseName(target->entry->exportName())) : QString();
    const auto name = Dialogs::askText(context_.window, tr("Paste Image"),
                                       tr("Name for the image. An entry that has this name is replaced."), suggestion);
    if (!name || name->isEmpty())
        return;
    gatherInto(
        target,
        [pixels, name = name->toStdString()](const Format& format, const Progress& progress) -> Imports {
            return {{codecOfSuffix(name) ? name : name + ".tga", nullptr, pixels(format, progress).front().picture()}};
        },
        at);
}

void EditCommands::gatherInto(const NodePtr& target, Gather gather, std::optional<Point> at) {
    Document* document = documentAt(target);
    if (!document)
        return;
    const Format* format = &document->format();
    const std::string folder = format->holdsFiles() ? folderOf(*target) : "";
    context_.jobs.run(
        tr("Reading files"), document,
        [gather = std::move(gather), format, folder, stored = document->stored()](Progress& progress) {
            Imports imports = withoutOwnFiles(gather(*format, progress), stored);
            for (Import& each : imports)
                each.fileName.insert(0, folder);
            return imports;
        },
        [this, document, at](Imports imports) { apply(*document, std::move(imports), at); });
}

void EditCommands::apply(Document& document, Imports imports, std::optional<Point> at) {
    if (document.format().can(Ability::Paint)) {
        if (imports.size() != 1)
            return Dialogs::tell(context_.window, tr("Paint one image at a time."));
        at = at ? at : viewer_.askForPixel(tr("Paint Image"), tr("X, Y of its top left corner"));
        if (at)
            document.edit(tr("Paint"),
                          [import = imports.front(), corner = *at](const Archive& archive, Progress& progress) {
                              return archive.painted(import, corner, progress);
                          });
        return;
    }
    if (document.format().importsLoseColour && !imports.empty())
        return previewImport(context_.window, context_.jobs, document, std::move(imports));
    const QString title = imports.size() == 1 ? tr("Import %1").arg(shown(baseName(imports.front().fileName)))
                                              : tr("Import %1 files").arg(imports.size());
    const std::size_t before = document.archive()->entries().size();
    document.edit(
        title,
        [imports](const Archive& archive, Progress& progress) { return archive.withImports(imports, {}, progress); },
        [this, &document, before, count = imports.size()] {
            const std::size_t added = std::max(document.archive()->entries().size(), before) - before;
            context_.say(tr("Added %1, replaced %2.").arg(added).arg(count - std::min(added, count)));
        },
        [this, &document, imports](const Error& error) {
            // An option may get past the refusal.
            const auto isNamed = [cause = std::string(error.what())](const Option& option) {
                return cause.find("--" + option.key) != std::string::npos;
            };
            if (std::ranges::any_of(document.format().importOptions, isNamed))
                previewImport(context_.window, context_.jobs, document, imports);
            else
                Q_EMIT context_.jobs.failed(error);
        });
}

void EditCommands::replace() {
    if (!mayChangeSelection())
        return;
    const EntryPtr entry = singleEntry();
    const NodePtr holder = context_.workspace.nodeOf(*context_.selection.owner());
    const auto file = Dialogs::fileToOpen(context_.window, tr("Replace %1").arg(shown(entry->name)),
                                          entry->isFile() ? QString() : Dialogs::imageFilter());
    if (!file)
        return;
    gatherInto(holder,
               [file, id = entry->id](const Format&, const Progress& progress) {
                   Imports imports = importsFrom({*file}, false, progress);
                   imports.at(0).replaces = id;
                   return imports;
               },
               {});
}

bool EditCommands::mayChangeSelection() const {
    const Document* edited = nullptr;
    for (const NodePtr& node : context_.selection.nodes())
        if (!edited && (node->document || node->kind == Node::Kind::Group) && node->kind != Node::Kind::File)
            edited = Workspace::editedMemberIn(*node);
    if (edited)
        Dialogs::tell(context_.window, tr("%1 has unsaved edits. Save or close it first.").arg(edited->name()));
    else if (context_.selection.spansArchives())
        Dialogs::tell(context_.window, tr("The selection lies in several archives. Edit one at a time."));
    return !edited && !context_.selection.spansArchives();
}

void EditCommands::rename() {
    if (!mayChangeSelection())
        return;
    const EntryPtr entry = singleEntry();
    const QPointer document(context_.selection.owner());
    const auto name = Dialogs::askText(context_.window, tr("Rename"), tr("New name:"), shown(entry->name));
    if (document && name && *name != shown(entry->name))
        document->edit(tr("Rename %1").arg(shown(entry->name)),
                       [id = entry->id, to = name->toStdString()](const Archive& archive, Progress&) {
                           return archive.renamed(id, to);
                       });
}

void EditCommands::remove() {
    const EntryIds ids = context_.selection.editableIds();
    const EntryPtr single = singleEntry();
    if (ids.empty() || !mayChangeSelection())
        return;
    // The row that takes the place of a single one is selected next, so that the keyboard stays where it was.
    NodePtr next;
    if (const Node& node = *context_.selection.current(); single && node.row >= 0 && node.parent->shown.size() > 1)
        next = node.parent->shown[node.row + 1 < std::ssize(node.parent->shown) ? node.row + 1 : node.row - 1]
                   ->shared_from_this();
    context_.selection.owner()->edit(
        single ? tr("Delete %1").arg(shown(single->name)) : tr("Delete %1 entries").arg(ids.size()),
        [ids](const Archive& archive, Progress&) { return archive.without(ids); },
        [this, next] {
            if (next && next->parent && !next->canOpen && context_.selection.nodes().empty())
                context_.selection.set(next);
        });
}

void EditCommands::reorder(int direction) {
    context_.selection.owner()->edit(
        tr("Reorder"), [ids = context_.selection.editableIds(), direction](const Archive& archive, Progress&) {
            return archive.reordered(ids, direction);
        });
}

void EditCommands::addRect(const Rect& rect) {
    const QPointer document(context_.selection.document());
    const auto name = Dialogs::askText(context_.window, tr("New Entry"),
                                       tr("Name for the %1 × %2 rectangle:").arg(rect.width).arg(rect.height), {});
    if (!document || !name)
        return;
    document->edit(tr("Draw %1").arg(*name), [name = name->toStdString(), rect](const Archive& archive, Progress&) {
        return archive.withNewRect(suffixOf(name).empty() && !name.empty() ? archive.entryNameFor(name) : name, rect);
    });
}

} // namespace tessera::ui
