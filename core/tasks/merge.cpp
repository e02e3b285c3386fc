#include "core/tasks/merge.h"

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
    if (!archive.format().can(Ability::Arrange))
        fail(ErrorKind::Unsupported, "only atlases can be merged, and one of these is a {}", archive.format().title);
    const std::vector<std::uint64_t> hashes = contentHashes(archive.entries(), progress);
    const std::vector<PairingKey> keys = pairingKeys(archive.entries());
    for (std::size_t i = 0; i < keys.size(); ++i)
        all[keys[i]].*side = {archive.entries()[i], hashes[i]};
}

Properties settingsOf(const Entry& entry) {
    Properties settings = entry.properties();
    std::erase_if(settings, [](const Property& property) { return !property.editable; });
    return settings;
}

bool isUntouched(const Version& side, const Version& base) {
    return side.hash == base.hash &&
           (!side.entry || std::ranges::equal(settingsOf(*side.entry), settingsOf(*base.entry), {}, &Property::value,
                                              &Property::value));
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

} // namespace

Merge::Merge(ArchivePtr ours, const Archive& theirs, std::string theirFile, const Archive* base, Progress& progress)
    : ours_(std::move(ours)), theirFile_(std::move(theirFile)) {
    std::map<PairingKey, Versions> all;
    collect(all, &Versions::ours, *ours_, progress);
    collect(all, &Versions::theirs, theirs, progress);
    if (base)
        collect(all, &Versions::base, *base, progress);

    for (const auto& [key, v] : all) {
        const bool inBoth = v.ours.entry && v.theirs.entry;
        if (inBoth && !v.base.entry && !isUntouched(v.ours, v.theirs)) {
            conflicts_.push_back({v.ours.entry, v.theirs.entry, conflictReason(v)});
            continue;
        }
        if (inBoth)
            mergeProperties(v.ours.entry, *v.theirs.entry, v.base.entry.get());
        // Against a removal, even a changed flag is a change.
        const auto unchanged = [&, before = &v.base](const Version& side) {
            return inBoth ? side.hash == before->hash : isUntouched(side, *before);
        };
        if (v.ours.hash == v.theirs.hash || unchanged(v.theirs))
            continue;
        if (unchanged(v.ours))
            clean_.push_back({v.ours.entry, v.theirs.entry});
        else
            conflicts_.push_back({v.ours.entry, v.theirs.entry, conflictReason(v)});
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

void Merge::mergeProperties(const EntryPtr& ours, const Entry& theirs, const Entry* base) {
    if (!base)
        return;
    const Properties before = settingsOf(*base);
    for (const Property& setting : settingsOf(theirs))
        if (const auto old = std::ranges::find(before, setting.key, &Property::key);
            old != before.end() && old->value != setting.value)
            properties_.emplace_back(ours, setting);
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
    struct Takers {
        EntryIds ours;
        std::set<std::string> addedNames;
    };
    std::map<std::pair<std::string, Property::Value>, Takers> takersBySetting;
    for (const auto& [entry, setting] : properties_)
        takersBySetting[{setting.key, setting.value}].ours.push_back(entry->id);
    for (const Change& change : taken) {
        if (!change.theirs) {
            removed.push_back(change.ours->id);
            continue;
        }
        imports.push_back(inFile(theirFile_, [&] { return importOf(*change.theirs, true); }));
        if (change.ours)
            imports.back().replaces = change.ours->id;
        for (const Property& setting : settingsOf(*change.theirs)) {
            if (!change.ours)
                takersBySetting[{setting.key, setting.value}].addedNames.insert(foldCase(change.name()));
            else if (change.choice)
                takersBySetting[{setting.key, setting.value}].ours.push_back(change.ours->id);
        }
    }

    ArchivePtr merged = removed.empty() ? ours_ : ours_->without(removed);
    if (!imports.empty())
        merged = merged->withImports(std::move(imports), {}, progress);
    for (const auto& [setting, takers] : takersBySetting) {
        EntryIds ids = takers.ours;
        for (const EntryPtr& entry : merged->entries())
            if (takers.addedNames.contains(foldCase(entry->name)))
                ids.push_back(entry->id);
        merged = merged->withProperty(ids, setting.first, setting.second, progress);
    }
    return merged;
}

} // namespace tessera
