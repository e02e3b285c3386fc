#include "ui/saving/save_commands.h"

#include "core/archive/format.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/model/selection.h"

#include <QDir>

namespace tessera::ui {
namespace {

Documents modifiedAmong(const Documents& documents) {
    Documents modified;
    std::ranges::copy_if(documents, std::back_inserter(modified),
                         [](const Document* each) { return each && each->isModified(); });
    return modified;
}

/// False when there is none.
ArchiveRef editedMemberOf(Document& document) {
    for (const auto& [id, member] : document.file().state().members)
        if (!document.file().disk().holds(id, document.file().state()))
            return {&document, id};
    return {};
}

} // namespace

SaveCommands::SaveCommands(const Context& context, Actions& actions) : context_(context) {
    Selection& selection = context.selection;
    const auto canSave = [&] {
        return selection.document() && selection.document()->archive()->format().can(Ability::Save);
    };
    const auto everything = [&] {
        const std::vector<Document*> all = context.workspace.documents();
        return Documents(all.begin(), all.end());
    };
    actions.bind(
        Act::Save,
        [this, &selection, canSave, everything] {
            const Documents edited = modifiedAmong(everything());
            if (canSave() && (edited.empty() || selection.document()->hasWork()))
                save({selection.document()}, {});
            else
                offerToSave(edited);
        },
        [canSave, everything] { return canSave() || !modifiedAmong(everything()).empty(); });
    actions.bind(
        Act::SaveAs, [this, &selection] { saveAs(selection.archive(), {}); },
        [&] { return selection.archive() && selection.archive().format().can(Ability::Save); });
    actions.bind(
        Act::SaveAll, [this, everything] { saveEach(everything(), {}); },
        [&] { return std::ranges::any_of(context.workspace.documents(), &Document::hasWork); });
    actions.bind(
        Act::SaveLoose, [this, &selection] { saveLoose(selection.archive(), {}); },
        [&] {
            return selection.archive() && selection.archive().format().can(Ability::Save) &&
                   selection.archive().location().isMember();
        });
}

bool SaveCommands::isSample(const Location& location) {
    return (QDir::fromNativeSeparators(fromPath(location.file)) + "/").startsWith(settings::dataFolder() + "/samples/");
}

void SaveCommands::save(const ArchiveRef& file, const Then& then) {
    if (file.location().file.empty() || isSample(file.location()))
        saveAs(file, then);
    else
        place({.what = file, .target = file.location(), .then = then});
}

void SaveCommands::offerToSave(const Documents& edited) {
    QStringList names;
    for (const Document* document : edited)
        names << document->name();
    if (Dialogs::ask(context_.window, tr("What is selected has no edits. Save %1?").arg(names.join(", ")),
                     {tr("Save"), tr("Cancel")}, 0) == 0)
        saveEach(edited, {});
}

void SaveCommands::saveEach(Documents documents, const Then& then) {
    std::erase_if(documents, [](const Document* each) { return !each || !each->hasWork(); });
    if (documents.empty())
        return then ? then() : void();
    // One that writes into another's file waits for that one.
    const auto next = std::ranges::min_element(
        documents, {}, [](const Document* each) { return each->file().disk().borrowed.size(); });
    Document* document = *next;
    documents.erase(next);
    // Queued, since what follows may destroy the document that is reporting its save.
    save({document}, [this, documents, then] {
        QMetaObject::invokeMethod(
            this, [=, this] { saveEach(documents, then); }, Qt::QueuedConnection);
    });
}

void SaveCommands::saveAs(const ArchiveRef& what, const Then& then) {
    const Format* format = &what.format();
    const Location now = what.location();
    const QString suggestion = now.file.empty()                    ? shown(format->gameFileName)
                               : !now.isMember() && !isSample(now) ? fromPath(now.file)
                                                                   : what.name();
    auto file = Dialogs::fileToSave(
        context_.window, isSample(now) ? tr("Save a Copy: the Samples Stay as They Are") : tr("Save As"), suggestion,
        Dialogs::filterFor([format](const Format& each) { return &each == format; }, false));
    if (!file)
        return;
    // The file dialog has asked about this file, but not about another name or a companion.
    Request request{.what = what, .then = then};
    const bool hasSuffix = formatOfSuffix(toUtf8(*file)) == format ||
                           (format->isPicture() && codecNamed(format->id) && codecOfSuffix(toUtf8(*file)));
    request.options.overwrite = hasSuffix && QFileInfo::exists(fromPath(*file));
    request.target = {hasSuffix ? * file : * file += format->suffix};
    place(request);
}

void SaveCommands::saveLoose(const ArchiveRef& member, const Then& then) {
    const auto folder = Dialogs::folder(context_.window, tr("The Mod Folder (the one that holds Data)"));
    if (folder && member)
        context_.jobs.run(
            {}, member.document,
            [location = member.location(), folder](Progress&) {
                Location target = looseLocation(location, *folder);
                makeFolders(target.file.parent_path());
                return target;
            },
            [this, member, then](const Location& target) { place({.what = member, .target = target, .then = then}); });
}

void SaveCommands::place(const Request& request) {
    if (!request.what)
        return;
    const ArchiveRef member = request.what.member == wholeFile && request.target == request.what.location()
                                  ? editedMemberOf(*request.what.document)
                                  : ArchiveRef();
    const ArchiveRef meant = member ? member : request.what;
    StoredArchive stored = meant.document->stored(meant.member);
    stored.location = meant.location();
    const auto work = [request, meant, stored, redirect = redirect_ ? redirect_(request.what) : nullptr,
                       asked = member ? stored.location : request.target,
                       borrowed =
                           member ? member.document->file().disk().borrowed : StoredArchive::Parts()](Progress&) {
        Request placed = request;
        // An archive inside a file that must stay as it is goes out loose, and the container is left alone.
        if (const Location target = redirect ? redirect(stored, asked, placed.options) : asked; target != asked) {
            placed.what = meant;
            placed.target = target;
        }
        std::vector<Path> touched{os::realPath(placed.target.file)};
        for (const StoredArchive::Part& part : placed.target == request.target ? borrowed : StoredArchive::Parts())
            touched.push_back(os::realPath(part.location.file));
        return std::pair(placed, touched);
    };
    context_.jobs.run({}, request.what.document, work, [this](const std::pair<Request, std::vector<Path>>& placed) {
        for (const Path& path : placed.second)
            if (const Document* other = context_.workspace.documentAt(path);
                other && other != placed.first.what.document && other->hasWork())
                return Dialogs::tell(
                    context_.window,
                    tr("This save would change %1, which has unsaved edits of its own. Save or close that first.")
                        .arg(other->name()));
        write(placed.first);
    });
}

void SaveCommands::write(const Request& request) {
    if (!request.what)
        return;
    const auto onSaved = [this, request](const SaveReport& report) {
        std::vector<std::string> names;
        for (const Location& written : report.written)
            if (!written.isMember() || std::ranges::count(report.written, Location{written.file}) == 0)
                names.push_back(written.isMember() ? Location{written.file.filename(), written.member}.text()
                                                   : written.fileName());
        settings::addRecent(QString::fromStdString(request.target.text()));
        context_.say(names.empty() ? tr("There was nothing to save.")
                                   : tr("Saved %1, in %2.")
                                         .arg(shown(listText(names, names.size())),
                                              shown(toUtf8(request.target.file.parent_path()))));
        context_.caution(shownLines(report.cautions));
        if (request.what.member != wholeFile)
            context_.workspace.open(request.target.file);
        // Its container may have other edits.
        if (request.then && request.what.member != wholeFile && request.what.document &&
            request.what.document->isModified())
            save({request.what.document}, request.then);
        else if (request.then)
            request.then();
    };
    const auto onError = [this, request](const Error& error) {
        if (error.kind != ErrorKind::Cancelled)
            handleFailure(request, error);
    };
    if (request.what.member == wholeFile)
        request.what.document->save(request.target, request.options, onSaved, onError);
    else
        request.what.document->saveMember(request.what.member, request.target, request.options, onSaved, onError);
}

void SaveCommands::handleFailure(Request request, const Error& error) {
    if (error.remedy(Remedy::Kind::Overwrite)) {
        request.options.overwrite = Dialogs::ask(context_.window, tr("%1 exists already.").arg(shown(error.file)),
                                                 {tr("Overwrite"), tr("Cancel")}) == 0;
        return request.options.overwrite ? write(request) : void();
    }
    if (const Remedy* copy = error.remedy(Remedy::Kind::DecideOnCopy)) {
        const int answer =
            Dialogs::ask(context_.window,
                         tr("%1 is a compressed copy of this atlas, and this save outdates it. Rebuild it too?")
                             .arg(shown(copy->key)),
                         {tr("Rebuild It"), tr("Leave It"), tr("Cancel")}, 0);
        request.options.staleCopy = answer == 0 ? SaveOptions::StaleCopy::Rebuild : SaveOptions::StaleCopy::Leave;
        return answer != 2 ? write(request) : void();
    }
    if (error.remedy(Remedy::Kind::SaveLoose))
        return askWhereTheImageGoes(std::move(request), error);
    const bool changed = error.kind == ErrorKind::ChangedOnDisk;
    const ArchiveRef member =
        request.what && request.what.member == wholeFile ? editedMemberOf(*request.what.document) : ArchiveRef();
    QStringList answers{tr("Save As…"), changed ? tr("Reload and Lose My Edits") : tr("Try Again"), tr("Cancel")};
    if (member)
        answers.insert(2, tr("Save %1 Loose…").arg(plainMenuText(member.name())));
    const int answer = Dialogs::ask(
        context_.window, tr("The save failed, and your edits are still here.\n\n%1").arg(errorText(error)), answers, 0);
    if (!request.what || answer == answers.size() - 1)
        return;
    if (answer == 0)
        saveAs(request.what, request.then);
    else if (answer == 1 && changed)
        request.what.document->reload(request.what.document->file().disk().file.image);
    else if (answer == 1)
        write(request);
    else if (member)
        saveLoose(member, request.then);
}

void SaveCommands::askWhereTheImageGoes(Request request, const Error& error) {
    const ArchiveRef member = request.what ? editedMemberOf(*request.what.document) : ArchiveRef();
    std::vector<Path> homes;
    QStringList answers;
    for (const std::string& file : error.remedy(Remedy::Kind::NameImage)->outcomes) {
        homes.push_back(tessera::toPath(file));
        answers << tr("Change %1").arg(plainMenuText(fromPath(homes.back().filename())));
    }
    if (std::ranges::count(homes, request.target.file) == 0) {
        homes.push_back(request.target.file);
        answers << tr("Put a Copy in %1").arg(plainMenuText(fromPath(homes.back().filename())));
    }
    const int answer =
        Dialogs::ask(context_.window, tr("Where should the atlas's image go? So far %1.").arg(shown(error.what())),
                     answers << tr("Save as Loose Files…") << tr("Cancel"));
    if (answer < std::ssize(homes)) {
        request.options.companionHome = homes[answer];
        write(request);
    } else if (answer == std::ssize(homes) && member) {
        saveLoose(member, request.then);
    }
}

void SaveCommands::resolveUnsaved(const Documents& documents, const Then& then) {
    for (Document* document : documents) {
        if (document && document->isBusy()) {
            connect(
                document, &Document::stateChanged, this, [this, documents, then] { resolveUnsaved(documents, then); },
                static_cast<Qt::ConnectionType>(Qt::QueuedConnection | Qt::SingleShotConnection));
            return;
        }
    }
    const Documents unsaved = modifiedAmong(documents);
    if (const auto chosen = unsaved.empty() ? std::optional(unsaved) : UnsavedDialog::ask(context_.window, unsaved))
        saveEach(*chosen, then);
}

} // namespace tessera::ui
