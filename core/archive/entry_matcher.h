#pragma once

#include "core/archive/archive.h"

#include <unordered_map>

namespace tessera {

/// Finds the entry that an import stands for: the one of its name, or the one that exports under it.
class EntryMatcher {
public:
    explicit EntryMatcher(const Archive& archive);

    /// Sets the entry name, and `replaces` where there is such an entry. Throws when it can have no name here.
    void match(Import& incoming) const;

private:
    /// For a name such as "sky.face-nx.png".
    void matchSurface(Import& incoming) const;
    std::string keyOf(std::string_view fileName) const;
    const Entry* exportedAs(const std::string& fileName) const;

    const Archive& archive_;
    std::unordered_map<std::string, const Entry*> byName_;
    std::unordered_multimap<std::string, const Entry*> byFile_;
};

} // namespace tessera
