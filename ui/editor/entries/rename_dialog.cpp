#include "ui/editor/entries/rename_dialog.h"

#include "core/archive/format.h"
#include "ui/common/dialogs.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTreeWidget>

namespace tessera::ui {
namespace {

/// What all the names begin with, up to a separator.
QString commonStart(const Entries& entries) {
    std::string_view start = entries.front()->name;
    for (const EntryPtr& entry : entries)
        start = start.substr(
            0, std::mismatch(start.begin(), start.end(), entry->name.begin(), entry->name.end()).first - start.begin());
    return shown(start.substr(0, start.find_last_of("_- /\\") + 1));
}

} // namespace

RenameDialog::RenameDialog(QWidget* parent, const Format& format, Entries all, Entries entries)
    : QDialog(parent), format_(format), all_(std::move(all)), entries_(std::move(entries)),
      from_(new QLineEdit(commonStart(entries_) + "*")), to_(new QLineEdit(from_->text())), preview_(new QTreeWidget),
      status_(plainLabel()) {
    setWindowTitle(tr("Rename %L1 Entries").arg(entries_.size()));
    Dialogs::resize(*this, {700, 480});
    from_->setAccessibleName(tr("Names like"));
    to_->setAccessibleName(tr("Become"));
    preview_->setAccessibleName(tr("Preview"));
    preview_->setHeaderLabels({tr("Now"), tr("After")});
    preview_->setRootIsDecorated(false);
    preview_->setUniformRowHeights(true);
    preview_->setColumnWidth(0, 320);
    QDialogButtonBox* buttons = Dialogs::buttons(this, tr("Rename"));
    accept_ = buttons->button(QDialogButtonBox::Ok);
    auto* form = new QFormLayout(this);
    form->addRow(tr("Names &like:"), from_);
    form->addRow(tr("&Become:"), to_);
    form->addRow(
        plainLabel(tr("* stands for any letters and ? for one. In the new name they give back what they stood for.")));
    for (QWidget* part : std::initializer_list<QWidget*>{preview_, status_, buttons})
        form->addRow(part);
    for (QLineEdit* field : {from_, to_})
        connect(field, &QLineEdit::textChanged, this, &RenameDialog::refresh);
    to_->setFocus();
    to_->setSelection(0, static_cast<int>(to_->text().size()) - 1);
    refresh();
}

std::vector<Renaming> RenameDialog::ask(QWidget* parent, const Format& format, const Entries& all,
                                        const Entries& entries) {
    if (entries.size() == 1) {
        const QString old = shown(entries.front()->name);
        if (const auto name = Dialogs::askText(parent, tr("Rename"), tr("New name:"), old); name && *name != old)
            return {{entries.front(), name->toStdString()}};
    } else if (!entries.empty()) {
        if (RenameDialog dialog(parent, format, all, entries); dialog.exec() == QDialog::Accepted)
            return dialog.renamings_;
    }
    return {};
}

void RenameDialog::refresh() {
    constexpr int mostListed = 2000;
    preview_->clear();
    renamings_.clear();
    accept_->setEnabled(false);
    try {
        renamings_ = renamingsByPattern(entries_, from_->text().toStdString(), to_->text().toStdString());
    } catch (const Error& error) {
        return status_->setText(errorText(error));
    }
    for (Renaming& each : renamings_)
        each.name = format_.isAtlas() ? upperAscii(each.name) : each.name;
    std::erase_if(renamings_, [](const Renaming& each) { return each.name == each.entry->name; });
    std::unordered_map<std::string, int> holders;
    for (const EntryPtr& entry : all_)
        ++holders[nameKey(entry->name)];
    for (const Renaming& each : renamings_) {
        --holders[nameKey(each.entry->name)];
        ++holders[nameKey(each.name)];
    }
    int clashes = 0;
    for (const Renaming& each : renamings_) {
        const bool isTaken = holders[nameKey(each.name)] > 1;
        clashes += isTaken ? 1 : 0;
        if (preview_->topLevelItemCount() < mostListed)
            (new QTreeWidgetItem(preview_, {shown(each.entry->name), shown(each.name)}))
                ->setIcon(1, isTaken ? icon("warning") : QIcon());
    }
    status_->setText(clashes > 0 ? tr("Names that two entries would have: %L1.").arg(clashes)
                                 : tr("To rename: %L1 of %L2.").arg(renamings_.size()).arg(entries_.size()));
    accept_->setEnabled(clashes == 0 && !renamings_.empty());
}

} // namespace tessera::ui
