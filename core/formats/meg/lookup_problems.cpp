#include "core/formats/meg/member.h"
#include "core/io/streams/compression.h"

#include <algorithm>
#include <map>
#include <set>

namespace tessera::meg {
namespace {

constexpr std::size_t longestGameName = 259;

/// A MEG does not say which game it is for, but some members do.
std::optional<Problem> versionProblem(int version, const Entries& members) {
    const auto holds = [&](std::string_view name) {
        return std::ranges::any_of(
            members, [&](const EntryPtr& member) { return equalsIgnoringCase(baseName(member->name), name); });
    };
    if (version != 1 && (holds("MT_CommandBar.mtd") || holds("GameObjectFiles.xml")))
        return Problem{Severity::Warning, "game-limit",
                       fmt::format("it is version {}, but Empire at War reads only version 1", version)};
    if (version == 1 && (holds("MT_CommandBar_Common.mtd") || holds("MT_CommandBar_Common.tga")))
        return Problem{Severity::Warning, "game-limit", "it is version 1, which C&C Remastered cannot read"};
    return std::nullopt;
}

} // namespace

Problems lookupProblems(int version, const Entries& members) {
    Problems found;
    if (auto problem = versionProblem(version, members))
        found.push_back(std::move(*problem));
    if (!std::ranges::is_sorted(members, {}, [](const EntryPtr& entry) { return memberOf(entry).record.crc; }))
        found.push_back({Severity::Warning, "unsorted",
                         "its records are not sorted by CRC, so the game's search misses members", nullptr, true});
    std::multiset<std::string> spellings;
    for (const EntryPtr& entry : members)
        spellings.insert(gameSpelling(entry->name));
    std::map<std::uint32_t, const Entry*> firstByCrc;
    for (const EntryPtr& entry : members) {
        const Record& record = memberOf(entry).record;
        const std::string spelling = gameSpelling(record.name);
        const std::uint32_t sought = crc32Of(asBytes(spelling));
        const auto [first, isNew] = firstByCrc.emplace(sought, entry.get());
        if (!isNew)
            found.push_back(
                {Severity::Warning,
                 gameSpelling(first->second->name) == gameSpelling(entry->name) ? "duplicate-name" : "crc-collision",
                 fmt::format("its name has the same CRC-32 as {}, so the game finds only one of them",
                             first->second->name),
                 entry});
        if (record.name.size() != spelling.size())
            found.push_back({Severity::Warning, "leading-dot",
                             "its name begins with a dot and a slash, which the game drops from what it asks for",
                             entry, spellings.count(gameSpelling(entry->name)) == 1});
        else if (record.name != spelling)
            found.push_back(
                {Severity::Warning, "lower-case-name",
                 "its name has lower-case letters or forward slashes, which the games' own archives never have", entry,
                 spellings.count(gameSpelling(entry->name)) == 1});
        // How the CRCs of later versions are made is in doubt.
        else if (version == 1 && record.crc != sought)
            found.push_back({Severity::Warning, "wrong-crc",
                             "its CRC is not that of its name, so the game cannot find it", entry, true});
        if (const std::string path = "\\" + spelling; path.find("\\\\") != std::string::npos ||
                                                      path.find("\\.\\") != std::string::npos ||
                                                      path.find("\\..\\") != std::string::npos)
            found.push_back({Severity::Warning, "game-limit",
                             "its path has an empty or a dotted folder, which the game does not resolve", entry});
        if (!isPrintableAscii(record.name))
            found.push_back({Severity::Warning, "game-limit",
                             "its name has characters outside ASCII, which the game cannot look up", entry});
        if (record.name.size() > longestGameName)
            found.push_back(
                {Severity::Warning, "game-limit", "its name is longer than the game's limit of 259 characters", entry});
    }
    return found;
}

} // namespace tessera::meg
