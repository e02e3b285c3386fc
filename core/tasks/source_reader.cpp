#include "core/tasks/source_reader.h"

#include "core/archive/export_names.h"
#include "core/io/files/folder.h"
#include "core/io/streams/file_source.h"
#include "core/io/streams/spool.h"
#include "core/io/system/paths.h"
#include "core/io/zip/member_bytes.h"
#include "core/store/mount.h"
#include "core/store/stored_archive.h"

#include <algorithm>
#include <set>

namespace tessera {
namespace {

ByteSourcePtr fileInside(const Path& file, const Path& folder, bool mayPassLinks) {
    if ((mayPassLinks || os::isLink(file)) && !isInside(file, folder))
        failIn(toUtf8(file), ErrorKind::Refused, "this link leads outside the folder being packed");
    return referToFile(file);
}

PackSource fromFolder(const Path& folder, const Progress& progress) {
    PackSource source{toUtf8(folder)};
    const auto mayFollow = [&](const Path& link) {
        if (isInside(link, folder) && !isInside(link.parent_path(), link))
            return true;
        source.warnings.push_back(
            fmt::format("left out {}, a link that leads outside the folder being packed or back up it", toUtf8(link)));
        return false;
    };
    const std::vector<Path> files = listFiles(folder, progress, {.mayFollow = mayFollow});
    source.files.resize(files.size());
    parallelFor(files.size(), [&](std::size_t i) {
        source.files[i] = {.fileName = relativeName(files[i], folder),
                           .bytes = fileInside(files[i], folder, false),
                           .isFromFolder = true};
    });
    takeManifest(source);
    // What looks like clutter, or is hidden, is content when the manifest lists it.
    std::unordered_set<std::string> found;
    for (const Import& file : source.files)
        found.insert(foldCase(file.fileName));
    for (const std::string& file : listedFiles(source)) {
        const bool isHidden = !found.contains(foldCase(file)) && isInside(folder / toPath(file), folder);
        if ((liesInClutter(file) || isHidden) && isFile(folder / toPath(file))) {
            inManifest(source, [&] { requireInside(file); });
            source.files.push_back({file, fileInside(folder / toPath(file), folder, true)});
        }
    }
    return source;
}

using ZipMembers = std::multimap<std::string, zip::RecordPtr>;

/// Null for a link that leads to no file of the ZIP.
ByteSourcePtr contentBehind(const ZipMembers::value_type& start, const ZipMembers& members,
                            const std::string& zipName) {
    constexpr int mostLinks = 40;
    constexpr std::size_t longestPath = 4096;
    const auto bytesOf = [&](const zip::RecordPtr& record) {
        return inEntry(record->name, [&] { return zip::unpacked(record, zipName + "/" + record->name); });
    };
    const ZipMembers::value_type* at = &start;
    for (int links = 0; at->second->isLink(); ++links) {
        const std::string text = decodeText(bytesOf(at->second)->head(longestPath));
        const auto next = members.find(tidyName(folderPart(at->first) + text));
        if (next == members.end() || text.starts_with('/') || links == mostLinks)
            return nullptr;
        at = &*next;
    }
    return bytesOf(at->second);
}

PackSource fromZip(const ByteSourcePtr& zip) {
    PackSource source{zip->name()};
    ZipMembers members;
    for (const zip::RecordPtr& record : zip::readDirectory(zip).records)
        if (!record->isFolder())
            members.emplace(tidyName(record->name), record);
    std::vector<std::string> deadLinks;
    std::vector<std::string> guessed;
    for (const auto& each : members) {
        if (const ByteSourcePtr bytes = contentBehind(each, members, source.name))
            source.files.push_back({.fileName = each.first, .bytes = bytes, .isFromFolder = true});
        else
            deadLinks.push_back(each.first);
        if (each.second->hasGuessedName())
            guessed.push_back(each.first);
    }
    if (!deadLinks.empty())
        source.warnings.push_back("left out as links that lead to no file of the ZIP: " + listText(deadLinks));
    if (!guessed.empty())
        source.warnings.push_back("the ZIP names no code page, so these names may be misread: " + listText(guessed));
    std::ranges::stable_sort(source.files, naturalLess, &Import::fileName);
    // Zipping a whole folder puts everything, manifest included, one level down.
    for (const Import& file : source.files) {
        if (!equalsIgnoringCase(baseName(file.fileName), manifestName) || std::ranges::count(file.fileName, '/') != 1)
            continue;
        const std::string prefix = file.fileName.substr(0, file.fileName.find('/') + 1);
        if (std::ranges::all_of(source.files, [&](const Import& f) {
                return f.fileName.starts_with(prefix) || liesInClutter(f.fileName) || isBackup(f.fileName);
            }))
            for (Import& each : source.files)
                each.fileName.erase(0, each.fileName.starts_with(prefix) ? prefix.size() : 0);
        break;
    }
    takeManifest(source);
    // A file that the manifest lists gets its entry's name from there, so its own path cannot escape.
    const std::vector<std::string> listed = listedFiles(source);
    const std::set<std::string> named(listed.begin(), listed.end());
    for (const Import& file : source.files)
        if (!named.contains(file.fileName))
            requireInside(file.fileName);
    return source;
}

/// The folder that it lies in, with it as the manifest.
PackSource fromManifest(const Path& manifest, const Progress& progress) {
    PackSource source = fromFolder(os::absolutePath(manifest).parent_path(), progress);
    source.manifest = nullptr;
    std::erase_if(source.files, [&](const Import& file) {
        return equalsIgnoringCase(file.fileName, manifestName) || file.fileName == toUtf8(manifest.filename());
    });
    source.files.push_back({manifestName, referToFile(manifest)});
    takeManifest(source);
    source.isOtherManifest = !source.manifest;
    return source;
}

/// The files that the archive would be saved as, by their roles.
std::map<std::string, ByteSourcePtr> filesOf(const UnsavedArchive& unsaved, Progress& progress) {
    const ArchivePtr archive = unsaved.archive(progress);
    std::map<std::string, ByteSourcePtr> files;
    for (const ArchiveFile& file : archive->files({}, progress))
        files[file.role] = spooled(file.write, unsaved.destination.text(), progress);
    return files;
}

std::string unsavedNote(const UnsavedArchive& unsaved) {
    return fmt::format("the unsaved edits of {} are in this build", unsaved.location.fileName());
}

void takeLooseFiles(PackSource& source, const Path& folder, const FileChanges& changes) {
    std::map<std::string, LooseFilePtr> below;
    const Path real = os::realPath(folder);
    for (const auto& [path, change] : changes)
        if (isSpeltBelow(path, real))
            below[relativeName(path, real)] = change.after;
    if (below.empty())
        return;
    std::erase_if(source.files, [&](const Import& file) { return below.contains(file.fileName); });
    for (const auto& [name, file] : below)
        if (file)
            source.files.push_back({.fileName = name, .bytes = file->bytes(), .isFromFolder = true});
    std::ranges::stable_sort(source.files, naturalLess, &Import::fileName);
    source.warnings.emplace_back("the unsaved edits of the folder's loose files are in this build");
}

void takeUnsaved(PackSource& source, const Path& folder, const UnsavedArchive& unsaved, Progress& progress) {
    takeLooseFiles(source, folder, unsaved.looseFiles);
    if (unsaved.destination.file.empty() || !isInside(unsaved.destination.file, folder))
        return;
    if (unsaved.destination.isMember()) {
        source.warnings.push_back(fmt::format("the unsaved edits of {} are not in this build; save them first",
                                              unsaved.destination.fileName()));
        return;
    }
    const std::string own = relativeName(unsaved.destination.file, os::realPath(folder));
    for (auto& [role, bytes] : filesOf(unsaved, progress)) {
        const std::string name = role.empty() ? own : withoutSuffix(own) + role;
        auto file = std::ranges::find(source.files, name, &Import::fileName);
        if (file == source.files.end())
            file = std::ranges::find_if(source.files,
                                        [&](const Import& each) { return equalsIgnoringCase(each.fileName, name); });
        if (file == source.files.end())
            source.files.push_back({name, bytes});
        else
            file->bytes = bytes;
    }
    source.warnings.push_back(unsavedNote(unsaved));
}

PackSource fromUnsaved(const UnsavedArchive& unsaved, Progress& progress) {
    const std::string name = unsaved.location.fileName();
    PackSource source;
    if (codecOfSuffix(name))
        source = {unsaved.location.text(), {{name, filesOf(unsaved, progress).at("")}}, nullptr, true};
    else
        source = packSourceOf(*unsaved.archive(progress), unsaved.location.text());
    source.warnings.push_back(unsavedNote(unsaved));
    return source;
}

} // namespace

bool isManifestSource(const Path& path) {
    return suffixOf(toUtf8(path)) == ".json" && !isFolder(path) && !locate(path).isMember();
}

PackSource readPackSource(const Path& path, Progress& progress, const UnsavedArchives& unsaved) {
    if (isFolder(path)) {
        PackSource source = fromFolder(path, progress);
        for (const UnsavedArchive& each : unsaved)
            takeUnsaved(source, path, each, progress);
        return source;
    }
    for (const UnsavedArchive& each : unsaved)
        if (const auto change = each.looseFiles.find(os::realPath(path));
            change != each.looseFiles.end() && change->second.after)
            return {toUtf8(path),
                    {{toUtf8(path.filename()), change->second.after->bytes()}},
                    nullptr,
                    true,
                    {"its unsaved edits are in this build"}};
    const Location location = locate(path);
    for (const UnsavedArchive& each : unsaved)
        if (!each.location.file.empty() && each.location.isSameAs(location))
            return fromUnsaved(each, progress);
    if (isManifestSource(path))
        return fromManifest(path, progress);
    if (!location.isMember()) {
        const ByteSourcePtr bytes = readAt(location);
        const Bytes head = bytes->head(imageHeadBytes);
        if (zip::hasMagic(head))
            return inFile(bytes->name(), [&] { return fromZip(bytes); });
        if (codecOfSuffix(bytes->name()) || (!formatOfSuffix(bytes->name()) && recogniseImage(head)))
            return {toUtf8(path), {{toUtf8(path.filename()), bytes}}, nullptr, true};
    }
    return packSourceOf(*(codecOfSuffix(location.member) ? openAlone(location) : openStored(location)).archive,
                        location.text());
}

} // namespace tessera
