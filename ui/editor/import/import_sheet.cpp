#include "ui/editor/import/import_sheet.h"

#include "core/archive/picture_options.h"
#include "ui/common/dialogs.h"
#include "ui/common/icons.h"
#include "ui/common/options_form.h"
#include "ui/common/text.h"
#include "ui/viewer/picture_pair.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

namespace tessera::ui {

ImportSheet::ImportSheet(QWidget* parent, Jobs& jobs, const EditTarget& target, const Imports& imports,
                         ImportPlanPtr plan, std::optional<Error> refusal)
    : QDialog(parent), jobs_(jobs), target_(target), plan_(std::move(plan)), base_(plan_->target().archive),
      list_(new QTreeWidget), asDds_(new QCheckBox(tr("As &DDS with mips, which the game loads"))),
      keepMask_(new QCheckBox(tr("&Keep the old alpha, which is a mask"))),
      onBar_(new QCheckBox(tr("Show on the command &bar"))), options_(new OptionsForm), pictures_(new PicturePair),
      status_(plainLabel()), remedies_(new QHBoxLayout), buttons_(Dialogs::buttons(this, tr("Import"))), job_(jobs),
      staging_(jobs) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Import into %1").arg(target.name()));
    Dialogs::resize(*this, {1000, 540});
    list_->setAccessibleName(tr("Files"));
    list_->setHeaderLabels({tr("File"), tr("Will"),
                            target.scope.folder ? tr("Name in the folder") : tr("Name in the archive"), tr("Note")});
    list_->setRootIsDecorated(false);
    list_->setUniformRowHeights(true);
    list_->setIconSize({32, 32});
    list_->setTextElideMode(Qt::ElideRight);
    list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    list_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    for (const auto& [column, width] : {std::pair{FileColumn, 220}, {ActionColumn, 65}, {NameColumn, 200}})
        list_->setColumnWidth(column, width);
    for (const Import& import : imports) {
        rows_.push_back({import});
        auto* item = new QTreeWidgetItem(list_, {shown(import.original ? import.original->name : import.fileName)});
        item->setFlags(item->flags() | Qt::ItemIsEditable);
        item->setSizeHint(FileColumn, {0, std::max(36, 2 * fontMetrics().lineSpacing() + 4)});
        item->setToolTip(FileColumn, plainToolTip(shown(import.origin())));
    }
    options_->setOptions(importOptionsOf(base_->format()), base_.get());

    auto* choices = new QHBoxLayout;
    choices->addWidget(new QLabel(tr("The selected files:")));
    const auto addButton = [&](const QString& text, const std::function<void()>& run) {
        auto* button = new QPushButton(text);
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, this, run);
        choices->addWidget(button);
        return button;
    };
    const bool canAdd = base_->format().can(Ability::Add);
    const QString onlyReplaces = tr("In this format, pictures can only be replaced");
    enableOrExplain(*addButton(tr("&Add"), [this] { choose(Choice::Add); }), canAdd, onlyReplaces);
    addButton(tr("&Replace"), [this] { choose(Choice::Replace); });
    addButton(tr("&Skip"), [this] { choose(Choice::Skip); });
    enableOrExplain(*addButton(tr("Re&name"), [this] { list_->editItem(list_->currentItem(), NameColumn); }), canAdd,
                    onlyReplaces);
    choices->addStretch();
    choices->addWidget(asDds_);
    asDds_->setChecked(true);
    asDds_->hide();
    choices->addWidget(keepMask_);
    keepMask_->setChecked(true);
    keepMask_->hide();
    choices->addWidget(onBar_);
    onBar_->hide();
    auto* layout = new QGridLayout(this);
    layout->addWidget(list_, 0, 0, 1, 2);
    layout->addLayout(choices, 1, 0, 1, 2);
    layout->addWidget(pictures_, 2, 0);
    layout->addWidget(Dialogs::scrolling(options_), 2, 1);
    layout->addWidget(status_, 3, 0);
    layout->addLayout(remedies_, 4, 0, Qt::AlignLeft);
    layout->addWidget(buttons_, 3, 1, 2, 1, Qt::AlignBottom);
    layout->setRowStretch(0, 2);
    layout->setRowStretch(2, 3);
    layout->setColumnStretch(0, 1);

    connect(asDds_, &QCheckBox::toggled, this, &ImportSheet::refresh);
    connect(keepMask_, &QCheckBox::toggled, this, &ImportSheet::refresh);
    connect(onBar_, &QCheckBox::toggled, this, &ImportSheet::showPictures);
    connect(options_, &OptionsForm::changed, this, &ImportSheet::refresh);
    connect(list_, &QTreeWidget::currentItemChanged, this, &ImportSheet::showPictures);
    connect(list_, &QTreeWidget::itemChanged, this, &ImportSheet::takeName);
    connect(list_, &QTreeWidget::itemDoubleClicked, this, [this, canAdd](QTreeWidgetItem* item) {
        if (canAdd)
            list_->editItem(item, NameColumn);
    });
    list_->setCurrentItem(list_->topLevelItem(0));
    list_->setFocus();
    work(plan_);
    refusal_ = std::move(refusal);
}

void ImportSheet::offerCloseUp(CloseUp closeUp) {
    closeUp_ = std::move(closeUp);
    onBar_->setVisible(closeUp_ != nullptr);
}

void ImportSheet::choose(Choice choice) {
    for (const QModelIndex& index : list_->selectionModel()->selectedRows()) {
        ImportRow& row = rows_[index.row()];
        row.isSkipped = choice == Choice::Skip;
        if (choice == Choice::Add && row.planned.replaced)
            row.typedName = freeNameFor(row, *base_);
        else if (choice == Choice::Replace && !row.planned.replaced)
            row.typedName.clear();
    }
    refresh();
}

void ImportSheet::takeName(QTreeWidgetItem* item, int column) {
    if (column != NameColumn)
        return;
    ImportRow& row = rows_[list_->indexOfTopLevelItem(item)];
    row.typedName = item->text(NameColumn).trimmed().toStdString();
    row.isSkipped = false;
    refresh();
}

void ImportSheet::work(const ImportPlanPtr& ready) {
    refusal_.reset();
    status_->setText(tr("Working…"));
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(false);
    using Planned = std::pair<ImportPlanPtr, ImportRows>;
    job_.run(
        {},
        [ready, rows = rows_, target = plan_->target(),
         choices = ImportChoices{options_->values(), asDds_->isChecked(), keepMask_->isChecked(),
                                 plan_->choices().roles, plan_->choices().ignored}](Progress& progress) {
            const ImportPlanPtr plan =
                ready ? ready
                      : std::make_shared<ImportPlan>(target, importsOf(rows, target.archive->format()), choices,
                                                     progress);
            return Planned{plan, described(rows, *plan, progress)};
        },
        [this](Planned planned) {
            std::tie(plan_, rows_) = std::move(planned);
            if (plan_->refusal())
                refusal_ = plan_->refusal();
            showPlan();
        },
        [this](const Error& error) { status_->setText(errorText(error)); });
}

void ImportSheet::showPlan() {
    asDds_->setVisible(plan_->offersDds());
    const bool hasPicture = std::ranges::any_of(
        rows_, [](const ImportRow& row) { return row.planned.incoming || codecOfSuffix(row.given.fileName); });
    const bool hasDds = base_->format().suffix == ".dds" || std::ranges::any_of(rows_, [](const ImportRow& row) {
                            return suffixOf(row.planned.import.entryName.value_or("")) == ".dds";
                        });
    keepMask_->setVisible(plan_->offersMask());
    const bool replaces = std::ranges::any_of(rows_, [](const ImportRow& row) { return row.planned.old != nullptr; });
    options_->showOnly([&](const std::string& key) {
        if (key == "keep-alpha" || key == "as-alpha")
            return replaces && (key == "as-alpha" || !plan_->offersMask());
        return hasPicture && (hasDds || std::ranges::count(ddsOptions(), key, &Option::key) == 0);
    });
    const QSignalBlocker blocker(list_);
    std::array<int, 3> counts{};
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        const ImportRow& row = rows_[i];
        QTreeWidgetItem& item = *list_->topLevelItem(static_cast<int>(i));
        const int choice = static_cast<int>(!row.goesIn()          ? Choice::Skip
                                            : row.planned.replaced ? Choice::Replace
                                                                   : Choice::Add);
        ++counts[choice];
        const std::string fault =
            refusal_ && refusal_->file == row.given.origin() ? refusal_->what() : row.planned.fault;
        item.setIcon(FileColumn, row.thumbnail.isNull() ? icon("file") : QIcon(QPixmap::fromImage(row.thumbnail)));
        item.setText(ActionColumn, QStringList{tr("add"), tr("replace"), tr("skip")}[choice]);
        item.setText(NameColumn,
                     shown(row.planned.import.entryName.value_or(
                         row.typedName.empty() ? withoutSuffix(baseName(row.given.fileName)) : row.typedName)));
        item.setText(NoteColumn,
                     fault.empty() ? (QStringList{row.note} + row.warnings.mid(0, 1)).join('\n') : shown(fault));
        item.setIcon(NoteColumn,
                     row.warnings.isEmpty() || !fault.empty() ? QIcon() : QIcon(icon("caution").pixmap(16)));
        item.setForeground(NoteColumn, fault.empty() ? QBrush() : QColor(0xE5484D));
        item.setToolTip(NoteColumn,
                        plainToolTip((QStringList{item.text(NoteColumn)} + row.warnings.mid(1)).join('\n')));
    }
    QStringList lines{tr("To add: %1. To replace: %2. To skip: %3.").arg(counts[0]).arg(counts[1]).arg(counts[2])};
    if (std::ranges::any_of(rows_, [](const ImportRow& row) { return row.planned.needsName && !row.isSkipped; }))
        lines.back() += " " + tr("A file whose name is refused goes in once you rename it.");
    const auto refused =
        std::ranges::find_if(rows_, [](const ImportRow& row) { return !row.isSkipped && !row.planned.fault.empty(); });
    if (refused != rows_.end())
        lines << shown(fmt::format("{}: {}", baseName(refused->given.fileName), refused->planned.fault));
    constexpr int mostWarnings = 3;
    const QStringList warnings = shownLines(plan_->warnings());
    lines += warnings.mid(0, mostWarnings);
    if (warnings.size() > mostWarnings)
        lines << tr("And %1 more, which the tooltip lists.").arg(warnings.size() - mostWarnings);
    status_->setToolTip(plainToolTip(warnings.join('\n')));
    if (refusal_)
        lines << (plan_->refusal() ? tr("This cannot be imported: %1") : tr("Nothing was imported: %1"))
                     .arg(errorText(*refusal_));
    status_->setText(lines.join('\n'));
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(counts[0] + counts[1] > 0 && !plan_->refusal());
    showRemedies();
    showPictures();
}

void ImportSheet::showRemedies() {
    while (const std::unique_ptr<QLayoutItem> item{remedies_->takeAt(0)})
        item->widget()->deleteLater();
    std::vector<Remedy> remedies = refusal_ ? refusal_->remedies : std::vector<Remedy>();
    for (const Problem& warning : plan_->warnings())
        if (warning.remedy)
            remedies.push_back(*warning.remedy);
    QStringList offered;
    for (const Remedy& remedy : remedies) {
        const QString title = options_->titleOf(remedy);
        if (title.isEmpty() || offered.contains(title) || remedy.key == "keep-alpha")
            continue;
        offered << title;
        auto* button = new QPushButton(plainMenuText(title));
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, this, [this, remedy] { options_->apply(remedy); });
        remedies_->addWidget(button);
    }
}

void ImportSheet::showPictures() {
    const ImportRow& row = rows_[std::max(0, list_->indexOfTopLevelItem(list_->currentItem()))];
    const auto show = [this](int side, const QString& heading, const TileSourcePtr& picture) {
        pictures_->showPicture(side, picture ? heading + ": " + sizeText(picture->size()) : QString(), picture);
    };
    staging_.cancel();
    if (onBar_->isChecked() && row.after) {
        pictures_->setSideVisible(1, true);
        show(0, tr("New"), row.after);
        return staging_.run(
            {},
            [closeUp = closeUp_, name = row.planned.import.entryName.value_or(row.given.fileName),
             picture = row.after](Progress& progress) { return closeUp(name, picture, progress); },
            [this](const TileSourcePtr& bar) { pictures_->showPicture(1, tr("On the command bar"), bar); },
            [this](const Error& error) { pictures_->showPicture(1, errorText(error), nullptr); });
    }
    // Without an old picture, a format that loses colour shows what was given.
    const TileSourcePtr left = row.before ? row.before : row.planned.stored ? row.planned.incoming : nullptr;
    const QString newHeading = row.planned.stored ? tr("As stored") : tr("New");
    pictures_->setSideVisible(1, left != nullptr);
    show(0, row.before ? tr("Now") : left ? tr("As given") : newHeading, left ? left : row.after);
    show(1, newHeading, left ? row.after : nullptr);
}

void ImportSheet::accept() {
    if (!target_)
        return status_->setText(tr("The archive was closed."));
    const QPointer sheet(this);
    status_->setText(tr("Working…"));
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(false);
    target_.edit({.title = tr("Import %1"),
                  .change = std::bind_front(&ImportPlan::appliedTo, plan_),
                  .then =
                      [sheet](const Changes& changes) {
                          if (!sheet)
                              return;
                          Q_EMIT sheet->imported(changes);
                          sheet->QDialog::accept();
                      },
                  .onError =
                      [sheet, &jobs = jobs_](const Error& error) {
                          if (sheet) {
                              sheet->refusal_ = error;
                              sheet->showPlan();
                          } else if (error.kind != ErrorKind::Cancelled) {
                              Q_EMIT jobs.failed(error);
                          }
                      }});
}

} // namespace tessera::ui
