#include "ui/window/welcome_page.h"

#include "core/archive/format.h"
#include "core/image/pyramid.h"
#include "ui/common/actions.h"
#include "ui/common/icons.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/mod/open_mods.h"
#include "ui/mod/submod_dialog.h"
#include "ui/model/opener.h"
#include "ui/viewer/small_picture.h"

#include <QAction>
#include <QApplication>
#include <QLabel>
#include <QListWidget>
#include <QPainter>
#include <QPushButton>
#include <QStandardPaths>
#include <QVBoxLayout>

namespace tessera::ui {
namespace {

constexpr int pictureSide = 88;
constexpr int widestColumn = 1320;
constexpr int isModRole = Qt::UserRole + 1;

struct Sample {
    Path path;
    /// Null for a mod.
    const Format* format;
    QImage picture;
};

QImage pictureOfSample(const ArchivePtr& archive, const Progress& progress) {
    const EntryPtr cover = coverOf(archive);
    if (!cover || (archive->format().holdsFiles() && !cover->isFrame()))
        return {};
    const TileSourcePtr source = cover->shownPicture();
    const Image small = thumbnailOf(*withAllLevels(source), archive->format().isAtlas() ? 512 : 128, progress);
    const int side = std::min(small.width(), small.height());
    const Image square = small.cropped({0, 0, side, side});
    QImage picture(2 * pictureSide, 2 * pictureSide, QImage::Format_RGB32);
    picture.fill(QColor(0x9AA3B2));
    QPainter(&picture).drawImage(0, 0,
                                 QImage(square.bytes().data(), side, side, QImage::Format_RGBA8888)
                                     .scaled(picture.size(), Qt::IgnoreAspectRatio, Qt::SmoothTransformation));
    return picture;
}

} // namespace

WelcomePage::WelcomePage(const Context& context, const Actions& actions, OpenMods& mods)
    : context_(context), mods_(mods), lastSession_(actions[Act::LastSession]), samples_(makeList(tr("Samples"))),
      installed_(makeList(tr("Installed mods"))), recent_(makeList(tr("Recent files"))) {
    // Else its least size would hold for the whole window, also while it is hidden.
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    samples_->setViewMode(QListView::IconMode);
    samples_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    samples_->setTextElideMode(Qt::ElideMiddle);
    samples_->setMovement(QListView::Static);
    samples_->setResizeMode(QListView::Adjust);
    for (QListWidget* list : {installed_, recent_})
        list->setMaximumHeight(10 * fontMetrics().lineSpacing());
    recent_->setTextElideMode(Qt::ElideMiddle);
    recent_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);

    auto* buttons = new QHBoxLayout;
    const auto addButton = [&](Act act) {
        auto* button = new QPushButton(actions[act]->icon(), actions[act]->text().remove('&'));
        connect(button, &QPushButton::clicked, actions[act], &QAction::trigger);
        buttons->addWidget(button);
    };
    for (const Act act : {Act::Open, Act::OpenFolder, Act::OpenMod, Act::NewSubmod, Act::NewAtlas, Act::Build})
        addButton(act);
    buttons->addStretch();
    auto* column = new QWidget;
    column->setMaximumWidth(widestColumn);
    auto* layout = new QVBoxLayout(column);
    layout->setSpacing(6);
    layout->addStretch(1);
    layout->addWidget(headingLabel("Tessera", 2.4));
    layout->addWidget(
        plainLabel(tr("Drop an archive, an image, or a whole game or mod folder anywhere in this window.")));
    layout->addLayout(buttons);
    layout->addSpacing(14);
    auto* lists = new QGridLayout;
    lists->addWidget(headingLabel(tr("Installed mods"), 1.1), 0, 0);
    lists->addWidget(installed_, 1, 0);
    lists->addWidget(headingLabel(tr("Recent"), 1.1), 0, 1);
    lists->addWidget(recent_, 1, 1);
    lists->setColumnStretch(0, 1);
    lists->setColumnStretch(1, 1);
    layout->addWidget(headingLabel(tr("Samples"), 1.1));
    layout->addWidget(samples_);
    layout->addLayout(lists, 5);
    layout->addStretch(1);
    (new QHBoxLayout(this))->addWidget(column);
}

QListWidget* WelcomePage::makeList(const QString& name) {
    auto* list = new QListWidget;
    list->setAccessibleName(name);
    list->setFrameShape(QFrame::NoFrame);
    list->setMinimumHeight(40);
    list->viewport()->setAutoFillBackground(false);
    list->viewport()->setCursor(Qt::PointingHandCursor);
    const auto open = [this, list](const QListWidgetItem* item) {
        const Path path = toPath(item->data(Qt::UserRole).toString());
        if (!item->flags().testFlag(Qt::ItemIsEnabled))
            return;
        if (list == installed_)
            mods_.open(path, OpenMods::hintsFor(path));
        else if (item->data(isModRole).toBool())
            openSampleMod();
        else if (path.empty())
            lastSession_->trigger();
        else
            context_.opener.open(path);
    };
    connect(list, &QListWidget::itemClicked, this, open);
    connect(list, &QListWidget::itemActivated, this, open);
    return list;
}

void WelcomePage::resizeEvent(QResizeEvent*) {
    // All samples stay in one row.
    constexpr int samples = 9;
    const int cell = (std::min(width(), widestColumn) - 64) / samples;
    const int side = std::clamp(cell - 36, 32, pictureSide);
    samples_->setIconSize({side, side});
    samples_->setGridSize({std::max(cell, side), side + 2 * fontMetrics().height()});
    samples_->setFixedHeight(samples_->gridSize().height() + 2);
}

void WelcomePage::showEvent(QShowEvent*) {
    recent_->clear();
    if (!settings::get(settings::lastSession).toStringList().isEmpty())
        new QListWidgetItem(lastSession_->icon(), lastSession_->iconText(), recent_);
    for (const QString& path : settings::get(settings::recent).toStringList())
        (new QListWidgetItem(icon("file"), shown(path.toStdString()), recent_))->setData(Qt::UserRole, path);
    if (recent_->count() == 0)
        (new QListWidgetItem(tr("Nothing yet"), recent_))->setFlags({});
    listMods();
    if (samples_->count() == 0)
        listSamples();
}

void WelcomePage::listMods() {
    searching_.run({}, searchForMods(), [this](const InstalledMods& found) {
        installed_->clear();
        for (const game::InstalledMod& mod : found.mods) {
            auto* item = new QListWidgetItem(icon("layers"), shown(mod.name), installed_);
            item->setData(Qt::UserRole, fromPath(mod.folder));
            item->setToolTip(plainToolTip(shown(toUtf8(mod.folder))));
        }
        if (found.mods.empty())
            (new QListWidgetItem(found.games.empty() ? tr("Empire at War was not found") : tr("None"), installed_))
                ->setFlags({});
    });
}

void WelcomePage::openSampleMod() {
    // A copy, since repairing a mod means saving in its place.
    context_.jobs.run(
        {}, this,
        [from = toPath(settings::dataFolder()) / "samples" / "Game",
         to = toPath(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation)) /
              "Sample Game"](Progress&) {
            using Copy = std::filesystem::copy_options;
            makeFolders(to);
            std::filesystem::copy(from, to, Copy::recursive | Copy::skip_existing);
            return os::realPath(to / "Mods" / "Frontier_Plus");
        },
        [this](const Path& submod) { mods_.open(submod, {}); });
}

void WelcomePage::listSamples() {
    listing_.run(
        {},
        [folder = toPath(settings::dataFolder() + "/samples")](Progress& progress) {
            std::vector<Sample> samples;
            for (const FoundFile& file : scanFolder(folder, progress, Scanned::AllFiles))
                if (file.format && file.path.parent_path() == folder)
                    samples.push_back(
                        {file.path, file.format, pictureOfSample(openStored({file.path}).archive, progress)});
            std::ranges::sort(samples, {}, [](const Sample& sample) {
                return std::ranges::find(formats(), sample.format) - formats().begin();
            });
            samples.push_back({folder / "Game", nullptr});
            return samples;
        },
        [this](const std::vector<Sample>& samples) {
            samples_->clear();
            for (const Sample& sample : samples) {
                auto* item =
                    new QListWidgetItem(sample.picture.isNull() ? icon(sample.format ? "archive" : "layers")
                                                                : QIcon(QPixmap::fromImage(sample.picture)),
                                        sample.format ? fromPath(sample.path.filename()) : tr("A submod"), samples_);
                item->setToolTip(sample.format ? translated(sample.format->title)
                                               : tr("A submod over its parent and a small game"));
                item->setData(isModRole, sample.format == nullptr);
                item->setData(Qt::UserRole, fromPath(sample.path));
            }
        },
        [this](const Error& error) {
            if (error.kind != ErrorKind::Cancelled)
                context_.say(errorText(error));
        });
}

} // namespace tessera::ui
