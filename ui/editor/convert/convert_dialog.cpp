#include "ui/editor/convert/convert_dialog.h"

#include "core/image/texture/losses.h"
#include "ui/common/dialogs.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/export/conversion_preview.h"
#include "ui/export/texture_boxes.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

namespace tessera::ui {
namespace {

bool isDdsFile(const Convertible& picture) {
    return picture.isFile && suffixOf(picture.name) == ".dds";
}

bool canBecomeDds(const Convertible& picture) {
    return picture.isFile && !isDdsFile(picture) && picture.keepsSuffix.empty();
}

} // namespace

ConvertDialog::ConvertDialog(QWidget* parent, Jobs& jobs, std::vector<Convertible> pictures, TextureRoles roles,
                             QStringList notes)
    : QDialog(parent), pictures_(std::move(pictures)), roles_(std::move(roles)), notes_(std::move(notes)),
      list_(new QTreeWidget), form_(new QFormLayout), makesDds_(new QCheckBox(tr("Make &DDS files of the others"))),
      compression_(compressionBox(tr("As it is"))), mips_(new OptionBox),
      size_(sizeBox(std::ranges::none_of(pictures_, &Convertible::isFile))), preview_(new ConversionPreview(jobs)),
      status_(plainLabel()), buttons_(Dialogs::buttons(this, tr("Convert"))), job_(jobs) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Convert or Resize"));
    Dialogs::resize(*this, {1060, 640});
    list_->setAccessibleName(tr("Pictures"));
    list_->setHeaderLabels({tr("Picture"), tr("Before"), tr("After"), tr("Encoding error"), tr("Note")});
    list_->setRootIsDecorated(false);
    list_->setUniformRowHeights(true);
    for (const auto& [column, letters] :
         {std::pair{NameColumn, 30}, {BeforeColumn, 10}, {AfterColumn, 10}, {ErrorColumn, 14}})
        list_->setColumnWidth(column, letters * fontMetrics().horizontalAdvance('0'));
    for (const Convertible& picture : pictures_)
        (new QTreeWidgetItem(list_, {shown(picture.isFile ? baseName(picture.name) : picture.name)}))
            ->setToolTip(NameColumn, plainToolTip(shown(picture.name)));
    mips_->addChoice(tr("As they are"), {});
    mips_->addChoice(tr("All"), {{"mips", "yes"}});
    mips_->addChoice(tr("None"), {{"no-mips", "yes"}});
    if (std::ranges::none_of(pictures_, isDdsFile))
        makesDds_->setText(pictures_.size() == 1 ? tr("Make it a &DDS file") : tr("Make them &DDS files"));
    form_->addRow(tr("&Size:"), size_);
    form_->addRow(makesDds_);
    form_->addRow(tr("Co&mpression:"), compression_);
    form_->addRow(tr("M&ips:"), mips_);
    form_->setRowVisible(makesDds_, std::ranges::any_of(pictures_, canBecomeDds));

    auto* layout = new QGridLayout(this);
    layout->addWidget(list_, 0, 0);
    layout->addLayout(form_, 0, 1);
    layout->addWidget(preview_, 1, 0, 1, 2);
    layout->addWidget(status_, 2, 0);
    layout->addWidget(buttons_, 2, 1, Qt::AlignBottom);
    layout->setRowStretch(0, pictures_.size() > 3 ? 2 : 0);
    layout->setRowStretch(1, 3);
    layout->setColumnStretch(0, 1);
    list_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    list_->setMinimumHeight(4 * fontMetrics().lineSpacing());
    list_->setCurrentItem(list_->topLevelItem(0));
    size_->setFocus();

    for (QComboBox* box : {compression_, mips_, size_})
        connect(box, &QComboBox::currentIndexChanged, this, &ConvertDialog::refresh);
    connect(makesDds_, &QCheckBox::toggled, this, [this](bool on) {
        if (on && compression_->currentIndex() == 0 && std::ranges::none_of(pictures_, isDdsFile))
            compression_->setCurrentIndex(1);
        refresh();
    });
    connect(list_, &QTreeWidget::currentItemChanged, this, &ConvertDialog::previewCurrent);
    refresh();
}

ConvertChoices ConvertDialog::choices() const {
    ConvertChoices chosen{.makesDds = makesDds_->isChecked(), .roles = roles_, .measuresError = true};
    for (OptionBox* box : {compression_, mips_, size_})
        if (form_->isRowVisible(box))
            box->addTo(chosen.options);
    return chosen;
}

void ConvertDialog::previewCurrent() {
    preview_->preview(pictures_[std::max(0, list_->indexOfTopLevelItem(list_->currentItem()))], choices());
}

void ConvertDialog::refresh() {
    const bool hasDds = makesDds_->isChecked() || std::ranges::any_of(pictures_, isDdsFile);
    form_->setRowVisible(compression_, hasDds);
    form_->setRowVisible(mips_, hasDds);
    mips_->setItemText(0, compression_->currentIndex() > 0 ? tr("All, as is usual") : tr("As they are"));
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(false);
    status_->setText(tr("Working…"));
    previewCurrent();
    job_.run(
        tr("Converting"),
        [pictures = pictures_, chosen = choices()](Progress& progress) {
            Outcome outcome{std::vector<Converted>(pictures.size()), std::vector<QString>(pictures.size())};
            Stash stash;
            progress.begin(pictures.size());
            parallelFor(pictures.size(), [&](std::size_t i) {
                try {
                    outcome.results[i] = converted(pictures[i], chosen, stash, progress);
                } catch (const Error& error) {
                    progress.throwIfCancelled();
                    outcome.results[i] = {pictures[i], pictures[i].name};
                    outcome.faults[i] = shown(error.what());
                }
                progress.advance();
            });
            return outcome;
        },
        [this](Outcome outcome) {
            outcome_ = std::move(outcome);
            showOutcome();
        },
        [this](const Error& error) { status_->setText(sentence(errorText(error))); });
}

void ConvertDialog::showOutcome() {
    std::uint64_t before = 0, after = 0;
    int changed = 0, warned = 0, faulty = 0;
    for (std::size_t i = 0; i < pictures_.size(); ++i) {
        const Converted& result = outcome_.results[i];
        QStringList remarks;
        // That it loses a little is said by the error beside it, and would hide what matters more.
        for (const Problem& warning : result.warnings)
            if (warning.message != recompressionWarning)
                remarks << shown(warning.message);
        if (!outcome_.faults[i].isEmpty())
            remarks << outcome_.faults[i];
        QTreeWidgetItem& item = *list_->topLevelItem(static_cast<int>(i));
        item.setText(BeforeColumn, result.bytesBefore > 0 ? shown(byteCountText(result.bytesBefore))
                                   : pictures_[i].isFile  ? QString()
                                                          : sizeText(pictures_[i].entry->size));
        item.setText(AfterColumn, result.bytes    ? shown(byteCountText(result.bytesAfter))
                                  : result.pixels ? sizeText(result.pixels->size())
                                                  : tr("the same"));
        item.setText(ErrorColumn, decibelText(result.error));
        item.setText(NoteColumn, remarks.join("; "));
        item.setToolTip(NoteColumn, plainToolTip(remarks.join('\n')));
        item.setIcon(NoteColumn, remarks.isEmpty() ? QIcon() : icon("caution"));
        changed += result.isChanged() ? 1 : 0;
        faulty += outcome_.faults[i].isEmpty() ? 0 : 1;
        warned += remarks.isEmpty() ? 0 : 1;
        before += result.bytes ? result.bytesBefore : 0;
        after += result.bytes ? result.bytesAfter : 0;
    }
    QStringList parts{
        changed == 0 ? tr("Nothing would change yet.")
        : before == 0
            ? tr("Changes %L1 of %L2.").arg(changed).arg(pictures_.size())
            : tr("Changes %L1 of %L2: %3.").arg(changed).arg(pictures_.size()).arg(savingText(before, after))};
    if (faulty > 0)
        parts << tr("%L1 cannot be converted.").arg(faulty);
    if (pictures_.size() > 1 && warned > 0)
        parts << tr("%L1 have notes; select one to read them.").arg(warned);
    status_->setText((parts + notes_).join(' '));
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(changed > 0);
}

} // namespace tessera::ui
