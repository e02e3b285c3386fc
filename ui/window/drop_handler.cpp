#include "ui/window/drop_handler.h"

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "ui/browser/browser_panel.h"
#include "ui/editor/edit_commands.h"
#include "ui/export/entry_mime.h"
#include "ui/viewer/viewer_panel.h"

#include <QDropEvent>

namespace tessera::ui {
namespace {

/// A container takes any file but another container; other archives take only pictures.
bool opensByItself(const Path& path, const Format& target) {
    const Format* format = formatOfSuffix(toUtf8(path));
    return format && (target.holdsFiles() ? format->holdsFiles() : !codecOfSuffix(toUtf8(path)));
}

} // namespace

DropHandler::DropHandler(const Context& context, BrowserPanel& browser, ViewerPanel& viewer, EditCommands& edits)
    : context_(context), browser_(browser), viewer_(viewer), edits_(edits) {
    context.window->setAcceptDrops(true);
    context.window->installEventFilter(this);
}

bool DropHandler::accepts(const QDropEvent& event) const {
    const NodePtr target = browser_.dropTargetAt(event.position().toPoint());
    const QMimeData& mime = *event.mimeData();
    // Entries let go over their own archive were not meant to be dragged.
    if (const auto* own = qobject_cast<const EntryMime*>(&mime))
        return EditCommands::takesImports(target) && target->documentNode()->document->archive() != own->archive();
    return mime.hasUrls() ? !event.source() || EditCommands::takesImports(target)
                          : mime.hasImage() && EditCommands::takesImports(target);
}

void DropHandler::drop(const QDropEvent& event) {
    const QPoint position = event.position().toPoint();
    const NodePtr target = browser_.dropTargetAt(position);
    const bool takes = EditCommands::takesImports(target);
    const std::vector<Path> paths = localFilesIn(*event.mimeData());
    const bool isOwn = qobject_cast<const EntryMime*>(event.mimeData()) != nullptr;
    // With an archive among them, images are its companions.
    if (!isOwn && (!takes || std::ranges::any_of(paths, [&](const Path& path) {
            return opensByItself(path, target->documentNode()->document->format());
        }))) {
        for (const Path& path : paths)
            context_.workspace.open(path);
    } else {
        edits_.importMime(target, *event.mimeData(), viewer_.entryPixelAt(position));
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
