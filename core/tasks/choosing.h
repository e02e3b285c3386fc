#pragma once

#include "core/archive/entry_matcher.h"

namespace tessera {

/// The entries that a command's names and patterns select. Each function throws when one of them matches nothing.
struct Chosen {
    /// In the archive's order.
    Entries entries;
    /// Warnings about other entries that could have been meant.
    std::vector<std::string> warnings;
};

/// Every entry that the patterns match. Details, such as palettes, count where no entry matches.
Entries entriesToRead(const Archive& archive, const std::vector<std::string>& patterns);
/// Loose matches count only where a pattern has no direct match. Throws for an ambiguous name.
Chosen entriesToChange(const Archive& archive, const std::vector<std::string>& patterns);

struct Renaming {
    EntryPtr entry;
    std::string name;
};
using Renamings = std::vector<Renaming>;

/// Renames the entries that `from` matches. Each `*` or `?` in `to` takes the text that the next wildcard in `from`
/// matched.
Renamings renamingsByPattern(const Entries& entries, const std::string& from, const std::string& to);
/// For the entries that entriesToChange() gives for `from`.
Renamings renamingsOf(const Entries& chosen, const std::string& from, const std::string& to);
NewNames newNamesOf(const Renamings& renamings);

} // namespace tessera
