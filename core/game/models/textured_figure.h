#pragma once

#include "core/game/models/figure.h"
#include "core/io/error.h"
#include "core/io/lru_cache.h"
#include "core/render/renderer.h"

namespace tessera::game {

/// The textures that models have lately been drawn with, by their versions. Safe from any thread.
class TextureCache {
public:
    /// Throws when it cannot be read.
    render::MipTexturePtr load(const Asset& texture, int side, const Progress& progress);

private:
    using Kept = LruCache<std::pair<std::string, int>, render::MipTexturePtr>;

    std::mutex mutex_;
    /// Thumbnails pass through thousands of textures, and come back to few.
    Kept forThumbnails_{0, 6 << 20};
    Kept forViews_{0, 96 << 20};
};

/// A figure with its textures, as they were at one moment.
struct TexturedFigure {
    /// A view from the front and above, in which most models are easy to know.
    static constexpr render::Angles usualAngles{35, 30};

    struct Texture {
        /// Nothing for one that is missing.
        std::optional<Asset> file;
        /// Set when it cannot be read.
        std::optional<Error> fault;
        /// Null too for one that no material draws with, such as a gloss map.
        render::MipTexturePtr pixels;
    };

    /// `side` limits the size that textures are read at.
    TexturedFigure(FigurePtr shape, const Assets& assets, int side, TextureCache& cache, const Progress& progress);

    FigurePtr figure;
    /// One for each of the figure's textures.
    std::vector<Texture> textures;

    /// The names of the textures and attached models that were not found.
    std::vector<std::string> missing() const;
    /// The figure's warnings, plus one for each unreadable texture.
    std::vector<std::string> warnings() const;
    /// Whether any part can be drawn with the textures that there are.
    bool showsAnything() const;

    render::Shot shot(const render::Camera& camera, Size size, glm::vec3 team) const;
    /// Fitted to the parts that can be drawn.
    render::Camera fittedCamera(const render::Angles& angles, Size size, const render::Framing& framing = {}) const;
    /// As the game's icons are framed: from above, or for infantry closer and from the front.
    render::Camera iconCamera(const Unit& unit, Size size) const;

private:
    render::Scene visibleScene() const;
};

constexpr Size usualIconSize{50, 50};

/// Fine enough for a picture of that size, even where a part takes a small share of its texture.
inline int textureSideFor(Size picture) {
    return std::min(16 * std::max(picture.width, picture.height), render::MipTexture::largestSide);
}

} // namespace tessera::game
