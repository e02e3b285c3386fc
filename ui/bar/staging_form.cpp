#include "ui/bar/staging_form.h"

#include "ui/common/dialogs.h"
#include "ui/common/text.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLineEdit>
#include <QRegularExpression>
#include <QToolTip>

namespace tessera::ui {

namespace {

QString screenText(Size screen) {
    return QString("%1x%2").arg(screen.width).arg(screen.height);
}

} // namespace

StagingForm::StagingForm()
    : shell_(new QComboBox), variant_(new QComboBox), screen_(new QComboBox), state_(new QComboBox) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    for (const auto& [box, name] : {std::pair{shell_, tr("Shell")},
                                    {variant_, tr("Variant")},
                                    {screen_, tr("Screen size")},
                                    {state_, tr("State of the buttons")}}) {
        box->setAccessibleName(name);
        box->setToolTip(name);
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        box->setMinimumContentsLength(9);
        box->setMinimumWidth(48);
        row->addWidget(box);
    }
    screen_->setEditable(true);
    screen_->setInsertPolicy(QComboBox::NoInsert);
    screen_->setCompleter(nullptr);
    for (const Size size : {Size{1024, 768}, {1280, 720}, {1920, 1080}, {2560, 1440}, {3440, 1440}, {3840, 2160}})
        screen_->addItem(screenText(size));
    state_->addItems({tr("At rest"), tr("Hovered"), tr("Pressed"), tr("Disabled")});

    connect(shell_, &QComboBox::activated, this, [this] {
        Q_EMIT chosen(
            [name = shell_->currentData().toString().toStdString()](game::Staging& staging) { staging.shell = name; });
    });
    connect(variant_, &QComboBox::activated, this, [this] {
        Q_EMIT chosen([number = variant_->currentData().toInt()](game::Staging& staging) { staging.variant = number; });
    });
    connect(state_, &QComboBox::activated, this, [this](int index) {
        Q_EMIT chosen([index](game::Staging& staging) { staging.state = static_cast<game::ButtonState>(index); });
    });
    connect(screen_, &QComboBox::activated, this, &StagingForm::takeScreen);
    connect(screen_->lineEdit(), &QLineEdit::editingFinished, this, &StagingForm::takeScreen);
}

void StagingForm::takeScreen() {
    static const QRegularExpression form("^\\s*(\\d+)\\s*[xX×]\\s*(\\d+)\\s*$");
    const QRegularExpressionMatch match = form.match(screen_->currentText());
    const Size size{match.captured(1).toInt(), match.captured(2).toInt()};
    try {
        game::requireScreenWithinLimits(size);
    } catch (const Error& error) {
        screen_->setEditText(screenText(shownScreen_));
        return QToolTip::showText(screen_->mapToGlobal(screen_->rect().bottomLeft()),
                                  tr("Type a size such as 1920x1080.") + " " + sentence(error.what()), screen_);
    }
    if (size != shownScreen_)
        Q_EMIT chosen([size](game::Staging& staging) { staging.screen = size; });
}

void StagingForm::showStaging(const game::Staging& staging, const game::CommandBar& bar) {
    const game::Shell* current = bar.shellNamed(staging.shell);
    shell_->clear();
    shell_->addItem(tr("Tactical bar"), game::tacticalBar);
    shell_->addItem(tr("Galactic bar"), game::galacticBar);
    for (const game::Shell& shell : bar.shells())
        if (!shell.isBar() && (shell.file || &shell == current))
            shell_->addItem(shown(shell.name()), QString::fromStdString(shell.name()));
    shell_->setCurrentIndex(
        shell_->findData(QString::fromStdString(staging.shell), Qt::UserRole, Qt::MatchFixedString));

    const QStringList factions{tr("Empire"), tr("Rebel"), tr("Underworld")};
    const bool hasFactions = current && current->isBar();
    variant_->clear();
    for (const int number : current && current->model ? current->model->variants() : std::vector<int>())
        variant_->addItem(hasFactions && number < factions.size() ? factions[number] : tr("Variant %1").arg(number),
                          number);
    variant_->setCurrentIndex(std::max(0, variant_->findData(staging.variant)));
    variant_->setVisible(variant_->count() > 0);

    if (shownScreen_ != staging.screen) {
        shownScreen_ = staging.screen;
        screen_->setCurrentIndex(screen_->findText(screenText(shownScreen_)));
        screen_->setEditText(screenText(shownScreen_));
    }
    state_->setCurrentIndex(static_cast<int>(staging.state));
    enableOrExplain(*state_, current && current->model, tr("Plain slots have no buttons"));
}

} // namespace tessera::ui
