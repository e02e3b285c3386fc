#include "core/tasks/import_sources.h"

#include "core/archive/counted_files.h"
#include "core/archive/entry_matcher.h"
#include "core/archive/format.h"
#include "core/archive/pack_source.h"
#include "core/image/texture/texture.h"
#include "core/io/system/paths.h"

#include <algorithm>
#include <set>

namespace tessera {
namespace {

/// The positions, from the left, at which the file's path on disk may be cut to give its path in a container. The rest
/// keeps a folder, since a bare name is ambiguous, and all folders below one that the user gave.
std::vector<std::size_t> cutsOf(const std::string& path, const Import& file) {
    std::vector<std::size_t> cuts;
    for (std::size_t slash = path.find('/'); slash != std::string::npos; slash = path.find('/', slash + 1))
        cuts.push_back(slash + 1);
    cuts.resize(cuts.size() - std::min(cuts.size(), std::max<std::size_t>(file.depthInFolder, 1)));
    return cuts;
}

/// The top two folders as a name key. Empty for a path with fewer.
std::string topTwoFolders(const std::string& path) {
    const std::string key = nameKey(path);
    const std::size_t second = key.find('/', key.find('/') + 1);
    return second == std::string::npos ? "" : key.substr(0, second);
}

/// If a file's path on disk ends in a member's path, the folder before it counts as the container's root, also for the
/// new files below it.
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
        // A file that would lose its folders keeps them from Data on, if the container has that subfolder of Data.
        if (cut == cuts.end() && baseName(file.import->fileName) == file.import->fileName)
            cut = std::ranges::find_if(
                cuts, [&](std::size_t at) { return dataFolders.contains(topTwoFolders(path.substr(at))); });
        if (cut != cuts.end())
            file.import->fileName = path.substr(*cut);
    }
}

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

/// Removes the files from a folder that are not meant for this archive: non-pictures, or in a container backups and our
/// manifest, unless it has members of those names. Returns the warnings.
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

/// Whether the file lies in a mod on disk, and there in another folder than the member does in its container.
bool liesElsewhere(const Import& file, const Entry& member) {
    const auto extent = file.fileOnDisk();
    const std::string folder = extent ? nameKey(toUtf8(os::tidyPath(extent->path).parent_path())) + "/" : "";
    return folder.find("/data/") != std::string::npos && !folder.ends_with("/" + nameKey(folderPart(member.name)));
}

/// Throws when a file has several.
Problems aimAtNamesakes(const Archive& container, Imports& imports) {
    Problems warnings;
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
        if (namesakes.empty())
            continue;
        import.replaces = namesakes.front()->id;
        if (liesElsewhere(import, *namesakes.front()))
            warnings.push_back(warningOf(
                fmt::format("{} replaces {}, which lies in another folder", import.origin(), namesakes.front()->name),
                Remedy{Remedy::Kind::SetOption, "as", {"NAME"}}));
    }
    return warnings;
}

void aimAtSurface(Import& import, EntryId inView, int surface, const Archive& archive) {
    try {
        Import matched = import;
        EntryMatcher(archive).match(matched);
        if (matched.replaces != inView || matched.surface || !isPicture(import) ||
            Texture(import.picture()).surfaces.size() > 1)
            return;
        import.replaces = inView;
        import.surface = surface;
    } catch (const Error&) {
        // The import itself will say what is wrong with the file.
    }
}

} // namespace

AimedImports aimedImports(const Archive& archive, Imports files, const ImportAim& aim) {
    AimedImports aimed{withoutOwnFiles(std::move(files), aim.ownFiles)};
    Imports& imports = aimed.imports;
    for (Import& import : imports) {
        // A member keeps its path in another container, and only its name in a folder.
        if (!import.original || !import.original->isFile())
            import.fileName.insert(0, aim.folder);
        else if (!archive.as<Container>() && archive.format().holdsFiles())
            import.fileName = baseName(import.fileName);
    }
    if (aim.folder.empty() && !aim.isNamed && archive.format().holdsFiles()) {
        followManifests(imports, archive.format());
        if (archive.as<Container>())
            followMemberPaths(archive, imports);
    }
    aimed.warnings = warningsOf(keepWhatCounts(archive, imports));
    if (aim.seeksNamesakes && archive.format().holdsFiles())
        addAll(aimed.warnings, aimAtNamesakes(archive, imports));
    if (aim.surfaceInView && imports.size() == 1)
        aimAtSurface(imports.front(), aim.surfaceInView->first, aim.surfaceInView->second, archive);
    return aimed;
}

} // namespace tessera
