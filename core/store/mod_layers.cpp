#include "core/store/mod_layers.h"

#include "core/store/mount.h"

#include <algorithm>

namespace tessera {
namespace {

bool beginsWithData(std::string_view name) {
    return equalsIgnoringCase(name.substr(0, 5), "Data/");
}

/// A game's Mods folder is not the game's own, wherever it leads.
bool liesInModsOf(const Path& game, const Path& path) {
    try {
        return std::ranges::any_of(os::listFolder(game), [&](const os::FolderItem& item) {
            return equalsIgnoringCase(item.name, "Mods") && isInside(path, game / toPath(item.name));
        });
    } catch (const Error&) {
        return false;
    }
}

} // namespace

std::optional<std::string> Layer::nameOf(const std::string& gamePath) const {
    const std::string path = withSlashes(gamePath);
    if (path.starts_with('/') || (role != Role::Game && !beginsWithData(path.substr(path.starts_with("./") ? 2 : 0))))
        return std::nullopt;
    std::string resolved = tidyName(path);
    if (resolved.empty() || (resolved + "/").starts_with("../"))
        return std::nullopt;
    if (!isDataFolder)
        return resolved;
    return beginsWithData(resolved) ? std::optional(resolved.substr(5)) : std::nullopt;
}

const Layer* ModLayers::layerHolding(const Path& path) const {
    // The innermost, since mods lie inside the game.
    const Layer* best = nullptr;
    for (const Layer& layer : layers_)
        if (isInside(path, layer.folder) && (!best || isInside(layer.folder, best->folder)))
            best = &layer;
    return best && best->isGame() && liesInModsOf(best->folder, path) ? nullptr : best;
}

bool ModLayers::isProtected(const Path& path) const {
    if (const Layer* layer = layerHolding(path))
        return layer->role != Layer::Role::Mod;
    // A file that the game or a parent reaches through a link is protected too, wherever the link leads.
    const Path spelt = os::tidyPath(path);
    for (Path above = spelt.parent_path(); above.has_relative_path(); above = above.parent_path())
        for (const Layer& layer : layers_)
            if (isSameFile(above, layer.folder))
                return layer.role == Layer::Role::Parent ||
                       (layer.isGame() && !foldCase(relativeName(spelt, above)).starts_with("mods/"));
    return false;
}

std::optional<std::string> ModLayers::gamePathOf(const Location& location) const {
    if (location.isMember())
        return withSlashes(location.member);
    const Path spelt = os::tidyPath(location.file);
    for (const Path& file : {spelt, os::realPath(spelt)})
        for (Path above = file.parent_path(); above.has_relative_path(); above = above.parent_path())
            for (const Layer& layer : layers_)
                if (isSameFile(above, layer.folder))
                    return layer.gamePathOf(relativeName(file, above));
    return std::nullopt;
}

Location ModLayers::looseLocation(const Location& location) const {
    if (top().isGame())
        failIn(location.text(), ErrorKind::Refused,
               "the game is never written to, and no mod is open to take the edit");
    const auto path = gamePathOf(location);
    const auto name = path ? top().nameOf(*path) : std::nullopt;
    if (!name)
        failIn(location.text(), ErrorKind::Refused, "a mod can replace only the files below Data");
    return FolderMount(top().folder).placeFor(*name);
}

ModLayers ModLayers::including(const ModLayers& earlier) const {
    std::vector<Layer> layers = layers_;
    for (const Layer& layer : earlier.layers_)
        if (layer.role != Layer::Role::Mod && std::ranges::count(layers, layer.folder, &Layer::folder) == 0)
            layers.push_back(layer);
    return ModLayers(std::move(layers));
}

} // namespace tessera
