#include "ui/mod/submod_dialog.h"

#include "core/tasks/new_submod.h"
#include "ui/common/dialogs.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

namespace tessera::ui {

std::function<InstalledMods(Progress&)> searchForMods() {
    return [last = settings::get(settings::lastGame).toString()](Progress&) {
        InstalledMods installed;
        if (!last.isEmpty() && game::isGameFolder(toPath(last)))
            installed.games.push_back(toPath(last));
        for (const game::Edition edition : {game::Edition::ForcesOfCorruption, game::Edition::EmpireAtWar})
            if (const auto found = game::installedGame(edition))
                installed.games.push_back(found->folder);
        installed.mods = game::modsOf(installed.games);
        return installed;
    };
}

SubmodDialog::SubmodDialog(QWidget* parent, Jobs& jobs, std::optional<game::InstalledMod> current)
    : QDialog(parent), name_(new QLineEdit), parent_(new QComboBox), place_(new QLineEdit), status_(plainLabel()),
      buttons_(Dialogs::buttons(this, tr("Create"))), job_(jobs), looking_(jobs) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("New Submod"));
    resize(560, 240);
    name_->setAccessibleName(tr("Name"));
    place_->setAccessibleName(tr("Folder of mods"));
    place_->setPlaceholderText(tr("The game's Mods folder"));
    parent_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    auto* choose = new QPushButton(tr("Choose…"));
    choose->setAutoDefault(false);
    auto* placeRow = new QHBoxLayout;
    placeRow->addWidget(place_);
    placeRow->addWidget(choose);
    auto* form = new QFormLayout;
    form->addRow(tr("&Name:"), name_);
    form->addRow(tr("&Builds on:"), parent_);
    form->addRow(tr("In:"), placeRow);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(form);
    layout->addWidget(status_, 1);
    layout->addWidget(buttons_);

    connect(choose, &QPushButton::clicked, this, [this] {
        if (const auto folder = Dialogs::folder(this, tr("The Folder of Mods")))
            place_->setText(fromPath(*folder));
    });
    for (QLineEdit* field : {name_, place_})
        connect(field, &QLineEdit::textChanged, this, &SubmodDialog::describe);
    describe();
    job_.run({}, searchForMods(), [this, current](InstalledMods installed) { offer(std::move(installed), current); });
}

void SubmodDialog::offer(InstalledMods installed, const std::optional<game::InstalledMod>& current) {
    parents_ = std::move(installed.mods);
    if (current && std::ranges::count(parents_, current->folder, &game::InstalledMod::folder) == 0)
        parents_.push_back(*current);
    parent_->addItem(tr("The game alone"));
    for (const game::InstalledMod& mod : parents_) {
        parent_->addItem(shown(mod.name));
        if (current && mod.folder == current->folder)
            parent_->setCurrentIndex(parent_->count() - 1);
    }
    const bool liesInMods = current && game::isNamed(current->folder.parent_path(), "Mods");
    if (place_->text().isEmpty() && (liesInMods || !installed.games.empty()))
        place_->setText(fromPath(liesInMods ? current->folder.parent_path() : installed.games.front() / "Mods"));
    describe();
}

void SubmodDialog::describe() {
    const std::string name = name_->text().trimmed().toStdString();
    const bool isReady = !name.empty() && !place_->text().isEmpty() && parent_->count() > 0;
    status_->setText(
        isReady ? tr("This makes %1, with a modinfo.json. What you change of the game or a parent is saved there.")
                      .arg(wrappable(fromPath(toPath(place_->text()) / tessera::toPath(modFolderNameFor(name)))))
                : tr("A submod holds only what you change, and takes all else from what it builds on."));
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(isReady);
    looking_.run(
        {},
        [isReady, place = toPath(place_->text()), name](Progress&) {
            return isReady && game::pathBelow(place, modFolderNameFor(name));
        },
        [this](bool isTaken) {
            if (!isTaken)
                return;
            status_->setText(tr("There is a folder of that name already. Choose another name."));
            buttons_->button(QDialogButtonBox::Ok)->setEnabled(false);
        });
}

void SubmodDialog::accept() {
    const int chosen = parent_->currentIndex() - 1;
    looking_.cancel();
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(false);
    job_.run(
        {},
        [name = name_->text().trimmed().toStdString(), place = toPath(place_->text()),
         parent = chosen < 0 ? std::nullopt : std::optional(parents_[chosen])](Progress& progress) {
            return createSubmod(name, place, parent, progress);
        },
        [this](const Path& folder) {
            QDialog::accept();
            Q_EMIT created(folder);
        },
        [this](const Error& error) {
            status_->setText(errorText(error));
            buttons_->button(QDialogButtonBox::Ok)->setEnabled(true);
        });
}

} // namespace tessera::ui
