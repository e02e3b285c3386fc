#include "ui/window/drop_handler.h"

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "ui/browser/browser_panel.h"
#include "ui/browser/gallery_panel.h"
#include "ui/editor/import/import_commands.h"
#include "ui/export/entry_mime.h"
#include "ui/model/selection.h"
#include "ui/viewer/viewer_panel.h"
#include "ui/window/centre.h"

#include <QDropEvent>

namespace tessera::ui {
namespace {

/// A container takes any file but another container; other archives take only pictures.
bool opensByItself(const Path& path, const Format& target) {
    const Format* format = formatOfSuffix(toUtf8(path));
    return format && (target.holdsFiles() ? format->holdsFiles() : !codecOfSuffix(toUtf8(path)));
}

} // namespace

DropHandler::DropHandler(const Context& context, BrowserPanel& browser, Centre& centre, ImportCommands& imports)
    : context_(context), browser_(browser), centre_(centre), imports_(imports) {
    context.window->setAcceptDrops(true);
    context.window->installEventFilter(this);
}

NodePtr DropHandler::targetOf(const QDropEvent& event) const {
    const QPoint onScreen = context_.window->mapToGlobal(event.position().toPoint());
    return browser_.dropTargetAt(onScreen).value_or(centre_.showsGallery() ? centre_.gallery().dropTargetAt(onScreen)
                                                                           : context_.selection.current());
}

bool DropHandler::accepts(const QDropEvent& event) const {
    const NodePtr target = targetOf(event);
    const QMimeData& mime = *event.mimeData();
    // Entries let go over their own archive were not meant to be dragged.
    if (const auto* own = qobject_cast<const EntryMime*>(&mime))
        return ImportCommands::takesImports(target) && !own->picked().isFrom(target->nearestArchive());
    return mime.hasUrls() || ((mime.hasImage() || mime.hasFormat("image/png")) && ImportCommands::takesImports(target));
}

void DropHandler::drop(const QDropEvent& event) {
    const NodePtr target = targetOf(event);
    const bool isOwn = qobject_cast<const EntryMime*>(event.mimeData()) != nullptr;
    const std::vector<Path> paths = isOwn ? std::vector<Path>() : localFilesIn(*event.mimeData());
    // With an archive among them, images are its companions.
    if (!ImportCommands::takesImports(target) || std::ranges::any_of(paths, [&](const Path& path) {
            return opensByItself(path, target->nearestArchive().format());
        })) {
        context_.opener.openDropped(paths);
    } else {
        imports_.importMime(target, *event.mimeData(), centre_.viewer().entryPixelAt(event.position().toPoint()));
    }
}

bool DropHandler::eventFilter(QObject*, QEvent* event) {
    const QEvent::Type type = event->type();
    if (type != QEvent::DragEnter && type != QEvent::DragMove && type != QEvent::Drop)
        return false;
    auto& drag = static_cast<QDropEvent&>(*event);
    // Always a copy: after a move, the source would delete its files.
    drag.setDropAction(Qt::CopyAction);
    drag.setAccepted(type == QEvent::DragEnter || accepts(drag));
    if (type == QEvent::Drop && drag.isAccepted())
        drop(drag);
    return true;
}

} // namespace tessera::ui
