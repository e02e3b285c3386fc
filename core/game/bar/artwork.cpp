#include "core/game/bar/artwork.h"

#include "core/archive/atlas.h"
#include "core/image/codecs/image_file.h"

namespace tessera::game {

namespace {

StoredArchive openAtlasInForce(const Install& install) {
    if (install.atlases().empty())
        fail(ErrorKind::CompanionMissing, "{}.mtd was not found", commandBar);
    return install.atlases().front().open();
}

} // namespace

Artwork artworkOf(const Install& install, const UnsavedArt& unsaved) {
    Artwork artwork;
    std::unordered_map<std::string, EntryPtr> sprites;
    try {
        const StoredArchive stored = unsaved.atlas ? StoredArchive{unsaved.atlas} : openAtlasInForce(install);
        requirePixels(*stored.archive);
        artwork.atlas = stored.archive;

        for (const EntryPtr& sprite : artwork.atlas->entries())
            sprites.emplace(upperAscii(sprite->name), sprite);
    } catch (const Error& error) {
        artwork.atlasFault = describe(error);
    }
    artwork.sprite = [sprites = std::move(sprites)](const std::string& name) {
        const auto found = sprites.find(upperAscii(name));
        return found == sprites.end() ? nullptr : found->second->picture();
    };
    artwork.texture = [files = UnsavedView(install, unsaved.looseFiles),
                       edited = unsaved.pictureAt](const std::string& name) -> TileSourcePtr {
        const std::optional<UnsavedView::File> file = files.findTexture(name);
        if (!file)
            return nullptr;
        const TileSourcePtr picture = edited && !file->unsaved ? edited(file->hit.location) : nullptr;
        return picture ? picture : openImage(files.read(*file));
    };
    return artwork;
}

} // namespace tessera::game
