#include "ui/window/place_commands.h"

#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/model/node_kinds.h"
#include "ui/model/selection.h"

#include <QClipboard>
#include <QFileInfo>
#include <QGuiApplication>
#include <QProcess>
#include <QUrl>

namespace tessera::ui {
namespace {

/// For a sprite, or a folder inside an archive, this is the archive's place.
Location placeOf(const Node& row) {
    const bool isFile = row.kind <= Node::Kind::File || (row.entry() && row.entry()->isFile() && !row.isDetail());
    return isFile || !row.owningArchive() ? row.location() : row.owningArchive().location();
}

std::string nameOf(const Node& row) {
    if (row.entry())
        return std::string(row.entry()->isFile() ? baseName(row.entry()->name) : row.entry()->name);
    return row.location().file.empty() ? row.label.toStdString() : row.location().fileName();
}

void copyEach(const Context& context, const std::function<std::string(const Node&)>& textOf) {
    const Selection& selection = context.selection;
    QStringList lines;
    for (const NodePtr& row : selection.nodes().empty() ? Nodes{selection.current()} : selection.nodes())
        lines << QString::fromStdString(textOf(*row));
    lines.removeDuplicates();
    QGuiApplication::clipboard()->setText(lines.join('\n'));
    context.say(Actions::tr("Copied: %1")
                    .arg(lines.size() == 1 ? shown(lines.front().toStdString()) : QString::number(lines.size())));
}

/// What is not saved yet shows as the nearest folder that is there.
void showInFolder(QWidget* window, Path path) {
    while (path.has_relative_path() && !QFileInfo::exists(fromPath(path)))
        path = path.parent_path();
    const bool isFolder = QFileInfo(fromPath(path)).isDir();
#ifdef Q_OS_WIN
    if (!isFolder && QProcess::startDetached("explorer.exe", {"/select,", fromPath(path.make_preferred())}))
        return;
#endif
    Dialogs::openElsewhere(window, fromPath(isFolder ? path : path.parent_path()));
}

} // namespace

void bindPlaceCommands(const Context& context, Actions& actions) {
    const Selection& selection = context.selection;
    const auto hasPlace = [&] { return selection.current() && !placeOf(*selection.current()).file.empty(); };
    actions.bind(
        Act::CopyName, [&] { copyEach(context, nameOf); }, [&] { return selection.current() != nullptr; });
    actions.bind(
        Act::CopyPath, [&] { copyEach(context, [](const Node& row) { return placeOf(row).text(); }); }, hasPlace);
    actions.bind(
        Act::ShowInFolder, [&] { showInFolder(context.window, placeOf(*selection.current()).file); }, hasPlace);
}

} // namespace tessera::ui
