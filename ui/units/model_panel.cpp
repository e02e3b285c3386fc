#include "ui/units/model_panel.h"

#include "ui/common/actions.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/model/selection.h"
#include "ui/units/faction_box.h"
#include "ui/units/live_art.h"
#include "ui/units/texture_list.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QMenu>
#include <QToolButton>

namespace tessera::ui {
namespace {

/// It hides where there is nothing to choose.
void listLevels(QComboBox& box, const std::vector<int>& levels, int current,
                const std::function<QString(int)>& titleOf) {
    box.clear();
    for (const int level : levels)
        box.addItem(titleOf(level), level);
    box.setCurrentIndex(std::max(0, box.findData(current)));
    box.setVisible(levels.size() > 1);
}

} // namespace

struct ModelPanel::Loaded {
    TexturedFigurePtr figure;
    render::Camera camera;
    std::vector<QImage> pictures;
    bool showsAnything = false;
};

ModelPanel::ModelPanel(const Context& context, const Actions& actions, const OpenMods& mods, const LiveArt& art)
    : context_(context), mods_(mods), view_(new ModelView(context.jobs)), textures_(new TextureList),
      side_(new QWidget), faction_(new FactionBox), detail_(new QComboBox), damage_(new QComboBox), note_(plainLabel()),
      loading_(context.jobs), fitting_(context.jobs) {
    auto* sideColumn = new QVBoxLayout(side_);
    sideColumn->setContentsMargins(4, 0, 0, 0);
    sideColumn->setSpacing(2);
    sideColumn->addWidget(headingLabel(tr("Textures"), 1));
    sideColumn->addWidget(textures_);
    auto* middle = new QHBoxLayout;
    middle->addWidget(view_, 1);
    middle->addWidget(side_);
    note_->setContentsMargins(6, 3, 6, 3);
    note_->setWordWrap(false);
    note_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(makeBar(actions));
    column->addLayout(middle, 1);
    column->addWidget(note_);
    setMinimumWidth(240);
    setFocusProxy(view_);

    connect(&context.selection, &Selection::picked, this, &ModelPanel::follow);
    connect(&context.selection, &Selection::contentChanged, this, &ModelPanel::follow);
    // Queued, since one edit may renew the art several times.
    connect(&art, &LiveArt::changed, this, &ModelPanel::follow, Qt::QueuedConnection);
    connect(view_, &ModelView::fitWanted, this, &ModelPanel::fit);
    connect(view_, &ModelView::dragRequested, this, &ModelPanel::dragRequested);
    connect(view_, &ModelView::texturePicked, this, [this](std::size_t texture, bool isDoubleClick) {
        textures_->pick(texture);
        if (isDoubleClick)
            openTexture();
    });
    for (const auto signal : {&QListWidget::itemClicked, &QListWidget::itemActivated})
        connect(textures_, signal, this, &ModelPanel::openTexture, Qt::QueuedConnection);
    view_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(view_, &QWidget::customContextMenuRequested, this,
            [this](const QPoint& at) { Q_EMIT menuRequested(view_->mapToGlobal(at)); });
    textures_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(textures_, &QWidget::customContextMenuRequested, this, [this](const QPoint& at) {
        QMenu menu;
        menu.addAction(tr("&Show"), this, &ModelPanel::openTexture);
        menu.addAction(tr("Open in &External Editor\tF4"), this, [this] { editTexture(false); });
        menu.addAction(tr("Edit Alpha &by Itself\tShift+F4"), this, [this] { editTexture(true); });
        if (textures_->currentFile())
            menu.exec(textures_->viewport()->mapToGlobal(at));
    });
}

QWidget* ModelPanel::makeBar(const Actions& actions) {
    auto* bar = new QWidget;
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(4, 2, 4, 2);
    row->setSpacing(4);
    detail_->setAccessibleName(tr("Level of detail"));
    damage_->setAccessibleName(tr("Damage"));
    for (QComboBox* box : std::initializer_list<QComboBox*>{faction_, detail_, damage_}) {
        box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
        box->setMinimumWidth(48);
        box->hide();
        row->addWidget(box);
    }
    row->addStretch();
    auto* makeIcon = new QToolButton;
    makeIcon->setDefaultAction(actions[Act::MakeIcon]);
    makeIcon->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    makeIcon->setAutoRaise(true);
    // Make Icon is about whatever has the keyboard.
    connect(makeIcon, &QToolButton::pressed, view_, qOverload<>(&QWidget::setFocus));
    row->addWidget(makeIcon);
    addToolButton(*row, "zoom-out", tr("Zoom Out (-)"), [this] { view_->zoom(-2); });
    addToolButton(*row, "zoom-in", tr("Zoom In (+)"), [this] { view_->zoom(2); });
    addToolButton(*row, "fit", tr("Fit (F)"), [this] { fit(); });

    connect(faction_, &QComboBox::currentIndexChanged, this, [this] {
        if (subject_)
            view_->setTeamColour(faction_->colour().value_or(subject_->unit.colour));
    });
    for (QComboBox* box : {detail_, damage_})
        connect(box, &QComboBox::activated, this, [this] {
            levels_ = {detail_->count() > 0 ? std::optional(detail_->currentData().toInt()) : std::nullopt,
                       damage_->currentData().toInt()};
            figure_ = nullptr;
            subject_.reset();
            follow();
        });
    return bar;
}

void ModelPanel::hideEvent(QHideEvent*) {
    context_.selection.setHeld(false);
}

void ModelPanel::resizeEvent(QResizeEvent*) {
    side_->setFixedWidth(std::clamp(width() / 4, 140, 240));
    const int pictureSide = side_->width() < 170 ? TextureList::pictureSide / 2 : TextureList::pictureSide;
    textures_->setIconSize({pictureSide, pictureSide});
}

void ModelPanel::follow() {
    const NodePtr& node = context_.selection.current();
    const std::optional<ModelSubject> subject = isVisible() && node ? ModelSubject::of(*node) : std::nullopt;
    context_.selection.setHeld(subject.has_value());
    if (!subject)
        return;
    const bool isSameRow = row_.lock() == node;
    const bool isSameModel =
        isSameRow && subject_ && subject_->unit.assembly == subject->unit.assembly && subject_->file == subject->file;
    if (isSameModel && subject_->art == subject->art && subject_->unit == subject->unit)
        return;
    if (!isSameRow) {
        levels_ = {};
        needsCamera_ = true;
        fitting_.cancel();
    }
    if (!isSameModel)
        figure_ = nullptr;
    subject_ = subject;
    row_ = node;
    const Mod* mod = mods_.modOf(node.get());
    faction_->setFactions(mod && mod->uses() ? mod->uses()->units().factions() : std::vector<game::Faction>());
    faction_->setVisible(faction_->count() > 1);
    loading_.run(
        {},
        [subject = *subject, levels = levels_, known = figure_, size = view_->pictureSize(),
         side = qRound(TextureList::pictureSide * devicePixelRatioF())](Progress& progress) {
            const auto figure = std::make_shared<const game::TexturedFigure>(
                subject.load(levels, render::MipTexture::largestSide, progress, known));
            return Loaded{figure, figure->fittedCamera(game::TexturedFigure::usualAngles, size, {.fill = 0.85F}),
                          TextureList::picturesOf(*figure, side, progress), figure->showsAnything()};
        },
        [this](const Loaded& loaded) { present(loaded); },
        [this](const Error& error) {
            const bool mayBeInGame = error.kind == ErrorKind::CompanionMissing && subject_->art->inputs().install &&
                                     !subject_->art->inputs().install->chain().isComplete();
            view_->setMessage(sentence(errorText(error)) +
                              (mayBeInGame ? " " + tr("The game or a parent, which was not found, may have it.") : ""));
            textures_->setTextures(nullptr, {});
            note_->clear();
            // After a level that fails, the lists are the way back.
            if (levels_ == game::Levels()) {
                detail_->hide();
                damage_->hide();
            }
        });
}

void ModelPanel::present(const Loaded& loaded) {
    figure_ = loaded.figure->figure;
    textures_->setTextures(loaded.figure, loaded.pictures);
    view_->setTeamColour(faction_->colour().value_or(subject_->unit.colour));
    if (loaded.showsAnything)
        view_->setFigure(loaded.figure,
                         std::exchange(needsCamera_, false) ? std::optional(loaded.camera) : std::nullopt);
    else
        view_->setMessage(figure_->isParticleSystem
                              ? tr("This is a particle system, and none of its textures was found.")
                              : tr("This model shows nothing that Tessera can draw."));

    const std::vector<int> details(figure_->detailLevels.rbegin(), figure_->detailLevels.rend());
    listLevels(*detail_, details, levels_.detail.value_or(-1),
               [&](int level) { return level == details.front() ? tr("Finest detail") : tr("Detail %1").arg(level); });
    listLevels(*damage_, {figure_->damageLevels.begin(), figure_->damageLevels.end()}, levels_.damage,
               [](int level) { return level == 0 ? tr("Undamaged") : tr("Damage %1").arg(level); });

    QStringList lines{figure_->isParticleSystem ? tr("A particle system. These are its textures.")
                                                : tr("%L1 triangles.").arg(figure_->triangles)};
    for (const game::Figure::Source& source : figure_->sources)
        if (source.version.empty())
            lines << tr("%1 was not found.").arg(shown(source.name));
    for (const std::string& warning : loaded.figure->warnings())
        lines << sentence(shown(warning));
    QFont noteFont = font();
    noteFont.setBold(lines.size() > 1);
    note_->setFont(noteFont);
    if (lines.size() == 1)
        lines << tr("Drag to orbit, with Shift to pan, with Ctrl to take the picture out.");
    note_->setText(lines.join(' '));
    note_->setToolTip(plainToolTip(lines.join('\n')));
    if (loaded.showsAnything)
        view_->setAccessibleDescription(shown(subject_->unit.name) + ". " + lines.front());
}

void ModelPanel::fit() {
    if (view_->figure())
        fitting_.run(
            {},
            [figure = view_->figure(), angles = view_->camera().angles, size = view_->pictureSize()](Progress&) {
                return figure->fittedCamera(angles, size, {.fill = 0.85F});
            },
            [this](const render::Camera& camera) { view_->setCamera(camera); });
}

EntryPtr ModelPanel::shownPicture() const {
    if (!isVisible() || !view_->figure() || !subject_)
        return nullptr;
    return entryOfView({.open = [shot = view_->shot()] { return render::pictureOf(shot); }}, subject_->name());
}

void ModelPanel::openTexture() {
    if (const std::optional<Location> file = textures_->currentFile())
        Q_EMIT textureWanted(*file);
    else if (textures_->currentItem())
        context_.say(tr("This texture was not found."));
}

void ModelPanel::editTexture(bool isOfAlpha) {
    if (textures_->currentRow() < 0)
        textures_->setCurrentRow(0);
    if (const std::optional<Location> file = textures_->currentFile())
        Q_EMIT editorWanted(*file, isOfAlpha);
    else
        context_.say(tr("Click a part whose texture was found."));
}

void ModelPanel::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_F4 && (event->modifiers() & ~Qt::ShiftModifier) == Qt::NoModifier)
        editTexture(event->modifiers().testFlag(Qt::ShiftModifier));
    else
        QWidget::keyPressEvent(event);
}

} // namespace tessera::ui
