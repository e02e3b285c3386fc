#pragma once

#include "core/archive/entry_matcher.h"

namespace tessera {

/// What a command was given names and patterns for. Each function throws when one of them matches nothing.
struct Chosen {
    /// In the archive's order.
    Entries entries;
    /// About others that could have been meant.
    std::vector<std::string> warnings;
};

/// All that they reach. Details, such as palettes, count where no entry does.
Entries entriesToRead(const Archive& archive, const std::vector<std::string>& patterns);
/// What they reach loosely counts only where they reach nothing directly. Throws for a name that several could answer
/// to.
Chosen entriesToChange(const Archive& archive, const std::vector<std::string>& patterns);

struct Renaming {
    EntryPtr entry;
    std::string name;
};
using Renamings = std::vector<Renaming>;

/// For those entries that `from` matches. Each `*` or `?` of `to` stands for what the next one of `from` matched.
Renamings renamingsByPattern(const Entries& entries, const std::string& from, const std::string& to);
/// For the entries that entriesToChange() gives for `from`.
Renamings renamingsOf(const Entries& chosen, const std::string& from, const std::string& to);
NewNames newNamesOf(const Renamings& renamings);

} // namespace tessera
