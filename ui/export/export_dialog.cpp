#include "ui/export/export_dialog.h"

#include "core/archive/picture_options.h"
#include "ui/common/dialogs.h"
#include "ui/common/options_form.h"
#include "ui/common/text.h"
#include "ui/export/conversion_preview.h"
#include "ui/export/texture_boxes.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QScreen>
#include <QSpinBox>

namespace tessera::ui {

ExportDialog::ExportDialog(QWidget* parent, Jobs& jobs, Offer offer, Scope initial)
    : QDialog(parent), offer_(std::move(offer)), scope_(new QComboBox), codec_(new QComboBox), level_(new QSpinBox),
      useRegion_(new QCheckBox(tr("Only this &region (at first, what is in view)"))),
      opaque_(new QCheckBox(tr("&Drop alpha, which shows the colour under a mask"))),
      exchange_(new QCheckBox(tr("For &mech3ax: palette images without their transparency"))),
      normal_(new QCheckBox(tr("Rebuild the &blue of two-channel normal maps"))), size_(sizeBox(false)),
      compression_(compressionBox(tr("None, and without mips"))), ddsOptions_(new OptionsForm),
      numbers_(new QHBoxLayout), outcome_(plainLabel()), preview_(new ConversionPreview(jobs)),
      buttons_(Dialogs::buttons(this, tr("Export…"))), form_(new QFormLayout) {
    setWindowTitle(tr("Export"));
    const auto offerScope = [&](bool available, Scope scope, const QString& text) {
        if (available)
            scope_->addItem(text, static_cast<int>(scope));
    };
    offerScope(offer_.selectedCount > 0, Scope::Selected,
               offer_.isWholeArchive       ? tr("The archive itself")
               : offer_.selectedCount == 1 ? tr("The selected item")
                                           : tr("The %L1 selected items").arg(offer_.selectedCount));
    offerScope(offer_.shown != nullptr, Scope::ShownPicture, tr("The picture in the viewer"));
    offerScope(offer_.entryCount > 0, Scope::AllToFolder, tr("All entries, into a folder"));
    offerScope(offer_.entryCount > 0, Scope::AllToZip, tr("All entries, into a ZIP"));
    scope_->setCurrentIndex(std::max(0, scope_->findData(static_cast<int>(initial))));
    codec_->addItems({offer_.holdsFiles ? tr("Files as they are, other pictures as PNG") : tr("PNG (DDS for floats)"),
                      "PNG", "TGA", "BMP", "DDS"});

    std::vector<Option> rest = ddsOptions();
    std::erase_if(rest, [](const Option& option) { return option.key == "dds-format" || option.key == "mips"; });
    rest.push_back(maskOption());
    ddsOptions_->setOptions(rest, nullptr);

    auto* layout = new QHBoxLayout(this);
    layout->setSizeConstraint(QLayout::SetFixedSize);
    layout->addLayout(form_);
    layout->addWidget(preview_);
    preview_->setFixedWidth(std::min(560, screen()->availableSize().width() * 2 / 5));
    preview_->setMinimumHeight(300);
    compression_->setItemText(2, tr("None, with mips and faces"));
    form_->addRow(tr("&What:"), scope_);
    form_->addRow(tr("Mip &level:"), level_);
    form_->addRow(tr("&Size:"), size_);
    form_->addRow(tr("&Format:"), codec_);
    form_->addRow(tr("&Compression:"), compression_);
    form_->addRow(ddsOptions_);

    form_->addRow(opaque_);
    form_->addRow(normal_);
    form_->addRow(useRegion_);

    const std::array names{tr("X"), tr("Y"), tr("Width"), tr("Height")};
    for (std::size_t i = 0; i < 4; ++i) {
        numbers_->addWidget(region_[i] = new QSpinBox);
        region_[i]->setAccessibleName(names[i]);
        region_[i]->setPrefix(names[i] + " ");
        region_[i]->setRange(i < 2 ? 0 : 1, 9'999'999);
    }
    form_->addRow(numbers_);
    form_->addRow(exchange_);
    form_->addRow(outcome_);
    form_->addRow(buttons_);

    connect(ddsOptions_, &OptionsForm::changed, this, &ExportDialog::describe);
    connect(size_, &QComboBox::currentIndexChanged, this, &ExportDialog::describe);
    connect(opaque_, &QCheckBox::toggled, this, &ExportDialog::describe);
    connect(scope_, &QComboBox::currentIndexChanged, this, &ExportDialog::followScope);
    connect(useRegion_, &QCheckBox::toggled, this, &ExportDialog::followScope);
    connect(level_, &QSpinBox::valueChanged, this, &ExportDialog::fillRegion);
    connect(level_, &QSpinBox::valueChanged, this, &ExportDialog::describe);
    connect(codec_, &QComboBox::currentIndexChanged, this, &ExportDialog::followCodec);
    connect(compression_, &QComboBox::currentIndexChanged, this, &ExportDialog::followCodec);
    if (offer_.hasRegion) {
        useRegion_->setText(tr("Only this &region"));
        useRegion_->setChecked(true);
    }
    followCodec();
    followScope();
    level_->setValue(offer_.level);
    fillRegion();
}

ExportDialog::Scope ExportDialog::scope() const {
    return static_cast<Scope>(scope_->currentData().toInt());
}

void ExportDialog::followScope() {
    const bool shown = scope() == Scope::ShownPicture;
    const Size size = shown                                                        ? offer_.shown->size
                      : scope() == Scope::Selected && !offer_.selectedSize.empty() ? offer_.selectedSize
                                                                                   : Size{1 << 16, 1};
    level_->setMaximum(static_cast<int>(std::bit_width(static_cast<unsigned>(std::max({size.width, size.height, 1})))) -
                       1);
    const bool hasPictures = scope() != Scope::Selected || !offer_.isPlainFile;
    for (QWidget* field : std::initializer_list<QWidget*>{level_, size_, codec_, opaque_})
        form_->setRowVisible(field, hasPictures);
    form_->setRowVisible(normal_, hasPictures && offer_.mayHoldNormalMaps);
    form_->setRowVisible(useRegion_, shown);
    form_->setRowVisible(numbers_, shown && useRegion_->isChecked());
    form_->setRowVisible(exchange_, offer_.hasExchangeView && scope() == Scope::AllToFolder);
    describe();
}

void ExportDialog::followCodec() {
    const bool isDds = codec_->currentText() == "DDS";
    form_->setRowVisible(compression_, isDds);
    form_->setRowVisible(ddsOptions_, isDds && compression_->currentIndex() > 0);
    describe();
}

void ExportDialog::describe() {
    const bool isOne = scope() == Scope::ShownPicture || (scope() == Scope::Selected && offer_.selectedCount == 1);
    const QString count = QString("%L1").arg(scope() == Scope::Selected ? offer_.selectedCount : offer_.entryCount);
    try {
        const ExportOptions chosen = options();
        const bool keepsFiles = (scope() == Scope::Selected ? offer_.holdsFiles : offer_.isContainer) &&
                                scope() != Scope::ShownPicture && chosen.keepsFiles();
        const QString what =
            scope() == Scope::Selected && offer_.isWholeArchive
                ? (keepsFiles ? tr("Writes the files that the archive is stored in.")
                              : tr("Writes each of its pictures."))
            : keepsFiles
                ? (isOne ? tr("Writes it as it is.")
                         : tr("Writes %1 items. Files and archives keep their bytes.").arg(count))
                : (isOne ? tr("Writes it as %1.") : tr("Writes the pictures of %2 items as %1.").replace("%2", count))
                      .arg(shown(upperAscii(codecName(chosen.codec.value_or(Codec::Png)))));
        outcome_->setText(what + " " + tr("You choose the place next."));
        buttons_->button(QDialogButtonBox::Ok)->setEnabled(true);
        previewSample();
    } catch (const Error& error) {
        outcome_->setText(sentence(errorText(error)));
        buttons_->button(QDialogButtonBox::Ok)->setEnabled(false);
    }
}

void ExportDialog::fillRegion() {
    const int level = level_->value();
    const Rect seen = offer_.visible;
    const std::array values{seen.x >> level, seen.y >> level, (seen.right() >> level) - (seen.x >> level),
                            (seen.bottom() >> level) - (seen.y >> level)};
    for (std::size_t i = 0; i < 4; ++i)
        region_[i]->setValue(values[i]);
}

Options ExportDialog::textureChoices() const {
    Options texture;
    if (form_->isRowVisible(ddsOptions_)) {
        texture = ddsOptions_->values();
        compression_->addTo(texture);
    }
    size_->addTo(texture);
    if (opaque_->isChecked())
        texture["opaque"] = "yes";
    return texture;
}

void ExportDialog::previewSample() {
    const EntryPtr sample = scope() == Scope::ShownPicture ? offer_.shown : offer_.sample;
    const bool isWanted =
        sample && form_->isRowVisible(ddsOptions_) && level_->value() == 0 && !form_->isRowVisible(numbers_);
    if (isWanted && preview_->isHidden() && isVisible())
        move(std::max(screen()->availableGeometry().left(), x() - preview_->width() / 2 - 80), y());
    preview_->setVisible(isWanted);
    if (!isWanted)
        return;
    Convertible picture;
    picture.name = sample->isFile() ? sample->name : sample->name + ".png";
    picture.entry = sample;
    const ConvertChoices choices{
        .options = textureChoices(), .makesDds = true, .roles = offer_.roles, .isForCopy = true};
    preview_->preview(picture, choices);
}

ExportOptions ExportDialog::options() const {
    ExportOptions options{.codec = codecNamed(codec_->currentText().toLower().toStdString()),
                          .convertsFiles = codec_->currentIndex() > 0,
                          .level = level_->value(),
                          .view = normal_->isChecked() ? normalView : "",
                          .texture = textureOptionsOf(textureChoices())};
    options.roles = offer_.roles;
    if (form_->isRowVisible(numbers_))
        options.region = Rect{region_[0]->value(), region_[1]->value(), region_[2]->value(), region_[3]->value()};
    if (form_->isRowVisible(exchange_) && exchange_->isChecked())
        options.view = exchangeView;
    return options;
}

} // namespace tessera::ui
