#include "core/tasks/live_check.h"

#include "core/archive/format.h"
#include "core/io/files/folder.h"
#include "core/io/system/paths.h"

#include <algorithm>
#include <set>

namespace tessera {
namespace {

std::uint64_t hashOfVersions(const std::map<Path, std::uint64_t>& versions) {
    std::uint64_t hash = 1;
    for (const auto& [path, version] : versions)
        hash = std::rotl(hash, 7) * 31 + version;
    return hash | 1;
}

} // namespace

LiveCheck::Versions LiveCheck::versionsOnDisk(const Progress& progress) const {
    Versions versions;
    std::map<Path, std::uint64_t> ofFolders;
    for (const Path& file : listFiles(folder_, progress, {[](const Path&, const std::string&) {}})) {
        if (!formatOfSuffix(toUtf8(file)))
            continue;
        const std::uint64_t ofName = std::hash<Path::string_type>()(file.native());
        ofFolders[file.parent_path()] += versions[file] = os::stampOf(file).value_or(os::FileStamp()).hash(ofName);
    }
    // An archive's companions may be any of the files beside it.
    for (auto& [file, version] : versions)
        if (!codecOfSuffix(toUtf8(file)))
            version = ofFolders.at(file.parent_path());
    return versions;
}

bool LiveCheck::isOutdated(const Progress& progress) const {
    return signature_ != 0 && hashOfVersions(versionsOnDisk(progress)) != signature_;
}

std::vector<CheckedFile> LiveCheck::run(const UnsavedArchives& unsaved, Progress& progress) {
    std::unique_lock lock(mutex_);
    Versions versions = versionsOnDisk(progress);
    signature_ = hashOfVersions(versions);
    std::erase_if(onDisk_, [&](const auto& each) { return !versions.contains(each.first); });

    const CheckOptions options{.isQuick = true};
    std::vector<CheckedFile> report;
    for (const FoundFile& found : scanFolder(folder_, progress)) {
        Checked& checked = onDisk_[found.path];
        if (checked.report.empty() || checked.version != versions[found.path])
            checked = Checked{versions[found.path], checkFound(found, options, progress)};
        std::ranges::copy(checked.report, std::back_inserter(report));
    }
    lock.unlock();
    return withEdits(std::move(report), unsaved, progress);
}

std::vector<CheckedFile> LiveCheck::withEdits(std::vector<CheckedFile> report, const UnsavedArchives& unsaved,
                                              Progress& progress) {
    const std::lock_guard lock(mutex_);
    std::set<Path> editedFiles;
    std::vector<CheckedFile> ofEdits;
    decltype(looseEdits_) looseEdits;
    for (const UnsavedArchive& each : unsaved) {
        for (const auto& [path, change] : each.looseFiles) {
            if (!isSpeltBelow(path, folder_))
                continue;
            editedFiles.insert(path);
            if (!change.after || !formatOfSuffix(toUtf8(path)))
                continue;
            std::vector<CheckedFile>& checked = looseEdits[change.after] = looseEdits_[change.after];
            if (checked.empty() || checked.front().location.file != path) {
                checked.clear();
                checkEdited(
                    {path}, [&file = *change.after, &place = path] { return openAlone({place}, file.bytes()); },
                    checked, progress);
            }
            std::ranges::copy(checked, std::back_inserter(ofEdits));
        }
        if (isSpeltBelow(each.destination.file, folder_)) {
            editedFiles.insert(each.destination.file);
            checkEdited(
                each.location,
                [&] {
                    return StoredArchive{each.archive(progress), each.location, {}, each.parts};
                },
                ofEdits, progress);
        }
    }
    looseEdits_ = std::move(looseEdits);
    std::set<std::string> archives;
    for (const CheckedFile& file : ofEdits)
        if (!codecOfSuffix(file.location.fileName()))
            archives.insert(file.location.text());
    std::erase_if(editedArchives_, [&](const auto& each) { return !archives.contains(each.first); });

    std::erase_if(report, [&](const CheckedFile& file) { return editedFiles.contains(file.location.file); });
    std::ranges::move(ofEdits, std::back_inserter(report));
    return report;
}

void LiveCheck::checkEdited(const Location& location, const std::function<StoredArchive()>& open,
                            std::vector<CheckedFile>& report, Progress& progress) {
    ArchivePtr archive;
    try {
        const StoredArchive stored = open();
        report.push_back({location, checkStored(stored, progress, &editedArchives_[location.text()])});
        archive = stored.archive;
    } catch (const Error&) {
        progress.throwIfCancelled();
        report.push_back({location, {problemOfUnopened(location, true)}});
    }
    for (const EntryPtr& member : archive ? nestedArchivesOf(*archive, location) : Entries())
        checkEdited(
            {location.file, member->name}, [&] { return openInside(archive, location.file, member->id); }, report,
            progress);
}

} // namespace tessera
