#pragma once

#include "core/archive/archive.h"

#include <unordered_map>
#include <unordered_set>

namespace tessera {

/// How a pattern with * and ? reaches an entry.
enum class Reach {
    None,
    /// By the file that it is exported as, or by a member's name without its folders.
    Loose,
    Direct,
};
Reach reachOf(std::string_view pattern, const Entry& entry, std::string_view exportedFile);
bool hasWildcard(std::string_view text);

/// Says which entries a name, a pattern or a file means, for every command and for the window. For one thread at a
/// time.
class EntryMatcher {
public:
    /// `imports` are those that will be matched together.
    explicit EntryMatcher(const Archive& archive, const Imports& imports = {});

    /// The entries with exactly that name; else with that name in any case; else the entry exported under that name.
    Entries named(std::string_view name) const;

    struct Matches {
        Entries direct;
        Entries loose;
    };
    /// An exact name wins over a pattern.
    Matches matching(const std::string& pattern) const;

    /// The members in any folder that have this file's name, or else its stem if both are pictures.
    Entries namesakesOf(std::string_view fileName) const;

    /// Sets the entry name, and `replaces` where there is such an entry. Throws when it can have no name here.
    void match(Import& incoming) const;

private:
    using Index = std::unordered_map<std::string, Entries>;
    static Entries lookUp(const Index& index, const std::string& key);

    const Index& byName() const;

    struct Export {
        std::vector<std::string> files;
        Index byFile;
    };
    /// With a codec, every picture is converted to that.
    const Export& exportAs(std::optional<Codec> codec) const;
    /// For a name such as "sky.face-nx.png".
    void matchSurface(Import& incoming) const;
    /// Null for none.
    EntryPtr entryForFile(const std::string& fileName) const;

    const Archive& archive_;
    mutable Index byName_;
    /// The name keys of members that are imported under their own names, so no other picture of that stem matches them.
    std::unordered_set<std::string> given_;
    mutable std::map<std::optional<Codec>, Export> exports_;
    mutable Index byBaseName_;
    mutable Index byPictureStem_;
};

} // namespace tessera
