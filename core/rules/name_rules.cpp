#include "core/archive/format.h"
#include "core/archive/game_textures.h"
#include "core/rules/rules.h"

#include <unordered_set>

namespace tessera::rules {
namespace {

Problem hintAbout(const EntryPtr& entry, std::string code, std::string message) {
    return {.severity = Severity::Note,
            .code = std::move(code),
            .message = std::move(message),
            .entry = entry,
            .isOfEmpireAtWar = true,
            .isHint = true};
}

void findSpritesWithoutSuffix(const Archive& atlas, Problems& found) {
    for (const EntryPtr& sprite : atlas.entries())
        if (suffixOf(sprite->name) != ".tga")
            found.push_back(hintAbout(sprite, "sprite-suffix",
                                      "the game seeks a sprite by its whole name, and XML usually ends that in .TGA"));
}

void findUnloadedPictures(const Archive& container, Problems& found) {
    std::unordered_set<std::string> textures;
    Entries others;
    for (const EntryPtr& file : container.entries()) {
        if (isGameTexture(file->name))
            textures.insert(nameKey(withoutSuffix(file->name)));
        else if (codecOfSuffix(file->name))
            others.push_back(file);
    }
    for (const EntryPtr& file : others) {
        if (container.as<Container>() && !container.isForGame(file->name))
            continue;
        if (suffixOf(file->name) == ".png" && textures.contains(nameKey(withoutSuffix(file->name))))
            found.push_back(
                hintAbout(file, "not-loaded", "the game loads no PNG, and shows the DDS or TGA of the same name"));
        else if (liesInTextureFolder(container.pathOf(file->name)))
            found.push_back(
                hintAbout(file, "not-loaded", "models name a TGA or a DDS, and only a DDS stands in for either"));
    }
}

bool isGamesContainer(const Archive& archive) {
    return archive.as<Container>() && !archive.format().isGeneralPurpose;
}

bool liesOutsideData(const EntryPtr& member) {
    return !tidyName(nameKey(member->name)).starts_with("data/");
}

void findMembersOutsideData(const Archive& container, Problems& found) {
    Entries outside;
    std::ranges::copy_if(container.entries(), std::back_inserter(outside), liesOutsideData);
    const bool areTheFew = outside.size() * 2 <= container.entries().size();
    for (const EntryPtr& member : outside) {
        const std::string name = nameKey(member->name);
        const auto isItsFolder = [&](std::string_view folder) { return name.starts_with(folder); };
        if (std::ranges::any_of(std::array{"art/", "audio/", "models/", "scripts/", "text/", "textures/", "xml/"},
                                isItsFolder))
            found.push_back({Severity::Warning, "outside-data",
                             "its folder belongs below DATA, where the game seeks its files", member});
        else if (areTheFew && name != "modinfo.json")
            found.push_back(
                {.severity = Severity::Note,
                 .code = "outside-data",
                 .message = "all other members lie below DATA, or most do, and the game seeks its files there",
                 .entry = member,
                 .isHint = true});
        else if (name.find("/data/") != std::string::npos)
            found.push_back({Severity::Warning, "outside-data",
                             "its path should begin with DATA, where the game seeks its files", member});
    }
}

} // namespace

Problems ofNames(const Archive& archive) {
    Problems found;
    if (archive.format().isAtlas())
        findSpritesWithoutSuffix(archive, found);
    if (archive.format().holdsFiles())
        findUnloadedPictures(archive, found);
    if (isGamesContainer(archive))
        findMembersOutsideData(archive, found);
    return found;
}

Problems ofPlace(const StoredArchive& stored) {
    const Entries& members = stored.archive->entries();
    const bool liesInMod = nameKey(toUtf8(stored.location.file.parent_path().filename())) == "data";
    if (!isGamesContainer(*stored.archive) || !liesInMod || members.empty() ||
        !std::ranges::all_of(members, liesOutsideData))
        return {};
    return {{.severity = Severity::Warning,
             .code = "outside-data",
             .message = "no member lies below DATA, where the game seeks its files",
             .isOfEmpireAtWar = true}};
}

} // namespace tessera::rules
