#pragma once

#include "core/game/bar/artwork.h"
#include "core/game/models/textured_figure.h"
#include "core/tasks/asset_finder.h"
#include "ui/model/node.h"

namespace tessera::ui {

/// A snapshot of the sources of the models below one top-level row, with all unsaved edits. It is made on the GUI
/// thread, and its functions are for workers.
class ArtSource {
public:
    struct Inputs {
        /// Both are null outside a mod, and the atlas also while it is not open.
        game::InstallPtr install;
        ArchivePtr atlas;
        std::function<UnsavedArchives()> edited;
        std::shared_ptr<game::TextureCache> textures;
    };

    explicit ArtSource(Inputs inputs) : inputs_(std::move(inputs)) {}

    const Inputs& inputs() const { return inputs_; }
    const AssetFinder& finder() const;
    /// A sprite of the command bar's atlas. Null when there is none of that name.
    TileSourcePtr sprite(const std::string& name) const;
    /// Whether a file that was looked at has changed since.
    bool isOutdated() const { return isInUse_ && finder().signature() != 0; }
    /// From any thread.
    bool isInUse() const { return isInUse_; }

private:
    Inputs inputs_;
    Lazy<std::unique_ptr<const AssetFinder>> finder_;
    Lazy<game::Artwork> artwork_;
    mutable std::atomic<bool> isInUse_ = false;
};

/// A small picture of a model, and the files that it was drawn from.
struct ModelThumbnail {
    /// Premultiplied. Empty when it shows nothing.
    Image pixels;
    std::vector<game::Figure::Source> models;
    std::vector<game::Figure::Source> textures;
};
using ModelThumbnailPtr = std::shared_ptr<const ModelThumbnail>;

/// A model file or a unit, as it is at one moment. Made on the GUI thread, for workers.
struct ModelSubject {
    /// Nothing for any other row.
    static std::optional<ModelSubject> of(const Node& node);

    std::shared_ptr<const ArtSource> art;
    /// For a model file, a unit with only that model.
    game::Unit unit;
    std::optional<Location> file;

    /// The name for pictures of the model.
    std::string name() const { return file ? withoutSuffix(unit.name) : unit.name; }
    game::Assets assets() const { return file ? art->finder().around(*file) : art->finder().ofMod(); }
    /// Reuses `known`, and reads no model, if its files are unchanged.
    game::TexturedFigure load(const game::Levels& levels, int textureSide, const Progress& progress,
                              game::FigurePtr known = nullptr) const;
    /// Drawn from the usual camera. Reuses `known`, and reads nothing, if its files are unchanged.
    ModelThumbnailPtr thumbnail(int side, const Progress& progress, const ModelThumbnailPtr& known = nullptr) const;
    /// From the usual camera, for an export. It draws when its picture is asked for.
    EntryPtr drawing() const;
};

} // namespace tessera::ui
