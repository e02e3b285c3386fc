#include "ui/editor/compare_dialog.h"

#include "ui/common/text.h"
#include "ui/editor/entry_pair.h"

#include <QDialogButtonBox>
#include <QGridLayout>
#include <QLabel>
#include <QListWidget>

namespace tessera::ui {

CompareDialog::CompareDialog(QWidget* parent, Jobs& jobs, const QString& beforeName, const QString& afterName,
                             std::vector<Difference> differences)
    : QDialog(parent), differences_(std::move(differences)) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Compare"));
    resize(940, 540);
    auto* list = new QListWidget;
    list->setAccessibleName(tr("Differences"));
    list->setUniformItemSizes(true);
    const std::array lines{tr("Added: %1"), tr("Removed: %1"), tr("Renamed: %1"), tr("Changed: %1")};
    std::array<int, 4> counts{};
    for (const Difference& difference : differences_) {
        const auto kind = static_cast<std::size_t>(difference.kind);
        ++counts[kind];
        list->addItem(lines[kind].arg(
            (difference.kind == Difference::Kind::Renamed ? shown(difference.before->name) + " → " : "") +
            shown(difference.name())));
    }
    auto* pair = new EntryPair(jobs, tr("Open archive"), tr("Other"));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    auto* layout = new QGridLayout(this);
    const QString summary =
        tr("%1 added, %2 removed, %3 renamed, %4 changed").arg(counts[0]).arg(counts[1]).arg(counts[2]).arg(counts[3]);
    layout->addWidget(plainLabel(tr("From %1 to %2: %3.").arg(beforeName, afterName, summary)), 0, 0, 1, 2);
    layout->addWidget(list, 1, 0);
    layout->addWidget(pair, 1, 1);
    layout->addWidget(buttons, 2, 0, 1, 2);
    layout->setColumnStretch(0, 2);
    layout->setColumnStretch(1, 3);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(list, &QListWidget::currentRowChanged, pair, [this, pair](int row) {
        if (row >= 0)
            pair->showEntries(differences_[row].before, differences_[row].after);
    });
    list->setCurrentRow(0);
    list->setFocus();
}

} // namespace tessera::ui
