#include "core/store/stored_archive.h"

#include "core/archive/atlas.h"
#include "core/archive/game_textures.h"
#include "core/io/streams/file_source.h"
#include "core/store/neighbourhood.h"

#include <algorithm>

namespace tessera {
namespace {

bool isForGame(const Location& location) {
    if (!location.isMember())
        return isPlaceOfTexture(location.file);
    return !isZipName(toUtf8(location.file)) || liesInTextureFolder(location.member);
}

StoredArchive openAt(const Location& location, const ByteSourcePtr& bytes, Neighbourhood& around,
                     const std::optional<Location>& image) {
    StoredArchive stored{nullptr, location, image};
    const auto addPart = [&](const std::string& role, const Location& place, const ByteSourcePtr& content) {
        stored.parts.push_back({role, place, content, content->extent().value_or(FileExtent()).stamp});
        return content;
    };
    const auto companion = [&](const std::string& role) -> ByteSourcePtr {
        if (image && formatWithImage(role)) {
            const std::string suffix = suffixOf(image->fileName());
            return role == suffix || !formatWithImage(suffix) ? addPart(role, *image, readAt(*image)) : nullptr;
        }
        const Neighbourhood::Hits hits = around.companions(role);
        if (hits.empty())
            return nullptr;
        addPart(role, hits.front().location, hits.front().read());
        for (const Stack::Hit& candidate : std::span(hits).subspan(1))
            stored.parts.back().otherCandidates.push_back(candidate.location);
        return stored.parts.back().bytes;
    };
    stored.archive = openArchive({addPart("", location, bytes), location.fileName(), companion, isForGame(location)});
    if (image && !stored.archive->format().isAtlas())
        failIn(location.text(), ErrorKind::Refused, "this format has no separate image");
    const Format& format = stored.archive->format();
    if (location.isMember() && format.holdsFiles() && !format.isGeneralPurpose && !isZipName(toUtf8(location.file)))
        failIn(location.text(), ErrorKind::OverLimit, "MEGs open to a limit of one level; extract this one first");
    return stored;
}

/// A member gets its stored spelling.
Location asStored(const Location& location, const Neighbourhood& around) {
    return location.isMember() ? around.own(location.fileName()).value_or(location) : location;
}

} // namespace

const StoredArchive::Part* StoredArchive::part(std::string_view role) const {
    const auto found = std::ranges::find(parts, role, &Part::role);
    return found == parts.end() ? nullptr : &*found;
}

void StoredArchive::keepCopies() const {
    for (const Part& part : parts)
        if (part.bytes)
            part.bytes->keepCopy();
}

Problems StoredArchive::placeProblems() const {
    Problems found;
    for (const Part& part : parts) {
        if (!part.otherCandidates.empty())
            found.push_back({Severity::Warning, "ambiguous-image",
                             fmt::format("{} was read, but {} could be meant too", part.location.text(),
                                         part.otherCandidates.front().text())});
        const bool isImage = part.bytes && (!part.role.empty() || archive->format().isPicture());
        if (const auto codec = isImage ? recogniseImage(part.bytes->head(imageHeadBytes)) : std::nullopt)
            if (auto note = suffixProblem(part.location.fileName(), *codec))
                found.push_back(std::move(*note));
    }
    const Format* promised = formatOfSuffix(location.fileName());
    if (promised && promised != &archive->format() &&
        !(codecOfSuffix(location.fileName()) && codecNamed(archive->format().id)))
        found.push_back({Severity::Note, "wrong-suffix",
                         fmt::format("it is a {}, which its suffix does not say", archive->format().title)});
    return found;
}

std::optional<Location> changedPart(const StoredArchive::Parts& parts) {
    for (const StoredArchive::Part& part : parts) {
        const FileSource* file = fileBehind(part.bytes);
        if (os::stampOf(part.location.file) == part.stamp || (file && file->matchesDisk()))
            continue;
        try {
            // A container may change without touching this member.
            if (part.location.isMember() && part.bytes && sameBytes(*part.bytes, *readAt(part.location)))
                continue;
        } catch (const Error&) {
            // What cannot be compared counts as changed.
        }
        return part.location;
    }
    return std::nullopt;
}

std::vector<Path> filesOf(const StoredArchive::Parts& parts) {
    std::vector<Path> files(parts.size());
    std::ranges::transform(parts, files.begin(), [](const StoredArchive::Part& part) { return part.location.file; });
    return files;
}

std::vector<Path> changedFiles(const StoredArchive::Parts& parts) {
    std::vector<Path> files;
    for (const StoredArchive::Part& part : parts)
        if (isFile(part.location.file) && changedPart({part}))
            files.push_back(part.location.file);
    return files;
}

bool isAmong(const Path& file, const StoredArchive::Parts& parts) {
    return std::ranges::any_of(parts,
                               [&](const StoredArchive::Part& part) { return isSameFile(file, part.location.file); });
}

StoredArchive openStored(const Location& location, const std::optional<Location>& image, const MountCachePtr& cache) {
    Neighbourhood around(location, nullptr, cache);
    if (const auto archive = around.archiveOfImage()) {
        Neighbourhood its(*archive, nullptr, cache);
        return openAt(*archive, its.readOwn(*archive), its, image);
    }
    const Location stored = asStored(location, around);
    return openAt(stored, around.readOwn(stored), around, image);
}

StoredArchive openInside(const ArchivePtr& container, const Path& file, EntryId member,
                         const std::optional<Location>& image, const MountCachePtr& cache) {
    const Entry& entry = *container->entries()[container->indexOf(member)];
    Neighbourhood around({file, entry.name}, container, cache);
    return openAt({file, entry.name}, entry.bytes(), around, image);
}

ArchivePtr openParts(const StoredArchive& stored) {
    const auto bytesIn = [&](const std::string& role) {
        return stored.part(role) ? stored.part(role)->bytes : nullptr;
    };
    const auto isKnown = [](const StoredArchive::Part& part) { return part.bytes && part.bytes->isIntact(); };
    if (!bytesIn("") || !std::ranges::all_of(stored.parts, isKnown))
        return nullptr;
    return openArchive({bytesIn(""), stored.location.fileName(), bytesIn});
}

StoredArchive openAlone(const Location& location, const MountCachePtr& cache) {
    const Neighbourhood around(location, nullptr, cache);
    const Location stored = asStored(location, around);
    return openAlone(stored, around.readOwn(stored));
}

StoredArchive openAlone(const Location& location, const ByteSourcePtr& bytes) {
    return {openArchive({.bytes = bytes, .fileName = location.fileName(), .isForGame = isForGame(location)}),
            location,
            std::nullopt,
            {{"", location, bytes, bytes->extent().value_or(FileExtent()).stamp}}};
}

StoredArchive openWithPixels(const Location& location, const std::optional<Location>& image,
                             const MountCachePtr& cache) {
    StoredArchive stored = openStored(location, image, cache);
    inFile(stored.location.text(), [&] { requirePixels(*stored.archive); });
    return stored;
}

void adoptIds(const Archive& fresh, const Archive& shown) {
    std::multimap<std::string_view, EntryId> ids;
    for (const EntryPtr& entry : shown.entries())
        ids.emplace(entry->name, entry->id);
    for (const EntryPtr& entry : fresh.entries())
        if (const auto known = ids.lower_bound(entry->name); known != ids.end() && known->first == entry->name)
            const_cast<Entry&>(*entry).id = ids.extract(known).mapped();
}

} // namespace tessera
