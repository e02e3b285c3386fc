#include "ui/saving/unsaved_dialog.h"

#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/documents/file_document.h"
#include "ui/documents/folder_document.h"

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>

namespace tessera::ui {

namespace {

/// The entries or files that differ from the disk's.
std::vector<std::string> editedNames(const Document& document) {
    std::vector<std::string> names;
    if (const auto* folder = qobject_cast<const FolderDocument*>(&document)) {
        for (const auto& [path, change] : folder->state().unsaved())
            names.push_back(toUtf8(path.filename()));
        return names;
    }
    const auto& own = static_cast<const FileDocument&>(document);
    const OnDisk& disk = own.file().disk();
    for (const EntryId member : editedMembers(own.file().state(), disk))
        names.push_back(own.locationOf(member).fileName());
    const Changes changes =
        changesBetween(disk.file.archive ? disk.file.archive->entries() : Entries(), own.archive()->entries());
    for (const Entries& entries : {changes.removed, changes.touched()})
        for (const EntryPtr& entry : entries)
            names.emplace_back(baseName(entry->name));
    return names;
}

} // namespace

QString UnsavedDialog::placeText(const Document& document) {
    if (document.location().file.empty())
        return document.name();
    const QString place = shown(document.location().text());
    return document.key().targetMod.empty() ? place
                                            : tr("%1, for %2").arg(document.name(), shown(document.mod()->top().name));
}

std::optional<DocumentList> UnsavedDialog::ask(QWidget* parent, const DocumentList& unsaved) {
    QDialog dialog(parent);
    dialog.setWindowTitle(tr("Unsaved Edits"));
    dialog.setMinimumWidth(480);
    auto* list = new QListWidget;
    list->setAccessibleName(tr("Files to save"));
    list->setWordWrap(true);
    list->setTextElideMode(Qt::ElideNone);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list->setSpacing(3);
    for (const Document* document : unsaved) {
        const std::vector<std::string> names = editedNames(*document);
        const QString edits = names.empty() ? QString() : "\n" + tr("Edited: %1").arg(shown(listText(names)));
        auto* item = new QListWidgetItem(placeText(*document) + edits, list);
        if (unsaved.size() > 1)
            item->setCheckState(Qt::Checked);
    }
    QDialogButtonBox* buttons = Dialogs::buttons(&dialog, tr("&Save"));
    bool discards = false;
    QObject::connect(buttons->addButton(unsaved.size() == 1 ? tr("&Discard") : tr("&Discard All"),
                                        QDialogButtonBox::DestructiveRole),
                     &QPushButton::clicked, &dialog, [&] {
                         discards = true;
                         dialog.accept();
                     });
    buttons->button(QDialogButtonBox::Ok)->setDefault(true);
    auto* layout = new QVBoxLayout(&dialog);
    layout->addWidget(plainLabel(unsaved.size() == 1
                                     ? tr("%1 has unsaved edits.").arg(unsaved.front()->name())
                                     : tr("These files have unsaved edits. Those without a tick lose them.")));
    layout->addWidget(list);
    layout->addWidget(buttons);
    dialog.resize(620, std::min(420, 150 + 60 * static_cast<int>(unsaved.size())));
    buttons->button(QDialogButtonBox::Ok)->setFocus();
    if (dialog.exec() != QDialog::Accepted)
        return std::nullopt;
    DocumentList chosen;
    for (int row = 0; row < list->count() && !discards; ++row)
        if (unsaved.size() == 1 || list->item(row)->checkState() == Qt::Checked)
            chosen.push_back(unsaved[row]);
    return chosen;
}

} // namespace tessera::ui
