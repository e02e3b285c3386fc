#include "core/tasks/merge.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/io/error.h"
#include "core/tasks/compare.h"

#include <set>

namespace tessera {
namespace {

struct Version {
    EntryPtr entry;
    std::optional<std::uint64_t> hash;
};

struct Versions {
    Version ours, theirs, base;
};

void collect(std::map<PairingKey, Versions>& all, Version Versions::*side, const Archive& archive, Progress& progress) {
    if (!archive.format().isAtlas())
        fail(ErrorKind::Unsupported, "only atlases can be merged, and one of these is a {}", archive.format().title);
    const std::vector<std::uint64_t> hashes = contentHashes(archive.entries(), progress);
    const std::vector<PairingKey> keys = pairingKeys(archive.entries());
    for (std::size_t i = 0; i < keys.size(); ++i)
        all[keys[i]].*side = {archive.entries()[i], hashes[i]};
}

/// The spelling of the name merges like any other setting.
constexpr const char* spellingKey = "name";

Settings fieldsOf(const EntryPtr& entry) {
    Settings fields = entry ? entry->settings() : Settings();
    if (entry)
        fields[spellingKey] = entry->name;
    return fields;
}

bool isUntouched(const Version& side, const Version& base) {
    return side.hash == base.hash && fieldsOf(side.entry) == fieldsOf(base.entry);
}

/// Each field from the side that changed it; nothing when both changed one in different ways.
std::optional<Settings> mergedFields(const Versions& v) {
    Settings ours = fieldsOf(v.ours.entry);
    Settings theirs = fieldsOf(v.theirs.entry);
    Settings base = fieldsOf(v.base.entry);
    std::set<std::string> keys;
    for (const Settings* side : {&ours, &theirs})
        for (const auto& [key, value] : *side)
            keys.insert(key);
    Settings merged;
    for (const std::string& key : keys) {
        if (ours[key] != theirs[key] && ours[key] != base[key] && theirs[key] != base[key])
            return std::nullopt;
        if (const std::string& value = ours[key] == base[key] ? theirs[key] : ours[key]; !value.empty())
            merged[key] = value;
    }
    return merged;
}

std::string conflictReason(const Versions& v) {
    if (!v.ours.entry)
        return "removed or renamed in ours, changed in theirs";
    if (!v.theirs.entry)
        return "changed in ours, removed or renamed in theirs";
    if (v.ours.hash == v.theirs.hash)
        return "the same picture with different flags";
    return v.base.entry ? "changed in both" : "different in each";
}

/// Nothing when our side stays unchanged. A change with a reason is a conflict.
std::optional<Merge::Change> changeFor(const Versions& v) {
    if (isUntouched(v.ours, v.theirs) || isUntouched(v.theirs, v.base))
        return std::nullopt;
    Merge::Change change{v.ours.entry, v.theirs.entry, {}, {}, v.ours.hash == v.theirs.hash, fieldsOf(v.theirs.entry)};
    if (isUntouched(v.ours, v.base))
        return change;
    const bool inAll = v.ours.entry && v.theirs.entry && v.base.entry;
    const std::optional<Settings> fields = inAll ? mergedFields(v) : std::nullopt;
    change.settings = fields.value_or(change.settings);
    if (fields && v.theirs.hash == v.base.hash)
        change.keepsPixels = true;
    if (!fields || (!change.keepsPixels && v.ours.hash != v.base.hash))
        change.reason = conflictReason(v);
    else if (change.keepsPixels && change.settings == fieldsOf(v.ours.entry))
        return std::nullopt;
    return change;
}

} // namespace

Merge::Merge(ArchivePtr ours, const Archive& theirs, std::string theirFile, const Archive* base, Progress& progress)
    : ours_(std::move(ours)), theirFile_(std::move(theirFile)) {
    std::map<PairingKey, Versions> all;
    collect(all, &Versions::ours, *ours_, progress);
    collect(all, &Versions::theirs, theirs, progress);
    if (base)
        collect(all, &Versions::base, *base, progress);

    for (const auto& [key, versions] : all) {
        if (auto change = changeFor(versions))
            (change->reason.empty() ? clean_ : conflicts_).push_back(std::move(*change));
        else if (versions.ours.entry && !versions.theirs.entry)
            onlyOurs_.push_back(versions.ours.entry);
    }
    // Repeats of a name have only their order to be paired by, and one would land on the other.
    for (const std::vector<Change>* changes : {&clean_, &conflicts_})
        for (const Change& change : *changes)
            if (const auto repeat = all.find({foldCase(change.name()), 1});
                repeat != all.end() && repeat->second.theirs.entry)
                inFile(theirFile_, [&] {
                    fail(ErrorKind::Refused,
                         "several sprites are named {}; rename or remove all but one, and merge again", change.name());
                });
}

void Merge::doubtAdditions() {
    for (const Change& change : clean_)
        if (!change.ours)
            conflicts_.emplace_back(change).reason = "added in theirs, or removed or renamed in ours";
    std::erase_if(clean_, [](const Change& change) { return !change.ours; });
    for (const EntryPtr& entry : onlyOurs_)
        conflicts_.push_back({entry, nullptr, "added in ours, or removed or renamed in theirs"});
}

ArchivePtr Merge::result(Progress& progress) const {
    std::vector<Change> taken = clean_;
    for (const Change& conflict : conflicts_) {
        if (!conflict.choice)
            fail(ErrorKind::Refused, "the conflict over {} is still open", conflict.name());
        if (conflict.choice == Side::Theirs)
            taken.push_back(conflict);
    }

    EntryIds removed;
    Imports imports;
    for (const Change& change : taken) {
        if (!change.theirs) {
            removed.push_back(change.ours->id);
        } else if (!change.keepsPixels) {
            imports.push_back(inFile(theirFile_, [&] { return importOf(change.theirs, true); }));
            imports.back().replaces = change.ours ? std::optional(change.ours->id) : std::nullopt;
        }
    }
    ArchivePtr merged = removed.empty() ? ours_ : ours_->without(removed, progress);
    if (!imports.empty())
        merged = merged->withImports(std::move(imports), {}, progress);
    // A sprite that was added came with its own settings.
    std::map<EntryId, Settings> settings;
    for (const Change& change : taken)
        if (change.ours && change.theirs)
            settings[change.ours->id] = change.settings;
    return settings.empty() ? merged : merged->as<Atlas>()->withSettings(settings);
}

} // namespace tessera
