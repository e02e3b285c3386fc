#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/rules/rules.h"
#include "core/store/remastered.h"

#include <set>

namespace tessera::rules {
namespace {

/// The sprites of `after` that lie where `before` had none, or with `byName` none of their name.
std::vector<std::string> namesInNewPlaces(const Archive& before, const Archive& after, bool byName) {
    const auto placeOf = [byName](const EntryPtr& sprite) {
        const Rect rect = sprite->rect();
        return std::tuple(byName ? sprite->name : "", rect.x, rect.y, rect.width, rect.height);
    };
    std::set<decltype(placeOf(nullptr))> known;
    std::ranges::transform(before.entries(), std::inserter(known, known.end()), placeOf);
    std::vector<std::string> names;
    for (const EntryPtr& sprite : after.entries())
        if (!known.contains(placeOf(sprite)))
            names.push_back(sprite->name);
    return names;
}

const StoredArchive::Part* imageOf(const StoredArchive& atlas) {
    for (const std::string& role : atlas.archive->format().imageSuffixes)
        if (atlas.part(role))
            return atlas.part(role);
    return nullptr;
}

} // namespace

Problems ofAtlasHalves(const StoredArchive& before, const StoredArchive& after, const EntryPtr& directory) {
    const StoredArchive::Part* oldImage = imageOf(before);
    const StoredArchive::Part* image = imageOf(after);
    if (!oldImage || !image)
        return {};
    const bool keepsImage = sameBytes(*oldImage->bytes, *image->bytes);
    const std::vector<std::string> moved = namesInNewPlaces(*before.archive, *after.archive, false);
    if (keepsImage && !moved.empty())
        return {{Severity::Warning, "half-atlas",
                 fmt::format("its image {} stays as it was, and was not made for {}; add the image too",
                             image->location.member, listText(moved)),
                 directory}};
    if (!keepsImage && sameBytes(*before.part("")->bytes, *after.part("")->bytes))
        return {
            {Severity::Warning, "half-atlas",
             fmt::format("{} is the image of the atlas {}, whose sprites then show whatever lies at their places in "
                         "the new picture; to change one sprite, add it to the atlas",
                         image->location.member, directory->name)}};
    return {};
}

Problems ofLoosePlaces(const Archive& before, const StoredArchive& after) {
    if (!before.format().isAtlas() || !before.isOfLaterGame() || after.location.isMember())
        return {};
    const std::vector<std::string> moved = namesInNewPlaces(before, *after.archive, true);
    if (moved.empty())
        return {};
    return {{Severity::Warning, "game-limit",
             fmt::format("C&C Remastered is reported to ignore a loose MTD, so it may not find {} in the new place; "
                         "only a replacement of the same size is safe",
                         listText(moved))}};
}

Problems ofWholeAtlas(const Archive& before, const StoredArchive& after, const Progress& progress) {
    if (!equalsIgnoringCase(after.location.fileName(), remastered::atlasName) || missingImageOf(before) ||
        !remastered::modAround(after.location.file))
        return {};
    const Entries sprites = remastered::repaintedSprites(after.archive->changesSince(before), progress);
    if (sprites.empty())
        return {};
    return {
        warningOf(fmt::format("the mod may not need this whole atlas: by one modder's report, C&C Remastered takes a "
                              "loose TGA in {} in place of the sprite of its name, such as {}",
                              remastered::textureFolder, remastered::looseNameOf(*sprites.front())))};
}

} // namespace tessera::rules
