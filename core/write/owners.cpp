#include "core/write/owners.h"

#include "core/game/install/folders.h"
#include "core/store/mount.h"

namespace tessera {
namespace {

std::vector<Path> parentsOf(const Path& mod) {
    std::vector<Path> parents;
    try {
        for (const Layer& layer : game::findChain(mod).layers)
            if (layer.role == Layer::Role::Parent)
                parents.push_back(layer.folder);
    } catch (const Error&) {
        // It is no mod of Empire at War, or not there yet.
    }
    return parents;
}

/// The game takes a mod from any folder, so one may lie beside its Data, and not in its Mods folder.
bool liesInModBesideData(const Path& file, const Path& game) {
    const std::optional<Path> mod = game::folderAboveData(os::realPath(file));
    return mod && isInside(*mod, game) && !isSameFile(*mod, game) &&
           !isInside(*mod, game::pathBelow(game, "Data").value_or(game));
}

} // namespace

Owners::Owners(const Path& origin)
    : modOfOrigin_(game::folderAboveData(isFolder(origin) ? game::pathBelow(origin, "Data").value_or(origin) / "file"
                                                          : origin)) {}

std::optional<Path> Owners::parentHolding(const Path& file, const std::optional<Path>& mod) {
    if (!mod)
        return std::nullopt;
    const auto [parents, isNew] = parentsByMod_.try_emplace(*mod);
    if (isNew)
        parents->second = parentsOf(*mod);
    for (const Path& parent : parents->second)
        if (isInside(file, parent) && !isInside(file, *mod))
            return parent;
    return std::nullopt;
}

std::optional<Question> Owners::questionAbout(const Path& file, const Intent& intent) {
    const auto about = [&](Question::Kind kind, const Path& owner) {
        return Question{kind, toUtf8(file), toUtf8(os::realPath(owner))};
    };
    if (const auto owner = game::gameOwning(file, &gameFolders_); owner && !liesInModBesideData(file, *owner))
        return about(Question::Kind::InGame, *owner);
    // The file's own path counts too, since it may be a link out of its mod.
    for (const std::optional<Path>& mod : {modOfOrigin_, game::folderAboveData(file)})
        if (const std::optional<Path> parent = intent.mod ? std::nullopt : parentHolding(file, mod))
            return about(Question::Kind::InParent, *parent);
    if (intent.ofUnknownMod.empty())
        return std::nullopt;
    const std::optional<Path> mod = game::folderAboveData(os::realPath(file));
    for (const Path& restored : intent.ofUnknownMod)
        if (mod && game::folderAboveData(os::realPath(restored)) == mod)
            return about(Question::Kind::InUnknownMod, *mod);
    return std::nullopt;
}

Location looseLocation(const Location& member, const Path& folder) {
    const Layer mod{.folder = folder, .isDataFolder = game::isDataFolder(folder) && game::looksLikeModOrGame(folder)};
    return FolderMount(folder).placeFor(mod.isDataFolder ? mod.nameOf(member.member).value_or(member.member)
                                                         : member.member);
}

} // namespace tessera
