#include "core/tasks/new_submod.h"

#include "core/archive/export_names.h"
#include "core/archive/game_textures.h"
#include "core/io/streams/json.h"
#include "core/io/system/paths.h"
#include "core/write/write_plan.h"

#include <algorithm>

namespace tessera {

std::string modFolderNameFor(const std::string& name) {
    std::string folder = name;
    std::ranges::replace(folder, ' ', '_');
    return safeFileName(folder);
}

Path createSubmod(const std::string& name, const Path& modsFolder, const std::optional<game::InstalledMod>& parent,
                  Progress& progress) {
    const Path folder = modsFolder / toPath(modFolderNameFor(name));
    if (game::pathBelow(modsFolder, modFolderNameFor(name)))
        failIn(toUtf8(folder), ErrorKind::Refused, "this is there already; choose another name");

    Json info{{"name", name}};
    if (parent) {
        const bool isKnownByName = parent->isFromWorkshop || isSameFile(parent->folder.parent_path(), modsFolder);
        const Json dependency{{"modtype", parent->isFromWorkshop ? 1 : 0},
                              {"identifier", toUtf8(isKnownByName ? parent->folder.filename() : parent->folder)}};
        info["dependencies"] = Json::array({dependency});
    }
    const std::string text = jsonText(info) + "\n";
    WritePlan plan({.makesFolders = true});
    plan.write({Location{folder / "modinfo.json"}, ArchiveFile{"", writerOf(memorySource({text.begin(), text.end()}))}},
               nullptr);
    plan.commit(progress);
    makeFolders(folder / toPath(textureFolder));
    return os::realPath(folder);
}

} // namespace tessera
