#include "ui/window/file_commands.h"

#include "core/archive/pack_source.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/editor/build/build_dialog.h"
#include "ui/editor/build/quality_table.h"
#include "ui/model/selection.h"
#include "ui/saving/save_commands.h"

#include <QMenu>

namespace tessera::ui {

FileCommands::FileCommands(const Context& context, Actions& actions, SaveCommands& saving)
    : context_(context), saving_(saving), folders_(context.disk, context.tree, context.workspace) {
    Selection& selection = context.selection;
    actions.bind(Act::NewAtlas, [this] { newAtlas(); });
    actions.bind(Act::Build, [this] { build(); });
    actions.bind(Act::Open, [&] {
        for (const Path& path : Dialogs::filesToOpen(context.window, tr("Open"),
                                                     Dialogs::filterFor([](const Format&) { return true; }, true)))
            context.opener.open(path);
    });
    actions.bind(Act::OpenFolder, [&] {
        if (const auto folder = Dialogs::folder(context.window, tr("Open a Game or Mod Folder")))
            context.opener.open(*folder);
    });
    actions.bind(Act::Samples, [&] { context.opener.open(toPath(settings::dataFolder() + "/samples")); });
    actions.bind(
        Act::LastSession,
        [&] {
            for (const QString& path : settings::get(settings::lastSession).toStringList())
                context.opener.open(toPath(path));
        },
        [hasOne = !settings::get(settings::lastSession).toStringList().isEmpty()] { return hasOne; });
    actions.bind(
        Act::Reload, [this, &selection] { reload(selection.current()); },
        [&] {
            return selection.current() && (!selection.document() || !selection.document()->location().file.empty());
        });
    actions.bind(
        Act::LocateImage, [this, &selection] { locateImage(selection.archive()); },
        [&] {
            return selection.archive() && selection.archive().format().isAtlas() &&
                   !selection.archive().location().file.empty();
        });
    actions.bind(
        Act::Close, [this] { closeCurrent(); }, [&] { return selection.current() != nullptr; });

    QMenu* recent = &actions.menu(Menu::Recent);
    connect(recent, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : settings::get(settings::recent).toStringList())
            recent->addAction(plainMenuText(shown(path.toStdString())), this,
                              [this, path] { context_.opener.open(toPath(path)); });
        if (recent->isEmpty())
            recent->addAction(tr("Nothing yet"))->setEnabled(false);
    });
    connect(&context.workspace, &Workspace::opened, this, [](const NodePtr& node) {
        if (const Location location = node->location(); !location.file.empty() && !SaveFlow::isTransient(location))
            settings::addRecent(QString::fromStdString(location.text()));
    });
}

void FileCommands::newAtlas() {
    const Format* format = *std::ranges::find_if(formats(), [](const Format* each) { return each->isAtlas(); });
    context_.jobs.run(
        {}, this, [format](Progress& progress) { return format->pack({}, {}, progress); },
        [this](ArchivePtr atlas) {
            context_.opener.add({std::make_shared<OpenFile>(StoredArchive{std::move(atlas)}), {}});
            context_.say(tr("Drop images or a folder here, or press Ctrl+I."));
        });
}

void FileCommands::build() {
    const NodePtr& node = context_.selection.current();
    const Document* document = context_.selection.document();
    const Location source = document                                   ? context_.selection.archive().location()
                            : node && node->kind == Node::Kind::Folder ? node->location()
                            : node                                     ? node->top().location()
                                                                       : Location();
    auto* dialog = new BuildDialog(context_, QString::fromStdString(source.text()), context_.selection.mod(),
                                   document ? document->key().targetMod : Path());
    connect(dialog, &BuildDialog::built, this,
            [this](const Path& target, const PackReport& report, const std::vector<Path>& realPaths) {
                std::vector<std::string> names;
                for (const Location& written : report.written)
                    names.push_back(written.text());
                context_.documents.followWrites(realPaths);
                const auto announce = [this, names, report] {
                    context_.say(tr("Wrote %1.").arg(shown(listText(names, names.size()))));
                    context_.warn(shownLines(report.warnings) +
                                  (report.measured.pictures.empty() ? shownLines(report.results) : QStringList()) +
                                  (report.staleCopy ? QStringList{shown(*report.staleCopy)} : QStringList()));
                };
                announce();
                context_.opener.open(target, announce);
                if (!report.measured.pictures.empty())
                    (new QualityTable(context_.window, shown(toUtf8(target.filename())), report.measured))->show();
            });
    dialog->open();
}

bool FileCommands::mayDropEdits(Document& document) const {
    const QPointer alive(&document);
    return (!document.hasWork() ||
            Dialogs::ask(context_.window, tr("Reading %1 again drops your unsaved edits.").arg(document.name()),
                         {tr("Drop Them"), tr("Cancel")}) == 0) &&
           alive;
}

void FileCommands::reload(const NodePtr& node) {
    FileDocument* document = node->nearestArchive().document;
    // A picture in a folder's gallery stands for that folder.
    if (!document || (!node->holdsEntries() && !node->entry() && node->parent->parent && !document->hasWork()))
        folders_.refresh(node->kind == Node::Kind::Folder || node->isTopLevel() ? *node : *node->parent);
    else if (mayDropEdits(*document))
        document->reload(document->file().disk().file.image);
}

void FileCommands::locateImage(const ArchiveRef& atlas) {
    const auto image =
        Dialogs::fileToOpen(context_.window, tr("The Image of %1").arg(atlas.name()), Dialogs::imageFilter());
    if (!image || !atlas)
        return;
    if (atlas.member == wholeFile) {
        if (mayDropEdits(*atlas.document))
            atlas.document->reload(Location{*image});
    } else if (const OpenFile& file = atlas.document->file(); file.disk().holds(atlas.member, file.state())) {
        atlas.document->openMember(atlas.member, Location{*image}, {}, {});
    } else {
        Dialogs::showWarning(context_.window, tr("%1 has unsaved edits. Save or undo them first.").arg(atlas.name()));
    }
}

void FileCommands::closeCurrent() {
    Node* node = context_.selection.current().get();
    // Pictures and members open and close by themselves.
    const auto closesByHand = [](const Node& row) {
        const auto* file = row.as<FileNode>();
        return row.isTopLevel() || (file && file->document && (file->holdsEntries() || file->document->hasWork()));
    };
    while (!closesByHand(*node))
        node = node->parent;
    const NodePtr closing = node->shared_from_this();
    saving_.resolveUnsaved([this, closing] { return context_.workspace.documentsOnlyIn(*closing); },
                           [this, closing] {
                               context_.workspace.close(closing);
                               if (closing->parent)
                                   context_.selection.set(closing->parent->shared_from_this());
                           });
}

void FileCommands::rememberSession() const {
    QStringList paths;
    for (const NodePtr& node : context_.tree.root().children)
        if (!node->location().file.empty())
            paths << QString::fromStdString(node->location().text());
    if (!paths.isEmpty())
        settings::set(settings::lastSession, paths);
}

} // namespace tessera::ui
