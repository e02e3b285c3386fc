#pragma once

#include "core/game/bar/artwork.h"

namespace tessera::game {

/// The pictures that one scene needs, each read once, with a record of the missing and unreadable ones.
class BarPictures {
public:
    /// The limit for all pictures together.
    static constexpr std::int64_t mostPixels = std::int64_t{128} << 20;

    /// `staged` override the sprites of the same names. All three arguments must outlive this object.
    BarPictures(const Artwork& artwork, const Entries& staged, const Progress& progress);

    bool isStaged(const std::string& sprite) const { return staged_.contains(upperAscii(sprite)); }
    /// Each is null when the picture is missing or cannot be read.
    std::shared_ptr<const Image> sprite(const std::string& name);
    std::shared_ptr<const Image> texture(const std::string& name);
    std::vector<std::string> warnings() const;

private:
    struct Kind {
        /// By their names in capitals.
        std::unordered_map<std::string, std::shared_ptr<const Image>> images;
        std::vector<std::string> missing;
    };

    std::shared_ptr<const Image> read(Kind& kind, const std::string& name, const std::function<TileSourcePtr()>& open);

    const Artwork& artwork_;
    const Progress& progress_;
    std::unordered_map<std::string, EntryPtr> staged_;
    Kind sprites_;
    Kind textures_;
    std::vector<std::string> failures_;
    std::int64_t pixels_ = 0;
};

} // namespace tessera::game
