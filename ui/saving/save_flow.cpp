#include "ui/saving/save_flow.h"

#include "core/archive/format.h"
#include "core/game/install/chain.h"
#include "core/io/system/system.h"
#include "ui/common/dialogs.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/documents/write_guard.h"
#include "ui/editor/compare/merge_dialog.h"
#include "ui/model/opener.h"

#include <QDir>

namespace tessera::ui {
namespace {

/// False when there is none.
ArchiveRef editedMemberOf(Document& document) {
    const EntryIds ids = editedMembers(document.file().state(), document.file().disk());
    return ids.empty() ? ArchiveRef() : ArchiveRef{&document, ids.front()};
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

bool SaveFlow::isSample(const Location& location) {
    return (QDir::fromNativeSeparators(fromPath(location.file)) + "/").startsWith(settings::dataFolder() + "/samples/");
}

void SaveFlow::save(Document& document, const Then& then) {
    if (document.location().file.empty() || isSample(document.location()))
        return saveAs({&document}, then);
    const Attempt atHome{.document = &document, .then = then};
    if (document.mod() && document.mod()->top().isGame() && !document.key().borrower.empty())
        return offer(atHome, tr("%1 belongs to the game, which is never written to here.").arg(document.name()),
                     {{tr("Save into a Mod…"), [this, atHome] { chooseMod(atHome); }}, elsewhere(atHome)}, 0);
    attempt(atHome);
}

void SaveFlow::saveFolderAs(Document& files, const Then& then) {
    const QPointer document(&files);
    if (const auto folder = Dialogs::folder(context_.window, tr("The Folder That Takes the New and Changed Pictures")))
        attempt({document, {.target = Location{*folder}}, {}, then});
}

void SaveFlow::saveAs(const ArchiveRef& what, const Then& then) {
    if (what.document->isFolder())
        return saveFolderAs(*what.document, then);
    const Format* format = &what.format();
    const Location now = what.location();
    const bool isOwnFile = !now.isMember() && !isSample(now) && what.document->key().borrower.empty();
    const QString suggestion = now.file.empty() ? shown(format->gameFileName)
                               : isOwnFile      ? fromPath(now.file)
                                                : what.name();
    const auto isOfFormat = [format](const std::string& name) {
        return formatOfSuffix(name) == format || (format->isPicture() && codecNamed(format->id) && codecOfSuffix(name));
    };
    const auto file = Dialogs::fileToSave(
        context_.window, isSample(now) ? tr("Save a Copy: the Samples Stay as They Are") : tr("Save As"), suggestion,
        Dialogs::filterFor([format](const Format& each) { return &each == format; }, false), isOfFormat);
    if (!file)
        return;
    Attempt save{what.document, {.target = Location{*file}, .member = what.member}, {}, then};
    // The user has agreed to replace this file, but not yet to replace a companion of a new one.
    save.request.options.overwrite = QFileInfo::exists(fromPath(*file));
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
            Attempt save{member.document, {.target = target, .member = member.member}, {}, then};
            save.request.options.makesFolders = true;
            attempt(save);
        });
}

void SaveFlow::attempt(const Attempt& save) {
    if (!save.document)
        return;
    SaveRequest request = save.request;
    request.options.check = writeGuard(context_.documents, save.document, save.consents);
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
    const bool isFolder = save.document && save.document->isFolder() && !written.empty();
    Path folder = (isFolder ? written.front() : outcome.target).file.parent_path();
    if (isFolder &&
        std::ranges::any_of(written, [&](const Location& each) { return each.file.parent_path() != folder; }))
        folder = outcome.target.file;
    const QString saved = isFolder ? tr("Saved the changes to %1, in %2.") : tr("Saved %1, in %2.");
    const QString message = names.empty() ? tr("There was nothing to save.")
                                          : saved.arg(shown(listText(names, mostNamed)), shown(toUtf8(folder)));
    lastReport_ = message;
    const auto tell = [this, message, cautions = shownLines(outcome.report.cautions)] {
        context_.say(message);
        context_.caution(cautions);
    };
    tell();
    if (outcome.member != wholeFile)
        context_.opener.open(outcome.target.file, tell);
    // The container that a member has left may have other edits.
    if (outcome.member != wholeFile && (save.then || outcome.isAtHome) && save.document && save.document->isModified())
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

SaveFlow::Way SaveFlow::again(const QString& text, Attempt save, const std::function<void(Attempt&)>& change) {
    change(save);
    return {text, [this, save] { attempt(save); }};
}

SaveFlow::Way SaveFlow::overwriting(const QString& text, const Attempt& save) {
    return again(text, save, [](Attempt& next) { next.request.replacesOutsideChange = true; });
}

SaveFlow::Way SaveFlow::elsewhere(const Attempt& save) {
    return {tr("Save As…"), [this, save] {
                if (const ArchiveRef what{save.document, save.request.member})
                    saveAs(what, save.then);
            }};
}

void SaveFlow::handleFailure(const Attempt& save, const Error& error) {
    using StaleCopy = SaveOptions::StaleCopy;
    const QString file = shown(error.file);
    if (const std::optional<Consent> consent = Consent::demandedBy(error))
        return askForConsent(save, *consent, file);
    if (error.remedy(Remedy::Kind::Overwrite) && !save.request.target)
        return offer(save,
                     tr("%1 has appeared in the mod since you began these edits, and they do not build on it.\n\n"
                        "Overwrite saves yours, and keeps that version beside it, for Compare or Merge to take from.")
                         .arg(file),
                     {again(tr("Overwrite"), save, [](Attempt& next) { next.request.replacesNewcomers = true; }),
                      elsewhere(save)});
    if (error.remedy(Remedy::Kind::Overwrite))
        return offer(save, tr("%1 exists already.").arg(file),
                     {again(tr("Overwrite"), save, [](Attempt& next) { next.request.options.overwrite = true; }),
                      elsewhere(save)});
    if (const Remedy* copy = error.remedy(Remedy::Kind::DecideOnCopy))
        return offer(
            save,
            tr("%1 is a compressed copy of this atlas, and this save outdates it. Rebuild it too?")
                .arg(shown(copy->key)),
            {again(tr("Rebuild It"), save, [](Attempt& next) { next.request.options.staleCopy = StaleCopy::Rebuild; }),
             again(tr("Leave It"), save, [](Attempt& next) { next.request.options.staleCopy = StaleCopy::Leave; })},
            0);
    if (error.remedy(Remedy::Kind::SaveLoose))
        return askWhereTheImageGoes(save, error);
    const bool isInPlace = !save.request.target || *save.request.target == save.document->location();
    if (error.kind == ErrorKind::ChangedOnDisk && isInPlace && !save.request.replacesOutsideChange)
        return askAboutOutsideChange(save, error);

    std::vector<Way> ways{elsewhere(save)};
    if (error.kind != ErrorKind::Refused || isInPlace)
        ways.push_back(again(tr("Try Again"), save, [](Attempt&) {}));
    if (const ArchiveRef member = save.request.member == wholeFile ? editedMemberOf(*save.document) : ArchiveRef())
        ways.push_back({tr("Save %1 Loose…").arg(plainMenuText(member.name())),
                        [this, member, then = save.then] { saveLoose(member, then); }});
    offer(save, tr("The save failed, and your edits are still here.\n\n%1").arg(errorText(error)), ways, 0);
}

void SaveFlow::askForConsent(const Attempt& save, const Consent& consent, const QString& file) {
    const QString question = consent.explanation(file);
    if (consent.kind == Consent::Kind::IntoEditedFile)
        return offer(
            save, question,
            {again(tr("Save Anyway"), save, [&](Attempt& next) { next.consents.insert(consent); }), elsewhere(save)});
    const Way inPlace{consent.kind == Consent::Kind::IntoGame ? tr("Change the Game") : tr("Save Here"),
                      [this, save, consent] {
                          save.document->addConsent(consent);
                          attempt(save);
                      }};
    // A place that the user has named needs no mod to be found for it.
    if (save.request.target && *save.request.target != save.document->location())
        offer(save, question, {elsewhere(save), inPlace}, 0);
    else
        offer(save, question, {{tr("Save into a Mod…"), [this, save] { chooseMod(save); }}, inPlace}, 0);
}

void SaveFlow::chooseMod(const Attempt& save) {
    const auto folder = Dialogs::folder(context_.window, tr("The Mod (the folder that holds Data, or a new one)"));
    if (!folder || !save.document)
        return;
    context_.jobs.run(
        {}, save.document,
        [folder, sources = save.document->files()](Progress&) { return layersFor(*folder, sources); },
        [this, save](const ModLayersPtr& mod) {
            Attempt next = save;
            // The folder on disk is left unchanged, and only its edits are written, into the mod.
            if (save.document->isFolder())
                next.request.intoMod = mod;
            else
                save.document->chooseMod(mod);
            attempt(next);
        });
}

void SaveFlow::askAboutOutsideChange(const Attempt& save, const Error& error) {
    Document* document = save.document;
    if (isRemoved(*document))
        return offer(save,
                     tr("%1 was removed after you opened it. Your edits are still here.")
                         .arg(shown(document->location().text())),
                     {overwriting(tr("Save It Again"), save), elsewhere(save)}, 0);
    // Reloading a folder would drop the edits of all its files for the sake of one.
    if (document->isFolder())
        return offer(save,
                     tr("Another program changed or removed %1 after you edited it. Nothing was saved, and your edits "
                        "are still here.\n\nOverwrite saves yours, and keeps the other version beside it. To take the "
                        "other version, cancel and undo your edit of that file.")
                         .arg(shown(error.file)),
                     {overwriting(tr("Overwrite"), save)}, 0);
    std::vector<Way> ways;
    QString question = tr("Another program changed or removed %1 after you opened it. Your edits are still here.")
                           .arg(shown(error.file)) +
                       "\n";
    if (canMerge(*document)) {
        ways.push_back({tr("Merge"), [this, save] { merge(save, [this, save] { attempt(save); }); }});
        question += "\n" + tr("Merge saves both its changes and yours.");
    }
    ways.push_back(overwriting(tr("Overwrite"), save));
    ways.push_back(elsewhere(save));
    ways.push_back({tr("Reload"), [document] { document->reload(document->file().disk().file.image); }});
    question += "\n" + tr("Overwrite saves yours, and keeps the other version beside it.") + "\n" +
                tr("Reload takes the other version, and drops your edits.");
    offer(save, question, ways, 0);
}

void SaveFlow::askWhereTheImageGoes(const Attempt& save, const Error& error) {
    std::vector<Way> ways;
    const auto addHome = [&](const QString& text, const Path& home) {
        ways.push_back(again(text.arg(plainMenuText(fromPath(home.filename()))), save,
                             [&](Attempt& next) { next.request.options.companionHome = home; }));
    };
    const std::vector<std::string>& holders = error.remedy(Remedy::Kind::NameImage)->outcomes;
    for (const std::string& file : holders)
        addHome(tr("Change %1"), tessera::toPath(file));
    if (const Path own = save.request.target.value_or(save.document->location()).file;
        std::ranges::count(holders, toUtf8(own)) == 0)
        addHome(tr("Put a Copy in %1"), own);
    const ArchiveRef member =
        save.document->location().isMember() ? ArchiveRef{save.document} : editedMemberOf(*save.document);
    if (member)
        ways.push_back({tr("Save as Loose Files…"), [this, member, then = save.then] { saveLoose(member, then); }});
    offer(save, tr("Where should the atlas's image go? So far %1.").arg(shown(error.what())), ways);
}

bool SaveFlow::isRemoved(const Document& document) {
    return !QFileInfo::exists(fromPath(document.location().file));
}

bool SaveFlow::canMerge(const Document& document) {
    return document.isModified() && isMergeable(*document.archive()) && !isRemoved(document);
}

void SaveFlow::overwrite(Document& document) {
    attempt({&document, {.replacesOutsideChange = true}});
}

void SaveFlow::merge(const Attempt& save, const Then& whenMerged) {
    Document& document = *save.document;
    document.prepareEdit(
        tr("Merging"),
        [this, save, whenMerged, revision = document.revision(), state = document.file().state(),
         disk = document.file().disk()](Progress& progress) -> std::function<void()> {
            try {
                return [=, this, carried = carriedOver(state, disk, progress)] {
                    settleConflicts(save.document, carried, revision, whenMerged);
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

void SaveFlow::settleConflicts(const QPointer<Document>& document, const CarriedEdits& carried, int revision,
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
