#pragma once

#include "core/game/readers/model.h"
#include "core/image/tile_source.h"

namespace tessera::game {

/// Where the triangles of models lie on one texture.
class UvLayout {
public:
    /// Takes the finest visible parts that name a texture of that stem, in every state of damage.
    void add(const Model& model, const std::string& texture);

    /// The edges on transparency, for a layer in a paint program.
    Image alone(Size size, const Progress& progress) const;
    /// The edges over the texture's colour. A small one is enlarged, so that it stays visible between them.
    Image over(const TileSource& texture, const Progress& progress) const;

private:
    void drawOn(Image& image, const Progress& progress) const;

    /// The coordinates of both ends.
    std::vector<std::array<float, 4>> edges_;
};

} // namespace tessera::game
