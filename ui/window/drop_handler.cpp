#include "ui/window/drop_handler.h"

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "ui/browser/browser_panel.h"
#include "ui/browser/gallery_panel.h"
#include "ui/common/dialogs.h"
#include "ui/common/drops.h"
#include "ui/common/text.h"
#include "ui/editor/import/import_commands.h"
#include "ui/export/entry_mime.h"
#include "ui/model/selection.h"
#include "ui/viewer/viewer_panel.h"
#include "ui/window/centre.h"

#include <QDropEvent>
#include <QFileInfo>

namespace tessera::ui {
namespace {

/// A container takes any file but another container; other archives and folders take only pictures.
bool opensByItself(const Path& path, const Node& target) {
    const Format* format = formatOfSuffix(toUtf8(path));
    if (importsIntoFolder(target) &&
        path.parent_path() == (target.kind == Node::Kind::Folder ? target : *target.parent).location().file)
        return true;
    if (suffixOf(toUtf8(path)) == ".alo" &&
        (importsIntoFolder(target) || !target.nearestArchive().format().holdsFiles()))
        return true;
    const bool takesFiles = !importsIntoFolder(target) && target.nearestArchive().format().holdsFiles();
    // A ZIP that is dropped on a folder inside a container, or on a member there, is meant to go in.
    const bool joinsUnits = format && format->isGeneralPurpose && target.kind != Node::Kind::File && !target.isOpen();
    return format && (takesFiles ? format->holdsFiles() && !joinsUnits : !codecOfSuffix(toUtf8(path)));
}

/// Whether the folder that the row is, or lies in, shows what is selected.
bool holdsSelection(const Node& row, const Selection& selection) {
    const Node& folder = row.kind == Node::Kind::Folder ? row : *row.parent;
    return std::ranges::all_of(selection.nodes(),
                               [&](const NodePtr& node) { return !node->entry() && node->isWithin(folder); });
}

} // namespace

DropHandler::DropHandler(const Context& context, BrowserPanel& browser, Centre& centre, ImportCommands& imports)
    : context_(context), browser_(browser), centre_(centre), imports_(imports) {
    context.window->setAcceptDrops(true);
    context.window->installEventFilter(this);
}

NodePtr DropHandler::targetOf(const QDropEvent& event) const {
    const QPoint onScreen = context_.window->mapToGlobal(event.position().toPoint());
    return browser_.dropTargetAt(onScreen).value_or(
        centre_.isOverGallery(onScreen) ? centre_.gallery().dropTargetAt(onScreen) : context_.selection.current());
}

NodePtr DropHandler::replacedBy(const QDropEvent& event) const {
    const QPoint onScreen = context_.window->mapToGlobal(event.position().toPoint());
    const NodePtr node = browser_.dropTargetAt(onScreen) ? nullptr : centre_.pictureAt(onScreen);
    if (!node || !isOnePicture(*event.mimeData()) || node->isPlainFile() || !isReplaceable(*node))
        return nullptr;
    // A picture that is let go where it was picked up was not meant to be dragged.
    const auto* own = qobject_cast<const EntryMime*>(event.mimeData());
    const bool isItself = own ? std::ranges::count(context_.selection.nodes(), node) > 0
                              : std::ranges::count(localFilesIn(*event.mimeData()), node->location().file) > 0;
    return isItself ? nullptr : node;
}

void DropHandler::askAboutFolders(const NodePtr& target, const std::vector<Path>& paths) {
    const int answer = Dialogs::ask(context_.window,
                                    tr("Open %1, or import its pictures?").arg(shown(toUtf8(paths.front().filename()))),
                                    {tr("Open"), tr("Import"), tr("Cancel")}, 0);
    if (answer == 0)
        context_.opener.openDropped(paths);
    else if (answer == 1 && target->parent)
        imports_.gatherInto(importTargetAt(context_.workspace, *target), ImportCommands::gatherFiles(paths));
}

bool DropHandler::accepts(const QDropEvent& event) const {
    // The command bar, let go inside the window, was not meant to go into an archive.
    if (const auto* own = qobject_cast<const EntryMime*>(event.mimeData()); own && own->picked().isDrawing())
        return false;
    if (replacedBy(event))
        return true;
    const NodePtr target = targetOf(event);
    const QMimeData& mime = *event.mimeData();
    // Entries let go over their own archive were not meant to be dragged.
    if (const auto* own = qobject_cast<const EntryMime*>(&mime))
        return takesImports(target.get()) &&
               (importsIntoFolder(*target) ? !holdsSelection(*target, context_.selection)
                                           : !own->picked().isFrom(target->nearestArchive()));
    return !fileNamesIn(mime).empty() ||
           ((mime.hasImage() || mime.hasFormat("image/png")) && takesImports(target.get()));
}

void DropHandler::drop(const QDropEvent& event) {
    if (const NodePtr picture = replacedBy(event))
        return imports_.offerToReplace(picture, *event.mimeData());
    const NodePtr target = targetOf(event);
    const bool isOwn = qobject_cast<const EntryMime*>(event.mimeData()) != nullptr;
    const auto fetched = isOwn ? std::vector<Path>() : imports_.pathsOf(*event.mimeData());
    if (!fetched)
        return;
    const std::vector<Path>& paths = *fetched;
    QMimeData files;
    files.setUrls(urlsOf(paths));
    // With an archive among them, images are its companions.
    if (!takesImports(target.get()) || !target->parent ||
        std::ranges::any_of(paths, [&](const Path& path) { return opensByItself(path, *target); })) {
        context_.opener.openDropped(paths);
    } else if (importsIntoFolder(*target) && !paths.empty() && QFileInfo(fromPath(paths.front())).isDir()) {
        // Queued, since the program that dropped it waits until the drop is over.
        QMetaObject::invokeMethod(
            this, [=, this] { askAboutFolders(target, paths); }, Qt::QueuedConnection);
    } else {
        imports_.importMime(target, paths.empty() ? *event.mimeData() : files,
                            centre_.viewer().entryPixelAt(event.position().toPoint()));
    }
}

bool DropHandler::eventFilter(QObject*, QEvent* event) {
    const QEvent::Type type = event->type();
    if (type == QEvent::DragLeave || type == QEvent::Drop)
        centre_.markDropTarget(nullptr);
    if (type != QEvent::DragEnter && type != QEvent::DragMove && type != QEvent::Drop)
        return false;
    auto& drag = static_cast<QDropEvent&>(*event);
    const bool isAccepted = acceptAsCopy(drag, type == QEvent::DragEnter || accepts(drag));
    if (type != QEvent::Drop)
        centre_.markDropTarget(isAccepted ? replacedBy(drag) : nullptr);
    else if (isAccepted)
        drop(drag);
    return true;
}

} // namespace tessera::ui
