#include "ui/units/icon_dialog.h"

#include "ui/common/dialogs.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/units/faction_box.h"
#include "ui/units/model_view.h"
#include "ui/viewer/small_picture.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QLabel>
#include <QListWidget>
#include <QPainter>
#include <QPushButton>

namespace tessera::ui {
namespace {

constexpr QSize slotPreviewSize(210, 150);

QPixmap onDarkGround(const QImage& icon) {
    QPixmap pixmap(icon.size());
    pixmap.fill(QColor(0x14171C));
    QPainter(&pixmap).drawImage(0, 0, icon);
    return pixmap;
}

TileSourcePtr iconOf(const IconRequest& request, const game::TexturedFigure& loaded,
                     const std::optional<glm::vec3>& team) {
    const game::Unit& unit = request.subject.unit;
    if (!loaded.showsAnything() || loaded.figure->isParticleSystem)
        fail(ErrorKind::Refused, "its model has nothing to draw");
    const render::Camera camera = request.camera ? *request.camera : loaded.iconCamera(unit, request.size());
    return render::pictureOf(loaded.shot(camera, request.size(), team.value_or(unit.colour)));
}

} // namespace

TileSourcePtr IconRequest::draw(const std::optional<glm::vec3>& team, const Progress& progress) const {
    return pictureOf(iconOf(*this, subject.load({}, game::textureSideFor(size()), progress), team)->readAll(progress));
}

IconDialog::Drawn IconDialog::drawnFor(const IconRequest& request, const std::optional<glm::vec3>& team,
                                       const Progress& progress, const game::FigurePtr& known) {
    try {
        const game::TexturedFigure loaded =
            request.subject.load({}, game::textureSideFor(request.size()), progress, known);
        QStringList notes;
        if (request.replacedSize)
            notes << tr("Replaces the present icon.");
        if (!equalsIgnoringCase(request.subject.unit.icon, request.name))
            notes << tr("%1 shows it only once you give this name as its Icon_Name.")
                         .arg(shown(request.subject.unit.name));
        if (!loaded.missing().empty())
            notes << tr("Drawn without %1.").arg(shown(listText(loaded.missing(), 1)));
        for (const std::string& warning : loaded.warnings())
            notes << sentence(shown(warning));
        const TileSourcePtr picture = pictureOf(iconOf(request, loaded, team)->readAll(progress));
        return {smallPicture(picture, render::Shot::largestSide, progress), notes.join(' '), picture};
    } catch (const Error& error) {
        progress.throwIfCancelled();
        return {{}, sentence(errorText(error))};
    }
}

IconDialog::IconDialog(QWidget* parent, Jobs& jobs, std::vector<IconRequest> requests, BarSource bar)
    : QDialog(parent), requests_(std::move(requests)), bar_(std::move(bar)), list_(new QListWidget),
      view_(new ModelView(jobs)), faction_(new FactionBox), trueSize_(new QLabel), slot_(new QLabel),
      status_(plainLabel()), buttons_(Dialogs::buttons(this, tr("Add to Atlas"))), drawingAll_(jobs), loading_(jobs),
      drawing_(jobs) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(requests_.size() == 1 ? tr("Make Icon") : tr("Make Icons"));
    Dialogs::resize(*this, {requests_.size() == 1 ? 700 : 980, 520});
    list_->setAccessibleName(tr("Icons"));
    list_->setIconSize({game::usualIconSize.width, game::usualIconSize.height});
    list_->setWordWrap(true);
    list_->setSpacing(1);
    list_->setResizeMode(QListView::Adjust);
    list_->setTextElideMode(Qt::ElideNone);
    list_->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    // Where some icons are missing, those are what is meant, and the others stay unless they are ticked.
    const auto isNew = [](const IconRequest& request) { return !request.replacedSize; };
    std::stable_partition(requests_.begin(), requests_.end(), isNew);
    const bool hasNew = isNew(requests_.front());
    for (const IconRequest& request : requests_)
        (new QListWidgetItem(wrappable(shown(request.name)), list_))
            ->setCheckState(isNew(request) || !hasNew ? Qt::Checked : Qt::Unchecked);
    faction_->setFactions(bar_.uses()->units().factions());
    auto* row = new QHBoxLayout;
    row->addWidget(list_, 3);
    row->addWidget(view_, 4);
    row->addWidget(makePreviews());
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(row, 1);
    layout->addWidget(status_);
    layout->addWidget(buttons_);
    list_->setVisible(requests_.size() > 1);
    (requests_.size() > 1 ? static_cast<QWidget*>(list_) : view_)->setFocus();

    connect(list_, &QListWidget::currentRowChanged, this, &IconDialog::followRow);
    connect(list_, &QListWidget::itemChanged, this, &IconDialog::describe);
    connect(faction_, &QComboBox::currentIndexChanged, this, [this] {
        drawAll();
        followRow();
    });
    connect(view_, &ModelView::cameraMoved, this, [this] {
        requests_[shownRow_].camera = view_->camera();
        if (!redraw_.isActive())
            redraw_.start();
    });
    redraw_.setSingleShot(true);
    redraw_.setInterval(100);
    connect(&redraw_, &QTimer::timeout, this, [this] { drawing_.isRunning() ? redraw_.start() : drawCurrent(); });
    connect(view_, &ModelView::fitWanted, this, [this] {
        requests_[list_->currentRow()].camera.reset();
        followRow();
    });
    drawAll();
    list_->setCurrentRow(0);
}

QWidget* IconDialog::makePreviews() {
    auto* reset = new QPushButton(tr("&Usual Camera"));
    reset->setAutoDefault(false);
    connect(reset, &QPushButton::clicked, view_, &ModelView::fitWanted);
    trueSize_->setAccessibleName(tr("The icon at true size"));
    slot_->setAccessibleName(tr("The icon in its slot"));
    slot_->setFixedSize(slotPreviewSize);
    slot_->setAlignment(Qt::AlignCenter);
    slot_->setWordWrap(true);
    slot_->setTextFormat(Qt::PlainText);
    trueSize_->setMaximumSize(slotPreviewSize.width(), 100);
    auto* previews = new QWidget;
    auto* column = new QVBoxLayout(previews);
    column->setContentsMargins({});
    column->addWidget(plainLabel(tr("At true size:")));
    column->addWidget(trueSize_);
    column->addWidget(plainLabel(tr("On the command bar:")));
    column->addWidget(slot_);
    column->addStretch();
    column->addWidget(faction_);
    column->addWidget(reset);
    faction_->setVisible(faction_->count() > 1);
    return previews;
}

std::optional<glm::vec3> IconDialog::teamColour() const {
    return faction_->colour();
}

std::vector<IconRequest> IconDialog::chosen() const {
    std::vector<IconRequest> ticked;
    for (int row = 0; row < list_->count(); ++row)
        if (list_->item(row)->checkState() == Qt::Checked)
            ticked.push_back(requests_[row]);
    return ticked;
}

void IconDialog::drawAll() {
    drawingAll_.run(
        tr("Drawing icons"),
        [requests = requests_, team = teamColour()](Progress& progress) {
            std::vector<Drawn> drawn(requests.size());
            progress.begin(requests.size());
            parallelFor(requests.size(), [&](std::size_t i) {
                drawn[i] = drawnFor(requests[i], team, progress);
                progress.advance();
            });
            return std::pair(requests, drawn);
        },
        [this](const std::pair<std::vector<IconRequest>, std::vector<Drawn>>& result) {
            for (int row = 0; row < list_->count(); ++row)
                if (result.first[row].camera == requests_[row].camera)
                    showRow(row, result.second[row]);
            areDrawn_ = true;
            describe();
        });
    describe();
}

void IconDialog::showRow(int row, const Drawn& drawn) {
    QListWidgetItem& item = *list_->item(row);
    item.setIcon(drawn.icon.isNull() ? icon("warning") : QIcon(onDarkGround(drawn.icon)));
    item.setText(wrappable((shown(requests_[row].name) + "\n" + drawn.note).trimmed()));
    if (drawn.icon.isNull()) {
        item.setCheckState(Qt::Unchecked);
        item.setFlags(item.flags() & ~Qt::ItemIsUserCheckable);
    }
}

void IconDialog::followRow() {
    const int row = list_->currentRow();
    loading_.run(
        {},
        [request = requests_[row]](Progress& progress) {
            const auto figure = std::make_shared<const game::TexturedFigure>(request.subject.load({}, 2048, progress));
            return std::pair(figure, request.camera ? *request.camera
                                                    : figure->iconCamera(request.subject.unit, request.size()));
        },
        [this, row](const std::pair<TexturedFigurePtr, render::Camera>& loaded) {
            shownRow_ = row;
            view_->setShape(requests_[row].size());
            view_->setTeamColour(teamColour().value_or(requests_[row].subject.unit.colour));
            view_->setFigure(loaded.first, loaded.second);
        },
        [this](const Error& error) { view_->setMessage(sentence(errorText(error))); });
    drawCurrent();
}

void IconDialog::drawCurrent() {
    const int row = list_->currentRow();
    drawing_.run(
        {},
        [request = requests_[row], team = teamColour(), bar = bar_,
         known = shownRow_ == row && view_->figure() ? view_->figure()->figure : nullptr](Progress& progress) {
            std::pair<Drawn, QImage> result{drawnFor(request, team, progress, known), {}};
            try {
                if (!result.first.icon.isNull() && !bar.uses()->bar().faultOf(game::tacticalBar))
                    result.second =
                        smallPicture(bar.closeUp({}, request.name, result.first.picture, progress), 2048, progress);
            } catch (const Error&) {
                // The icon is as good without the bar.
                progress.throwIfCancelled();
            }
            return result;
        },
        [this, row](const std::pair<Drawn, QImage>& result) {
            const auto& [drawn, slot] = result;
            showRow(row, drawn);
            trueSize_->setPixmap(drawn.icon.isNull() ? QPixmap() : onDarkGround(drawn.icon));
            QRect middle({}, slotPreviewSize.boundedTo(slot.size()));
            middle.moveCenter(slot.rect().center());
            if (slot.isNull())
                slot_->setText(drawn.icon.isNull() ? QString() : tr("No bar was found in the mod or its game."));
            else
                slot_->setPixmap(onDarkGround(slot.copy(middle)));
            describe();
        });
}

void IconDialog::describe() {
    const std::size_t count = chosen().size();
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(areDrawn_ && count > 0);
    const QString outcome =
        !areDrawn_ ? tr("Drawing…")
        : requests_.size() == 1
            ? list_->item(0)->text().replace('\n', ": ")
            : tr("%L1 of %L2 icons go into the atlas, as one edit.").arg(count).arg(requests_.size());
    status_->setText(outcome + "\n" +
                     tr("To reframe an icon, drag it to orbit, with Shift to pan, and use the wheel to zoom."));
}

} // namespace tessera::ui
