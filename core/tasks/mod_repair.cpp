#include "core/tasks/mod_repair.h"

#include "core/archive/atlas.h"
#include "core/archive/entry_matcher.h"
#include "core/archive/game_textures.h"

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
        for (const EntryPtr& sprite : lower.archive->entries()) {
            if (!isWanted(sprite))
                continue;
            wanted.erase(upperAscii(sprite->name));
            imports.push_back(inFile(lower.location.text(), [&] { return importOf(sprite, true); }));
        }
    }
    if (imports.empty())
        return atlas;
    requirePixels(*atlas);
    return atlas->withImports(std::move(imports), {}, progress);
}

Import filling(const MissingPicture& missing, Import picture) {
    picture.entryName = missing.atlas.empty() ? ddsNameFor(missing.name) : upperAscii(missing.name);
    picture.getsFittingEncoding = true;
    return picture;
}

Fillings fillingsFrom(const Imports& pictures, const std::vector<MissingPicture>& missing) {
    const auto stemOf = [](const std::string& name) {
        return foldCase(codecOfSuffix(name) ? withoutSuffix(baseName(name)) : std::string(baseName(name)));
    };
    std::map<std::string, Imports> byStem;
    for (const Import& picture : pictures)
        byStem[stemOf(picture.fileName)].push_back(picture);
    Fillings fillings;
    std::set<std::pair<std::string, std::string>> filled;
    for (const MissingPicture& each : missing) {
        const Imports& found = byStem[stemOf(each.name)];
        if (found.size() > 1)
            fillings.warnings.push_back(fmt::format("{} is left, since both {} and {} could be meant for it", each.name,
                                                    found[0].fileName, found[1].fileName));
        if (found.size() != 1)
            continue;
        // Two spellings of one texture lead to one file.
        Import import = filling(each, found.front());
        const bool isNew = filled.emplace(each.atlas, nameKey(*import.entryName)).second;
        if (isNew)
            fillings.byAtlas[each.atlas].push_back(std::move(import));
    }
    return fillings;
}

Import suggestedFor(const MissingPicture& missing, const game::Install& install, const ArchivePtr& atlas) {
    if (!missing.supplier.empty())
        for (const game::FoundAtlas& hidden : std::span(install.atlases(withoutSuffix(missing.atlas))).subspan(1))
            if (hidden.image && hidden.index && !EntryMatcher(*hidden.index).named(missing.name).empty())
                return filling(missing, importOf(hidden.open().archive->named(missing.name), false));
    if (const Entries sprites = atlas ? EntryMatcher(*atlas).named(missing.nearMiss) : Entries(); !sprites.empty())
        return filling(missing, importOf(sprites.front(), false));
    const game::Hits files = install.find(fmt::format("{}/{}", textureFolder, missing.nearMiss));
    if (files.empty())
        fail(ErrorKind::Refused, "{} is no longer there", missing.nearMiss);
    return filling(missing, {files.front().location.fileName(), install.read(files.front())});
}

} // namespace tessera
