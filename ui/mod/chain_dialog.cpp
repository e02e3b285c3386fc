#include "ui/mod/chain_dialog.h"

#include "ui/common/dialogs.h"
#include "ui/common/text.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>

namespace tessera::ui {

ChainDialog::ChainDialog(QWidget* parent, Jobs& jobs, Path mod, game::ChainHints hints)
    : QDialog(parent), finding_(jobs), mod_(std::move(mod)), hints_(std::move(hints)), parents_(new QListWidget),
      variant_(new QComboBox), game_(plainLabel()), explanation_(plainLabel()),
      buttons_(Dialogs::buttons(this, tr("Open"))) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Open Mod"));
    resize(720, 400);
    parents_->setAccessibleName(tr("Parents"));
    parents_->setTextElideMode(Qt::ElideMiddle);
    parents_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    const auto addButton = [this](QBoxLayout* to, const QString& text, const std::function<void()>& run) {
        auto* button = new QPushButton(text);
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, this, run);
        to->addWidget(button);
    };
    auto* ofParents = new QVBoxLayout;
    addButton(ofParents, tr("&Add…"), [this] {
        if (const auto folder = Dialogs::folder(this, tr("A Mod That This One Builds On")))
            changeParents([&](std::vector<Path>& parents, int) { parents.push_back(*folder); });
    });
    addButton(ofParents, tr("&Remove"), [this] {
        changeParents([](std::vector<Path>& parents, int row) {
            if (row >= 0)
                parents.erase(parents.begin() + row);
        });
    });
    addButton(ofParents, tr("Move &Up"), [this] {
        changeParents([](std::vector<Path>& parents, int row) {
            if (row > 0)
                std::swap(parents[row], parents[row - 1]);
        });
    });
    ofParents->addStretch();
    auto* ofGame = new QVBoxLayout;
    addButton(ofGame, tr("C&hoose…"), [this] {
        if (const auto folder = Dialogs::folder(this, tr("The Folder That Holds the Game's Data")))
            hints_.game = folder;
        find();
    });
    addButton(ofGame, tr("&No Game"), [this] {
        hints_.game = Path();
        find();
    });
    QPushButton* reset = buttons_->addButton(tr("&Find Again"), QDialogButtonBox::ResetRole);
    reset->setAutoDefault(false);
    connect(reset, &QPushButton::clicked, this, [this] {
        hints_.game.reset();
        hints_.parents.reset();
        find();
    });

    variant_->setAccessibleName(tr("Variant"));
    variant_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    connect(variant_, &QComboBox::activated, this, [this] {
        hints_.variant = variant_->currentData().toString().toStdString();
        hints_.parents.reset();
        find();
    });

    auto* layout = new QGridLayout(this);
    int row = 0;
    for (const QString& title : {tr("Mod"), tr("Parents,\nnearest first"), tr("Game")})
        layout->addWidget(new QLabel(title), row++, 0, Qt::AlignTop);
    layout->addWidget(plainLabel(shown(toUtf8(mod_))), 0, 1);
    layout->addWidget(variant_, 0, 2);
    variant_->hide();
    layout->addWidget(parents_, 1, 1);
    layout->addLayout(ofParents, 1, 2);
    layout->addWidget(game_, 2, 1, Qt::AlignTop);
    layout->addLayout(ofGame, 2, 2);
    layout->addWidget(explanation_, 3, 0, 1, 3);
    layout->addWidget(buttons_, 4, 0, 1, 3);
    layout->setColumnStretch(1, 1);
    layout->setHorizontalSpacing(14);
    find();
}

void ChainDialog::changeParents(const std::function<void(std::vector<Path>&, int)>& change) {
    change(parentFolders_, parents_->currentRow() < std::ssize(parentFolders_) ? parents_->currentRow() : -1);
    hints_.parents = parentFolders_;
    find();
}

void ChainDialog::find() {
    QAbstractButton* accepting = buttons_->button(QDialogButtonBox::Ok);
    accepting->setEnabled(false);
    finding_.run(
        {}, [mod = mod_, hints = hints_](Progress&) { return game::findChain(mod, hints); },
        [this, accepting](const game::Chain& chain) {
            showChain(chain);
            accepting->setEnabled(true);
        },
        [this](const Error& error) { explanation_->setText(errorText(error)); });
}

void ChainDialog::showChain(const game::Chain& chain) {
    variant_->clear();
    variant_->addItem(tr("Variant: automatic"), QString());
    for (const std::string& variant : chain.variants)
        variant_->addItem(tr("Variant: %1").arg(shown(variant)), QString::fromStdString(variant));
    variant_->setCurrentIndex(std::max(0, variant_->findData(QString::fromStdString(hints_.variant))));
    variant_->setVisible(!chain.variants.empty());
    parents_->clear();
    parentFolders_.clear();
    QStringList games;
    for (const Layer& layer : chain.layers) {
        const QString line = shown(layer.name) + " — " + shown(toUtf8(layer.folder));
        if (layer.isGame())
            games << line;
        if (layer.role != Layer::Role::Parent)
            continue;
        parents_->addItem(line);
        parentFolders_.push_back(layer.folder);
    }
    game_->setText(games.isEmpty() ? tr("None. Icons are still checked against the mod's own atlas, but the game's XML "
                                        "and textures are unknown.")
                                   : games.join('\n'));
    QStringList lines{chain.layers.front().isGame()
                          ? tr("This is the game itself, which is shown but never written to.")
                          : tr("Your edits go into the mod. Its parents and the game are never written to.")};
    for (const Problem& problem : chain.problems)
        lines << shown(problem.line > 0
                           ? fmt::format("{}:{}: {}", baseName(problem.file), problem.line, problem.message)
                           : problem.message);
    explanation_->setText(lines.join('\n'));
}

} // namespace tessera::ui
