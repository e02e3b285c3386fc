#include "core/tasks/edit.h"

#include "core/archive/atlas.h"
#include "core/archive/entry_matcher.h"
#include "core/archive/format.h"
#include "core/image/difference.h"
#include "core/image/texture/texture.h"

#include <algorithm>
#include <set>

namespace tessera {
namespace {

bool hasWildcard(std::string_view text) {
    return text.find_first_of("*?") != std::string_view::npos;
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

/// What a name has beyond the one that it exports under, such as a sprite's ".TGA".
std::string hiddenSuffixOf(const Entry& entry) {
    const std::string stem = entry.exportName();
    return !entry.isFile() && entry.name.starts_with(stem) ? entry.name.substr(stem.size()) : "";
}

EntryPtr namedOrNull(const Archive& archive, const std::string& name) {
    try {
        return archive.named(name);
    } catch (const Error&) {
        if (!hasWildcard(name))
            throw;
        return nullptr;
    }
}

} // namespace

Imports withoutOwnFiles(Imports imports, const StoredArchive::Parts& parts) {
    std::erase_if(imports, [&](const Import& import) {
        const auto extent = import.bytes && !import.original ? import.bytes->extent() : std::nullopt;
        const auto isSame = [&](const StoredArchive::Part& part) {
            return part.stamp.size == extent->stamp.size && isSameFile(part.location.file, extent->path);
        };
        return extent && std::ranges::any_of(parts, isSame);
    });
    return imports;
}

Imports aimedAtNamesakes(const Archive& container, Imports imports) {
    std::multimap<std::string, const Entry*> byFileName;
    for (const EntryPtr& entry : container.entries())
        byFileName.emplace(foldCase(baseName(entry->name)), entry.get());
    const EntryMatcher matcher(container);
    for (Import& import : imports) {
        Import plain = import;
        inFile(import.origin(), [&] { matcher.match(plain); });
        if (plain.replaces || baseName(import.fileName) != import.fileName)
            continue;
        const auto [stem, surfaceKey] = splitSurfaceKey(withoutSuffix(import.fileName));
        std::string name = foldCase(surfaceKey.empty() ? import.fileName : stem + ".dds");
        for (const char* suffix : {".dds", ".tga"})
            if (!byFileName.contains(name) && surfaceKey.empty() && suffixOf(import.fileName) == ".png")
                name = foldCase(withoutSuffix(import.fileName)) + suffix;
        if (byFileName.count(name) == 1)
            import.replaces = byFileName.find(name)->second->id;
    }
    return imports;
}

Imports importsOfEntries(const Entries& entries, const Format& source, const Format& target) {
    Imports imports;
    for (const EntryPtr& entry : entries) {
        imports.push_back(importOf(entry, &source == &target && target.can(Ability::Rename)));
        // A tile's name is its place in the other archive, and says nothing here.
        if (&source == &target && !target.can(Ability::Rename))
            imports.back().fileName.insert(0, "copy_");
    }
    return imports;
}

std::vector<std::string> importCautions(const Archive& archive, const Imports& imports) {
    std::vector<std::string> cautions;
    Imports foreign;
    std::ranges::copy_if(imports, std::back_inserter(foreign), [&](const Import& import) {
        return import.original && !archive.takesSettingsOf(*import.original);
    });
    if (std::string dropped = droppedSettingsCaution(foreign); !dropped.empty())
        cautions.push_back(std::move(dropped));
    if (!archive.format().holdsFiles())
        return cautions;
    std::map<std::string, const Entry*> byBaseName;
    for (const EntryPtr& entry : archive.entries())
        byBaseName.emplace(foldCase(baseName(entry->name)), entry.get());
    for (const Import& import : imports)
        if (const auto namesake = byBaseName.find(foldCase(import.entryName.value_or("")));
            !import.replaces && namesake != byBaseName.end())
            cautions.push_back(fmt::format("{} goes to the top of the archive, and does not replace {}",
                                           *import.entryName, namesake->second->name));
    return cautions;
}

Entries entriesMatching(const Archive& archive, const std::vector<std::string>& patterns) {
    std::set<EntryId> wanted;
    for (const std::string& pattern : patterns) {
        if (const EntryPtr exact = namedOrNull(archive, pattern)) {
            wanted.insert(exact->id);
            continue;
        }
        bool matched = false;
        for (const EntryPtr& entry : archive.entries()) {
            if (globMatches(pattern, entry->name) || globMatches(pattern, entry->exportName())) {
                wanted.insert(entry->id);
                matched = true;
            }
        }
        if (!matched)
            fail(ErrorKind::Refused, "no entry matches \"{}\"", pattern);
    }
    Entries chosen;
    std::ranges::copy_if(archive.entries(), std::back_inserter(chosen),
                         [&](const EntryPtr& entry) { return wanted.contains(entry->id); });
    return chosen;
}

std::vector<Renaming> renamingsByPattern(const Entries& entries, const std::string& from, const std::string& to) {
    const auto wildcards = [](const std::string& text) {
        return std::ranges::count(text, '*') + std::ranges::count(text, '?');
    };
    if (wildcards(to) > wildcards(from))
        fail(ErrorKind::Usage, "the new name has more wildcards than the old one");
    std::vector<Renaming> renamings;
    for (const EntryPtr& entry : entries) {
        // Unless a pattern speaks of the suffix, it is about the name without it.
        std::string kept = suffixOf(from).empty() && suffixOf(to).empty() ? hiddenSuffixOf(*entry) : "";
        auto values = wildcardValues(from, std::string_view(entry->name).substr(0, entry->name.size() - kept.size()));
        if (!values)
            continue;
        std::string name;
        auto next = values->begin();
        for (const char letter : to)
            name += letter == '*' || letter == '?' ? *next++ : std::string(1, letter);
        renamings.push_back({entry, name + kept});
    }
    return renamings;
}

std::vector<Renaming> renamingsFor(const Archive& archive, const std::string& from, const std::string& to) {
    if (const EntryPtr entry = namedOrNull(archive, from)) {
        // An entry that was named without its suffix, or by its exported file, keeps that suffix.
        const bool isShort = !equalsIgnoringCase(from, entry->name) && !entry->isFile() &&
                             (suffixOf(to).empty() || suffixOf(to) == ".png");
        return {{entry, isShort ? withoutSuffix(to) + hiddenSuffixOf(*entry) : to}};
    }
    std::vector<Renaming> renamings = renamingsByPattern(archive.entries(), from, to);
    if (renamings.empty())
        fail(ErrorKind::Refused, "no entry matches \"{}\"", from);
    return renamings;
}

ArchivePtr renamedAll(const Archive& archive, std::vector<Renaming> renamings, Progress& progress) {
    ArchivePtr result = archive.shared_from_this();
    std::multimap<std::string, EntryId> waiting;
    for (const Renaming& each : renamings)
        waiting.emplace(nameKey(each.entry->name), each.entry->id);
    progress.begin(renamings.size());
    const auto apply = [&](const Renaming& each) {
        result = result->renamed(each.entry->id, each.name);
        waiting.erase(waiting.find(nameKey(each.entry->name)));
        progress.advance();
    };
    while (!renamings.empty()) {
        const auto isFree = [&](const Renaming& each) {
            return !waiting.contains(nameKey(each.name)) || nameKey(each.name) == nameKey(each.entry->name);
        };
        std::vector<Renaming> blocked;
        for (const Renaming& each : renamings) {
            if (isFree(each))
                apply(each);
            else
                blocked.push_back(each);
        }
        if (blocked.size() == renamings.size())
            fail(ErrorKind::Refused, "there is already an entry named {}", blocked.front().name);
        renamings = std::move(blocked);
    }
    return result;
}

ArchivePtr withPropertyChanged(const Archive& archive, const EntryIds& ids, const std::string& key,
                               const Property::Value& value, bool mayLose, Progress& progress) {
    static const std::map<std::string, int Rect::*> rectFields{
        {"x", &Rect::x}, {"y", &Rect::y}, {"width", &Rect::width}, {"height", &Rect::height}};
    if (const auto field = rectFields.find(key); field != rectFields.end()) {
        Rect rect = archive.entries()[archive.indexOf(ids.at(0))]->rect();
        rect.*field->second = static_cast<int>(std::get<std::int64_t>(value));
        return archive.require<Atlas>("changing rectangles").withRect(ids.front(), rect);
    }
    ArchivePtr changed = archive.withProperty(ids, key, value, progress);
    std::vector<std::string> altered;
    int largest = 0;
    for (const EntryId id : mayLose || !archive.format().importsLoseColour ? EntryIds() : ids) {
        const Entry& before = *archive.entries()[archive.indexOf(id)];
        const Loss loss = lossBetween(before.picture()->readAll(progress),
                                      changed->entries()[changed->indexOf(id)]->picture()->readAll(progress));
        largest = std::max(largest, loss.largest);
        if (loss.largest > 0)
            altered.push_back(before.name);
    }
    if (!altered.empty())
        failIn({}, ErrorKind::Refused,
               fmt::format("this changes the pixels of {}, by up to {} of 255", listText(altered), largest),
               {{Remedy::Kind::SetOption, "lossy"}});
    return changed;
}

} // namespace tessera
