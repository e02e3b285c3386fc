#include "core/tasks/compare.h"

#include "core/archive/entry_matcher.h"
#include "core/image/codecs/image_file.h"
#include "core/image/stored_value.h"
#include "core/image/texture/texture.h"
#include "core/io/error.h"
#include "core/io/progress.h"
#include "core/store/stored_archive.h"
#include "core/tasks/source_reader.h"

#include <typeinfo>
#include <unordered_set>

namespace tessera {
namespace {

/// A file of a folder, as an entry.
struct ComparedFile final : SimpleEntry {
    /// Empty where it does not count, as in an export that is to be packed again.
    std::string suffix;
    /// The settings that a manifest gives the file.
    std::optional<Settings> listedSettings;
    const Format* listedFor = nullptr;
    /// The entry that packing its folder gives, which has those settings. May be null.
    std::function<EntryPtr(Progress&)> packed;
};

std::shared_ptr<ComparedFile> entryOfImport(const Import& import, bool asFile) {
    auto entry = std::make_shared<ComparedFile>();
    entry->name = import.entryName.value_or(withoutSuffix(import.fileName));
    if (asFile) {
        entry->openBytes = [import] { return import.bytes; };
    } else {
        entry->size = import.picture()->size();
        entry->openPicture = [import] { return import.picture(); };
    }
    return entry;
}

/// For comparing with another folder. A picture that does not open differs as "unreadable".
Entries picturesOf(const PackSource& source) {
    std::map<std::string, Settings> settings;
    const Format* exported = nullptr;
    for (const Format* format : formats()) {
        if (format->holdsFiles() || !manifestFor(source, *format))
            continue;
        exported = format;
        for (const PackItem& item :
             format->settingsInManifest ? packItemsOrNone(source, *format) : std::vector<PackItem>())
            if (item.record)
                inManifest(source, [&] { settings[item.import.fileName] = format->settingsInManifest(*item.record); });
    }
    Entries entries;
    for (const PackItem& item : packItemsOrNone(source, *formatOfSuffix("any.png"))) {
        std::shared_ptr<ComparedFile> entry;
        try {
            entry = entryOfImport(item.import, false);
        } catch (const Error& error) {
            entry = entryOfImport(item.import, true);
            entry->openBytes = [cause = std::string(error.what())]() -> ByteSourcePtr {
                fail(ErrorKind::Damaged, "{}", cause);
            };
        }
        entry->listedFor = exported;
        entry->suffix = exported ? "" : suffixOf(item.import.fileName);
        if (const auto listed = settings.find(item.import.fileName); listed != settings.end())
            entry->listedSettings = listed->second;
        entries.push_back(entry);
    }
    return entries;
}

/// The files of a folder have no exact names, and another format's settings mean other things.
bool areOfOneFormat(const Entry& a, const Entry& b) {
    return typeid(a) == typeid(b) && !dynamic_cast<const SimpleEntry*>(&a);
}

bool haveSameSettings(const Entry& a, const Entry& b) {
    const auto* first = dynamic_cast<const ComparedFile*>(&a);
    const auto* second = dynamic_cast<const ComparedFile*>(&b);
    if (!first && !second)
        return !areOfOneFormat(a, b) || a.settings() == b.settings();
    const std::optional<Settings> ofA = first ? first->listedSettings : a.settings();
    const std::optional<Settings> ofB = second ? second->listedSettings : b.settings();
    return !ofA || !ofB || ofA == ofB || (first && second && first->listedFor != second->listedFor);
}

bool differInSuffix(const Entry& a, const Entry& b) {
    const auto* first = dynamic_cast<const ComparedFile*>(&a);
    const auto* second = dynamic_cast<const ComparedFile*>(&b);
    return first && second && !first->suffix.empty() && !second->suffix.empty() && first->suffix != second->suffix;
}

/// A sprite is not compared with the faces or the precision of the file that it was made from.
void addPictureAspects(Difference& difference, const Fingerprint& a, const Fingerprint& b) {
    const bool hasSameEncoding = a.encoding == b.encoding;
    const bool haveOtherLevels = a.storedLevels.size() == b.storedLevels.size() && a.storedLevels != b.storedLevels;
    for (std::size_t i = 0; a.size == b.size && i < std::min(a.surfaces.size(), b.surfaces.size()); ++i) {
        const Fingerprint::Surface& first = a.surfaces[i];
        const Fingerprint::Surface& second = b.surfaces[i];
        if (first.bytes != second.bytes || (a.precision == b.precision && first.precise != second.precise) ||
            (hasSameEncoding && first.mips != second.mips) || haveOtherLevels) {
            difference.aspects.emplace_back("pixels");
            difference.surface = static_cast<int>(i);
            break;
        }
    }
    if (a.size != b.size)
        difference.aspects.emplace_back("size");
    const bool areBothDds = !a.encoding.empty() && !b.encoding.empty();
    const bool haveOtherLevelCounts =
        !a.isFile && !b.isFile && a.size == b.size && a.storedLevels.size() != b.storedLevels.size();
    if ((areBothDds && !hasSameEncoding) || haveOtherLevelCounts ||
        (a.isFile && b.isFile && (a.precision != b.precision || a.surfaces.size() != b.surfaces.size())))
        difference.aspects.emplace_back("encoding");
}

/// For files whose bytes differ.
void addFileAspects(Difference& difference, const Progress& progress) {
    try {
        const TileSourcePtr before = codecOfSuffix(difference.name()) ? openImage(difference.before->bytes()) : nullptr;
        if (before)
            addPictureAspects(difference, {before, progress}, {openImage(difference.after->bytes()), progress});
        if (difference.aspects.empty())
            difference.aspects.emplace_back(before ? "encoding" : "bytes");
    } catch (const Error&) {
        progress.throwIfCancelled();
        difference.aspects = {"bytes"};
    }
}

/// Without aspects when the two are the same.
Difference differenceOf(const EntryPtr& before, const std::optional<Fingerprint>& a, const EntryPtr& after,
                        const std::optional<Fingerprint>& b, const Progress& progress) {
    Difference difference{Difference::Kind::Changed, before, after};
    if (!a || !b)
        difference.aspects = {"unreadable"};
    else if (!before->isFile())
        addPictureAspects(difference, *a, *b);
    else if (a->hash() != b->hash())
        addFileAspects(difference, progress);
    if (differInSuffix(*before, *after) && std::ranges::count(difference.aspects, "encoding") == 0)
        difference.aspects.emplace_back("encoding");
    if (!haveSameSettings(*before, *after))
        difference.aspects.emplace_back("flag");
    return difference;
}

std::uint64_t firstHashOf(const std::optional<Fingerprint>& print) {
    return print ? print->surfaces.front().bytes : unreadableHash;
}

} // namespace

std::vector<PairingKey> pairingKeys(const Entries& entries, const Entries& others) {
    std::unordered_set<std::string_view> otherNames;
    for (const EntryPtr& other : others)
        otherNames.insert(other->name);
    // The rest are numbered by spelling, so that their order in the archive does not matter.
    std::multimap<std::pair<bool, std::string_view>, std::size_t> inOrder;
    for (const EntryPtr& entry : entries)
        inOrder.emplace(std::pair(!otherNames.contains(entry->name), std::string_view(entry->name)), inOrder.size());
    std::map<std::string, int> seen;
    std::vector<PairingKey> keys(entries.size());
    for (const auto& [rank, index] : inOrder) {
        const std::string name = foldCase(entries[index]->name);
        keys[index] = {name, seen[name]++};
    }
    return keys;
}

std::array<TileSourcePtr, 2> picturesToCompare(const EntryPtr& before, const EntryPtr& after, int surface) {
    if (before && after && before->isFrame() && after->isFrame())
        return {before->shownPicture(), after->shownPicture()};
    const auto open = [surface](const EntryPtr& entry) -> TileSourcePtr {
        if (!entry || (!entry->isFile() && entry->size.empty()))
            return nullptr;
        const bool isPictureFile = entry->isFile() && codecOfSuffix(entry->name);
        return surfaceOf(isPictureFile ? openImage(entry->bytes()) : entry->picture(), surface);
    };
    return {open(before), open(after)};
}

std::optional<PixelError> pixelErrorOf(const Difference& difference, const Progress& progress) {
    try {
        const auto [before, after] = picturesToCompare(difference.before, difference.after, difference.surface);
        if (!before || !after || before->size() != after->size())
            return std::nullopt;
        const auto [a, b] = asShown(before, after);
        return errorBetween(*a, *b, progress);
    } catch (const Error&) {
        // The difference says that it is unreadable.
        progress.throwIfCancelled();
        return std::nullopt;
    }
}

std::string_view kindName(Difference::Kind kind) {
    constexpr std::array names{"added", "removed", "renamed", "changed"};
    return names[static_cast<std::size_t>(kind)];
}

std::vector<Difference> compareEntries(const Entries& before, const Entries& after, Progress& progress) {
    using Kind = Difference::Kind;
    const auto oldPrints = fingerprintsOf(before, progress);
    const auto newPrints = fingerprintsOf(after, progress);
    const auto between = [&](std::size_t older, std::size_t newer) {
        return differenceOf(before[older], oldPrints[older], after[newer], newPrints[newer], progress);
    };
    std::map<PairingKey, std::size_t> unpaired;
    for (PairingKey& key : pairingKeys(before, after))
        unpaired.emplace(std::move(key), unpaired.size());

    std::vector<Difference> differences;
    std::vector<std::size_t> added;
    const std::vector<PairingKey> newKeys = pairingKeys(after, before);
    for (std::size_t i = 0; i < after.size(); ++i) {
        const auto old = unpaired.extract(newKeys[i]);
        if (!old)
            added.push_back(i);
        else if (Difference difference = between(old.mapped(), i); !difference.aspects.empty())
            differences.push_back(std::move(difference));
        else if (const EntryPtr& was = before[old.mapped()];
                 was->name != after[i]->name && areOfOneFormat(*was, *after[i]))
            differences.push_back({Kind::Renamed, was, after[i]});
    }

    std::multimap<std::uint64_t, std::size_t> gone;
    for (const auto& [key, index] : unpaired)
        gone.emplace(firstHashOf(oldPrints[index]), index);
    for (const std::size_t i : added) {
        const auto [first, end] = gone.equal_range(firstHashOf(newPrints[i]));
        const auto old =
            std::find_if(first, end, [&](const auto& each) { return between(each.second, i).aspects.empty(); });
        if (old != end)
            differences.push_back({Kind::Renamed, before[gone.extract(old).mapped()], after[i]});
        else
            differences.push_back({Kind::Added, nullptr, after[i]});
    }
    for (const auto& [hash, index] : gone)
        differences.push_back({Kind::Removed, before[index], nullptr});
    std::ranges::stable_sort(differences, {}, &Difference::name);
    return differences;
}

ArchivePtr withDifferencesTaken(const Archive& archive, const std::vector<Difference>& differences,
                                Progress& progress) {
    using Kind = Difference::Kind;
    ArchivePtr result = archive.shared_from_this();
    NewNames names;
    EntryIds removed;
    Imports imports;
    for (const Difference& difference : differences) {
        if (difference.kind == Kind::Removed) {
            removed.push_back(difference.before->id);
        } else if (difference.kind == Kind::Renamed) {
            names[difference.before->id] = difference.after->name;
        } else {
            // A folder's files were named for this archive when they were compared.
            const bool isNamed = archive.takesSettingsOf(*difference.after) || difference.after->isFile() ||
                                 dynamic_cast<const SimpleEntry*>(difference.after.get());
            const auto* file = dynamic_cast<const ComparedFile*>(difference.after.get());
            const bool bringsSettings =
                file && file->packed && (!difference.before || std::ranges::count(difference.aspects, "flag") > 0);
            imports.push_back(importOf(bringsSettings ? file->packed(progress) : difference.after, isNamed));
            imports.back().replaces = difference.before ? std::optional(difference.before->id) : std::nullopt;
        }
    }
    if (!names.empty())
        result = result->renamed(names);
    if (!imports.empty())
        result = result->withImports(std::move(imports), {}, progress);
    return removed.empty() ? result : result->without(removed, progress);
}

Entries entriesToCompare(const Path& path, const Archive* other, Progress& progress) {
    const bool isZippedFolder = isZipName(toUtf8(path)) && other && !other->format().isGeneralPurpose;
    if (!isFolder(path) && !isZippedFolder) {
        const ArchivePtr archive = openWithPixels(locate(path)).archive;
        if (other && other->format().holdsFiles() != archive->format().holdsFiles())
            inFile(toUtf8(path), [] {
                fail(ErrorKind::Refused,
                     "a container's files cannot be compared with pictures; name the archive inside it");
            });
        // A loose picture's entry is named after its file, so another name is no difference.
        if (other && other->format().isPicture() && archive->format().isPicture())
            return {entryOfImport({{}, nullptr, archive->entries().front()->picture(), other->entries().front()->name},
                                  false)};
        return archive->entries();
    }
    const PackSource source = readPackSource(path, progress);
    if (!other)
        return picturesOf(source);
    const Format& format = other->format();
    std::vector<PackItem> items;
    Imports unlisted;
    for (PackItem& item : packItems(source, format)) {
        if (item.record)
            items.push_back(std::move(item));
        else
            unlisted.push_back(std::move(item.import));
    }
    if (format.isPicture() && unlisted.size() > 1)
        return other->withImports(std::move(unlisted), {}, progress)->entries();
    for (Import& import : other->matched(std::move(unlisted)))
        items.push_back({std::move(import)});
    const auto kept = std::make_shared<PackSource>(source);
    const auto whole = std::make_shared<Lazy<ArchivePtr>>();
    Entries entries;
    for (PackItem& item : items) {
        Import& import = item.import;
        // A texture that lies beside the pictures of its faces is compared as it would be packed.
        if (import.entryName && !import.previews.empty())
            import.bytes = other->withImports({import}, {}, progress)->named(*import.entryName)->bytes();
        const auto entry = entryOfImport(import, format.holdsFiles());
        if (item.record && format.settingsInManifest) {
            inManifest(source, [&] { entry->listedSettings = format.settingsInManifest(*item.record); });
            entry->packed = [=, &format, name = entry->name](Progress& packing) {
                return whole->get([&] { return format.pack(*kept, {}, packing); })->named(name);
            };
        }
        entries.push_back(entry);
    }
    return entries;
}

} // namespace tessera
