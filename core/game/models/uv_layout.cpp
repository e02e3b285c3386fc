#include "core/game/models/uv_layout.h"

#include "core/game/models/figure.h"
#include "core/game/models/shaders.h"

#include <algorithm>
#include <cmath>

namespace tessera::game {
namespace {

/// All that the texture search tries have it in common.
std::string textureStem(const std::string& name) {
    const std::string_view base = baseName(name);
    return foldCase(base.substr(0, base.find('.')));
}

} // namespace

void UvLayout::add(const Model& model, const std::string& texture) {
    // An edge that crosses the texture many times would only cover it.
    constexpr float mostRepeats = 4;
    int finest = 0;
    for (const Model::Mesh& mesh : model.meshes)
        finest = std::max(finest, mesh.numberAfter("_LOD").value_or(0));
    const auto isIt = [stem = textureStem(texture)](const Model::Texture& each) {
        return textureStem(each.name) == stem;
    };
    for (const Model::Mesh& mesh : model.meshes) {
        for (const Model::Part& part : mesh.parts) {
            if (mesh.isHidden || mesh.numberAfter("_LOD").value_or(finest) != finest ||
                !ShaderKind(part.material.shader).isDrawn || std::ranges::none_of(part.material.textures, isIt))
                continue;
            if (edges_.size() / 3 + part.triangleCount > Figure::mostTriangles)
                fail(ErrorKind::OverLimit, "more than {} triangles use this texture, which is the limit",
                     Figure::mostTriangles);
            const render::Geometry geometry = model.geometryOf(part);
            for (const auto& corners : geometry.triangles) {
                for (std::size_t i = 0; i < 3 && std::ranges::max(corners) < geometry.vertices.size(); ++i) {
                    const glm::vec2 from = geometry.vertices[corners[i]].uv;
                    const glm::vec2 to = geometry.vertices[corners[(i + 1) % 3]].uv;
                    if (std::abs(from.x) + std::abs(from.y) < 1e4F && std::abs(to.x - from.x) <= mostRepeats &&
                        std::abs(to.y - from.y) <= mostRepeats)
                        edges_.push_back({from.x, from.y, to.x, to.y});
                }
            }
        }
    }
    // Copies of a part, and the variants of a model, share their edges.
    std::ranges::sort(edges_);
    edges_.erase(std::unique(edges_.begin(), edges_.end()), edges_.end());
}

void UvLayout::drawOn(Image& image, const Progress& progress) const {
    constexpr Rgba ink{0, 255, 170, 255};
    const auto wrapped = [](double place, int side) {
        return (static_cast<int>(std::floor(place)) % side + side) % side;
    };
    constexpr std::int64_t mostPixels = 200'000'000;
    std::int64_t pixels = 0;
    for (const auto& [u, v, endU, endV] : edges_) {
        progress.throwIfCancelled();
        const double across = static_cast<double>(endU - u) * image.width();
        const double down = static_cast<double>(endV - v) * image.height();
        const int steps = 1 + static_cast<int>(std::max(std::abs(across), std::abs(down)));
        pixels += steps;
        if (pixels > mostPixels)
            fail(ErrorKind::OverLimit, "the edges on this texture are over {} pixels long, which is the limit",
                 mostPixels);
        for (int step = 0; step <= steps; ++step)
            image.at(wrapped(static_cast<double>(u) * image.width() + across * step / steps, image.width()),
                     wrapped(static_cast<double>(v) * image.height() + down * step / steps, image.height())) = ink;
    }
}

Image UvLayout::alone(Size size, const Progress& progress) const {
    Image image(size);
    drawOn(image, progress);
    return image;
}

Image UvLayout::over(const TileSource& texture, const Progress& progress) const {
    Image colour = texture.readAll(progress);
    // Dimmed, so that the edges show on white too.
    for (Rgba& pixel : colour.pixels())
        pixel = rgba(pixel.r * 2 / 3, pixel.g * 2 / 3, pixel.b * 2 / 3);
    const int scale = std::max(1, 1024 / std::max(colour.width(), colour.height()));
    Image image({colour.width() * scale, colour.height() * scale});
    for (int y = 0; y < image.height(); ++y)
        for (int x = 0; x < image.width(); ++x)
            image.at(x, y) = colour.at(x / scale, y / scale);
    drawOn(image, progress);
    return image;
}

} // namespace tessera::game
