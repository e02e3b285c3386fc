#include "core/formats/mtd/mtd_archive.h"
#include "core/image/codecs/dds.h"
#include "core/io/error.h"

#include <set>
#include <unordered_map>

namespace tessera::mtd {
namespace {

bool isSameSprite(const Sprite& a, const Sprite& b) {
    const auto readable = [](const Sprite& s) {
        return s.canvas && !s.size.empty() && s.canvas->bounds().contains(s.rect());
    };
    if (a.record.flag != b.record.flag || a.size != b.size)
        return false;
    return a.rect() == b.rect() || (readable(a) && readable(b) && a.picture()->readAll() == b.picture()->readAll());
}

} // namespace

Problems MtdArchive::nameProblems() const {
    Problems found;
    std::unordered_map<std::string, std::size_t> firstByName;
    std::unordered_map<std::uint32_t, std::size_t> firstByCrc;
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const std::string upper = upperAscii(sprite(i).name);
        const std::size_t firstWithName = firstByName.emplace(upper, i).first->second;
        if (firstWithName != i) {
            const bool same = isSameSprite(sprite(firstWithName), sprite(i));
            found.push_back(
                {Severity::Error, "duplicate-name",
                 fmt::format("an earlier entry has the same name and {} picture", same ? "the same" : "another"),
                 entries_[i], same});
            continue;
        }
        const std::size_t firstWithCrc = firstByCrc.emplace(sprite(i).record.crc(), i).first->second;
        if (firstWithCrc != i)
            found.push_back(
                {Severity::Error, "crc-collision",
                 fmt::format("its name has the same CRC-32 as {}, so the game finds only one of them; rename one",
                             sprite(firstWithCrc).name),
                 entries_[i]});
        if (upper != sprite(i).name)
            found.push_back(
                {Severity::Warning, "lower-case-name", "its name has lower-case letters", entries_[i], true});
    }
    return found;
}

std::optional<Problem> MtdArchive::placeProblem(std::size_t index, const RectIndex& footprints) const {
    const EntryPtr& entry = entries_[index];
    const Rect rect = entry->rect();
    if (rect.empty())
        return Problem{Severity::Error, "zero-size", "its rectangle has no pixels", entry};
    const Size atlas = canvas_ ? canvas_->size() : Size{Rect::reach * 2, Rect::reach * 2};
    if (!Rect::of(atlas).contains(rect))
        return Problem{Severity::Error, "out-of-bounds", "its rectangle reaches outside the image", entry};
    const std::optional<Obstacle> obstacle = obstacleFor(rect, atlas, footprints, index);
    if (!obstacle)
        return std::nullopt;
    if (!obstacle->sprite)
        return Problem{Severity::Error, "missing-ring",
                       "it touches the edge of the image, which leaves no room for its ring", entry,
                       canvas_ != nullptr};
    const Sprite& other = sprite(*obstacle->sprite);
    return Problem{
        Severity::Error, "overlap",
        fmt::format("{} {}", other.rect().intersects(rect) ? "it overlaps" : "its ring overlaps that of", other.name),
        entry, canvas_ != nullptr};
}

Problems MtdArchive::problemsOfPixels(std::size_t index, const RectIndex& footprints, bool isSurveyed) const {
    const EntryPtr& entry = entries_[index];
    const Rect rect = entry->rect();
    if (rect.empty() || !canvas_->bounds().contains(rect))
        return {};
    const bool hasRing = !obstacleFor(rect, canvas_->size(), footprints, index);
    const Rect area = hasRing ? footprintOf(rect) : rect;
    std::optional<SpriteFacts> facts =
        isSurveyed && canvas_->showsBaseAt(area) ? inspector_->factsOf(rect) : std::nullopt;
    if (!facts) {
        const Image pixels = canvas_->read(0, area);
        facts = {!hasRing || hasRightRing(pixels), pixels.cropped(rect.moved(-area.origin())).isOpaque()};
    }
    Problems found;
    // Block compression never keeps a ring exactly.
    const bool exact = !imageFile_ || !imageFile_->isLossy();
    if (hasRing && exact && !facts->hasRightRing)
        found.push_back({Severity::Error, "wrong-ring", "its ring is missing, or is no copy of its edge", entry, true});
    if (sprite(index).record.flag == 0 && !facts->isOpaque)
        found.push_back(
            {Severity::Warning, "alpha-flag", "it has transparent pixels, but its alpha flag is off", entry, true});
    return found;
}

std::optional<std::string> MtdArchive::faultOfCompressedCopy(const ByteSourcePtr& copy, Progress& progress) const {
    try {
        const ImageFilePtr image = openImage(copy);
        if (image->size() != requireCanvas().size())
            return fmt::format("is {}x{}, but the atlas is {}x{}", image->size().width, image->size().height,
                               canvas_->size().width, canvas_->size().height);
        const auto* dds = dynamic_cast<const DdsFile*>(image.get());
        const bool softAlpha = !dds || dds->blockFormat() != BlockFormat::Bc1;
        for (const EntryPtr& entry : entries_) {
            progress.throwIfCancelled();
            if (looksDifferent(*canvas_, *image, entry->rect(), softAlpha))
                return "no longer shows the atlas's picture, for example at " + entry->name;
        }
    } catch (const Error& error) {
        progress.throwIfCancelled();
        return std::string("cannot be read: ") + error.what();
    }
    return std::nullopt;
}

std::optional<Problem> MtdArchive::compressedCopyProblem(Progress& progress) const {
    const auto fault =
        compressedCopy_ && !rebuildCompressedCopy_ ? faultOfCompressedCopy(compressedCopy_, progress) : std::nullopt;
    if (!fault)
        return std::nullopt;
    return Problem{Severity::Error, "stale-compressed-copy", fmt::format("{}{} {}", stem_, compressedRole, *fault),
                   nullptr, true};
}

Problems MtdArchive::indexProblems() const {
    Problems found = nameProblems();
    if (!trailer_.empty())
        found.push_back(
            {Severity::Warning, "trailing-bytes",
             fmt::format("{} bytes follow its {} entries; the game ignores them, but the entry count may be too low",
                         trailer_.size(), entries_.size())});
    if (const auto missing = missingImage())
        found.push_back({Severity::Warning, "missing-image",
                         fmt::format("{} was not found, so the atlas is left without its image", *missing)});
    const RectIndex footprints = footprintsOf(rects());
    for (std::size_t i = 0; i < entries_.size(); ++i)
        if (auto problem = placeProblem(i, footprints))
            found.push_back(std::move(*problem));
    return found;
}

Problems MtdArchive::pixelProblems(const std::optional<Entries>& among, Progress& progress) const {
    if (!canvas_)
        return {};
    const Entries& sprites = among ? *among : entries_;
    const RectIndex footprints = footprintsOf(rects());
    progress.begin(sprites.size());
    // For most of the sprites, one pass over the image is quicker than reading each of them.
    const bool isSurveyed = (!among || among->size() > entries_.size() / 2) && canvas_->survey();
    if (isSurveyed)
        canvas_->survey()->complete(progress);
    Problems found;
    for (std::size_t i = 0; i < sprites.size(); ++i) {
        const std::size_t index = among ? indexOf(sprites[i]->id) : i;
        std::ranges::move(problemsOfPixels(index, footprints, isSurveyed), std::back_inserter(found));
        progress.advance();
    }
    // After an edit, it is the save that asks about the copy.
    if (auto stale = among ? std::nullopt : compressedCopyProblem(progress))
        found.push_back(std::move(*stale));
    return found;
}

ArchivePtr MtdArchive::withRepairs(const ProblemTest& isWanted, Progress& progress) const {
    const auto isToMend = [&](const Problem& problem) { return problem.fixable && isWanted(problem); };
    const auto fixable = [&](const Problems& problems, std::string_view code) {
        EntryIds ids;
        for (const Problem& problem : problems)
            if (problem.code == code && isToMend(problem))
                ids.push_back(problem.entry->id);
        return ids;
    };
    const auto problemsOf = [&](const MtdArchive& atlas) {
        Problems all = atlas.indexProblems();
        std::ranges::move(atlas.pixelProblems(std::nullopt, progress), std::back_inserter(all));
        return all;
    };
    if (std::ranges::none_of(problemsOf(*this), isToMend))
        return shared_from_this();
    // Dropping repeats first may already end the overlaps that they caused.
    const EntryIds repeats = fixable(nameProblems(), "duplicate-name");
    const auto next = std::make_shared<MtdArchive>(
        repeats.empty() ? *this : static_cast<const MtdArchive&>(*without(repeats, progress)));
    const Problems left = problemsOf(*next);

    const auto withPixels = [&](EntryId id) {
        return std::pair(next->indexOf(id), next->sprite(next->indexOf(id)).picture()->readAll(progress));
    };

    for (const EntryId id : fixable(left, "lower-case-name")) {
        Sprite& each = next->change(next->indexOf(id));
        each.name = upperAscii(each.name);
        std::ranges::copy(upperAscii(each.record.rawName()), each.record.nameField.begin());
    }
    for (const EntryId id : fixable(left, "alpha-flag"))
        next->change(next->indexOf(id)).record.flag = 1;

    Placements inPlace;
    for (const EntryId id : fixable(left, "wrong-ring"))
        inPlace.push_back(withPixels(id));
    // Of sprites that overlap, the earliest keeps its place.
    Placements elsewhere;
    const RectIndex footprints = footprintsOf(next->rects());
    const std::vector<bool> overlaps = next->marked(fixable(left, "overlap"));
    std::vector<bool> leaves = next->marked(fixable(left, "missing-ring"));
    for (std::size_t i = 0; i < leaves.size(); ++i) {
        const Rect footprint = footprints.rects()[i];
        if (overlaps[i])
            leaves[i] = !canvas_->bounds().contains(footprint) ||
                        footprints.firstTouching(footprint,
                                                 [&](std::size_t j) { return !leaves[j] && (j < i || !overlaps[j]); });
        if (leaves[i] || overlaps[i])
            (leaves[i] ? elsewhere : inPlace).push_back(withPixels(next->entries_[i]->id));
    }
    next->relocate(elsewhere, progress);
    next->repaintInPlace(inPlace);
    next->restoreOrder();
    if (const std::optional<Problem> stale = next->compressedCopyProblem(progress))
        next->rebuildCompressedCopy_ |= isWanted(*stale) || !inPlace.empty() || !elsewhere.empty();
    return next;
}

} // namespace tessera::mtd
