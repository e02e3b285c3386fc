#include "core/store/stored_archive.h"

#include "core/archive/format.h"
#include "core/io/error.h"
#include "core/io/safe_save.h"
#include "core/tasks/compare.h"

#include <deque>

namespace tessera {
namespace {

Location companionOf(const Location& main, const std::string& role) {
    return main.beside(withoutSuffix(main.fileName()) + role);
}

/// The archive beside an image that belongs to it; any other location as it is. A member gets its stored spelling.
Location mainLocation(Location location, LocationReader& reader) {
    if (location.member.empty())
        recoverSave(location.file);
    else
        location = reader.find(location).value_or(location);
    for (const Format* format : formats()) {
        if (std::ranges::count(format->imageSuffixes, suffixOf(location.fileName())) == 0)
            continue;
        const auto main = reader.findNearby(companionOf(location, format->suffix));
        // Only the image that the archive would pick stands for it.
        for (const std::string& suffix : main ? format->imageSuffixes : std::vector<std::string>())
            if (const auto image = reader.findNearby(companionOf(*main, suffix)))
                return suffix == suffixOf(location.fileName()) ? *main : location;
    }
    return location;
}

[[noreturn]] void refuseChanged(const Location& location) {
    Error error(ErrorKind::ChangedOnDisk, "another program changed or removed this file after it was opened");
    error.file = location.text();
    throw error;
}

/// Stages each file of an archive, and each container that one of them goes into.
class SavingOutput final : public Output {
public:
    SavingOutput(const Format& format, const StoredArchive& origin, const Location& target, bool overwrite)
        : format_(format), origin_(origin), target_(target), inPlace_(target.isSameAs(origin.location)),
          overwrite_(overwrite) {}

    Sink& file(const std::string& role) override {
        const Location location = written.emplace_back(placeFor(role));
        if (!location.member.empty())
            return members_.emplace_back(location, MemorySink()).second;
        return save_.stage(location.file);
    }

    void keep(const std::string& role, const ByteSourcePtr& bytes, const Progress& progress) override {
        if (const auto* part = origin_.part(role); !inPlace_ || !part || part->bytes != bytes)
            Output::keep(role, bytes, progress);
    }

    void requireUnchanged() const {
        if (const auto changed = inPlace_ ? origin_.changedPart() : std::nullopt)
            refuseChanged(*changed);
    }

    void commit(Progress& progress) {
        std::map<Path, Imports> byContainer;
        for (auto& [location, sink] : members_)
            byContainer[location.file].push_back(
                {location.member, memorySource(sink.take()), nullptr, location.member});
        std::map<Path, std::optional<os::FileStamp>> containerStamps;
        for (auto& [file, imports] : byContainer) {
            containerStamps[file] = os::stampOf(file);
            ContainerOutput output(save_.stage(file));
            const ArchivePtr container = openArchive({openFile(file), toUtf8(file.filename())});
            container->withImports(std::move(imports), {}, progress)->write(output, progress);
        }
        save_.commit([&] {
            progress.throwIfCancelled();
            for (const auto& [file, stamp] : containerStamps)
                if (os::stampOf(file) != stamp)
                    refuseChanged({file});
            // Members were compared before their containers were staged, and those have not changed since.
            for (const StoredArchive::Part& part : inPlace_ ? origin_.parts : std::vector<StoredArchive::Part>())
                if (part.location.member.empty() && os::stampOf(part.location.file) != part.stamp)
                    refuseChanged(part.location);
        });
    }

    std::vector<Location> written;

private:
    struct ContainerOutput final : Output {
        explicit ContainerOutput(Sink& staged) : sink(staged) {}
        Sink& file(const std::string&) override { return sink; }
        Sink& sink;
    };

    Location placeFor(const std::string& role) {
        if (const auto* part = origin_.part(role); inPlace_ && part && !isBorrowed(part->location))
            return part->location;
        Location place = role.empty() ? target_ : companionPlace(role);
        const std::optional<Location> existing = reader_.find(place);
        inFile(existing.value_or(place).text(), [&] {
            const auto isPlace = [&](const StoredArchive::Part& part) { return part.location.isSameAs(place); };
            if (existing && !role.empty() && std::ranges::any_of(origin_.parts, isPlace))
                fail(ErrorKind::Refused,
                     "this is one of the files being read, and would be overwritten; choose another name");
            // The two would share their companions.
            if (existing && !existing->isSameAs(place))
                fail(ErrorKind::Refused, "this file differs from {} only in letter case", place.fileName());
            if (existing && !overwrite_)
                fail(ErrorKind::Exists, "this file exists already");
        });
        return place;
    }

    /// A companion in another container belongs to that container's own archive of this name, if it has one.
    bool isBorrowed(const Location& companion) {
        return !companion.member.empty() && !target_.member.empty() &&
               !Location{companion.file}.isSameAs({target_.file}) && reader_.find({companion.file, target_.member});
    }

    Location companionPlace(const std::string& role) {
        // An image that is looked for earlier would hide the new one, so it is the one to replace.
        const std::vector<std::string>& suffixes = format_.imageSuffixes;
        if (const auto own = std::ranges::find(suffixes, role); own != suffixes.end())
            for (auto earlier = suffixes.begin(); earlier != own; ++earlier)
                if (const auto found = reader_.find(companionOf(target_, *earlier)))
                    return *found;
        const bool isUpperCase = upperAscii(target_.fileName()) == target_.fileName();
        const Location place = companionOf(target_, isUpperCase ? upperAscii(role) : role);
        return reader_.find(place).value_or(place);
    }

    const Format& format_;
    const StoredArchive& origin_;
    Location target_;
    bool inPlace_;
    bool overwrite_;
    LocationReader reader_;
    SafeSave save_;
    std::deque<std::pair<Location, MemorySink>> members_;
};

} // namespace

const StoredArchive::Part* StoredArchive::part(std::string_view role) const {
    const auto found = std::ranges::find(parts, role, &Part::role);
    return found == parts.end() ? nullptr : &*found;
}

std::optional<Location> StoredArchive::changedPart() const {
    LocationReader reader;
    for (const Part& part : parts) {
        if (os::stampOf(part.location.file) == part.stamp)
            continue;
        try {
            // A container may change without touching this member.
            if (!part.location.member.empty() && part.bytes && sameBytes(*part.bytes, *reader.read(part.location)))
                continue;
        } catch (const Error&) {
            // What cannot be compared counts as changed.
        }
        return part.location;
    }
    return std::nullopt;
}

void StoredArchive::holdInMemory() const {
    for (const Part& part : parts)
        if (part.bytes)
            part.bytes->holdInMemory();
}

StoredArchive openStored(const Location& location, const std::optional<Location>& image) {
    LocationReader reader;
    StoredArchive stored{nullptr, mainLocation(location, reader), image};
    const auto readPart = [&](const std::string& role, const Location& place) {
        ByteSourcePtr bytes = reader.read(place);
        stored.parts.push_back({role, place, bytes, bytes->extent().value_or(FileExtent()).stamp});
        return bytes;
    };
    const auto companion = [&](const std::string& role) -> ByteSourcePtr {
        // The first companion that a format asks for is its image.
        if (image && stored.parts.size() == 1)
            return readPart(role, *image);
        const auto found = reader.findNearby(companionOf(stored.location, role));
        return found ? readPart(role, *found) : nullptr;
    };
    stored.archive = openArchive({readPart("", stored.location), stored.location.fileName(), companion});
    if (image && stored.archive->format().imageSuffixes.empty())
        inFile(location.text(), [] { fail(ErrorKind::Refused, "this format has no separate image"); });
    if (!stored.location.member.empty() && stored.archive->format().can(Ability::HoldFiles))
        inFile(location.text(),
               [] { fail(ErrorKind::OverLimit, "containers open to a limit of one level; extract this one first"); });
    return stored;
}

StoredArchive openAlone(const Location& location) {
    LocationReader reader;
    const Location stored = location.member.empty() ? location : reader.find(location).value_or(location);
    return {openArchive({reader.read(stored), stored.fileName()}), stored};
}

StoredArchive openWithPixels(const Location& location, const std::optional<Location>& image) {
    StoredArchive stored = openStored(location, image);
    inFile(stored.location.text(), [&] { stored.archive->requirePixels(); });
    return stored;
}

Imports withoutOwnFiles(Imports imports, const StoredArchive& stored) {
    std::erase_if(imports, [&](const Import& import) {
        const auto extent = import.bytes ? import.bytes->extent() : std::nullopt;
        const auto isSame = [&](const StoredArchive::Part& part) {
            return part.stamp == extent->stamp && part.location.isSameAs({extent->path});
        };
        return extent && std::ranges::any_of(stored.parts, isSame);
    });
    return imports;
}

std::vector<Location> saveArchive(const Archive& archive, const StoredArchive& origin, const Location& target,
                                  bool overwrite, Progress& progress) {
    return inFile(target.text(), [&] {
        SavingOutput output(archive.format(), origin, target, overwrite);
        output.requireUnchanged();
        archive.write(output, progress);
        output.commit(progress);
        return output.written;
    });
}

StoredArchive reopenSaved(const Archive& written, const StoredArchive& origin, const Location& target) {
    StoredArchive stored = openStored(target, target.isSameAs(origin.location) ? origin.image : std::nullopt);
    // Every format writes its entries in order, and no one else has seen these yet.
    if (const Entries& entries = stored.archive->entries(); entries.size() == written.entries().size())
        for (std::size_t i = 0; i < entries.size(); ++i)
            const_cast<Entry&>(*entries[i]).id = written.entries()[i]->id;
    return stored;
}

StoredArchive reopenChanged(const Archive& shown, const Location& location, const std::optional<Location>& image) {
    std::map<PairingKey, EntryId> ids;
    for (PairingKey& key : pairingKeys(shown.entries()))
        ids.emplace(std::move(key), shown.entries()[ids.size()]->id);
    StoredArchive stored = openStored(location, image);
    const Entries& entries = stored.archive->entries();
    const std::vector<PairingKey> keys = pairingKeys(entries);
    for (std::size_t i = 0; i < entries.size(); ++i)
        if (const auto known = ids.find(keys[i]); known != ids.end())
            const_cast<Entry&>(*entries[i]).id = known->second;
    return stored;
}

std::optional<std::string> reviewCompanions(const Location& location, bool rebuild, Progress& progress) {
    const StoredArchive stored = openStored(location);
    const ArchivePtr fresh = stored.archive->withFreshCompanions();
    if (fresh == stored.archive)
        return std::nullopt;
    const Problems problems = stored.archive->problems(progress);
    const auto stale =
        std::ranges::find_if(problems, [](const Problem& problem) { return problem.fixable && !problem.entry; });
    if (stale == problems.end())
        return std::nullopt;
    if (!rebuild)
        return stale->message;
    saveArchive(*fresh, stored, stored.location, false, progress);
    return std::nullopt;
}

} // namespace tessera
