#include "ui/window/file_commands.h"

#include "core/archive/pack_source.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/editor/build_dialog.h"
#include "ui/model/selection.h"

#include <QDir>
#include <QMenu>

namespace tessera::ui {
namespace {

/// The samples belong to the installation, and a rebuild or an update would overwrite edits to them.
bool isSample(const Location& location) {
    return QDir::fromNativeSeparators(fromPath(location.file)).startsWith(settings::dataFolder() + "/samples/");
}

} // namespace

FileCommands::FileCommands(const Context& context, Actions& actions) : context_(context) {
    Selection& selection = context.selection;
    const auto canSave = [&] { return selection.document() && selection.document()->format().can(Ability::Save); };
    actions.bind(Act::NewAtlas, [this] { newAtlas(); });
    actions.bind(Act::Build, [this] { build(); });
    actions.bind(Act::Open, [&] {
        for (const Path& path : Dialogs::filesToOpen(context.window, tr("Open"),
                                                     Dialogs::filterFor([](const Format&) { return true; }, true)))
            context.workspace.open(path);
    });
    actions.bind(Act::OpenFolder, [&] {
        if (const auto folder = Dialogs::folder(context.window, tr("Open a Game or Mod Folder")))
            context.workspace.open(*folder);
    });
    actions.bind(Act::Samples, [&] { context.workspace.open(toPath(settings::dataFolder() + "/samples")); });
    actions.bind(
        Act::Reload, [this, &selection] { reload(*selection.document(), selection.document()->stored().image); },
        [&] { return selection.document() && !selection.document()->location().file.empty(); });
    actions.bind(
        Act::LocateImage, [this, &selection] { locateImage(*selection.document()); },
        [&] {
            return selection.document() && !selection.document()->format().imageSuffixes.empty() &&
                   !selection.document()->location().file.empty();
        });
    actions.bind(
        Act::Save, [this, &selection] { save(*selection.document()); }, canSave);
    actions.bind(
        Act::SaveAs, [this, &selection] { saveAs(*selection.document()); }, canSave);
    actions.bind(
        Act::SaveLoose, [this, &selection] { saveLoose(*selection.document()); },
        [&, canSave] { return canSave() && !selection.document()->location().member.empty(); });
    actions.bind(
        Act::Close, [this] { closeCurrent(); }, [&] { return selection.current() != nullptr; });

    QMenu* recent = &actions.recentMenu();
    connect(recent, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const QString& path : settings::get(settings::recent).toStringList())
            recent->addAction(plainMenuText(shown(path.toStdString())), this,
                              [this, path] { context_.workspace.open(toPath(path)); });
        if (recent->isEmpty())
            recent->addAction(tr("Nothing yet"))->setEnabled(false);
    });
    connect(&context.workspace, &Workspace::opened, this, [](const NodePtr& node) {
        if (const Location location = node->location(); !location.file.empty() && !isSample({location.file / ""}))
            settings::addRecent(QString::fromStdString(location.text()));
    });
}

void FileCommands::newAtlas() {
    const Format* format = *std::ranges::find_if(formats(), [](const Format* each) { return each->isAtlas(); });
    context_.jobs.run(
        {}, this, [format](Progress& progress) { return format->pack({}, {}, progress); },
        [this](ArchivePtr atlas) {
            context_.workspace.add({std::move(atlas)}, false);
            context_.say(tr("Drop images or a folder here, or press Ctrl+I."));
        });
}

void FileCommands::build() {
    const Document* document = context_.selection.document();
    auto* dialog = new BuildDialog(context_.window, context_.jobs,
                                   document && !document->isModified() && document->location().member.empty()
                                       ? QString::fromStdString(document->location().text())
                                       : QString());
    connect(dialog, &BuildDialog::built, this, [this](const Path& target, const QStringList& cautions) {
        const NodePtr open = context_.workspace.nodeAt({target});
        if (open && open->document && !open->document->isModified())
            open->document->reload(std::nullopt);
        context_.workspace.open(target);
        if (!cautions.isEmpty())
            Dialogs::tell(context_.window, tr("It was built, but:"), cautions);
    });
    dialog->open();
}

void FileCommands::save(Document& document, const Then& then) {
    if (document.location().file.empty() || isSample(document.location()))
        saveAs(document, then);
    else
        saveTo(document, document.location(), false, then);
}

void FileCommands::saveAs(Document& document, const Then& then) {
    const QPointer alive(&document);
    const Format* format = &document.format();
    const Location place = document.location();
    const QString suggestion = place.file.empty()                         ? shown(format->gameFileName)
                               : place.member.empty() && !isSample(place) ? fromPath(place.file)
                                                                          : document.name();
    auto file =
        Dialogs::fileToSave(context_.window, tr("Save As"), suggestion,
                            Dialogs::filterFor([format](const Format& each) { return &each == format; }, false));
    if (!file || !alive)
        return;
    // The file dialog has asked about this file, but not about another name or a companion.
    const bool confirmed = suffixOf(toUtf8(*file)) == format->suffix && QFileInfo::exists(fromPath(*file));
    if (suffixOf(toUtf8(*file)) != format->suffix)
        *file += format->suffix;
    saveTo(document, {*file}, confirmed, then);
}

void FileCommands::saveLoose(Document& document) {
    const QPointer alive(&document);
    const auto folder = Dialogs::folder(context_.window, tr("The Mod Folder (the one that holds Data)"));
    if (folder && alive)
        context_.jobs.run(
            {}, &document, [member = document.location(), folder](Progress&) { return looseLocation(member, *folder); },
            [this, &document](const Location& target) { saveTo(document, target, false); });
}

void FileCommands::saveTo(Document& document, const Location& target, bool overwrite, const Then& then) {
    const QPointer alive(&document);
    if (const Document* container = context_.workspace.containerOf(document);
        container && container->isModified() && !target.member.empty() &&
        std::ranges::count(discarded_, container) == 0)
        return Dialogs::tell(
            context_.window,
            tr("%1 has unsaved edits of its own. Save it first, and then %2.").arg(container->name(), document.name()));
    // It may be saving into the old file.
    if (const Document* member = Workspace::editedMemberIn(*context_.workspace.nodeOf(document));
        member && member != &document && member->isBusy() && target != document.location())
        return Dialogs::tell(context_.window, tr("%1 is still busy. Try again when it is done.").arg(member->name()));
    if (const auto stale = document.archive()->staleCompanion()) {
        const int answer =
            Dialogs::ask(context_.window,
                         tr("%1 is a compressed copy of this atlas, and your edits have outdated it. Rebuild it too?")
                             .arg(shown(*stale)),
                         {tr("Rebuild It"), tr("Leave It"), tr("Cancel")});
        if (answer == 2 || !alive)
            return;
        if (answer == 0)
            document.edit(tr("Rebuild %1").arg(shown(*stale)),
                          [](const Archive& archive, Progress&) { return archive.withFreshCompanions(); });
    }
    write(document, target, overwrite, then);
}

void FileCommands::write(Document& document, const Location& target, bool overwrite, const Then& then) {
    QStringList message{tr("Saved %1.").arg(shown(target.text()))};
    std::ranges::transform(document.archive()->cautions(), std::back_inserter(message), shown);
    document.save(
        target, overwrite,
        [this, target, message, then] {
            settings::addRecent(QString::fromStdString(target.text()));
            context_.say(message.join(' '));
            if (then)
                then();
        },
        [this, &document, target, then](const Error& error) { handleFailedSave(document, target, error, then); });
}

void FileCommands::handleFailedSave(Document& document, const Location& target, const Error& error, const Then& then) {
    const QPointer alive(&document);
    if (error.kind == ErrorKind::Exists) {
        if (Dialogs::ask(context_.window, tr("%1 exists already.").arg(shown(error.file)),
                         {tr("Overwrite"), tr("Cancel")}) == 0 &&
            alive)
            write(document, target, true, then);
        return;
    }
    const bool changed = error.kind == ErrorKind::ChangedOnDisk;
    const int answer =
        Dialogs::ask(context_.window, tr("The save failed, and your edits are still here.\n\n%1").arg(errorText(error)),
                     {tr("Save As…"), changed ? tr("Reload and Lose My Edits") : tr("Try Again"), tr("Cancel")});
    if (alive && answer == 0)
        saveAs(document, then);
    else if (alive && answer == 1 && changed)
        document.reload(document.stored().image);
    else if (alive && answer == 1)
        write(document, target, false, then);
}

void FileCommands::reload(Document& document, const std::optional<Location>& image) {
    const QPointer alive(&document);
    if (document.isModified() &&
        Dialogs::ask(context_.window, tr("Reading %1 again drops your unsaved edits.").arg(document.name()),
                     {tr("Drop Them"), tr("Cancel")}) != 0)
        return;
    if (alive)
        document.reload(image);
}

void FileCommands::locateImage(Document& document) {
    const QPointer alive(&document);
    if (const auto image =
            Dialogs::fileToOpen(context_.window, tr("The Image of %1").arg(document.name()), Dialogs::imageFilter());
        image && alive)
        reload(document, Location{*image});
}

void FileCommands::resolveUnsaved(Node& node, const Then& then) {
    const std::vector<Document*> open = Workspace::documentsIn(node);
    // Taken from the back, so containers come first: a member cannot be saved into one with edits of its own.
    resolveEach({open.begin(), open.end()}, then);
}

void FileCommands::resolveEach(Documents documents, const Then& then) {
    while (!documents.empty()) {
        const QPointer document = documents.back();
        if (document && document->isBusy()) {
            connect(
                document, &Document::stateChanged, this, [this, documents, then] { resolveEach(documents, then); },
                static_cast<Qt::ConnectionType>(Qt::QueuedConnection | Qt::SingleShotConnection));
            return;
        }
        documents.pop_back();
        if (!document || !document->isModified())
            continue;
        const int answer = Dialogs::ask(context_.window, tr("%1 has unsaved edits.").arg(document->name()),
                                        {tr("&Save"), tr("&Discard"), tr("Cancel")});
        if (answer == 2)
            return discarded_.clear();
        if (answer == 1)
            discarded_.push_back(document);
        // Queued, since closing may destroy the document that is reporting its save.
        if (answer == 0 && document)
            return save(*document, [this, documents, then] {
                QMetaObject::invokeMethod(
                    this, [=, this] { resolveEach(documents, then); }, Qt::QueuedConnection);
            });
    }
    then();
}

void FileCommands::closeCurrent() {
    Node* node = context_.selection.current().get();
    while (!node->document && node->parent && node->parent->parent)
        node = node->parent;
    resolveUnsaved(*node, [this, closing = node->shared_from_this()] {
        context_.workspace.close(closing);
        if (closing->parent)
            context_.selection.set(closing->parent->shared_from_this());
    });
}

} // namespace tessera::ui
