#include "core/tasks/mod_repair.h"

#include "core/archive/atlas.h"
#include "core/archive/entry_matcher.h"
#include "core/archive/game_textures.h"

#include <algorithm>
#include <set>

namespace tessera {
namespace {

EntryPtr spriteNamed(const Archive& atlas, const std::string& name) {
    const auto found = std::ranges::find_if(
        atlas.entries(), [&](const EntryPtr& sprite) { return equalsIgnoringCase(sprite->name, name); });
    return found == atlas.entries().end() ? nullptr : *found;
}

} // namespace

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

EntryPtr Suggestions::spriteOf(const game::FoundAtlas& atlas, const std::string& name) {
    if (!atlas.image || !atlas.index)
        return nullptr;
    ArchivePtr& opened = opened_[&atlas];
    opened = opened ? opened : atlas.open().archive;
    return spriteNamed(*opened, name);
}

Import Suggestions::pictureFor(const MissingPicture& missing) {
    const std::string atlasName = withoutSuffix(missing.atlas);
    const std::vector<game::FoundAtlas>& atlases = install_.atlases(atlasName);
    EntryPtr sprite;
    for (std::size_t i = 1; i < atlases.size() && !sprite && !missing.supplier.empty(); ++i)
        sprite = spriteOf(atlases[i], missing.name);
    if (!sprite && edited_[atlasName])
        sprite = spriteNamed(*edited_[atlasName], missing.nearMiss);
    else if (!sprite && !atlases.empty())
        sprite = spriteOf(atlases.front(), missing.nearMiss);
    if (sprite)
        return filling(missing, importOf(sprite, false));
    const game::Hits files = install_.find(fmt::format("{}/{}", textureFolder, missing.nearMiss));
    if (files.empty())
        fail(ErrorKind::Refused, "{} is no longer there", missing.nearMiss);
    return filling(missing, {files.front().location.fileName(), install_.read(files.front())});
}

} // namespace tessera
