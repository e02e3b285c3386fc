#pragma once

#include "core/game/models/textured_figure.h"
#include "resources/samples/model_writer.h"
#include "tests/core/catch.h"

namespace tessera::test {

/// Models and textures in memory, which count how often a model is read.
struct TestAssets {
    std::map<std::string, samples::ModelSketch> models;
    std::map<std::string, Image> textures;
    int modelReads = 0;
    game::TextureCache cache;

    game::Assets assets() {
        const auto model = [this](const std::string& name) -> std::optional<game::Asset> {
            if (!models.contains(name))
                return std::nullopt;
            return game::Asset{Location{name}, name, [this, name] {
                                   ++modelReads;
                                   return memorySource(models.at(name).bytes(), name);
                               }};
        };
        const auto texture = [this](const std::string& name) -> std::optional<game::Asset> {
            if (!textures.contains(name))
                return std::nullopt;
            return game::Asset{
                Location{name}, randomToken(), {}, [this, name] { return pictureOf(textures.at(name)); }};
        };
        return {model, texture};
    }

    game::FigurePtr figure(const game::Assembly& assembly = {"a"}, const game::Levels& levels = {}) {
        return game::assemble(assembly, levels, assets(), Progress::none());
    }

    /// The model "a" from above, with one pixel for each unit from 0,0 to 16,16.
    render::Shot shotFromAbove() {
        const game::TexturedFigure loaded(figure(), assets(), 4096, cache, Progress::none());
        return loaded.shot({{0, 90}, {8, 8, 0}, 16}, {16, 16}, glm::vec3(1));
    }
};

/// Facing up, with that corner and side.
inline samples::ModelSketch::Mesh squareMesh(const std::string& texture, const std::string& shader = "MeshGloss.fx",
                                             double corner = 0, double side = 16, float z = 0) {
    return {.name = texture,
            .box = game::Box{{corner, corner}, {corner + side, corner + side}},
            .texture = texture,
            .z = z,
            .shader = shader};
}

inline Image drawn(const render::Shot& shot) {
    Image image(shot.size);
    render::draw(shot, image, Progress::none());
    return image;
}

} // namespace tessera::test
