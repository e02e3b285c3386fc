#include "core/store/remastered.h"

#include "core/archive/export_names.h"
#include "core/image/difference.h"

namespace tessera::remastered {

std::optional<Path> modAround(const Path& file) {
    for (Path above = os::tidyPath(file).parent_path(); above.has_relative_path(); above = above.parent_path())
        if (isFile(above / modFile) || isFile(above / upperAscii(modFile)))
            return above;
    return std::nullopt;
}

bool holds(const Location& place) {
    const std::string path = nameKey(toUtf8(os::tidyPath(place.file)));
    // The second is its number in Steam's Workshop.
    return path.find("/cncremastered/") != std::string::npos || path.find("/1213210/") != std::string::npos ||
           nameKey(place.member).starts_with(nameKey(textureFolder)) || modAround(place.file);
}

Entries repaintedSprites(const Changes& changes, const Progress& progress) {
    if (!changes.added.empty() || !changes.removed.empty() || !changes.renamed.empty())
        return {};
    Entries repainted;
    for (const auto& [before, after] : changes.replaced) {
        const bool isMoved = before->position != after->position;
        if (before->size.empty() || after->size.empty() || before->settings() != after->settings() ||
            (before->size == after->size &&
             (isMoved || haveSamePixels(*before->picture(), *after->picture(), progress))))
            return {};
        repainted.push_back(after);
    }
    return repainted;
}

std::string looseNameOf(const Entry& sprite) {
    return safeFileName(sprite.exportName()) + ".tga";
}

} // namespace tessera::remastered
