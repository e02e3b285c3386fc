#include "ui/saving/unsaved_dialog.h"

#include "ui/common/dialogs.h"
#include "ui/common/text.h"

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>

namespace tessera::ui {

QString UnsavedDialog::placeText(const Document& document) {
    if (document.location().file.empty())
        return document.name();
    const QString place = shown(document.location().text());
    return document.key().borrower.empty() ? place
                                           : tr("%1, for %2").arg(document.name(), shown(document.mod()->top().name));
}

std::optional<DocumentList> UnsavedDialog::ask(QWidget* parent, const DocumentList& unsaved) {
    QDialog dialog(parent);
    dialog.setWindowTitle(tr("Unsaved Edits"));
    dialog.setMinimumWidth(480);
    auto* list = new QListWidget;
    list->setAccessibleName(tr("Files to save"));
    list->setTextElideMode(Qt::ElideMiddle);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    for (const Document* document : unsaved)
        (new QListWidgetItem(placeText(*document), list))->setCheckState(Qt::Checked);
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
    list->setVisible(unsaved.size() > 1);
    buttons->button(QDialogButtonBox::Ok)->setFocus();
    if (dialog.exec() != QDialog::Accepted)
        return std::nullopt;
    DocumentList chosen;
    for (int row = 0; row < list->count() && !discards; ++row)
        if (list->item(row)->checkState() == Qt::Checked)
            chosen.push_back(unsaved[row]);
    return chosen;
}

} // namespace tessera::ui
