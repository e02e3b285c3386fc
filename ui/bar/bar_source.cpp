#include "ui/bar/bar_source.h"

#include "core/tasks/asset_finder.h"
#include "core/tasks/export_plan.h"
#include "ui/documents/documents.h"
#include "ui/mod/mod.h"

namespace tessera::ui {

BarSource::BarSource(const Mod& mod, const Documents& documents)
    : uses_(mod.uses()), atlas_(mod.commandBar() ? mod.commandBar().archive() : nullptr),
      looseFiles_(mod.unsavedFiles()), archives_(documents.unsaved(mod.install()->layers())) {}

game::BarScene BarSource::stage(const game::Staging& staging, Progress& progress) const {
    const AssetFinder edited(nullptr, archives_());
    const game::UnsavedArt unsaved{atlas_, looseFiles_,
                                   [&](const Location& place) { return edited.editedPictureAt(place); }};
    return game::stageBar(uses_->bar(), game::artworkOf(uses_->install(), unsaved), staging, progress);
}

TileSourcePtr BarSource::closeUp(const game::Staging& chosen, const std::string& name, const TileSourcePtr& picture,
                                 Progress& progress) const {
    const EntryPtr sprite = entryOfView({.open = [picture] { return picture; }}, name);
    const game::Staging staging = game::featuring(uses_->bar(), chosen, {sprite});
    const game::BarScene scene = stage(staging, progress);
    const auto piece = std::ranges::find_if(
        scene.pieces, [&](const game::BarScene::Piece& each) { return each.isStaged && !each.area.empty(); });
    const Rect around = piece == scene.pieces.end()
                            ? Rect()
                            : piece->area.grown(staging.screen.height / 12).intersection(scene.picture->bounds());
    return around.empty() ? scene.picture : regionOf(scene.picture, around);
}

} // namespace tessera::ui
