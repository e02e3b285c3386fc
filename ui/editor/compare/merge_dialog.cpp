#include "ui/editor/compare/merge_dialog.h"

#include "ui/common/dialogs.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/editor/widgets/entry_pair.h"

#include <QDialogButtonBox>
#include <QGridLayout>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>

namespace tessera::ui {

MergeDialog::MergeDialog(QWidget* parent, Jobs& jobs, std::shared_ptr<Merge> merge)
    : QDialog(parent), merge_(std::move(merge)), list_(new QListWidget) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Merge"));
    Dialogs::resize(*this, {940, 540});
    list_->setAccessibleName(tr("Conflicts and changes"));
    list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    list_->addItems(QStringList(std::ssize(merge_->conflicts())));
    for (const Merge::Change& change : merge_->cleanChanges()) {
        const QString what = !change.ours         ? tr("added")
                             : !change.theirs     ? tr("removed")
                             : change.keepsPixels ? tr("flags changed")
                                                  : tr("changed");
        list_->addItem(
            new QListWidgetItem(icon("merge"), tr("%1 — %2, merges cleanly").arg(shown(change.name()), what)));
    }
    auto* pair = new EntryPair(jobs, tr("Ours"), tr("Theirs"));
    QDialogButtonBox* buttons = Dialogs::buttons(this, tr("Merge"));
    accept_ = buttons->button(QDialogButtonBox::Ok);
    for (const Side side : {Side::Ours, Side::Theirs}) {
        QPushButton* button =
            buttons->addButton(side == Side::Ours ? tr("Keep &Ours") : tr("Take &Theirs"), QDialogButtonBox::ResetRole);
        enableOrExplain(*button, !merge_->conflicts().empty(), tr("There is no conflict to decide"));
        connect(button, &QPushButton::clicked, this, [this, side] { choose(side); });
    }
    auto* layout = new QGridLayout(this);
    layout->addWidget(
        plainLabel(
            tr("Changes that merge cleanly: %1. Conflicts: %2.")
                .arg(merge_->cleanChanges().size())
                .arg(merge_->conflicts().size()) +
            (merge_->conflicts().empty() ? "" : " " + tr("Choose a side for each; you can select several at once."))),
        0, 0, 1, 2);
    layout->addWidget(list_, 1, 0);
    layout->addWidget(pair, 1, 1);
    layout->addWidget(buttons, 2, 0, 1, 2);
    layout->setColumnStretch(0, 2);
    layout->setColumnStretch(1, 3);
    connect(list_, &QListWidget::currentRowChanged, pair, [this, pair](int row) {
        if (row < 0)
            return;
        const auto conflicts = static_cast<int>(merge_->conflicts().size());
        const Merge::Change& change =
            row < conflicts ? merge_->conflicts()[row] : merge_->cleanChanges()[row - conflicts];
        pair->showEntries(change.ours, change.theirs);
    });
    refresh();
    list_->setCurrentRow(0);
    list_->setFocus();
}

void MergeDialog::choose(Side side) {
    std::vector<Merge::Change>& conflicts = merge_->conflicts();
    for (const QModelIndex& index : list_->selectionModel()->selectedRows())
        if (index.row() < std::ssize(conflicts))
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
    enableOrExplain(*accept_,
                    std::ranges::all_of(merge_->conflicts(),
                                        [](const Merge::Change& conflict) { return conflict.choice.has_value(); }),
                    tr("Decide each conflict first"));
}

} // namespace tessera::ui
