#include "core/tasks/edit.h"

#include "core/archive/atlas.h"
#include "core/archive/counted_files.h"
#include "core/archive/entry_matcher.h"
#include "core/archive/format.h"
#include "core/archive/pack_source.h"
#include "core/archive/picture_file.h"
#include "core/image/difference.h"
#include "core/image/texture/texture.h"

#include <algorithm>
#include <set>

namespace tessera {
namespace {

/// Entries with one key differ, once exported as pictures, only by a number.
std::string stemKey(const Entry& entry) {
    return nameKey(entry.isFile() && codecOfSuffix(entry.name) ? withoutSuffix(entry.name) : entry.exportName());
}

/// For a plain picture that comes alone, and replaces a texture with faces or slices.
std::vector<std::string> cautionsOfFirstSurfaces(const Archive& archive, const Imports& imports) {
    std::set<EntryId> withNamedSurface;
    for (const Import& import : imports)
        if (import.surface)
            withNamedSurface.insert(import.replaces.value_or(0));
    std::vector<std::string> cautions;
    for (const Import& import : imports) {
        if (!import.replaces || withNamedSurface.contains(*import.replaces) || !import.previews.empty() ||
            !isPicture(import))
            continue;
        const Entry& entry = *archive.entries()[archive.indexOf(*import.replaces)];
        try {
            const auto old = std::dynamic_pointer_cast<const ImageFile>(entry.picture());
            if (old && old->surfaceCount() > 1 && Texture(import.picture()).surfaces.size() == 1)
                cautions.push_back(fmt::format("{} goes into {} of {}; for another, give it a name such as {}.{}.png",
                                               baseName(import.fileName), old->surfaceName(0), entry.name,
                                               withoutSuffix(baseName(entry.name)), old->surfaceKey(1)));
        } catch (const Error&) {
            // A damaged texture is replaced whole.
        }
    }
    return cautions;
}

/// For members that are half of an atlas, when the other half stays.
std::vector<std::string> cautionsOfAtlasImages(const Archive& container, const EntryMatcher& matcher,
                                               const Imports& imports) {
    std::set<EntryId> replaced;
    for (const Import& import : imports)
        replaced.insert(import.replaces.value_or(0));
    std::vector<std::string> cautions;
    for (const EntryPtr& directory : container.entries()) {
        const Format* format = formatOfSuffix(directory->name);
        if (!format || !format->isAtlas() || replaced.contains(directory->id))
            continue;
        for (const std::string& suffix : format->imageSuffixes)
            for (const EntryPtr& image : matcher.named(withoutSuffix(directory->name) + suffix))
                if (replaced.contains(image->id))
                    cautions.push_back(
                        fmt::format("{} is the image of the atlas {}, whose sprites then show whatever lies at their "
                                    "places in the new picture; to change one sprite, add it to the atlas",
                                    image->name, directory->name));
    }
    return cautions;
}

std::vector<std::string> cautionsOfSpriteNames(const Changes& changes) {
    std::vector<std::string> names = namesOf(changes.added);
    for (const auto& [before, after] : changes.renamed)
        if (suffixOf(before->name) == ".tga")
            names.push_back(after->name);
    std::erase_if(names, [](const std::string& name) { return suffixOf(name) == ".tga"; });
    if (names.empty())
        return {};
    return {listText(names) + ": the game seeks a sprite by its whole name, and XML usually ends that in .TGA"};
}

std::vector<std::string> cautionsOfLostImages(const Archive& container, const Changes& changes) {
    std::unordered_set<std::string> lost;
    for (const EntryPtr& entry : changes.removed)
        lost.insert(nameKey(entry->name));
    for (const auto& [before, after] : changes.renamed)
        lost.insert(nameKey(before->name));
    if (lost.empty())
        return {};
    const EntryMatcher matcher(container);
    std::vector<std::string> cautions;
    for (const EntryPtr& directory : container.entries()) {
        const Format* format = formatOfSuffix(directory->name);
        if (!format)
            continue;
        bool hasLostOne = false;
        bool hasOne = false;
        for (const std::string& suffix : format->imageSuffixes) {
            const std::string image = withoutSuffix(directory->name) + suffix;
            hasLostOne |= lost.contains(nameKey(image));
            hasOne |= !matcher.named(image).empty();
        }
        if (hasLostOne && !hasOne)
            cautions.push_back(fmt::format("the atlas {} is left without its image", directory->name));
    }
    return cautions;
}

std::vector<std::string> cautionsOfStrayMembers(const Archive& container, const Changes& changes) {
    const auto isStray = [](const EntryPtr& member) { return !nameKey(member->name).starts_with("data/"); };
    Entries strays;
    std::ranges::copy_if(changes.added, std::back_inserter(strays), isStray);
    const bool hasOlderMembers = container.entries().size() > changes.added.size();
    if (strays.empty() || !hasOlderMembers || std::ranges::count_if(container.entries(), isStray) > std::ssize(strays))
        return {};
    return {listText(namesOf(strays)) + ": all other members lie below DATA, where the game seeks its files"};
}

/// The places at which the file's path on disk may be cut, to leave its path in a container: from the left. What is
/// left has a folder, since a bare name may be anyone's, and keeps all the folders below one that the user gave.
std::vector<std::size_t> cutsOf(const std::string& path, const Import& file) {
    std::vector<std::size_t> cuts;
    for (std::size_t slash = path.find('/'); slash != std::string::npos; slash = path.find('/', slash + 1))
        cuts.push_back(slash + 1);
    cuts.resize(cuts.size() - std::min(cuts.size(), std::max<std::size_t>(file.depthInFolder, 1)));
    return cuts;
}

/// Where a file's path on disk ends in that of a member, the folder before that stands for the top of the container,
/// for the new files below it too.
void followMemberPaths(const Archive& container, Imports& imports) {
    const EntryMatcher matcher(container);
    const auto namesMember = [&](const std::string& path) {
        Import probe{path};
        try {
            matcher.match(probe);
        } catch (const Error&) {
            // The import itself will say what is wrong with the name.
        }
        return probe.replaces.has_value();
    };
    struct NewFile {
        Import* import;
        std::string pathOnDisk;
    };
    std::vector<NewFile> newFiles;
    std::set<std::string> tops;
    for (Import& import : imports) {
        const auto extent = import.replaces || import.entryName ? std::nullopt : import.fileOnDisk();
        if (!extent || namesMember(import.fileName))
            continue;
        const std::string path = withSlashes(toUtf8(os::tidyPath(extent->path)));
        const std::vector<std::size_t> cuts = cutsOf(path, import);
        const auto cut = std::ranges::find_if(cuts, [&](std::size_t at) { return namesMember(path.substr(at)); });
        if (cut == cuts.end()) {
            newFiles.push_back({&import, path});
        } else {
            tops.insert(path.substr(0, *cut));
            import.fileName = path.substr(*cut);
        }
    }
    for (const NewFile& file : newFiles) {
        const std::string& path = file.pathOnDisk;
        const std::vector<std::size_t> cuts = cutsOf(path, *file.import);
        const auto cut = std::ranges::find_if(cuts, [&](std::size_t at) { return tops.contains(path.substr(0, at)); });
        if (cut != cuts.end())
            file.import->fileName = path.substr(*cut);
    }
}

} // namespace

Imports withoutOwnFiles(Imports imports, const std::vector<Path>& own) {
    for (const Path& file : own) {
        const auto stamp = os::stampOf(file);
        std::erase_if(imports, [&](const Import& import) {
            const auto extent = stamp ? import.fileOnDisk() : std::nullopt;
            return extent && extent->stamp.size == stamp->size && isSameFile(file, extent->path);
        });
    }
    return imports;
}

std::vector<std::string> keepWhatCounts(const Archive& archive, Imports& imports) {
    if (!archive.as<Container>())
        return keepOnlyPictures(imports);
    const EntryMatcher matcher(archive);
    const auto isWanted = [&](const Import& file) {
        return !file.isFromFolder || !matcher.named(file.fileName).empty();
    };
    std::erase_if(imports,
                  [&](const Import& file) { return file.isFromFolder && isOurManifest(file) && !isWanted(file); });
    return keepCountedFiles(imports, Takes::AnyFiles, isWanted);
}

void followExports(const Archive& archive, Imports& imports) {
    if (archive.format().holdsFiles())
        followManifests(imports, archive.format());
    if (archive.as<Container>())
        followMemberPaths(archive, imports);
}

Imports aimedAtNamesakes(const Archive& container, Imports imports) {
    const EntryMatcher matcher(container, imports);
    std::set<std::string> given;
    for (const Import& import : imports)
        given.insert(foldCase(import.fileName));
    for (Import& import : imports) {
        Import plain = import;
        inFile(import.origin(), [&] { matcher.match(plain); });
        if (plain.replaces || import.entryName || baseName(import.fileName) != import.fileName)
            continue;
        Entries namesakes = matcher.namesakesOf(import.fileName);
        std::erase_if(namesakes, [&](const EntryPtr& entry) {
            const std::string name = foldCase(baseName(entry->name));
            return name != foldCase(import.fileName) && given.contains(name);
        });
        if (namesakes.size() > 1)
            failIn(import.origin(), ErrorKind::Refused,
                   fmt::format("it could be meant for {}", listText(namesOf(namesakes), 8)),
                   {{Remedy::Kind::SetOption, "as", {"NAME"}}});
        if (!namesakes.empty())
            import.replaces = namesakes.front()->id;
    }
    return imports;
}

Imports importsOfEntries(const Entries& entries, const Format& source, const Format& target) {
    Imports imports;
    for (const EntryPtr& entry : entries) {
        imports.push_back(importOf(entry, &source == &target && target.can(Ability::Rename)));
        // A tile's name is its place in the other archive, and says nothing here.
        if (&source == &target && !target.can(Ability::Rename))
            imports.back().fileName.insert(0, "copy_");
    }
    return imports;
}

std::vector<std::string> importCautions(const Archive& archive, const Imports& imports) {
    std::vector<std::string> cautions;
    Imports foreign;
    std::ranges::copy_if(imports, std::back_inserter(foreign), [&](const Import& import) {
        return import.original && !archive.takesSettingsOf(*import.original);
    });
    if (std::string dropped = droppedSettingsCaution(foreign); !dropped.empty())
        cautions.push_back(std::move(dropped));
    const EntryMatcher matcher(archive);
    std::map<std::string, Entries> byStem;
    std::set<std::string> folders;
    const auto folderKey = [](const std::string& name) { return nameKey(folderPart(name)); };
    for (const EntryPtr& entry : archive.entries()) {
        byStem[stemKey(*entry)].push_back(entry);
        folders.insert(folderKey(entry->name));
    }
    std::vector<std::string> added;
    for (const Import& import : imports) {
        if (import.replaces) {
            const EntryPtr& entry = archive.entries()[archive.indexOf(*import.replaces)];
            const Entries& alike = byStem[stemKey(*entry)];
            const bool isByName = nameKey(baseName(import.fileName)) == nameKey(baseName(entry->name)) &&
                                  matcher.named(entry->name).size() == 1;
            if (alike.size() > 1 && !isByName && !import.original)
                cautions.push_back(
                    fmt::format("{} share a stem; {} goes into the one that is exported under its name, {}",
                                listText(namesOf(alike)), import.fileName, entry->name));
        } else if (archive.format().holdsFiles()) {
            const std::string& name = added.emplace_back(import.entryName.value_or(""));
            if (codecOfSuffix(import.fileName) && suffixOf(name).empty())
                cautions.push_back(fmt::format("{} has no suffix, so no game takes it for a picture", name));
            const bool isAtTop = baseName(name) == name;
            if (const Entries namesakes = matcher.namesakesOf(baseName(name));
                !namesakes.empty() && (isAtTop || !folders.contains(folderKey(name))))
                cautions.push_back(fmt::format(
                    "{} goes {} of the {}, and does not replace {}", name, isAtTop ? "to the top" : "into a new folder",
                    archive.as<Container>() ? "archive" : "folder", listText(namesOf(namesakes), 8)));
        }
    }
    if (archive.format().keepsPictureFiles)
        std::ranges::move(cautionsOfFirstSurfaces(archive, imports), std::back_inserter(cautions));
    if (!archive.format().holdsFiles())
        return cautions;
    std::vector<std::string> all = namesOf(archive.entries());
    all.insert(all.end(), added.begin(), added.end());
    std::ranges::move(cautionsOfUnloadedPictures(added, all), std::back_inserter(cautions));
    std::ranges::move(cautionsOfAtlasImages(archive, matcher, imports), std::back_inserter(cautions));
    return cautions;
}

std::vector<std::string> cautionsOfChanges(const Archive& edited, const Changes& changes) {
    if (edited.format().isAtlas())
        return cautionsOfSpriteNames(changes);
    if (!edited.as<Container>())
        return {};
    std::vector<std::string> cautions = cautionsOfLostImages(edited, changes);
    std::ranges::move(cautionsOfStrayMembers(edited, changes), std::back_inserter(cautions));
    return cautions;
}

ArchivePtr withPropertyChanged(const Archive& archive, const EntryIds& ids, const std::string& key,
                               const Property::Value& value, bool mayLose, Progress& progress) {
    static const std::map<std::string, int Rect::*> rectFields{
        {"x", &Rect::x}, {"y", &Rect::y}, {"width", &Rect::width}, {"height", &Rect::height}};
    if (const auto field = rectFields.find(key); field != rectFields.end()) {
        Rect rect = archive.entries()[archive.indexOf(ids.at(0))]->rect();
        rect.*field->second = static_cast<int>(std::get<std::int64_t>(value));
        return archive.require<Atlas>("changing rectangles").withRect(ids.front(), rect);
    }
    ArchivePtr changed = archive.withProperty(ids, key, value, progress);
    std::vector<std::string> altered;
    int largest = 0;
    for (const EntryId id : mayLose || !archive.format().importsLoseColour ? EntryIds() : ids) {
        const Entry& before = *archive.entries()[archive.indexOf(id)];
        const Loss loss = lossBetween(before.picture()->readAll(progress),
                                      changed->entries()[changed->indexOf(id)]->picture()->readAll(progress));
        largest = std::max(largest, loss.largest);
        if (loss.largest > 0)
            altered.push_back(before.name);
    }
    if (!altered.empty())
        failIn({}, ErrorKind::Refused,
               fmt::format("this changes the pixels of {}, by up to {} of 255", listText(altered), largest),
               {{Remedy::Kind::SetOption, "lossy"}});
    return changed;
}

} // namespace tessera
