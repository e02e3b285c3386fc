#pragma once

#include "core/game/install/disk_watch.h"
#include "core/game/install/unsaved_view.h"
#include "core/game/models/assets.h"
#include "core/tasks/source_reader.h"

namespace tessera {

/// Finds models and textures, with all unsaved edits. It caches each folder's listing. Safe from any thread. It must
/// outlive what it returns.
class AssetFinder {
public:
    /// Without `install`, a model's mod is found from its place, with `hints`.
    explicit AssetFinder(game::InstallPtr install, UnsavedArchives edited = {}, game::ChainHints hints = {});

    /// The assets as the game finds them. Requires an install.
    game::Assets ofMod() const;
    /// Assets in which every model name gives `model`. Textures are sought in its mod, else in ../Textures and beside
    /// it.
    game::Assets around(const Location& model) const;
    /// Null unless that texture is an edited document, or lies in one.
    TileSourcePtr editedPictureAt(const Location& place) const;

    /// 0 while every file that was looked at is unchanged on disk.
    std::uint64_t signature() const;

private:
    struct Mod {
        game::InstallPtr install;
        game::UnsavedView files;
    };

    /// Null when the model is in no mod.
    const Mod* modAround(const Location& model) const;
    std::optional<game::Asset> assetOf(const Mod& mod, const std::optional<game::UnsavedView::File>& file) const;
    game::Asset assetAt(const Location& place, std::function<ByteSourcePtr()> read,
                        const LooseFilePtr& unsaved = nullptr) const;
    /// `name` is relative to the folder of `near`, on disk or in its container. It may begin with "../".
    std::optional<game::Asset> findNear(const Location& near, const std::string& name) const;
    /// Null unless that very file or member is an edited document.
    ArchivePtr editedAt(const Location& place) const;
    MountPtr mountOf(const Path& path, bool isContainer) const;

    UnsavedArchives edited_;
    FileChanges looseFiles_;
    game::ChainHints hints_;
    std::optional<Mod> mod_;

    mutable std::mutex mutex_;
    mutable game::DiskWatch watch_;
    mutable std::map<Path, std::optional<Mod>> modsByFolder_;
    mutable std::map<Path, MountPtr> mounts_;
    mutable std::map<const UnsavedArchive*, ArchivePtr> editedStates_;
};

} // namespace tessera
