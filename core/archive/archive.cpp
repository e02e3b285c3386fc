#include "core/archive/archive.h"

#include "core/archive/entry_matcher.h"
#include "core/archive/format.h"
#include "core/archive/game_textures.h"
#include "core/archive/match_warnings.h"
#include "core/archive/picture_file.h"
#include "core/archive/picture_options.h"
#include "core/image/adjust.h"
#include "core/image/codecs/image_file.h"
#include "core/io/error.h"

#include <set>
#include <unordered_map>

namespace tessera {
namespace {

/// Whether it has nothing but blanks before its end, or before a picture's suffix.
bool lacksStem(const std::string& name) {
    const std::string padded = " " + std::string(baseName(name));
    return (codecOfSuffix(padded) ? withoutSuffix(padded) : padded).find_first_not_of(' ') == std::string::npos;
}

} // namespace

ArchiveFile unchangedFile(std::string role, const ByteSourcePtr& bytes) {
    return {std::move(role), writerOf(bytes), bytes};
}

std::size_t Archive::indexOf(EntryId id) const {
    const std::lock_guard lock(indexMutex_);
    const auto known = indices_.find(id);
    if (known != indices_.end() && known->second < entries_.size() && entries_[known->second]->id == id)
        return known->second;
    indices_.clear();
    for (std::size_t i = 0; i < entries_.size(); ++i)
        indices_.emplace(entries_[i]->id, i);
    if (!indices_.contains(id))
        fail(ErrorKind::Refused, "that entry is no longer in the archive");
    return indices_.at(id);
}

std::vector<bool> Archive::marked(const EntryIds& ids) const {
    const std::set<EntryId> wanted(ids.begin(), ids.end());
    std::vector<bool> marks;
    for (const EntryPtr& entry : entries_)
        marks.push_back(wanted.contains(entry->id));
    return marks;
}

EntryPtr Archive::named(std::string_view name) const {
    const Entries found = EntryMatcher(*this).named(name);
    if (found.empty())
        fail(ErrorKind::Refused, "there is no entry named \"{}\"", name);
    return found.front();
}

std::string Archive::entryNameFor(const std::string& fileName) const {
    return withoutSuffix(baseName(fileName));
}

bool Archive::isForGame(const std::string& name) const {
    // Every picture in a game's own container is for the game. A folder or a ZIP may hold other pictures too.
    return format().holdsFiles() && (!format().isGeneralPurpose || liesInTextureFolder(pathOf(name)));
}

Imports Archive::matched(Imports imports) const {
    const EntryMatcher matcher(*this, imports);
    std::map<std::tuple<EntryId, int, std::string>, const Import*> taken;
    for (Import& incoming : imports) {
        inFile(incoming.origin(), [&] { matcher.match(incoming); });
        const auto [first, isNew] = taken.insert(
            {{incoming.replaces.value_or(0), incoming.surface.value_or(0), nameKey(*incoming.entryName)}, &incoming});
        if (!isNew)
            fail(ErrorKind::Refused, "{} and {} would both become the entry {}", first->second->origin(),
                 incoming.origin(), *incoming.entryName);
    }
    return imports;
}

ArchivePtr Archive::withImports(Imports imports, const Options& options, Progress& progress) const {
    requireKnownOptions(options, importOptionsOf(format()), format());
    if (imports.empty())
        fail(ErrorKind::Refused, "there are no {} to add", format().holdsFiles() ? "files" : "images");
    imports = matched(std::move(imports));
    const Problems warnings = warningsOf(matchWarnings(*this, imports, options));
    const auto losses = std::make_shared<LossLog>();
    if (format().keepsPictureFiles) {
        markAtlasImagesVerbatim(imports, entries_);
        imports = withSurfacesJoined(std::move(imports));
    } else {
        for (Import& each : imports) {
            const EntryPtr old = each.replaces ? entries_[indexOf(*each.replaces)] : nullptr;
            each = asPixelsFor(format(), std::move(each), old, options, losses);
        }
    }
    ArchivePtr result = add(imports, options, progress);
    if (result.get() != this) {
        std::const_pointer_cast<Archive>(result)->addLosses(losses->problems());
        std::const_pointer_cast<Archive>(result)->addLosses(warnings);
    }
    return result;
}

ArchivePtr Archive::withPainting(Import import, Point at, PaintMode mode, const Options& options,
                                 Progress& progress) const {
    const auto& canvas = require<Paintable>("painting a region");
    if (format().isAtlas() && views().empty())
        fail(ErrorKind::CompanionMissing, "its image was not found, so there is nothing to paint on");
    requireKnownOptions(options, importOptionsOf(format()), format());
    const auto losses = std::make_shared<LossLog>();
    Import decal = asPixelsFor(format(), std::move(import), {}, options, losses);
    if (mode == PaintMode::Blend) {
        const Image above = decal.load(progress);
        decal.convert = nullptr;
        const TileSourcePtr below = format().isAtlas() ? views().at(0).open() : entries_.front()->picture();
        decal.pixels = pictureOf(blended(below->read(0, Rect::at(at, above.size()), progress), above));
    }
    ArchivePtr result = canvas.painted(decal, at, progress);
    if (result.get() != this)
        std::const_pointer_cast<Archive>(result)->addLosses(losses->problems());
    return result;
}

void Archive::addLosses(const Problems& losses) {
    for (const Problem& loss : losses)
        losses_.push_back(std::make_shared<Problem>(loss));
}

Problems Archive::lossesSince(const Archive* earlier) const {
    // Those that were taken over come first.
    const auto first = earlier ? std::ranges::mismatch(losses_, earlier->losses_).in1 : losses_.begin();
    Problems found;
    std::transform(first, losses_.end(), std::back_inserter(found), [](const auto& loss) { return *loss; });
    return found;
}

ArchivePtr Archive::renamed(const NewNames& names) const {
    NewNames stored;
    for (const auto& [id, name] : names) {
        const std::string& old = entries_[indexOf(id)]->name;
        if (baseName(name).empty() || (lacksStem(name) && !lacksStem(old)))
            fail(ErrorKind::Refused, "{} would be left without a name", old);
        if (hasWildcard(name) && !hasWildcard(old))
            fail(ErrorKind::Refused, "a name cannot hold * or ?, as \"{}\" does", name);
        stored[id] = storedName(name);
    }
    const auto refuseTaken = [](const std::string& name) {
        fail(ErrorKind::Refused, "there is already an entry named {}", name);
    };
    std::unordered_set<std::string> given;
    for (const auto& [id, name] : stored) {
        const bool isNew = given.insert(nameKey(name)).second;
        if (!isNew)
            refuseTaken(name);
    }
    for (const EntryPtr& entry : entries_)
        if (given.contains(nameKey(entry->name)) && !stored.contains(entry->id))
            refuseTaken(entry->name);
    return withNames(stored);
}

void Archive::requireFreeName(const std::string& name) const {
    for (const EntryPtr& entry : entries_)
        if (equalsIgnoringCase(entry->name, name))
            fail(ErrorKind::Refused, "there is already an entry named {}", entry->name);
}

Entries Archive::entriesWithout(const EntryIds& ids) const {
    const std::vector<bool> gone = marked(ids);
    Entries kept;
    for (std::size_t i = 0; i < gone.size(); ++i)
        if (!gone[i])
            kept.push_back(entries_[i]);
    return kept;
}

Entries Archive::entriesWith(const Entries& made) const {
    std::unordered_map<EntryId, std::size_t> indices;
    for (const EntryPtr& entry : entries_)
        indices.emplace(entry->id, indices.size());
    Entries all = entries_;
    for (const EntryPtr& entry : made) {
        if (const auto old = indices.find(entry->id); old != indices.end())
            all[old->second] = entry;
        else
            all.push_back(entry);
    }
    return all;
}

void Archive::refuse(std::string_view action) const {
    fail(ErrorKind::Unsupported, "{} is not possible in this format ({})", action, format().title);
}

ArchiveFiles Archive::files(const FileTarget&, const Progress&) const {
    refuse("saving");
}
ArchivePtr Archive::add(const Imports&, const Options&, Progress&) const {
    refuse("adding entries");
}
ArchivePtr Archive::without(const EntryIds&, Progress&) const {
    refuse("removing entries");
}
ArchivePtr Archive::withNames(const NewNames&) const {
    refuse("renaming entries");
}
ArchivePtr Archive::withProperty(const EntryIds&, const std::string& key, const Property::Value&, Progress&) const {
    refuse("changing " + key);
}
ArchivePtr Archive::reordered(const EntryIds&, int) const {
    refuse("reordering entries");
}

std::optional<Problem> suffixProblem(std::string_view fileName, Codec content) {
    if (const auto promised = codecOfSuffix(fileName); !promised || promised == content)
        return std::nullopt;
    return Problem{Severity::Note, "wrong-suffix",
                   fmt::format("{} holds a {} image, which its suffix does not say", baseName(fileName),
                               upperAscii(codecName(content)))};
}

} // namespace tessera
