#include "ui/bar/bar_commands.h"

#include "core/archive/entry_matcher.h"
#include "ui/bar/bar_panel.h"
#include "ui/bar/bar_source.h"
#include "ui/bar/bar_view.h"
#include "ui/common/actions.h"
#include "ui/common/text.h"
#include "ui/editor/import/import_commands.h"
#include "ui/export/export_commands.h"
#include "ui/mod/missing_pictures.h"
#include "ui/mod/open_mods.h"
#include "ui/model/selection.h"

#include <QMenu>

namespace tessera::ui {

BarCommands::BarCommands(const Context& context, Actions& actions, BarPanel& panel, const Helpers& helpers)
    : context_(context), panel_(panel), helpers_(helpers) {
    actions.bind(
        Act::CommandBar,
        [this] {
            Q_EMIT toggled();
            panel_.stageSelection();
        },
        [this] { return helpers_.mods.current() || panel_.isVisible(); });

    BarView& view = panel.view();
    view.toolHost().dragOut = [this] { helpers_.exports.dragOut(Picked(barPicture())); };
    view.setContextMenuPolicy(Qt::CustomContextMenu);
    connect(&view, &QWidget::customContextMenuRequested, this, &BarCommands::showMenu);
    connect(&view, &BarView::piecePicked, this,
            [this](const game::BarScene::Piece& piece) { selectSprite(piece.sprites[piece.main].name); });
    connect(&view, &BarView::lineWanted, this, &BarCommands::showLineOf);
    connect(&view, &BarView::spriteDropped, this, [this](const Mention& sprite, const QMimeData& mime) {
        if (const ImportCommands::Gather picture = helpers_.imports.gatherFrom(mime); picture && panel_.mod())
            helpers_.pictures.fillOne(*panel_.mod(), {sprite.name, std::string(game::commandBar) + ".mtd"}, picture);
    });
    connect(&panel, &BarPanel::exportWanted, this, &BarCommands::exportBar);
    offerCloseUps();
}

EntryPtr BarCommands::barPicture() const {
    const auto& scene = panel_.view().scene();
    return scene ? entryOfView({.open = [picture = scene->picture] { return picture; }}, "command-bar") : nullptr;
}

void BarCommands::exportBar() {
    if (const EntryPtr picture = barPicture())
        helpers_.exports.exportPicture(picture);
}

void BarCommands::selectSprite(const std::string& name) {
    if (!panel_.mod())
        return;
    panel_.mod()->withAtlas(game::commandBar, [this, name](const ArchiveRef& atlas) {
        const Entries found = EntryMatcher(*atlas.archive()).named(name);
        if (found.empty())
            return context_.say(tr("The atlas has no %1. Drop a picture on the button to add it.").arg(shown(name)));
        panel_.keepingStage([&] { context_.selection.selectEntries(atlas, {found.front()->id}, this); });
    });
}

void BarCommands::showLineOf(const Mention& sprite) {
    if (sprite.line > 0) {
        Q_EMIT lineWanted(sprite);
        return;
    }
    // A unit's icon is named by the unit, and not by its slot.
    const std::vector<game::Use> uses =
        panel_.mod() ? panel_.mod()->uses()->ofSprite(sprite.name) : std::vector<game::Use>();
    if (uses.empty())
        context_.say(tr("No XML names %1.").arg(shown(sprite.name)));
    else
        Q_EMIT lineWanted(uses.front());
}

void BarCommands::showMenu(const QPoint& position) {
    BarView& view = panel_.view();
    if (!view.scene())
        return;
    QMenu menu;
    if (const game::BarScene::Piece* piece = view.underMouse() ? view.pieceAt(position) : view.markedPiece()) {
        for (const Mention& sprite : piece->sprites)
            menu.addAction(tr("Select %1").arg(plainMenuText(shown(sprite.name))), this,
                           [this, sprite] { selectSprite(sprite.name); });
        menu.addAction(tr("Show the &XML Line"), this,
                       [this, sprite = piece->sprites[piece->main]] { showLineOf(sprite); });
        menu.addSeparator();
    }
    menu.addAction(tr("&Export the Bar…"), this, &BarCommands::exportBar);
    menu.addAction(tr("&Copy the Bar"), this,
                   [this, picture = barPicture()] { helpers_.exports.copy(Picked(picture)); });
    menu.exec(view.mapToGlobal(position));
}

void BarCommands::offerCloseUps() {
    helpers_.imports.setCloseUps([this](const EditTarget& target) -> ImportSheet::CloseUp {
        const Mod* mod = helpers_.mods.modOf(*target.document);
        if (!mod || !mod->uses() || mod->commandBar().target() != target)
            return {};
        return [source = BarSource(*mod, context_.documents),
                chosen = panel_.chosen()](const std::string& name, const TileSourcePtr& picture, Progress& progress) {
            return source.closeUp(chosen, name, picture, progress);
        };
    });
}

} // namespace tessera::ui
