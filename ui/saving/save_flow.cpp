#include "ui/saving/save_flow.h"

#include "core/archive/format.h"
#include "core/game/install/chain.h"
#include "core/io/files/folder.h"
#include "core/io/system/system.h"
#include "core/write/owners.h"
#include "ui/common/dialogs.h"
#include "ui/common/questions.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/documents/folder_document.h"
#include "ui/editor/compare/merge_dialog.h"
#include "ui/export/scratch_folder.h"
#include "ui/model/opener.h"

#include <QDir>

namespace tessera::ui {
namespace {

/// The member that could be saved as loose files in place of the document. False when there is none.
ArchiveRef editedMemberOf(Document& document) {
    auto* file = qobject_cast<FileDocument*>(&document);
    if (!file || file->location().isMember())
        return {file};
    const EntryIds ids = editedMembers(file->file().state(), file->file().disk());
    return ids.empty() ? ArchiveRef() : ArchiveRef{file, ids.front()};
}

/// The mod in `folder`, over all that it builds on and over whatever holds `sources`. Reads from disk.
ModLayersPtr layersFor(const Path& folder, const std::vector<Path>& sources) {
    const Path real = os::realPath(folder);
    if (game::gameOwning(real / "Data" / "file"))
        failIn(toUtf8(folder), ErrorKind::Refused, "this belongs to the game; choose a folder in its Mods folder");
    // A new mod is still an empty folder.
    std::vector<Layer> layers = game::looksLikeModOrGame(real)
                                    ? game::findChain(real).layers
                                    : std::vector<Layer>{{Layer::Role::Mod, toUtf8(real.filename()), real}};
    for (const Path& source : sources) {
        const std::optional<Path> owningGame = game::gameOwning(source);
        const std::optional<Path> holder = owningGame ? owningGame : game::folderAboveData(source);
        const auto isHolder = [&](const Layer& layer) { return isSameFile(layer.folder, *holder); };
        if (holder && std::ranges::none_of(layers, isHolder))
            layers.push_back(
                {owningGame ? Layer::Role::Game : Layer::Role::Parent, toUtf8(holder->filename()), *holder});
    }
    return std::make_shared<ModLayers>(std::move(layers));
}

} // namespace

namespace {

/// Whether the folder's edits take away a file that is asked about, and is still there.
bool deletesAny(const FolderDocument& folder, const std::vector<Question>& questions) {
    const FileChanges changes = folder.state().unsaved();
    return std::ranges::any_of(questions, [&](const Question& question) {
        const auto change = changes.find(tessera::toPath(question.file));
        return change != changes.end() && !change->second.after && QFileInfo::exists(fromPath(change->first));
    });
}

} // namespace

bool SaveFlow::isTransient(const Location& location) {
    const QString path = QDir::fromNativeSeparators(fromPath(location.file)) + "/";
    return path.startsWith(settings::dataFolder() + "/samples/") ||
           path.startsWith(QDir::fromNativeSeparators(fromPath(ScratchFolder::root())) + "/");
}

SaveFlow::Attempt SaveFlow::attemptAt(Document& document, const Then& then) {
    Attempt save;
    save.document = &document;
    save.request.intent.answers = document.standingAnswers();
    save.then = then;
    return save;
}

void SaveFlow::save(Document& document, const Then& then) {
    if (document.location().file.empty() || isTransient(document.location()))
        return saveAs({&document}, then);
    const Attempt save = attemptAt(document, then);
    if (document.mod() && document.mod()->top().isGame() && !document.key().targetMod.empty())
        return offer(save, tr("%1 belongs to the game, which is never written to here.").arg(document.name()),
                     {{tr("Save into a Mod…"), [this, save] { chooseMod(save); }}, elsewhere(save)}, 0);
    attempt(save);
}

void SaveFlow::saveAs(const EditTarget& what, const Then& then) {
    Attempt save = attemptAt(*what.document, then);
    const auto* document = qobject_cast<FileDocument*>(what.document);
    if (!document) {
        const auto folder = Dialogs::folder(
            context_.window, isRemoved(*what.document) ? tr("Where %1 Is Now").arg(what.name())
                                                       : tr("The Folder That Takes the New and Changed Pictures"));
        if (folder)
            save.request.intent.target = {*folder};
        return folder ? attempt(save) : void();
    }
    const Format* format = &what.format();
    const Location now = document->locationOf(what.scope.member);
    const bool isOwnFile = !now.isMember() && !isTransient(now) && what.document->key().targetMod.empty();
    const QString suggestion = now.file.empty() ? shown(format->gameFileName)
                               : isOwnFile      ? fromPath(now.file)
                                                : what.name();
    const auto isOfFormat = [format](const std::string& name) {
        return formatOfSuffix(name) == format || (format->isPicture() && codecNamed(format->id) && codecOfSuffix(name));
    };
    const auto file = Dialogs::fileToSave(
        context_.window, isTransient(now) ? tr("Save a Copy in a Place of Your Own") : tr("Save As"), suggestion,
        Dialogs::filterFor([format](const Format& each) { return &each == format; }, false), isOfFormat);
    if (!file)
        return;
    // Saving under the document's own name is a plain Save.
    if (what.scope.member == wholeFile && now.isSameAs({*file}))
        return attempt(save);
    save.request.intent.target = {*file};
    save.request.member = what.scope.member;
    // The user has agreed to replace this file, but not yet to replace a companion of a new one.
    if (QFileInfo::exists(fromPath(*file)))
        save.request.intent.answers.give(Question::Kind::Exists, Answer::Yes);
    attempt(save);
}

void SaveFlow::saveLoose(const ArchiveRef& member, const Then& then) {
    const auto folder = Dialogs::folder(context_.window, tr("The Mod Folder (the one that holds Data)"));
    if (!folder || !member)
        return;
    context_.jobs.run(
        {}, member.document,
        [location = member.location(), folder](Progress&) { return looseLocation(location, *folder); },
        [this, member, then](const Location& target) {
            Attempt save = attemptAt(*member.document, then);
            save.request.intent.target = target;
            save.request.intent.makesFolders = true;
            save.request.member = member.member;
            attempt(save);
        });
}

void SaveFlow::attempt(const Attempt& save) {
    if (!save.document)
        return;
    SaveRequest request = save.request;
    request.intent.editedElsewhere = context_.documents.editedFiles(save.document);
    save.document->save(
        std::move(request), [this, save](const SaveOutcome& outcome) { report(save, outcome); },
        [this, save](const Error& error) {
            if (error.kind != ErrorKind::Cancelled)
                handleFailure(save, error);
        });
}

void SaveFlow::report(const Attempt& save, const SaveOutcome& outcome) {
    constexpr std::size_t mostNamed = 6;
    const std::vector<Location>& written = outcome.report.written;
    std::vector<std::string> names;
    for (const Location& place : written) {
        if (!place.isMember())
            names.push_back(place.fileName());
        else if (std::ranges::count(written, Location{place.file}) == 0)
            names.push_back(Location{place.file.filename(), place.member}.text());
    }
    settings::addRecent(QString::fromStdString(outcome.target.text()));
    std::vector<Path> files;
    std::ranges::transform(written, std::back_inserter(files), &Location::file);
    // A folder's files may have been removed or renamed.
    const QString words =
        qobject_cast<FolderDocument*>(save.document) ? tr("Saved the changes to %1, in %2.") : tr("Saved %1, in %2.");
    const QString message = names.empty()
                                ? tr("There was nothing to save.")
                                : words.arg(shown(listText(names, mostNamed)), shown(toUtf8(commonFolderOf(files))));
    lastReport_ = message;
    const auto announce = [this, message, warnings = shownLines(outcome.report.warnings)] {
        context_.say(message);
        context_.warn(warnings);
    };
    announce();
    // The edits have left a member, or a folder that was moved.
    if (outcome.member != wholeFile || (save.document && isRemoved(*save.document)))
        context_.opener.open(outcome.target.file, announce);
    // The container that a member has left may have other edits.
    if (outcome.member != wholeFile && (save.then || !outcome.wasNamed) && save.document && save.document->isModified())
        this->save(*save.document, save.then);
    else if (save.then)
        save.then();
}

void SaveFlow::offer(const Attempt& save, const QString& question, const std::vector<Way>& ways, int safe) {
    QStringList answers;
    std::ranges::transform(ways, std::back_inserter(answers), &Way::text);
    const int answer = Dialogs::ask(context_.window, question, answers << tr("Cancel"), safe);
    if (answer < std::ssize(ways) && save.document)
        ways[answer].take();
}

SaveFlow::Way SaveFlow::again(const QString& text, const Attempt& save) {
    return {text, [this, save] { attempt(save); }};
}

SaveFlow::Way SaveFlow::answering(const QString& text, Attempt save, const std::vector<Question>& questions,
                                  Answer answer) {
    save.request.intent.answers.give(questions, answer);
    return again(text, save);
}

SaveFlow::Way SaveFlow::overwriting(const QString& text, Attempt save) {
    save.request.intent.answers.give(Question::Kind::Changed, Answer::KeepBoth);
    return again(text, save);
}

SaveFlow::Way SaveFlow::elsewhere(const Attempt& save, const QString& text) {
    return {text, [this, save] {
                if (const EditTarget what{save.document, {save.request.member}})
                    saveAs(what, save.then);
            }};
}

void SaveFlow::handleFailure(const Attempt& save, const Error& error) {
    using enum Question::Kind;
    const std::vector<Question>& questions = error.questions;
    if (questions.empty()) {
        std::vector<Way> ways{elsewhere(save)};
        if (error.kind != ErrorKind::Refused || !save.request.intent.target)
            ways.push_back(again(tr("Try Again"), save));
        if (const ArchiveRef member = save.request.member == wholeFile ? editedMemberOf(*save.document) : ArchiveRef())
            ways.push_back({tr("Save %1 Loose…").arg(plainMenuText(member.name())),
                            [this, member, then = save.then] { saveLoose(member, then); }});
        return offer(save, tr("The save failed, and your edits are still here.\n\n%1").arg(errorText(error)), ways, 0);
    }
    switch (questions.front().kind) {
    case Changed:
        return askAboutOutsideChange(save, questions);
    case Exists:
        return askAboutExisting(save, questions);
    case WhichImage:
        return askWhereTheImageGoes(save, error);
    case StaleCopy:
        return offer(save,
                     tr("%1 is a compressed copy of this atlas, and this save outdates it. Rebuild it too?")
                         .arg(shown(baseName(error.file))),
                     {answering(tr("Rebuild It"), save, questions, Answer::Yes),
                      answering(tr("Leave It"), save, questions, Answer::No)},
                     0);
    case InEditedFile:
        return offer(save, Questions::explanation(questions),
                     {answering(tr("Save Anyway"), save, questions, Answer::Yes), elsewhere(save)});
    default:
        return askAboutOwner(save, questions);
    }
}

void SaveFlow::askAboutOwner(const Attempt& save, const std::vector<Question>& questions) {
    const bool isGame = questions.front().kind == Question::Kind::InGame;
    Way inPlace = answering(isGame ? tr("Change the Game") : tr("Save Here"), save, questions, Answer::Yes);
    inPlace.take = [save, questions, take = inPlace.take] {
        save.document->standingAnswers().give(questions, Answer::Yes);
        take();
    };
    // A destination that the user has named needs no search for a mod.
    const std::optional<Location>& target = save.request.intent.target;
    const Way intoMod{tr("Save into a Mod…"), [this, save] { chooseMod(save); }};
    offer(save, Questions::explanation(questions),
          {target && *target != save.document->location() ? elsewhere(save) : intoMod, inPlace}, 0);
}

void SaveFlow::askAboutExisting(const Attempt& save, const std::vector<Question>& questions) {
    if (save.request.intent.target)
        return offer(save, Questions::explanation(questions),
                     {answering(tr("Overwrite"), save, questions, Answer::Yes), elsewhere(save)});
    offer(save,
          tr("%1 has appeared since you began these edits, and they do not build on it.\n\nOverwrite saves yours, and "
             "keeps that version beside it, for Compare or Merge to take from.")
              .arg(shown(questions.front().file)),
          {answering(tr("Overwrite"), save, questions, Answer::KeepBoth), elsewhere(save)});
}

void SaveFlow::chooseMod(const Attempt& save) {
    const auto folder = Dialogs::folder(context_.window, tr("The Mod (the folder that holds Data, or a new one)"));
    if (!folder || !save.document)
        return;
    context_.jobs.run(
        {}, save.document,
        [folder, sources = save.document->files()](Progress&) { return layersFor(*folder, sources); },
        [this, save](const ModLayersPtr& mod) {
            save.document->chooseMod(mod);
            attempt(save);
        });
}

void SaveFlow::askAboutOutsideChange(const Attempt& save, const std::vector<Question>& questions) {
    auto* document = qobject_cast<FileDocument*>(save.document);
    const QString place = shown(save.document->location().text());
    std::vector<std::string> names;
    names.reserve(questions.size());
    for (const Question& each : questions)
        names.push_back(questions.size() == 1 ? each.file : std::string(baseName(each.file)));
    const QString files = shown(listText(names, 8));
    if (!document && questions.front().file == save.document->location().text())
        return offer(
            save,
            tr("%1 was moved or removed. Your edits are still here, and can be saved where it is now.").arg(place),
            {elsewhere(save, tr("Find the Folder…"))}, 0);
    if (!document && deletesAny(static_cast<const FolderDocument&>(*save.document), questions))
        return offer(
            save,
            tr("Another program changed %1, and your edits delete or rename it. Nothing was saved.\n\nKeep Theirs "
               "leaves that as it is, and saves your other edits.\nGo Ahead keeps the other version under "
               "another name.")
                .arg(files),
            {answering(tr("Keep Theirs"), save, questions, Answer::No),
             answering(tr("Go Ahead"), save, questions, Answer::KeepBoth)},
            0);
    // Reloading a folder would drop the edits of all its files for the sake of one.
    if (!document)
        return offer(
            save,
            tr("Another program changed, moved or removed %1 after you edited it. Nothing was saved, and your edits "
               "are still here.\n\nOverwrite saves yours, and keeps the other version beside it.\nKeep Theirs "
               "leaves that as it is, and saves your other edits.")
                .arg(files),
            {answering(tr("Overwrite"), save, questions, Answer::KeepBoth),
             answering(tr("Keep Theirs"), save, questions, Answer::No)},
            0);
    // Enter must not bring back half of a mod that has been moved.
    if (!QFileInfo::exists(fromPath(document->location().file.parent_path())))
        return offer(save,
                     tr("The folder of %1 was moved or removed. Your edits are still here.\n\nSave As can put them "
                        "where it is now.\nSave It Again makes the old folder anew.")
                         .arg(place),
                     {elsewhere(save), overwriting(tr("Save It Again"), save)}, 0);
    if (isRemoved(*document))
        return offer(save, tr("%1 was removed after you opened it. Your edits are still here.").arg(place),
                     {overwriting(tr("Save It Again"), save), elsewhere(save)}, 0);
    std::vector<Way> ways;
    QString question =
        tr("Another program changed or removed %1 after you opened it. Your edits are still here.").arg(files) + "\n";
    if (canMerge(*document)) {
        ways.push_back({tr("Merge"), [this, document, save] { merge(*document, save, again({}, save).take); }});
        question += "\n" + tr("Merge saves both its changes and yours.");
    }
    // A merge has nothing to take from a file that is gone.
    const bool isGone = std::ranges::any_of(document->file().disk().allParts(), [](const StoredArchive::Part& part) {
        return !QFileInfo::exists(fromPath(part.location.file));
    });
    const int safe = isGone ? static_cast<int>(ways.size()) : 0;
    ways.push_back(overwriting(tr("Overwrite"), save));
    ways.push_back(elsewhere(save));
    ways.push_back({tr("Reload"), [document] { document->reload(document->file().disk().file.image); }});
    question +=
        "\n" +
        (isGone ? tr("Overwrite saves yours.") : tr("Overwrite saves yours, and keeps the other version beside it.")) +
        "\n" + tr("Reload takes the other version, and drops your edits.");
    offer(save, question, ways, safe);
}

void SaveFlow::askWhereTheImageGoes(const Attempt& save, const Error& error) {
    std::vector<Way> ways;
    const auto addContainer = [&](const QString& text, const Path& container) {
        Attempt next = save;
        next.request.intent.imageContainer = container;
        ways.push_back(again(text.arg(plainMenuText(fromPath(container.filename()))), next));
    };
    const std::vector<std::string>& holders = error.questions.front().candidates;
    for (const std::string& file : holders)
        addContainer(tr("Change %1"), tessera::toPath(file));
    if (const Path own = save.request.intent.target.value_or(save.document->location()).file;
        std::ranges::count(holders, toUtf8(own)) == 0)
        addContainer(tr("Put a Copy in %1"), own);
    const ArchiveRef member = editedMemberOf(*save.document);
    if (member)
        ways.push_back({tr("Save as Loose Files…"), [this, member, then = save.then] { saveLoose(member, then); }});
    offer(save, tr("Where should the atlas's image go? So far %1.").arg(shown(error.what())), ways);
}

bool SaveFlow::isRemoved(const Document& document) {
    return !QFileInfo::exists(fromPath(document.location().file));
}

bool SaveFlow::canMerge(const FileDocument& document) {
    return document.isModified() && isMergeable(*document.archive()) && !isRemoved(document);
}

void SaveFlow::overwrite(Document& document) {
    overwriting({}, attemptAt(document)).take();
}

void SaveFlow::merge(FileDocument& document, const Attempt& save, const Then& whenMerged) {
    document.prepareEdit(
        tr("Merging"),
        [this, save, whenMerged, alive = QPointer(&document), revision = document.revision(),
         state = document.file().state(), disk = document.file().disk()](Progress& progress) -> std::function<void()> {
            try {
                return [=, this, carried = carriedOver(state, disk, progress)] {
                    settleConflicts(alive, carried, revision, whenMerged);
                };
            } catch (const Error& error) {
                progress.throwIfCancelled();
                return [this, error, save] {
                    offer(save,
                          tr("The two versions cannot be merged, and your edits are still here.\n\n%1\n\nOverwrite "
                             "saves yours, and keeps the other version beside it.")
                              .arg(errorText(error)),
                          {overwriting(tr("Overwrite"), save), elsewhere(save)}, 0);
                };
            }
        });
}

void SaveFlow::settleConflicts(const QPointer<FileDocument>& document, const CarriedEdits& carried, int revision,
                               const Then& then) {
    for (const auto& [member, merge] : carried.merges) {
        if (merge->conflicts().empty())
            continue;
        if ((new MergeDialog(context_.window, context_.jobs, merge))->exec() != QDialog::Accepted || !document)
            return;
    }
    document->takeMerged(carried, revision, [this, then] {
        context_.say(tr("Merged. Save to keep the result."));
        if (then)
            then();
    });
}

} // namespace tessera::ui
