#include "ui/editor/preview_dialog.h"

#include "core/image/difference.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/options_form.h"
#include "ui/editor/picture_pair.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QLabel>
#include <QPointer>
#include <QPushButton>
#include <QVBoxLayout>

#include <set>

namespace tessera::ui {
namespace {

PreviewDialog::Side atlasSide(const QString& heading, const Archive& atlas) {
    const TileSourcePtr picture = atlas.views().at(0).open();
    const Properties properties = atlas.properties();
    const auto occupancy = std::ranges::find(properties, "occupancy", &Property::key);
    return {PreviewDialog::tr("%1: %2 × %3, %4% occupied")
                .arg(heading)
                .arg(picture->size().width)
                .arg(picture->size().height)
                .arg(std::get<double>(occupancy->value), 0, 'f', 1),
            picture};
}

QString settingsText(const Entry& entry) {
    QStringList parts;
    for (const Property& property : entry.properties())
        if (property.editable && std::holds_alternative<std::string>(property.value))
            parts << translated(property.label).toLower() + " " + shown(property.text());
    return parts.join(", ");
}

std::vector<PreviewDialog::Comparison> compareImports(const Imports& imports, const Archive& before,
                                                      const Archive& after, Progress& progress) {
    const std::set<EntryPtr> old(before.entries().begin(), before.entries().end());
    std::map<std::string, EntryPtr> made;
    for (const EntryPtr& entry : after.entries())
        if (!old.contains(entry))
            made[entry->name] = entry;
    std::multimap<double, PreviewDialog::Comparison, std::greater<>> byLoss;
    for (const Import& import : before.matched(imports)) {
        const Entry& entry = *made.at(*import.entryName);
        const Loss loss = lossBetween(import.load(progress), entry.picture()->readAll(progress));
        const QString lost =
            loss.largest == 0
                ? PreviewDialog::tr("no loss")
                : PreviewDialog::tr("off by %1 on average, %2 at most").arg(loss.mean, 0, 'f', 1).arg(loss.largest);
        byLoss.insert({loss.mean,
                       {shown(entry.name) + " — " + lost,
                        {PreviewDialog::tr("As given"), import.picture()},
                        {PreviewDialog::tr("As stored: %1").arg(settingsText(entry)), entry.picture()}}});
    }
    std::vector<PreviewDialog::Comparison> comparisons;
    for (auto& [loss, comparison] : byLoss)
        comparisons.push_back(std::move(comparison));
    return comparisons;
}

} // namespace

PreviewDialog::PreviewDialog(QWidget* parent, Jobs& jobs, Document& document, const QString& title,
                             const std::vector<Option>& options, Edit edit, Compare compare)
    : QDialog(parent), jobs_(jobs), base_(document.archive()), edit_(std::move(edit)), compare_(std::move(compare)),
      options_(new OptionsForm), items_(new QComboBox), pictures_(new PicturePair), status_(plainLabel()),
      buttons_(Dialogs::buttons(this, title)) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(title + " — " + document.name());
    resize(820, 540);
    options_->setOptions(options, base_.get());
    items_->setAccessibleName(tr("Image to preview"));
    items_->hide();
    auto* layout = new QVBoxLayout(this);
    for (QWidget* part : std::initializer_list<QWidget*>{options_, items_, pictures_, status_, buttons_})
        layout->addWidget(part, part == pictures_ ? 1 : 0);

    connect(options_, &OptionsForm::changed, this, &PreviewDialog::refresh);
    connect(items_, &QComboBox::currentIndexChanged, this, [this](int index) {
        if (index < 0)
            return;
        pictures_->showPicture(0, comparisons_[index].before.caption, comparisons_[index].before.picture,
                               items_->count() == 1);
        pictures_->showPicture(1, comparisons_[index].after.caption, comparisons_[index].after.picture,
                               items_->count() == 1);
    });
    connect(this, &QDialog::accepted, &document, [this, &document, title] {
        document.editAsPreviewed(
            title, base_, result_,
            [edit = edit_, values = options_->values()](const Archive& archive, Progress& progress) {
                return edit(archive, values, progress);
            });
    });
    refresh();
}

void PreviewDialog::refresh() {
    // Accepting need not wait for the preview.
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(true);
    result_ = nullptr;
    status_->setText(tr("Working…"));
    const Options values = options_->values();
    const auto work = [base = base_, edit = edit_, compare = compare_, values](Progress& progress) {
        const ArchivePtr result = edit(*base, values, progress);
        return std::pair(result, compare(*base, *result, progress));
    };
    job_.replace(jobs_.run(
        {}, this, work,
        [this, values](std::pair<ArchivePtr, std::vector<Comparison>> made) {
            if (values != options_->values())
                return;
            std::tie(result_, comparisons_) = std::move(made);
            QStringList names;
            for (const Comparison& comparison : comparisons_)
                names << comparison.name;
            items_->clear();
            items_->addItems(names);
            items_->setVisible(!names.front().isEmpty());
            status_->clear();
        },
        [this, values](const Error& error) {
            if (values != options_->values() || error.kind == ErrorKind::Cancelled)
                return;
            status_->setText(errorText(error));
            buttons_->button(QDialogButtonBox::Ok)->setEnabled(false);
            pictures_->showPicture(1, {}, nullptr);
        }));
}

void previewRepack(QWidget* parent, Jobs& jobs, Document& document) {
    auto* dialog = new PreviewDialog(
        parent, jobs, document, PreviewDialog::tr("Repack"), document.format().packOptions, &Archive::repacked,
        [](const Archive& before, const Archive& after, Progress&) {
            return std::vector<PreviewDialog::Comparison>{
                {{}, atlasSide(PreviewDialog::tr("Now"), before), atlasSide(PreviewDialog::tr("Repacked"), after)}};
        });
    dialog->open();
}

void previewImport(QWidget* parent, Jobs& jobs, Document& document, Imports imports) {
    const auto shared = std::make_shared<const Imports>(std::move(imports));
    auto* dialog = new PreviewDialog(
        parent, jobs, document, PreviewDialog::tr("Import"), document.format().importOptions,
        [shared](const Archive& archive, const Options& options, Progress& progress) {
            return archive.withImports(*shared, options, progress);
        },
        [shared](const Archive& before, const Archive& after, Progress& progress) {
            return compareImports(*shared, before, after, progress);
        });
    dialog->open();
}

} // namespace tessera::ui
