#include "ui/saving/save_commands.h"

#include "core/archive/format.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/model/selection.h"
#include "ui/model/workspace.h"
#include "ui/saving/unsaved_dialog.h"

#include <QApplication>

namespace tessera::ui {
namespace {

DocumentList modifiedAmong(DocumentList documents) {
    std::erase_if(documents, [](const Document* each) { return !each || !each->isModified(); });
    return documents;
}

bool canSave(const EditTarget& target) {
    return target && target.format().can(Ability::Save);
}

/// A mod is saved as a whole, and a folder stands for all that is open below it. Null for any other row.
const Node* scopeOfSave(const NodePtr& row) {
    const auto* top = row ? row->top().as<FolderNode>() : nullptr;
    return top && top->mod ? top : row && row->kind == Node::Kind::Folder ? row.get() : nullptr;
}

/// The selected archive, or else the folder whose edits are selected.
EditTarget targetOfSaveAs(const Selection& selection) {
    Document* folder = selection.documentToSave();
    return selection.archive() || !folder || !folder->isModified() ? selection.archive().target() : EditTarget{folder};
}

} // namespace

SaveCommands::SaveCommands(const Context& context, Actions& actions, SaveFlow& flow) : context_(context), flow_(flow) {
    Selection& selection = context.selection;
    actions.bind(
        Act::Save, [this] { saveCurrent(); },
        [&] { return canSave({selection.documentToSave()}) || context.documents.isAnyModified(); });
    actions.bind(
        Act::SaveAs, [&] { flow.saveAs(targetOfSaveAs(selection)); },
        [&] { return canSave(targetOfSaveAs(selection)); });
    actions.bind(
        Act::SaveAll, [this] { saveEach(context_.documents.all(), {}); },
        [&] {
            return std::ranges::any_of(context.documents.all(), [](const Document* each) { return each->hasWork(); });
        });
    actions.bind(
        Act::SaveLoose, [&] { flow.saveLoose(selection.archive()); },
        [&] { return canSave(selection.archive().target()) && selection.archive().location().isMember(); });
}

void SaveCommands::saveCurrent() {
    Document* current = context_.selection.documentToSave();
    const DocumentList edited = modifiedAmong(context_.documents.all());
    const auto tellWhatIsLeft = [this] {
        QStringList left;
        for (const Document* document : modifiedAmong(context_.documents.all()))
            left << document->name();
        if (!left.isEmpty())
            context_.say(flow_.lastReport() + " " + tr("Still unsaved: %1.").arg(left.join(", ")));
    };
    if (const Node* scope = scopeOfSave(context_.selection.current())) {
        DocumentList below = context_.workspace.documentsOnlyIn(*scope);
        std::erase_if(below, [current](const Document* each) { return each == current || !each->hasWork(); });
        if (!below.empty()) {
            below.emplace_back(current);
            return saveEach(below, tellWhatIsLeft);
        }
    }
    if (current && canSave({current}) && (edited.empty() || current->hasWork() || current->isBusy()))
        return flow_.save(*current, tellWhatIsLeft);
    QStringList names;
    for (const Document* document : edited)
        names << document->name();
    if (Dialogs::ask(context_.window, tr("What is selected has no edits. Save %1?").arg(names.join(", ")),
                     {tr("Save"), tr("Cancel")}, 0) == 0)
        saveEach(edited, {});
}

void SaveCommands::saveEach(DocumentList documents, const Then& then, const QStringList& reports) {
    if (reports.size() > 1)
        context_.say(reports.join(' '));
    std::erase_if(documents, [](const Document* each) { return !each || !each->hasWork(); });
    if (documents.empty())
        return then ? then() : void();
    // A document that saves into another document's file is saved after that one.
    const auto next = std::ranges::min_element(documents, {}, [](const Document* each) {
        const auto* file = qobject_cast<const FileDocument*>(each);
        return (file ? file->file().disk().externalParts.size() : 0) + (each->location().isMember() ? 1 : 0);
    });
    Document* document = *next;
    documents.erase(next);
    // Queued, since what follows may destroy the document that is reporting its save.
    flow_.save(*document, [this, documents, then, reports] {
        const QStringList all = reports + QStringList{flow_.lastReport()};
        QMetaObject::invokeMethod(
            this, [=, this] { saveEach(documents, then, all); }, Qt::QueuedConnection);
    });
}

void SaveCommands::resolveUnsaved(const Scope& scope, const Then& then) {
    closing_ = std::make_unique<QObject>();
    resolveSoon(scope, {}, then);
}

void SaveCommands::resolveSoon(const Scope& scope, const GivenUp& givenUp, const Then& then) {
    QMetaObject::invokeMethod(
        closing_.get(), [=, this] { resolve(scope, givenUp, then); }, Qt::QueuedConnection);
}

void SaveCommands::resolve(const Scope& scope, GivenUp givenUp, const Then& then) {
    const DocumentList documents = scope();
    if (std::ranges::any_of(documents, [](const Document* each) { return each->isBusy(); })) {
        connect(
            &context_.documents, &Documents::statusChanged, closing_.get(),
            [=, this] { resolveSoon(scope, givenUp, then); }, Qt::SingleShotConnection);
        return;
    }
    // The user has begun something else meanwhile, such as an import.
    if (QApplication::activeModalWidget())
        return;

    DocumentList unsaved = modifiedAmong(documents);
    std::erase_if(unsaved, [&](const QPointer<Document>& each) {
        return std::ranges::count(givenUp, std::pair(each, each->revision())) > 0;
    });
    if (unsaved.empty())
        return then();

    GivenUp asked;
    for (const QPointer<Document>& document : unsaved)
        asked.emplace_back(document, document->revision());
    const QPointer<QObject> closing = closing_.get();
    const std::optional<DocumentList> chosen = UnsavedDialog::ask(context_.window, unsaved);
    if (!chosen)
        return;
    std::ranges::copy_if(asked, std::back_inserter(givenUp),
                         [&](const auto& each) { return std::ranges::count(*chosen, each.first) == 0; });
    saveEach(*chosen, [=, this] {
        if (closing)
            resolveSoon(scope, givenUp, then);
    });
}

} // namespace tessera::ui
