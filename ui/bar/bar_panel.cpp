#include "ui/bar/bar_panel.h"

#include "core/archive/entry_matcher.h"
#include "ui/bar/bar_source.h"
#include "ui/bar/bar_view.h"
#include "ui/bar/staging_form.h"
#include "ui/common/actions.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/documents/documents.h"
#include "ui/mod/open_mods.h"
#include "ui/model/edit_targets.h"
#include "ui/model/row_tree.h"
#include "ui/model/selection.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QScopedValueRollback>

namespace tessera::ui {

struct BarPanel::Drawn {
    game::UsesPtr uses;
    game::Staging staging;
    /// Null after a failure, when the lists must still offer the other shells.
    std::shared_ptr<const game::BarScene> scene;
    QString failure;
};

BarPanel::BarPanel(const Context& context, const Actions& actions, const OpenMods& mods)
    : context_(context), mods_(mods), form_(new StagingForm), view_(new BarView), message_(plainLabel()),
      locate_(new QPushButton(tr("Locate the Game…"))), drawing_(context.jobs) {
    auto* top = new QHBoxLayout;
    top->addWidget(form_);
    top->addStretch();
    const auto zoomBy = [this](int steps) {
        view_->changeViewport([=](Viewport& viewport) { viewport.zoomBySteps(steps, viewport.centre()); });
    };
    addToolButton(*top, "zoom-out", tr("Zoom Out"), [=] { zoomBy(-1); });
    addToolButton(*top, "zoom-in", tr("Zoom In"), [=] { zoomBy(1); });
    addToolButton(*top, "actual", tr("Actual Size"),
                  [this] { view_->changeViewport([](Viewport& viewport) { viewport.zoomTo(1, viewport.centre()); }); });
    addToolButton(*top, "fit", tr("Fit"), [this] { view_->changeViewport(&Viewport::fit); });
    addToolButton(*top, "export", tr("Export the Bar…"), [this] { Q_EMIT exportWanted(); });

    auto* bottom = new QHBoxLayout;
    bottom->addWidget(message_, 1);
    bottom->addWidget(locate_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(4, 2, 4, 2);
    column->setSpacing(2);
    column->addLayout(top);
    column->addWidget(view_, 1);
    column->addLayout(bottom);
    setFocusProxy(view_);
    showMessage({}, false);

    connect(locate_, &QPushButton::clicked, actions[Act::ModChain], &QAction::trigger);
    connect(form_, &StagingForm::chosen, this, &BarPanel::choose);
    connect(view_, &BarView::piecePicked, this, [this](const game::BarScene::Piece& piece) {
        picked_ = {piece.component, piece.sprites[piece.main].name};
    });
    connect(view_, &BarView::spriteDropped, this, [this](const Mention& sprite) {
        picked_ = {sprite.object, sprite.name};
    });
    connect(&context.selection, &Selection::picked, this, [this] {
        if (isVisible() && !keepsStage_)
            stageSelection();
    });
    connect(&mods, &OpenMods::changed, this, &BarPanel::redrawSoon);
    // An edit of any document redraws the bar: to learn whether its file lies in this mod would need the disk.
    connect(&context.documents, &Documents::added, this,
            [this](Document* document) { connect(document, &Document::contentChanged, this, &BarPanel::redrawSoon); });
}

Mod* BarPanel::mod() const {
    return mod_;
}

void BarPanel::stageIconsOfUnits() {
    std::vector<std::string> icons;
    for (const NodePtr& row : context_.selection.nodes())
        if (row->as<UnitNode>() && !row->as<UnitNode>()->unit().icon.empty())
            icons.push_back(row->as<UnitNode>()->unit().icon);
    if (icons.empty() || !mods_.current() || mods_.current()->uses()->install().atlases().empty())
        return;
    mods_.current()->withAtlas(game::commandBar, [this, icons](const ArchiveRef& atlas) {
        const EntryMatcher matcher(*atlas.archive());
        atlas_ = atlas;
        sprites_.clear();
        for (const std::string& icon : icons)
            if (const Entries found = matcher.named(icon);
                !found.empty() && std::ranges::count(sprites_, found.front()->id) == 0)
                sprites_.push_back(found.front()->id);
        followsSprites_ = true;
        redrawSoon();
    });
}

void BarPanel::stageSelection() {
    stageIconsOfUnits();
    const ArchiveRef owner = context_.selection.owner();
    if (!owner || !owner.format().isAtlas() || !context_.selection.current()->entry())
        return;
    atlas_ = owner;
    sprites_ = context_.selection.editableIds(Selection::Rows::Shown);
    followsSprites_ = true;
    picked_.reset();
    redrawSoon();
}

void BarPanel::keepingStage(const std::function<void()>& select) {
    const QScopedValueRollback keeping(keepsStage_, true);
    select();
}

void BarPanel::showEvent(QShowEvent*) {
    redrawSoon();
}

Entries BarPanel::stagedSprites() const {
    if (!atlas_ || mods_.modOf(*atlas_.document) != mod_)
        return {};
    const std::unordered_set<EntryId> ids(sprites_.begin(), sprites_.end());
    Entries sprites;
    std::ranges::copy_if(atlas_.archive()->entries(), std::back_inserter(sprites),
                         [&](const EntryPtr& entry) { return ids.contains(entry->id); });
    return sprites;
}

void BarPanel::choose(const std::function<void(game::Staging&)>& change) {
    change(chosen_);
    change(shown_);
    followsSprites_ = false;
    redrawSoon();
}

void BarPanel::hideEvent(QHideEvent*) {
    hasBeenDrawn_ = false;
}

void BarPanel::redrawSoon() {
    if (isRedrawDue_ || !isVisible())
        return;
    isRedrawDue_ = true;
    QMetaObject::invokeMethod(this, &BarPanel::redraw, Qt::QueuedConnection);
}

void BarPanel::redraw() {
    isRedrawDue_ = false;
    // It stays while a picture for it is picked in another folder.
    const bool staysWithMod =
        !mods_.current() || (hasBeenDrawn_ && mod_ && isLoosePicture(*context_.selection.current()));
    Mod* const wanted = staysWithMod ? mod_.data() : mods_.current();
    hasBeenDrawn_ = true;
    if (mod_ != wanted || !mod_)
        view_->showScene(nullptr, false);
    mod_ = wanted;
    form_->setEnabled(mod_ && mod_->uses());
    if (!form_->isEnabled()) {
        drawing_.cancel();
        return showMessage({mod_ ? tr("Reading the mod…") : tr("Select something in a mod to see its command bar.")},
                           false);
    }
    drawing_.run(
        {},
        [source = BarSource(*mod_, context_.documents), wanted = followsSprites_ ? chosen_ : shown_,
         sprites = stagedSprites(), follows = followsSprites_](Progress& progress) {
            Drawn drawn{source.uses(), game::featuring(source.uses()->bar(), wanted, sprites,
                                                       follows ? game::Choice::MayChange : game::Choice::Stands)};
            try {
                drawn.scene = std::make_shared<const game::BarScene>(source.stage(drawn.staging, progress));
            } catch (const Error& error) {
                drawn.failure = errorText(error);
            }
            return drawn;
        },
        [this](const Drawn& drawn) { present(drawn); });
}

void BarPanel::present(const Drawn& drawn) {
    shown_ = drawn.staging;
    shown_.sprites.clear();
    form_->showStaging(shown_, drawn.uses->bar());
    if (!drawn.scene) {
        view_->showScene(nullptr, false);
        return showMessage({drawn.failure}, false);
    }
    const game::BarScene& scene = *drawn.scene;
    view_->showScene(drawn.scene, view_->scene() && !view_->scene()->shellFault &&
                                      view_->scene()->picture->size() == scene.picture->size());
    markPieces();

    QStringList lines;
    if (scene.shellFault)
        lines << tr("There is no bar to draw: %1.").arg(errorText(*scene.shellFault)) + " " +
                     (drawn.staging.sprites.empty() ? tr("Select sprites to see them in plain slots.")
                                                    : tr("The sprites stand in plain slots, at their true size."));
    for (const std::string& warning : scene.warnings)
        lines << sentence(shown(warning));
    showMessage(lines, !lines.isEmpty() && !drawn.uses->install().chain().game());
}

void BarPanel::markPieces() {
    std::unordered_set<std::string> selected;
    for (const EntryPtr& sprite : stagedSprites())
        selected.insert(upperAscii(sprite->name));
    view_->mark([&](const game::BarScene::Piece& piece) {
        const std::string& sprite = piece.sprites[piece.main].name;
        if (picked_)
            return picked_->component.empty() ? sprite == picked_->sprite : piece.component == picked_->component;
        if (shown_.feature)
            return piece.component == shown_.feature->component;
        return !piece.isStaged && selected.contains(upperAscii(sprite));
    });
}

void BarPanel::showMessage(const QStringList& lines, bool offersGame) {
    // A long message would crowd out the bar, so the rest goes into the tooltip.
    constexpr int mostLetters = 280;
    const QString text = lines.join(' ');
    message_->setText(text.size() > mostLetters ? text.left(mostLetters) + "…" : text);
    message_->setToolTip(text.size() > mostLetters ? plainToolTip(lines.join('\n')) : QString());
    message_->setVisible(!lines.isEmpty());
    locate_->setVisible(offersGame);
}

} // namespace tessera::ui
