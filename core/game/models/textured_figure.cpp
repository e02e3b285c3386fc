#include "core/game/models/textured_figure.h"

namespace tessera::game {

render::MipTexturePtr TextureCache::load(const Asset& texture, int side, const Progress& progress) {
    const std::pair key(texture.version, side);
    Kept& kept = side < 512 ? forThumbnails_ : forViews_;
    std::unique_lock lock(mutex_);
    if (const render::MipTexturePtr* known = kept.find(key))
        return *known;
    lock.unlock();
    auto read = std::make_shared<const render::MipTexture>(texture.picture(), side, progress);
    lock.lock();
    kept.insert(key, read, read->texels().size() * sizeof(Rgba));
    return read;
}

TexturedFigure::TexturedFigure(FigurePtr shape, const Assets& assets, int side, TextureCache& cache,
                               const Progress& progress)
    : figure(std::move(shape)), textures(figure->textures.size()) {
    std::set<std::optional<std::size_t>> drawn;
    for (const render::Material& material : figure->scene->materials)
        drawn.insert({material.base, material.normal});
    // However many it has, they take no more memory than sixteen of the largest.
    while (side > 64 && std::ssize(drawn) * Size{side, side}.area() >
                            17 * Size{render::MipTexture::largestSide, render::MipTexture::largestSide}.area())
        side /= 2;
    for (std::size_t i = 0; i < textures.size(); ++i) {
        Texture& texture = textures[i];
        texture.file = assets.texture(figure->textures[i].name);
        try {
            if (texture.file && drawn.contains(i))
                texture.pixels =
                    inFile(texture.file->location.text(), [&] { return cache.load(*texture.file, side, progress); });
        } catch (const Error& error) {
            progress.throwIfCancelled();
            texture.fault = error;
        }
    }
}

std::vector<std::string> TexturedFigure::missing() const {
    std::vector<std::string> names;
    for (const Figure::Source& source : figure->sources)
        if (source.version.empty())
            names.push_back(source.name);
    for (std::size_t i = 0; i < textures.size(); ++i)
        if (!textures[i].file)
            names.push_back(figure->textures[i].name);
    return names;
}

std::vector<std::string> TexturedFigure::warnings() const {
    std::vector<std::string> lines = figure->warnings;
    for (const Texture& texture : textures)
        if (texture.fault)
            lines.push_back("drawn without " + describe(*texture.fault));
    return lines;
}

render::Scene TexturedFigure::visibleScene() const {
    render::Scene scene = *figure->scene;
    std::erase_if(scene.parts, [&](const render::Part& part) {
        const render::Material& material = scene.materials[part.material];
        const bool hasTexture = material.base && textures[*material.base].pixels;
        return part.geometry->triangles.empty() || (material.blend != render::Blend::Opaque && !hasTexture);
    });
    return scene;
}

bool TexturedFigure::showsAnything() const {
    return figure->isParticleSystem
               ? std::ranges::any_of(textures, [](const Texture& each) { return each.pixels != nullptr; })
               : !visibleScene().parts.empty();
}

render::Shot TexturedFigure::shot(const render::Camera& camera, Size size, glm::vec3 team) const {
    render::Shot shot{.scene = figure->scene, .camera = camera, .size = size, .team = team};
    for (const Texture& texture : textures)
        shot.textures.push_back(texture.pixels);
    return shot;
}

render::Camera TexturedFigure::fittedCamera(const render::Angles& angles, Size size,
                                            const render::Framing& framing) const {
    return render::fittedCamera(visibleScene(), angles, size, framing);
}

render::Camera TexturedFigure::iconCamera(const Unit& unit, Size size) const {
    constexpr render::Angles fromAbove{35, 55};
    constexpr render::Angles fromTheFront{20, 8};
    render::Scene solid = visibleScene();
    std::erase_if(solid.parts, [&](const render::Part& part) {
        return solid.materials[part.material].blend == render::Blend::Added;
    });
    const std::optional<render::Bounds> bounds = render::boundsOf(solid);
    const glm::vec3 extent = bounds ? bounds->most - bounds->least : glm::vec3(0);
    // XML does not call a hero infantry, but one has a skeleton, and is far taller than deep.
    const bool isUpright = figure->isSkinned && extent.z > 2 * extent.y;
    if (!bounds || (!unit.isInfantry && !isUpright))
        return fittedCamera(fromAbove, size, {.ignoresGlows = true});
    // Head and chest. Without its animation a figure may spread its arms, so its width says nothing.
    const float span = 0.5F * extent.z;
    const bool standsOnOrigin = bounds->least.x < 0 && bounds->most.x > 0 && bounds->least.y < 0 && bounds->most.y > 0;
    const glm::vec2 axis = standsOnOrigin ? glm::vec2(0) : glm::vec2(bounds->least + bounds->most) / 2.0F;
    return {fromTheFront, glm::vec3(axis, bounds->most.z - 0.45F * span), std::max(span, 1e-6F)};
}

} // namespace tessera::game
