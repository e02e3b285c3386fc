#pragma once

#include "core/game/bar/bar_scene.h"
#include "core/game/uses/uses.h"
#include "core/tasks/source_reader.h"

namespace tessera::ui {

class Documents;
class Mod;

/// What a mod's bar is drawn from at one moment, with all unsaved edits. Made on the GUI thread, for workers.
class BarSource {
public:
    /// The mod's uses must have been read.
    BarSource(const Mod& mod, const Documents& documents);

    const game::UsesPtr& uses() const { return uses_; }
    game::BarScene stage(const game::Staging& staging, Progress& progress) const;
    /// The part of the bar around that picture, as it would look if it were the sprite of that name.
    TileSourcePtr closeUp(const game::Staging& chosen, const std::string& name, const TileSourcePtr& picture,
                          Progress& progress) const;

private:
    game::UsesPtr uses_;
    ArchivePtr atlas_;
    FileChanges looseFiles_;
    std::function<UnsavedArchives()> archives_;
};

} // namespace tessera::ui
