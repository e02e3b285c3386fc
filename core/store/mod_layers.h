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
    /// Where below its folder the game would seek that path, with slashes. Nothing for one that it does not seek here.
    std::optional<std::string> nameOf(const std::string& gamePath) const;
    /// The other way: the path that the game knows a file below its folder by.
    std::string gamePathOf(const std::string& name) const { return isDataFolder ? "Data/" + name : name; }
};

/// A mod over its parents and its game. It decides what must never be written to, and where such an edit goes
/// instead. All its questions are answered by the disk.
class ModLayers {
public:
    /// The mod comes first; or the game, when that was opened in place of a mod.
    explicit ModLayers(std::vector<Layer> layers) : layers_(std::move(layers)) {}

    const std::vector<Layer>& all() const { return layers_; }
    const Layer& top() const { return layers_.front(); }

    /// Whether it belongs to the game or a parent.
    bool isProtected(const Path& path) const;

    /// The path under which the game would ask for it. Nothing when it lies in no layer.
    std::optional<std::string> gamePathOf(const Location& location) const;
    /// Where an edit of it goes as a loose file of the mod. Throws when there is no such place.
    Location looseLocation(const Location& location) const;
    /// These layers, and below them those of `earlier` that they lack, so that nothing loses its protection.
    ModLayers including(const ModLayers& earlier) const;

private:
    const Layer* layerHolding(const Path& path) const;

    std::vector<Layer> layers_;
};
using ModLayersPtr = std::shared_ptr<const ModLayers>;

} // namespace tessera
