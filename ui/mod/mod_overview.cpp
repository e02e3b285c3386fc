#include "ui/mod/mod_overview.h"

#include "core/archive/game_textures.h"
#include "ui/common/actions.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/editor/problems/problems_model.h"
#include "ui/editor/problems/problems_panel.h"
#include "ui/mod/bytes_summary.h"
#include "ui/model/edit_targets.h"
#include "ui/model/selection.h"
#include "ui/model/workspace.h"

#include <QAction>
#include <QCommandLinkButton>
#include <QGridLayout>
#include <QLabel>

namespace tessera::ui {
namespace {

QString chainText(const game::Chain& chain) {
    QStringList below;
    for (const Layer& layer : std::span(chain.layers).subspan(1))
        below << shown(layer.name);
    QStringList lines;
    if (!below.isEmpty())
        lines << ModOverview::tr("Builds on %1.").arg(below.join(", "));
    if (!chain.game())
        lines << ModOverview::tr("The game was not found, so its files are unknown.");
    if (chain.lacksParent())
        lines << ModOverview::tr("A parent was not found.");
    return lines.join(' ');
}

} // namespace

ModOverview::ModOverview(const Context& context, const Actions& actions, const OpenMods& mods, ProblemsPanel& problems)
    : context_(context), mods_(mods), name_(headingLabel({}, 1.8)), chain_(plainLabel()), links_(new QGridLayout),
      bytes_(new BytesSummary(context, mods)) {
    setAccessibleName(tr("Overview"));
    setFrameShape(NoFrame);
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    const auto addAction = [&](Act act, const QString& title, const QString& description) {
        addLink(act == Act::CommandBar ? "bar"
                : act == Act::Gallery  ? "gallery"
                                       : "layers",
                title, [action = actions[act]] { action->trigger(); })
            ->setDescription(description);
    };
    icons_ = addLink("archive", tr("Icons"), [this] { showIcons(); });
    units_ = addLink("ship", tr("Units"), [this] {
        if (mods_.current() && mods_.current()->top()->units)
            context_.selection.set(mods_.current()->top()->units);
    });
    addFolderLink("picture", tr("Textures"), textureFolder);
    QCommandLinkButton* faults = addLink("warning", tr("Problems"), [&problems] { problems.takeFocus(); });
    addAction(Act::CommandBar, tr("Command Bar"), tr("As the game draws it"));
    addFolderLink("model", tr("Models"), "Data/Art/Models");
    addFolderLink("code", tr("XML"), "Data/XML");
    addAction(Act::Gallery, tr("All Pictures"), tr("In one gallery"));
    addAction(Act::ModChain, tr("Game and Parents…"), tr("See or correct them"));

    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins(24, 16, 24, 8);
    column->addWidget(name_);
    column->addWidget(chain_);
    column->addSpacing(12);
    column->addLayout(links_);
    column->addSpacing(8);
    column->addWidget(bytes_);
    column->addStretch();
    page->setMaximumWidth(760);
    setWidget(page);
    setFocusProxy(icons_);

    connect(bytes_, &BytesSummary::filterWanted, this, &ModOverview::filterWanted);
    connect(&mods, &OpenMods::changed, this, &ModOverview::refresh);
    connect(&context.selection, &Selection::contentChanged, this, &ModOverview::refresh);
    connect(&problems, &ProblemsPanel::countsChanged, faults, [faults](const std::map<Severity, int>& counts) {
        faults->setDescription(counts.empty() ? tr("None found") : problemCountsText(counts));
        faults->setIcon(counts.empty() ? icon("check") : iconOf(counts.rbegin()->first));
    });
}

QCommandLinkButton* ModOverview::addLink(const QString& iconName, const QString& title,
                                         const std::function<void()>& follow) {
    auto* link = new QCommandLinkButton(title);
    link->setIcon(icon(iconName));
    link->setIconSize({24, 24});
    link->setAutoDefault(true);
    link->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    link->setCursor(Qt::PointingHandCursor);
    connect(link, &QCommandLinkButton::clicked, this, follow);
    links_->addWidget(link, links_->count() / 2, links_->count() % 2);
    return link;
}

void ModOverview::addFolderLink(const QString& iconName, const QString& title, const std::string& folder) {
    const auto follow = [this, folder] {
        if (FolderNode* row = mods_.current() ? folderRowOf(*mods_.current()->top(), folder) : nullptr)
            context_.selection.set(row->shared_from_this());
    };
    folders_.push_back({addLink(iconName, title, follow), folder});
}

void ModOverview::showIcons() {
    if (Mod* mod = mods_.current())
        mod->withAtlas(game::commandBar, [this](const ArchiveRef& atlas) {
            context_.selection.set(context_.workspace.nodeOf(atlas, context_.selection.current().get()));
        });
}

void ModOverview::refresh() {
    const Mod* mod = mods_.current();
    if (!isVisible() || !mod || !mod->install())
        return;
    bytes_->refresh();
    name_->setText(mod->top()->title());
    chain_->setText(chainText(mod->install()->chain()));

    // The uses have read the atlases, so asking for them costs nothing.
    const bool hasAtlas = mod->uses() && !mod->uses()->install().atlases().empty();
    const game::FoundAtlas* found = hasAtlas ? &mod->uses()->install().atlases().front() : nullptr;
    const ArchivePtr atlas = mod->commandBar() ? mod->commandBar().archive() : found ? found->index : nullptr;
    icons_->setEnabled(!mod->uses() || found);
    icons_->setDescription(
        !mod->uses() ? tr("Reading…")
        : !atlas     ? tr("No atlas was found")
        : found && found->directory.layer > 0
            ? tr("%L1 in the atlas of %2").arg(atlas->entries().size()).arg(shown(found->directory.layerName))
            : tr("%L1 in the atlas").arg(atlas->entries().size()));
    const NodePtr& units = mod->top()->units;
    units_->setEnabled(units != nullptr);
    units_->setDescription(!mod->uses() ? tr("Reading…")
                           : units      ? tr("%L1 with a model").arg(units->children.size())
                                        : tr("None with a model"));
    for (const auto& [button, folder] : folders_) {
        const FolderNode* row = folderRowOf(*mod->top(), folder);
        const std::size_t files = row ? shownBelow(*row, true, false).size() : 0;
        button->setEnabled(row != nullptr);
        button->setDescription(!row && !mod->isMerged() ? tr("None loose; F6 looks into MEGs and parents")
                               : files == 1             ? tr("1 file")
                                                        : tr("%L1 files").arg(files));
    }
}

} // namespace tessera::ui
