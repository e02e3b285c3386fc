#include "ui/editor/entries/repack_dialog.h"

#include "core/archive/atlas.h"
#include "ui/common/dialogs.h"
#include "ui/common/options_form.h"
#include "ui/common/text.h"
#include "ui/viewer/picture_pair.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QLabel>
#include <QPushButton>

namespace tessera::ui {
namespace {

void showAtlas(PicturePair& pictures, int side, const QString& heading, const Archive& atlas) {
    const TileSourcePtr picture = atlas.views().at(0).open();
    const Properties properties = atlas.properties();
    const auto occupancy = std::ranges::find(properties, "occupancy", &Property::key);
    pictures.showPicture(side,
                         RepackDialog::tr("%1: %2, %3% occupied")
                             .arg(heading, sizeText(picture->size()))
                             .arg(std::get<double>(occupancy->value), 0, 'f', 1),
                         picture);
}

} // namespace

RepackDialog::RepackDialog(QWidget* parent, Jobs& jobs, const ArchiveRef& atlas)
    : QDialog(parent), atlas_(atlas), base_(atlas.archive()), options_(new OptionsForm), pictures_(new PicturePair),
      status_(plainLabel()), buttons_(Dialogs::buttons(this, tr("Repack"))), job_(jobs) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Repack — %1").arg(atlas.name()));
    Dialogs::resize(*this, {820, 540});
    options_->setOptions(base_->format().packOptions, base_.get());
    auto* layout = new QVBoxLayout(this);
    for (QWidget* part : std::initializer_list<QWidget*>{options_, pictures_, status_, buttons_})
        layout->addWidget(part, part == pictures_ ? 1 : 0);
    connect(options_, &OptionsForm::changed, this, &RepackDialog::refresh);
    showAtlas(*pictures_, 0, tr("Now"), *base_);
    refresh();
}

void RepackDialog::accept() {
    // Accepting need not wait for the preview.
    atlas_.edit({tr("Repack"), [base = base_, result = result_, values = options_->values()](const Archive& archive,
                                                                                             Progress& progress) {
                     return result && &archive == base.get()
                                ? result
                                : archive.require<Atlas>("repacking").repacked(values, progress);
                 }});
    QDialog::accept();
}

void RepackDialog::refresh() {
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(true);
    result_ = nullptr;
    status_->setText(tr("Working…"));
    const Options values = options_->values();
    job_.run(
        {}, [base = base_, values](Progress& progress) { return base->as<Atlas>()->repacked(values, progress); },
        [this](ArchivePtr made) {
            result_ = std::move(made);
            showAtlas(*pictures_, 1, tr("Repacked"), *result_);
            status_->clear();
        },
        [this](const Error& error) {
            status_->setText(errorText(error));
            buttons_->button(QDialogButtonBox::Ok)->setEnabled(false);
            pictures_->showPicture(1, {}, nullptr);
        });
}

} // namespace tessera::ui
