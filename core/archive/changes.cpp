#include "core/archive/changes.h"

#include <algorithm>
#include <span>
#include <unordered_map>

namespace tessera {

Entries Changes::touched() const {
    Entries all = added;
    for (const std::vector<Pair>* pairs : {&renamed, &replaced})
        for (const Pair& pair : *pairs)
            all.push_back(pair.after);
    return all;
}

Changes changesBetween(const Entries& before, const Entries& after) {
    std::span older(before);
    std::span newer(after);
    while (!older.empty() && !newer.empty() && older.front() == newer.front()) {
        older = older.subspan(1);
        newer = newer.subspan(1);
    }
    while (!older.empty() && !newer.empty() && older.back() == newer.back()) {
        older = older.first(older.size() - 1);
        newer = newer.first(newer.size() - 1);
    }

    std::unordered_map<EntryId, std::size_t> unpaired;
    for (std::size_t i = 0; i < older.size(); ++i)
        unpaired.emplace(older[i]->id, i);
    Changes changes;
    std::size_t lastIndex = 0;
    for (const EntryPtr& entry : newer) {
        const auto found = unpaired.extract(entry->id);
        if (!found) {
            changes.added.push_back(entry);
            continue;
        }
        changes.isReordered |= found.mapped() < lastIndex;
        lastIndex = found.mapped();
        const EntryPtr& old = older[found.mapped()];
        if (old == entry)
            continue;
        if (old->name != entry->name)
            changes.renamed.push_back({old, entry});
        else if (entry->isRemakeOf(*old))
            changes.regenerated.push_back({old, entry});
        else
            changes.replaced.push_back({old, entry});
    }
    for (const EntryPtr& entry : older)
        if (unpaired.contains(entry->id))
            changes.removed.push_back(entry);
    return changes;
}

std::vector<std::string> namesOf(const Entries& entries) {
    std::vector<std::string> names(entries.size());
    std::ranges::transform(entries, names.begin(), &Entry::name);
    return names;
}

std::vector<std::string> namesOf(const std::vector<Changes::Pair>& pairs) {
    std::vector<std::string> names(pairs.size());
    std::ranges::transform(pairs, names.begin(), [](const Changes::Pair& pair) { return pair.after->name; });
    return names;
}

EntryIds idsOf(const Entries& entries) {
    EntryIds ids(entries.size());
    std::ranges::transform(entries, ids.begin(), &Entry::id);
    return ids;
}

} // namespace tessera
