#include "core/store/location.h"

#include "core/archive/export_names.h"
#include "core/archive/format.h"
#include "core/io/error.h"
#include "core/io/folder.h"
#include "core/io/save_journal.h"

#include <set>
#include <thread>

namespace tessera {
namespace fs = std::filesystem;
namespace {

std::string withSlashes(std::string name) {
    std::ranges::replace(name, '\\', '/');
    return name;
}

ByteSourcePtr openSettled(const Path& file) {
    for (int tries = 0; !recoverSave(file); ++tries) {
        if (tries == 40)
            inFile(toUtf8(file), [] { fail(ErrorKind::Io, "another program is saving this file right now"); });
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    return openFile(file);
}

} // namespace

std::string Location::text() const {
    return member.empty() ? toUtf8(file) : toUtf8(file) + "/" + withSlashes(member);
}

std::string Location::fileName() const {
    return member.empty() ? toUtf8(file.filename()) : std::string(baseName(member));
}

Location Location::beside(const std::string& name) const {
    if (member.empty())
        return {file.parent_path() / toPath(name)};
    return {file, member.substr(0, member.size() - baseName(member).size()) + name};
}

bool Location::isSameAs(const Location& other) const {
    if (file.empty() || other.file.empty() || !equalsIgnoringCase(withSlashes(member), withSlashes(other.member)))
        return false;
    return os::followLinks(file) == os::followLinks(other.file);
}

Location locate(const Path& path) {
    std::error_code ignored;
    for (Path outer = path; outer.has_relative_path(); outer = outer.parent_path()) {
        // A crash in the middle of a save can leave the file aside, under another name.
        if (fs::exists(SaveJournal::pathFor(outer), ignored))
            recoverSave(outer);
        if (fs::is_regular_file(outer, ignored))
            return {outer, outer == path ? "" : relativeName(path, outer)};
        if (fs::exists(outer, ignored))
            break;
    }
    return {path};
}

Location looseLocation(const Location& member, const Path& folder) {
    const std::string name = withSlashes(member.member);
    const Path relative = toPath(name.substr(0, name.size() - baseName(name).size())).relative_path();
    Path place = folder;
    fs::create_directories(place);
    for (const Path& part : relative) {
        if (part.empty())
            continue;
        Path next = place / toPath(safeFileName(toUtf8(part)));
        for (const fs::directory_entry& present : fs::directory_iterator(place))
            if (present.is_directory() &&
                equalsIgnoringCase(toUtf8(present.path().filename()), toUtf8(next.filename())))
                next = present.path();
        fs::create_directory(next);
        place = next;
    }
    const std::string fileName = safeFileName(member.fileName());
    return {findIgnoringCase(place, fileName).value_or(place / toPath(fileName))};
}

const ArchivePtr& LocationReader::container(const Path& file) {
    ArchivePtr& archive = containers_[file];
    if (!archive)
        archive = openArchive({openSettled(file), toUtf8(file.filename())});
    if (!archive->format().can(Ability::HoldFiles))
        inFile(toUtf8(file), [] { fail(ErrorKind::Refused, "this is a file, and holds no other files"); });
    return archive;
}

EntryPtr LocationReader::findMember(const Location& location) {
    const std::string wanted = withSlashes(location.member);
    EntryPtr similar;
    for (const EntryPtr& entry : container(location.file)->entries()) {
        if (entry->name == location.member)
            return entry;
        if (!similar && entry->name.size() == wanted.size() && equalsIgnoringCase(withSlashes(entry->name), wanted))
            similar = entry;
    }
    return similar;
}

ByteSourcePtr LocationReader::read(const Location& location) {
    if (location.member.empty())
        return openSettled(location.file);
    if (const EntryPtr member = findMember(location))
        return member->bytes();
    return inFile(toUtf8(location.file),
                  [&]() -> ByteSourcePtr { fail(ErrorKind::Io, "it has no member {}", location.member); });
}

std::optional<Location> LocationReader::find(const Location& location) {
    if (location.member.empty()) {
        recoverSave(location.file);
        const auto file = findIgnoringCase(location.file.parent_path(), location.fileName());
        return file ? std::optional(Location{*file}) : std::nullopt;
    }
    const EntryPtr member = findMember(location);
    return member ? std::optional(Location{location.file, member->name}) : std::nullopt;
}

std::optional<Location> LocationReader::findNearby(const Location& location) {
    if (auto found = find(location); found || location.member.empty())
        return found;
    std::set<Path> siblings;
    std::error_code ignored;
    for (const fs::directory_entry& sibling :
         fs::directory_iterator(fs::absolute(location.file).parent_path(), ignored))
        if (suffixOf(toUtf8(sibling.path())) == suffixOf(toUtf8(location.file)) &&
            sibling.path().filename() != location.file.filename())
            siblings.insert(location.file.parent_path() / sibling.path().filename());
    for (const Path& sibling : siblings) {
        try {
            if (auto found = find({sibling, location.member}))
                return found;
        } catch (const Error&) {
            // A damaged neighbour is not this archive's fault.
        }
    }
    return std::nullopt;
}

} // namespace tessera
