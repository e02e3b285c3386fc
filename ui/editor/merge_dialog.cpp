#include "ui/editor/merge_dialog.h"

#include "ui/common/dialogs.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/editor/entry_pair.h"

#include <QDialogButtonBox>
#include <QGridLayout>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>

namespace tessera::ui {

MergeDialog::MergeDialog(QWidget* parent, Jobs& jobs, std::shared_ptr<Merge> merge)
    : QDialog(parent), merge_(std::move(merge)), list_(new QListWidget) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Merge Conflicts"));
    resize(940, 540);
    list_->setAccessibleName(tr("Conflicts"));
    list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    list_->addItems(QStringList(std::ssize(merge_->conflicts())));
    auto* pair = new EntryPair(jobs, tr("Ours"), tr("Theirs"));
    QDialogButtonBox* buttons = Dialogs::buttons(this, tr("Merge"));
    accept_ = buttons->button(QDialogButtonBox::Ok);
    connect(buttons->addButton(tr("Keep &Ours"), QDialogButtonBox::ResetRole), &QPushButton::clicked, this,
            [this] { choose(Side::Ours); });
    connect(buttons->addButton(tr("Take &Theirs"), QDialogButtonBox::ResetRole), &QPushButton::clicked, this,
            [this] { choose(Side::Theirs); });
    auto* layout = new QGridLayout(this);
    layout->addWidget(
        plainLabel(
            tr("Changes that merge cleanly: %1. Choose a side for each conflict; you can select several at once.")
                .arg(merge_->cleanChangeCount())),
        0, 0, 1, 2);
    layout->addWidget(list_, 1, 0);
    layout->addWidget(pair, 1, 1);
    layout->addWidget(buttons, 2, 0, 1, 2);
    layout->setColumnStretch(0, 2);
    layout->setColumnStretch(1, 3);
    connect(list_, &QListWidget::currentRowChanged, pair, [this, pair](int row) {
        if (row >= 0)
            pair->showEntries(merge_->conflicts()[row].ours, merge_->conflicts()[row].theirs);
    });
    refresh();
    list_->setCurrentRow(0);
    list_->setFocus();
}

void MergeDialog::choose(Side side) {
    std::vector<Merge::Change>& conflicts = merge_->conflicts();
    for (const QModelIndex& index : list_->selectionModel()->selectedRows())
        conflicts[index.row()].choice = side;
    refresh();
    if (const auto open =
            std::ranges::find_if(conflicts, [](const Merge::Change& conflict) { return !conflict.choice; });
        open != conflicts.end())
        list_->setCurrentRow(static_cast<int>(open - conflicts.begin()), QItemSelectionModel::ClearAndSelect);
    else
        accept_->setFocus();
}

void MergeDialog::refresh() {
    int row = 0;
    for (const Merge::Change& conflict : merge_->conflicts()) {
        QListWidgetItem* item = list_->item(row++);
        item->setIcon(icon(conflict.choice ? "check" : "warning"));
        item->setText(shown(conflict.name()) + " — " +
                      (!conflict.choice                ? translated(conflict.reason)
                       : conflict.choice == Side::Ours ? tr("ours")
                                                       : tr("theirs")));
    }
    accept_->setEnabled(std::ranges::all_of(merge_->conflicts(),
                                            [](const Merge::Change& conflict) { return conflict.choice.has_value(); }));
}

} // namespace tessera::ui
