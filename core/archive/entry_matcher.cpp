#include "core/archive/entry_matcher.h"

#include "core/archive/export_names.h"
#include "core/archive/format.h"
#include "core/image/texture/texture.h"

namespace tessera {
namespace {

/// The game takes no notice of a leading "./".
std::string lookupKey(std::string_view name) {
    std::string key = nameKey(name);
    while (key.starts_with("./"))
        key.erase(0, 2);
    return key;
}

} // namespace

Reach reachOf(std::string_view pattern, const Entry& entry, std::string_view exportedFile) {
    if (globMatches(pattern, entry.name) || globMatches(pattern, entry.exportName()))
        return Reach::Direct;
    const std::string bare = entry.isFile() ? std::string(baseName(entry.name)) : withoutSuffix(exportedFile);
    return globMatches(pattern, exportedFile) || globMatches(pattern, bare) ? Reach::Loose : Reach::None;
}

bool hasWildcard(std::string_view text) {
    return text.find_first_of("*?") != std::string_view::npos;
}

EntryMatcher::EntryMatcher(const Archive& archive, const Imports& imports) : archive_(archive) {
    if (archive.format().holdsFiles())
        for (const Import& import : imports)
            given_.insert(lookupKey(import.entryName.value_or(import.fileName)));
}

const EntryMatcher::Index& EntryMatcher::byName() const {
    if (byName_.empty())
        for (const EntryPtr& entry : archive_.entries())
            byName_[lookupKey(entry->name)].push_back(entry);
    return byName_;
}

Entries EntryMatcher::lookUp(const Index& index, const std::string& key) {
    const auto found = index.find(key);
    return found == index.end() ? Entries() : found->second;
}

const EntryMatcher::Export& EntryMatcher::exportAs(std::optional<Codec> codec) const {
    const auto [known, isNew] = exports_.try_emplace(codec);
    Export& made = known->second;
    if (!isNew)
        return made;
    const Entries& entries = archive_.entries();
    std::vector<std::optional<Codec>> conversions;
    for (const EntryPtr& entry : entries)
        conversions.push_back(codecOfSuffix(entry->name) ? codec : std::nullopt);
    made.files = exportFileNames(entries, codec, {}, conversions);
    for (std::size_t i = 0; i < entries.size(); ++i)
        made.byFile[lookupKey(made.files[i])] = {entries[i]};
    return made;
}

Entries EntryMatcher::named(std::string_view name) const {
    const std::string key = lookupKey(name);
    Entries found = lookUp(byName(), key);
    if (std::ranges::count(found, name, &Entry::name) > 0)
        std::erase_if(found, [&](const EntryPtr& entry) { return entry->name != name; });
    const bool holdsFiles = archive_.format().holdsFiles();
    if (found.empty())
        found = lookUp(exportAs(holdsFiles ? std::nullopt : std::optional(Codec::Png)).byFile, key);
    return found.empty() && !holdsFiles ? lookUp(exportAs(Codec::Png).byFile, key + ".png") : found;
}

EntryMatcher::Matches EntryMatcher::matching(const std::string& pattern) const {
    Matches found{named(pattern)};
    if (!hasWildcard(pattern) && archive_.format().holdsFiles()) {
        for (const EntryPtr& namesake : namesakesOf(pattern))
            if (equalsIgnoringCase(baseName(namesake->name), pattern) &&
                std::ranges::count(found.direct, namesake) == 0)
                found.loose.push_back(namesake);
        return found;
    }
    if (!found.direct.empty())
        return found;
    const Entries& entries = archive_.entries();
    const std::vector<std::string>& files = exportAs(std::nullopt).files;
    for (std::size_t i = 0; i < entries.size(); ++i)
        if (const Reach reach = reachOf(pattern, *entries[i], files[i]); reach != Reach::None)
            (reach == Reach::Direct ? found.direct : found.loose).push_back(entries[i]);
    return found;
}

Entries EntryMatcher::namesakesOf(std::string_view fileName) const {
    for (const EntryPtr& entry : byBaseName_.empty() ? archive_.entries() : Entries()) {
        const std::string name = foldCase(baseName(entry->name));
        byBaseName_[name].push_back(entry);
        if (codecOfSuffix(name))
            byPictureStem_[withoutSuffix(name)].push_back(entry);
    }
    const std::string name = foldCase(fileName);
    const Entries same = lookUp(byBaseName_, name);
    return same.empty() && codecOfSuffix(name) ? lookUp(byPictureStem_, splitSurfaceKey(withoutSuffix(name)).first)
                                               : same;
}

EntryPtr EntryMatcher::entryForFile(const std::string& fileName) const {
    const std::optional<Codec> codec = codecOfSuffix(fileName);
    const auto first = [](const Entries& found) { return found.empty() ? nullptr : found.front(); };
    const auto exported = [&](const std::string& file) {
        const Codec written = codec && canWrite(*codec) ? *codec : Codec::Png;
        return first(
            lookUp(exportAs(written).byFile, lookupKey(fmt::format("{}.{}", withoutSuffix(file), codecName(written)))));
    };
    if (archive_.format().isPicture())
        return first(archive_.entries());
    if (!archive_.format().holdsFiles()) {
        const std::string name(baseName(fileName));
        const EntryPtr entry = exported(name);
        return entry ? entry : first(lookUp(byName(), lookupKey(name)));
    }
    // A member is known by its whole path: a file of the same name in another folder is another file.
    if (EntryPtr entry = first(named(fileName)); entry || !codec)
        return entry;
    const EntryPtr converted = exported(fileName);
    return converted && !given_.contains(lookupKey(converted->name)) ? converted : nullptr;
}

void EntryMatcher::matchSurface(Import& incoming) const {
    const auto [stem, key] = splitSurfaceKey(withoutSuffix(incoming.fileName));
    if (key.empty() || !archive_.format().keepsPictureFiles || incoming.surface ||
        (incoming.entryName && !incoming.replaces))
        return;
    const EntryPtr entry =
        incoming.replaces ? archive_.entries()[archive_.indexOf(*incoming.replaces)] : entryForFile(stem + ".png");
    const auto file = entry ? std::dynamic_pointer_cast<const ImageFile>(entry->picture()) : nullptr;
    if (!file || file->surfaceCount() == 1)
        return;
    incoming.surface = surfaceWithKey(*file, key);
    incoming.replaces = entry->id;
    if (!incoming.surface)
        fail(ErrorKind::Refused, "{} has no {}", entry->name, key);
}

void EntryMatcher::match(Import& incoming) const {
    matchSurface(incoming);
    if (incoming.replaces) {
        incoming.entryName = archive_.entries()[archive_.indexOf(*incoming.replaces)]->name;
        return;
    }
    EntryPtr entry = incoming.entryName ? nullptr : entryForFile(incoming.fileName);
    if (!incoming.entryName)
        incoming.entryName = entry ? entry->name : archive_.entryNameFor(incoming.fileName);
    if (const Entries same = lookUp(byName(), lookupKey(*incoming.entryName)); !entry && !same.empty())
        entry = same.front();
    if (entry)
        incoming.replaces = entry->id;
}

} // namespace tessera
