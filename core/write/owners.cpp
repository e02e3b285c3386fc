#include "core/write/owners.h"

#include "core/game/install/chain.h"
#include "core/game/install/folders.h"
#include "core/store/mount.h"

namespace tessera {
namespace {

/// The parent that holds `file`, among those of the mod that `start` lies in.
std::optional<Path> parentOwning(const Path& file, const Path& start) {
    const std::optional<Path> mod =
        game::folderAboveData(isFolder(start) ? game::pathBelow(start, "Data").value_or(start) / "file" : start);
    if (!mod || isInside(file, *mod))
        return std::nullopt;
    try {
        for (const Layer& layer : game::findChain(*mod).layers)
            if (layer.role == Layer::Role::Parent && isInside(file, layer.folder))
                return layer.folder;
    } catch (const Error&) {
        // It is no mod of Empire at War, or not there yet.
    }
    return std::nullopt;
}

} // namespace

std::optional<Question> questionOfOwner(const Path& file, const Path& origin, const Intent& intent) {
    const auto about = [&](Question::Kind kind, const Path& owner) {
        return Question{kind, toUtf8(file), toUtf8(os::realPath(owner))};
    };
    if (const std::optional<Path> owner = game::gameOwning(file))
        return about(Question::Kind::InGame, *owner);
    // The file's own path counts too, since it may be a link out of its mod.
    for (const Path& start : {origin, file})
        if (const std::optional<Path> parent = intent.mod ? std::nullopt : parentOwning(file, start))
            return about(Question::Kind::InParent, *parent);
    const std::optional<Path> mod = game::folderAboveData(os::realPath(file));
    for (const Path& restored : intent.ofUnknownMod)
        if (mod && game::folderAboveData(os::realPath(restored)) == mod)
            return about(Question::Kind::InUnknownMod, *mod);
    return std::nullopt;
}

Location looseLocation(const Location& member, const Path& folder) {
    const Layer mod{.folder = folder, .isDataFolder = game::isDataFolder(folder)};
    return FolderMount(folder).placeFor(mod.isDataFolder ? mod.nameOf(member.member).value_or(member.member)
                                                         : member.member);
}

} // namespace tessera
