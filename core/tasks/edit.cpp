#include "core/tasks/edit.h"

#include "core/archive/atlas.h"
#include "core/archive/counted_files.h"
#include "core/archive/entry_matcher.h"
#include "core/archive/format.h"
#include "core/archive/pack_source.h"
#include "core/image/difference.h"

#include <algorithm>
#include <set>

namespace tessera {
namespace {

/// The places at which the file's path on disk may be cut, to leave its path in a container: from the left. What is
/// left has a folder, since a bare name may be anyone's, and keeps all the folders below one that the user gave.
std::vector<std::size_t> cutsOf(const std::string& path, const Import& file) {
    std::vector<std::size_t> cuts;
    for (std::size_t slash = path.find('/'); slash != std::string::npos; slash = path.find('/', slash + 1))
        cuts.push_back(slash + 1);
    cuts.resize(cuts.size() - std::min(cuts.size(), std::max<std::size_t>(file.depthInFolder, 1)));
    return cuts;
}

/// As a key. Empty for a path with fewer.
std::string topTwoFolders(const std::string& path) {
    const std::string key = nameKey(path);
    const std::size_t second = key.find('/', key.find('/') + 1);
    return second == std::string::npos ? "" : key.substr(0, second);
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
    std::set<std::string> dataFolders;
    for (const EntryPtr& member : container.entries())
        if (const std::string folders = topTwoFolders(member->name); folders.starts_with("data/"))
            dataFolders.insert(folders);
    for (const NewFile& file : newFiles) {
        const std::string& path = file.pathOnDisk;
        const std::vector<std::size_t> cuts = cutsOf(path, *file.import);
        auto cut = std::ranges::find_if(cuts, [&](std::size_t at) { return tops.contains(path.substr(0, at)); });
        // A file that would lose its folders keeps them from Data on, if the container has the one below that.
        if (cut == cuts.end() && baseName(file.import->fileName) == file.import->fileName)
            cut = std::ranges::find_if(
                cuts, [&](std::size_t at) { return dataFolders.contains(topTwoFolders(path.substr(at))); });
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
