#include "ui/editor/compare/compare_dialog.h"

#include "core/archive/format.h"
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

namespace {

/// The differences of a picture, as those of its file in `folder`.
std::vector<Difference> aimedAt(EntryId file, const Archive& folder, std::vector<Difference> differences) {
    for (Difference& difference : differences) {
        difference.before = folder.entries()[folder.indexOf(file)];
        if (difference.kind != Difference::Kind::Changed)
            fail(ErrorKind::Refused, "{} is one picture, and takes only another version of itself",
                 difference.before->name);
    }
    return differences;
}

} // namespace

CompareDialog::CompareDialog(QWidget* parent, Jobs& jobs, const ArchiveRef& open, const QString& otherName,
                             std::vector<Difference> differences, EntryRef loosePicture)
    : QDialog(parent), open_(open), loosePicture_(std::move(loosePicture)), differences_(std::move(differences)),
      list_(new QListWidget) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Compare"));
    Dialogs::resize(*this, {940, 540});
    list_->setAccessibleName(tr("Differences"));
    list_->setWordWrap(true);
    list_->setAlternatingRowColors(true);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setLayoutMode(QListView::Batched);
    list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    const std::array lines{tr("%1 — only in the other"), tr("%1 — only here"), tr("%1 — named %2 in the other"),
                           tr("%1 — differs: %2")};
    std::array<int, 4> counts{};
    for (const Difference& difference : differences_) {
        const auto kind = static_cast<std::size_t>(difference.kind);
        ++counts[kind];
        list_->addItem(difference.kind == Difference::Kind::Renamed
                           ? lines[kind].arg(shown(difference.before->name), shown(difference.name()))
                       : difference.kind == Difference::Kind::Changed
                           ? lines[kind].arg(shown(difference.name()), shownLines(difference.aspects).join(", "))
                           : lines[kind].arg(shown(difference.name())));
    }
    auto* pair = new EntryPair(jobs, tr("Here"), tr("The other"));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QPushButton* taking = buttons->addButton(tr("&Take from the Other"), QDialogButtonBox::ActionRole);
    taking->setToolTip(tr("Makes the selected entries here as they are there. One that is only here is deleted."));
    if (!open.format().canReplace())
        enableOrExplain(*taking, false, tr("The entries of this format cannot be replaced"));
    taking->setAutoDefault(false);
    connect(taking, &QPushButton::clicked, this, &CompareDialog::take);
    auto* layout = new QGridLayout(this);
    layout->addWidget(plainLabel(tr("Here: %1\nThe other: %2\n").arg(open.name(), otherName) +
                                 tr("%1 only in the other, %2 only here, %3 named otherwise, %4 different.")
                                     .arg(counts[0])
                                     .arg(counts[1])
                                     .arg(counts[2])
                                     .arg(counts[3])),
                      0, 0, 1, 2);
    layout->addWidget(list_, 1, 0);
    layout->addWidget(pair, 1, 1);
    layout->addWidget(buttons, 2, 0, 1, 2);
    layout->setColumnStretch(0, 2);
    layout->setColumnStretch(1, 3);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(list_, &QListWidget::currentRowChanged, pair, [this, pair](int row) {
        if (row >= 0)
            pair->showEntries(differences_[row].before, differences_[row].after, differences_[row].surface);
    });
    list_->setCurrentRow(0);
    list_->setFocus();
}

void CompareDialog::take() {
    std::vector<Difference> taken;
    QList<QPersistentModelIndex> rows;
    for (const QModelIndex& index : list_->selectionModel()->selectedRows()) {
        taken.push_back(differences_[index.row()]);
        rows << index;
    }
    const EditTarget target = loosePicture_.id == 0 ? open_.target() : loosePicture_.target;
    target.edit({.title = tr("Take %1"),
                 .change =
                     [taken, file = loosePicture_.id](const Archive& archive, Progress& progress) {
                         return withDifferencesTaken(archive, file == 0 ? taken : aimedAt(file, archive, taken),
                                                     progress);
                     },
                 .then =
                     [list = QPointer(list_), rows](const Changes&) {
                         for (const QPersistentModelIndex& row : list ? rows : QList<QPersistentModelIndex>()) {
                             list->item(row.row())->setIcon(icon("check"));
                             list->item(row.row())->setFlags(Qt::NoItemFlags);
                         }
                     }});
}

} // namespace tessera::ui
