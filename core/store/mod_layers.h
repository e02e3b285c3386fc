#pragma once

#include "core/store/location.h"

#include <memory>

namespace tessera {

/// One mod or game.
struct Layer {
    /// The base game is Empire at War below Forces of Corruption.
    enum class Role { Mod, Parent, Game, BaseGame };

    Role role = Role::Mod;
    std::string name;
    Path folder;
    /// Some repositories are the Data folder itself.
    bool isDataFolder = false;

    bool operator==(const Layer&) const = default;
    bool isGame() const { return role == Role::Game || role == Role::BaseGame; }
    /// The name, with slashes, that a game path has below this layer's folder. Nothing if the game does not seek it
    /// here.
    std::optional<std::string> nameOf(const std::string& gamePath) const;
    /// The inverse of nameOf(): the game path of a file below this layer's folder.
    std::string gamePathOf(const std::string& name) const { return isDataFolder ? "Data/" + name : name; }
};

/// A mod over its parents and its game. It decides which files are protected from writes, and where their edits go
/// instead. Every query reads the disk.
class ModLayers {
public:
    /// The mod comes first; or the game, when that was opened in place of a mod.
    explicit ModLayers(std::vector<Layer> layers) : layers_(std::move(layers)) {}

    const std::vector<Layer>& all() const { return layers_; }
    const Layer& top() const { return layers_.front(); }

    /// Whether the path belongs to the game or a parent.
    bool isProtected(const Path& path) const;

    /// The path under which the game would ask for the file. Nothing when the file is in no layer.
    std::optional<std::string> gamePathOf(const Location& location) const;
    /// The loose file in the mod that takes an edit of `location`. Throws when there is no such destination.
    Location looseLocation(const Location& location) const;
    /// These layers, and below them those of `earlier` that they lack, so that nothing loses its protection.
    ModLayers including(const ModLayers& earlier) const;

private:
    const Layer* layerHolding(const Path& path) const;

    std::vector<Layer> layers_;
};
using ModLayersPtr = std::shared_ptr<const ModLayers>;

} // namespace tessera
