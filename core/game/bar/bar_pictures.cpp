#include "core/game/bar/bar_pictures.h"

namespace tessera::game {

BarPictures::BarPictures(const Artwork& artwork, const Entries& staged, const Progress& progress)
    : artwork_(artwork), progress_(progress) {
    for (const EntryPtr& entry : staged)
        staged_.emplace(upperAscii(entry->name), entry);
}

std::shared_ptr<const Image> BarPictures::sprite(const std::string& name) {
    return read(sprites_, name,
                [&] { return isStaged(name) ? staged_[upperAscii(name)]->picture() : artwork_.sprite(name); });
}

std::shared_ptr<const Image> BarPictures::texture(const std::string& name) {
    return read(textures_, name, [&] { return artwork_.texture(name); });
}

std::shared_ptr<const Image> BarPictures::read(Kind& kind, const std::string& name,
                                               const std::function<TileSourcePtr()>& open) {
    const auto [known, isNew] = kind.images.try_emplace(upperAscii(name));
    if (!isNew)
        return known->second;
    try {
        const TileSourcePtr picture = open();
        if (!picture || picture->size().empty()) {
            kind.missing.push_back(name);
            return nullptr;
        }
        if (pixels_ + picture->size().area() > mostPixels)
            fail(ErrorKind::OverLimit, "with it, the bar's pictures would have more than {} pixels, which is the limit",
                 mostPixels);
        pixels_ += picture->size().area();
        known->second = std::make_shared<const Image>(picture->readAll(progress_));
    } catch (const Error& error) {
        progress_.throwIfCancelled();
        failures_.push_back(fmt::format("{} is not drawn: {}", name, describe(error)));
    }
    return known->second;
}

std::vector<std::string> BarPictures::warnings() const {
    constexpr std::size_t mostNamed = 100;
    std::vector<std::string> lines;
    if (!textures_.missing.empty())
        lines.push_back("not drawn, since there is no such texture: " + listText(textures_.missing, mostNamed));
    if (!sprites_.missing.empty())
        lines.push_back(artwork_.atlas
                            ? "not drawn, since the atlas has no such sprite: " + listText(sprites_.missing, mostNamed)
                            : "the buttons are not drawn: " + artwork_.atlasFault);
    lines.insert(lines.end(), failures_.begin(), failures_.end());
    return lines;
}

} // namespace tessera::game
