#include "core/tasks/mod_repair.h"

#include "core/archive/atlas.h"
#include "core/archive/picture_file.h"

#include <algorithm>
#include <set>

namespace tessera {
ArchivePtr withLostSprites(const ArchivePtr& atlas, const game::Install& install, const Problems& problems,
                           Progress& progress, const std::string& atlasName) {
    std::set<std::string> wanted;
    for (const Problem& problem : problems)
        if (problem.missing && problem.fixable && equalsIgnoringCase(problem.missing->atlas, atlasName + ".mtd"))
            wanted.insert(upperAscii(problem.missing->name));
    for (const EntryPtr& sprite : atlas->entries())
        wanted.erase(upperAscii(sprite->name));

    Imports imports;
    const auto isWanted = [&](const EntryPtr& sprite) { return wanted.contains(upperAscii(sprite->name)); };
    const std::vector<game::FoundAtlas>& atlases = install.atlases(atlasName);
    for (std::size_t i = 1; i < atlases.size(); ++i) {
        if (!atlases[i].image || !atlases[i].index || std::ranges::none_of(atlases[i].index->entries(), isWanted))
            continue;
        const StoredArchive lower = atlases[i].open();
        for (const EntryPtr& sprite : lower.archive->entries())
            if (wanted.erase(upperAscii(sprite->name)) > 0)
                imports.push_back(inFile(lower.location.text(), [&] { return importOf(sprite, true); }));
    }
    if (imports.empty())
        return atlas;
    requirePixels(*atlas);
    return atlas->withImports(std::move(imports), {}, progress);
}

SaveReport addTextureTo(const game::Install& install, const std::string& name, const Import& picture,
                        Progress& progress) {
    const std::string own(baseName(name));
    const std::string suffix = suffixOf(own);
    const std::string file = suffix == ".tga" || suffix == ".dds" ? own : own.substr(0, own.find('.')) + ".dds";
    // A member's path is taken as the game's.
    const Location target = install.layers()->looseLocation({{}, "Data/Art/Textures/" + file});
    LossLog losses;
    const ByteSourcePtr bytes = contentFor(file, picture, nullptr, {}, {.isForGame = true}, losses, progress);
    SaveReport report =
        saveArchive(*openArchive({bytes, file}), {}, target, {.mod = install.layers(), .makesFolders = true}, progress);
    std::ranges::move(losses.lines(), std::back_inserter(report.cautions));
    return report;
}

} // namespace tessera
