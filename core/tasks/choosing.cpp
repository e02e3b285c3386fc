#include "core/tasks/choosing.h"

#include "core/archive/changes.h"
#include "core/archive/export_names.h"
#include "core/archive/format.h"

namespace tessera {
namespace {

[[noreturn]] void refuseUnmatched(const std::string& pattern) {
    fail(ErrorKind::Refused, "no entry matches \"{}\"", pattern);
}

Entries inOrder(const Entries& all, const std::unordered_set<EntryId>& wanted) {
    Entries chosen;
    std::ranges::copy_if(all, std::back_inserter(chosen),
                         [&](const EntryPtr& entry) { return wanted.contains(entry->id); });
    return chosen;
}

std::string listOf(const Entries& entries) {
    return listText(namesOf(entries), 8);
}

/// What each wildcard stands for; a `*` takes as little as it can.
std::optional<std::vector<std::string>> wildcardValues(std::string_view pattern, std::string_view name) {
    if (!globMatches(pattern, name))
        return std::nullopt;
    const auto takeLetter = [](std::string_view& text) {
        std::size_t length = 1;
        while (length < text.size() && (text[length] & 0xC0) == 0x80)
            ++length;
        return std::exchange(text, text.substr(length)).substr(0, length);
    };
    std::vector<std::string> values;
    while (!pattern.empty()) {
        const std::string_view letter = takeLetter(pattern);
        std::string value(letter == "*" ? "" : takeLetter(name));
        while (letter == "*" && !globMatches(pattern, name))
            value += takeLetter(name);
        if (hasWildcard(letter))
            values.push_back(std::move(value));
    }
    return values;
}

/// The part of a name that its export name lacks, such as a sprite's ".TGA".
std::string hiddenSuffixOf(const Entry& entry) {
    const std::string stem = entry.exportName();
    return !entry.isFile() && entry.name.starts_with(stem) ? entry.name.substr(stem.size()) : "";
}

std::string folderOf(const Entry& entry) {
    return entry.isFile() ? folderPart(entry.name) : "";
}

/// Any other dot is part of the name.
bool hasSuffix(const std::string& pattern) {
    return codecOfSuffix(pattern) || hasUnsupportedImageSuffix(pattern) || pattern.ends_with(".*");
}

std::string filledIn(const std::string& pattern, const std::vector<std::string>& values) {
    std::string name;
    auto next = values.begin();
    for (const char letter : pattern) {
        if (letter == '*' || letter == '?')
            name += *next++;
        else
            name += letter;
    }
    return name;
}

} // namespace

Entries entriesToRead(const Archive& archive, const std::vector<std::string>& patterns) {
    const EntryMatcher matcher(archive);
    const std::vector<std::string> detailFiles = exportFileNames(archive.details(), std::nullopt);
    std::unordered_set<EntryId> wanted;
    for (const std::string& pattern : patterns) {
        auto [found, loose] = matcher.matching(pattern);
        found.insert(found.end(), loose.begin(), loose.end());
        const bool isEntry = !found.empty();
        for (std::size_t i = 0; !isEntry && i < detailFiles.size(); ++i)
            if (reachOf(pattern, *archive.details()[i], detailFiles[i]) != Reach::None)
                found.push_back(archive.details()[i]);
        if (found.empty())
            refuseUnmatched(pattern);
        for (const EntryPtr& entry : found)
            wanted.insert(entry->id);
    }
    Entries chosen = inOrder(archive.entries(), wanted);
    std::ranges::move(inOrder(archive.details(), wanted), std::back_inserter(chosen));
    return chosen;
}

Chosen entriesToChange(const Archive& archive, const std::vector<std::string>& patterns) {
    const EntryMatcher matcher(archive);
    std::unordered_set<EntryId> wanted;
    Chosen chosen;
    for (const std::string& pattern : patterns) {
        const auto [direct, loose] = matcher.matching(pattern);
        Entries found = direct.empty() ? loose : direct;
        if (found.empty())
            refuseUnmatched(pattern);
        if (!direct.empty() && !loose.empty())
            chosen.warnings.push_back(
                fmt::format("\"{}\" also fits the file name of {}, which is left as it is", pattern, listOf(loose)));
        if (found.size() > 1 && (!hasWildcard(pattern) || found.front()->name == pattern)) {
            if (std::ranges::count(found, found.front()->name, &Entry::name) != std::ssize(found))
                fail(ErrorKind::Refused, "\"{}\" could be {}; name the one that you mean exactly", pattern,
                     listOf(found));
            chosen.warnings.push_back(fmt::format("{} entries are named {}, and this is the first; the later ones go "
                                                  "by the numbered names that they are exported under",
                                                  found.size(), found.front()->name));
            found.resize(1);
        }
        for (const EntryPtr& entry : found)
            wanted.insert(entry->id);
    }
    chosen.entries = inOrder(archive.entries(), wanted);
    return chosen;
}

Renamings renamingsByPattern(const Entries& entries, const std::string& from, const std::string& to) {
    const auto wildcards = [](const std::string& text) {
        return std::ranges::count(text, '*') + std::ranges::count(text, '?');
    };
    if (wildcards(to) > wildcards(from))
        fail(ErrorKind::Usage, "the new name has more wildcards than the old one");
    // A pattern without a picture's suffix is matched against names without theirs. But if either pattern has a dot,
    // and the old one matches some names whole, only those entries are renamed.
    const bool needsWholeMatch =
        !(suffixOf(from).empty() && suffixOf(to).empty()) &&
        std::ranges::any_of(entries, [&](const EntryPtr& entry) { return globMatches(from, entry->name); });
    // A prefix before a leading wildcard applies to the file's name, not to its top folder.
    const bool addsPrefix =
        hasWildcard(from.substr(0, 1)) && !hasWildcard(to.substr(0, 1)) && baseName(from) == from && baseName(to) == to;
    Renamings whole;
    Renamings inTheirFolders;
    for (const EntryPtr& entry : entries) {
        if (needsWholeMatch && !globMatches(from, entry->name))
            continue;
        const bool leavesOutSuffix = !hasSuffix(from) && (!needsWholeMatch || globMatches(from, entry->exportName()));
        const std::string suffix = leavesOutSuffix ? hiddenSuffixOf(*entry) : "";
        const std::string kept = hasSuffix(to) ? "" : suffix;
        const std::string_view name = std::string_view(entry->name).substr(0, entry->name.size() - suffix.size());
        const std::string folder = folderOf(*entry);
        if (const auto own = addsPrefix ? wildcardValues(from, name.substr(folder.size())) : std::nullopt)
            whole.push_back({entry, fmt::format("{}{}{}", folder, filledIn(to, *own), kept)});
        else if (const auto values = wildcardValues(from, name))
            whole.push_back({entry, filledIn(to, *values) + kept});
        else if (const auto ofFile = wildcardValues(from, name.substr(folder.size())))
            inTheirFolders.push_back({entry, (baseName(to) == to ? folder : "") + filledIn(to, *ofFile)});
    }
    return whole.empty() ? inTheirFolders : whole;
}

Renamings renamingsOf(const Entries& chosen, const std::string& from, const std::string& to) {
    const EntryPtr& entry = chosen.front();
    const bool isOwnName = nameKey(from) == nameKey(entry->name);
    if (hasWildcard(from) && !isOwnName) {
        Renamings renamings = renamingsByPattern(chosen, from, to);
        if (renamings.empty())
            refuseUnmatched(from);
        return renamings;
    }
    if (entry->isFile())
        return {{entry, (!isOwnName && baseName(from) == from && baseName(to) == to ? folderOf(*entry) : "") + to}};
    // An entry that was named without its suffix, or by its exported file, keeps that suffix.
    if (isOwnName || (suffixOf(to).empty() && hasSuffix("a" + to)) || (hasSuffix(to) && suffixOf(to) != ".png"))
        return {{entry, to}};
    return {{entry, (hasSuffix(to) ? withoutSuffix(to) : to) + hiddenSuffixOf(*entry)}};
}

NewNames newNamesOf(const Renamings& renamings) {
    NewNames names;
    for (const auto& [entry, name] : renamings)
        names[entry->id] = name;
    return names;
}

} // namespace tessera
