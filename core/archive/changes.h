#pragma once

#include "core/archive/entry.h"

namespace tessera {

/// What differs between two states of one archive. Entries are paired by their ids.
struct Changes {
    struct Pair {
        EntryPtr before;
        EntryPtr after;
    };

    Entries added;
    Entries removed;
    std::vector<Pair> renamed;
    /// With other content or settings, under the same name.
    std::vector<Pair> replaced;
    /// Made anew only because other entries were edited, as in a format whose entries share their data.
    std::vector<Pair> regenerated;
    /// Whether the entries that both states have are in another order.
    bool isReordered = false;

    bool isEmpty() const {
        return added.empty() && removed.empty() && renamed.empty() && replaced.empty() && regenerated.empty() &&
               !isReordered;
    }
    /// The entries of the later state that were added, renamed or replaced.
    Entries touched() const;
};

/// Cheap, since two states share the entries that no edit touched. Either may be the older one.
Changes changesBetween(const Entries& before, const Entries& after);

std::vector<std::string> namesOf(const Entries& entries);
/// The entries' names after the change.
std::vector<std::string> namesOf(const std::vector<Changes::Pair>& pairs);
EntryIds idsOf(const Entries& entries);

} // namespace tessera
