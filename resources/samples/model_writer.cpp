#include "resources/samples/model_writer.h"

#include "core/game/readers/model_chunks.h"

#include <cmath>
#include <numbers>

namespace tessera::samples {

namespace {

using game::ModelChunk;

Bytes dataChunk(std::uint32_t type, const Bytes& content, std::uint32_t flag = 0) {
    Bytes chunk;
    append<std::uint32_t>(chunk, type, content.size() | flag);
    appendBytes(chunk, content);
    return chunk;
}

Bytes joined(const std::vector<Bytes>& parts) {
    Bytes whole;
    for (const Bytes& part : parts)
        appendBytes(whole, part);
    return whole;
}

Bytes parentChunk(std::uint32_t type, const std::vector<Bytes>& children) {
    return dataChunk(type, joined(children), 0x80000000);
}

Bytes withNul(const std::string& text) {
    return {text.c_str(), text.c_str() + text.size() + 1};
}

template <typename T, typename... Values>
Bytes numbers(Values... values) {
    Bytes bytes;
    append<T>(bytes, values...);
    return bytes;
}

Bytes modelItem(int number, const Bytes& value) {
    return joined({numbers<std::uint8_t>(number, value.size()), value});
}

Bytes parameterChunk(std::uint32_t type, const std::string& name, const Bytes& value) {
    return dataChunk(type, joined({modelItem(1, withNul(name)), modelItem(2, value)}));
}

Bytes boneChunk(const ModelSketch::Bone& bone) {
    const double cosine = std::cos(bone.degrees * std::numbers::pi / 180);
    const double sine = std::sin(bone.degrees * std::numbers::pi / 180);
    const Bytes data =
        joined({numbers<std::int32_t>(bone.parent, bone.isVisible, bone.billboard),
                numbers<float>(cosine, -sine, 0, bone.place.x, sine, cosine, 0, bone.place.y, 0, 0, 1, bone.z)});
    return parentChunk(ModelChunk::Bone,
                       {dataChunk(ModelChunk::BoneName, withNul(bone.name)), dataChunk(ModelChunk::BoneData, data)});
}

render::Geometry rectangleOf(const ModelSketch::Mesh& mesh) {
    render::Geometry rectangle{.triangles = {{0, 2, 1}, {1, 2, 3}}};
    for (const int top : {1, 0})
        for (const int right : {0, 1})
            rectangle.vertices.push_back({glm::vec3(right ? mesh.box.most.x : mesh.box.least.x,
                                                    top ? mesh.box.most.y : mesh.box.least.y, mesh.z),
                                          {0, 0, 1},
                                          glm::vec2(right ? mesh.repeats : 0, 1 - top),
                                          {1, 0, 0},
                                          {0, -1, 0},
                                          {1, 1, 1}});
    return rectangle;
}

Bytes geometryChunk(const render::Geometry& geometry, bool isSkinned) {
    constexpr std::size_t stride = 144;
    Bytes vertices(stride * geometry.vertices.size());
    std::uint8_t* at = vertices.data();
    for (const render::Vertex& vertex : geometry.vertices) {
        store(at + 24, vertex.uv);
        for (const auto& [offset, value] : {std::pair{0, vertex.position},
                                            {12, vertex.normal},
                                            {56, vertex.tangent},
                                            {68, vertex.binormal},
                                            {80, vertex.colour}})
            store(at + offset, value);
        at += stride;
    }
    Bytes indices;
    for (const auto& [a, b, c] : geometry.triangles)
        append<std::uint16_t>(indices, a, b, c);
    return parentChunk(ModelChunk::Geometry,
                       {dataChunk(ModelChunk::GeometryCounts,
                                  numbers<std::uint32_t>(geometry.vertices.size(), geometry.triangles.size())),
                        dataChunk(ModelChunk::Vertices, vertices), dataChunk(ModelChunk::Indices, indices),
                        isSkinned ? dataChunk(ModelChunk::SkinBones, Bytes(4)) : Bytes()});
}

Bytes meshChunk(const ModelSketch::Mesh& mesh) {
    Bytes settings(128);
    settings[32] = mesh.isHidden ? 1 : 0;
    std::vector<Bytes> material{dataChunk(ModelChunk::ShaderName, withNul(mesh.shader))};
    if (!mesh.texture.empty())
        material.push_back(parameterChunk(ModelChunk::TextureParameter, "BaseTexture", withNul(mesh.texture)));
    if (!mesh.normalMap.empty())
        material.push_back(parameterChunk(ModelChunk::TextureParameter, "NormalTexture", withNul(mesh.normalMap)));
    for (const auto& [name, colour] : mesh.colours)
        material.push_back(
            parameterChunk(ModelChunk::ColourParameter, name, numbers<float>(colour[0], colour[1], colour[2], 1)));
    return parentChunk(ModelChunk::Mesh,
                       {dataChunk(ModelChunk::MeshName, withNul(mesh.name)), dataChunk(ModelChunk::MeshData, settings),
                        parentChunk(ModelChunk::Material, material),
                        geometryChunk(mesh.geometry.value_or(rectangleOf(mesh)), mesh.isSkinned)});
}

} // namespace

void ModelSketch::addSlot(const std::string& name, game::Spot place, double side) {
    meshes.push_back({.name = name,
                      .bone = static_cast<std::uint32_t>(bones.size()),
                      .box = game::Box::around({}, side, side),
                      .isHidden = true});
    bones.push_back({name, place, 0});
}

Bytes ModelSketch::bytes() const {
    std::vector<Bytes> skeleton;
    std::ranges::transform(bones, std::back_inserter(skeleton), boneChunk);
    std::vector<Bytes> chunks{parentChunk(ModelChunk::Skeleton, skeleton)};
    std::vector<Bytes> connections;
    for (const Mesh& mesh : meshes) {
        chunks.push_back(meshChunk(mesh));
        connections.push_back(
            dataChunk(ModelChunk::Connection, joined({modelItem(2, numbers<std::uint32_t>(connections.size())),
                                                      modelItem(3, numbers<std::uint32_t>(mesh.bone))})));
    }
    chunks.push_back(parentChunk(ModelChunk::Connections, connections));
    return joined(chunks);
}

Bytes modelWithTextures(const std::vector<std::string>& textures) {
    std::vector<Bytes> parameters;
    parameters.reserve(textures.size());
    for (const std::string& texture : textures)
        parameters.push_back(parameterChunk(ModelChunk::TextureParameter, "BaseTexture", withNul(texture)));
    return parentChunk(ModelChunk::Mesh, {parentChunk(ModelChunk::Material, parameters)});
}

} // namespace tessera::samples
