#include "core/game/bar/shell_model.h"

#include "core/game/readers/model_chunks.h"

#include <charconv>
#include <cmath>
#include <set>

namespace tessera::game {

namespace {

/// Three rows of four, with the translation last in each.
using Transform = std::array<double, 12>;
constexpr Transform noTransform{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};

Transform combined(const Transform& parent, const Transform& child) {
    Transform result{};
    for (std::size_t row = 0; row < 12; row += 4) {
        for (std::size_t column = 0; column < 4; ++column)
            for (std::size_t k = 0; k < 3; ++k)
                result[row + column] += parent[row + k] * child[4 * k + column];
        result[row + 3] += parent[row + 3];
    }
    return result;
}

double usableNumber(double value, std::uint64_t offset) {
    if (std::isnan(value) || std::abs(value) > 1e9)
        failInModel(offset, "a coordinate is not a number, or is too large");
    return value;
}

std::optional<int> variantIn(const std::string& meshName) {
    const std::string name = upperAscii(meshName);
    for (std::size_t at = name.find("_ALT"); at != std::string::npos; at = name.find("_ALT", at + 1))
        if (int number = -1;
            std::from_chars(name.data() + at + 4, name.data() + name.size(), number).ec == std::errc() && number >= 0)
            return number;
    return std::nullopt;
}

class ShellReader {
public:
    explicit ShellReader(const ByteSource& model) : model_(model) {}

    ShellModel read() {
        // The connections come last in the file, and the meshes need them.
        forEachChunk(model_, wholeModel(model_), [&](const ModelChunk& chunk) {
            if (chunk.type == ModelChunk::Skeleton)
                forEachOfType(chunk, ModelChunk::Bone, &ShellReader::readBone);
            else if (chunk.type == ModelChunk::Mesh || chunk.type == ModelChunk::Light)
                objects_.push_back({chunk});
        });
        if (bones_.empty())
            fail(ErrorKind::Damaged, "it has no bones, so it is no model of a shell");
        forEachChunk(model_, wholeModel(model_), [&](const ModelChunk& chunk) {
            if (chunk.type == ModelChunk::Connections)
                forEachOfType(chunk, ModelChunk::Connection, &ShellReader::readConnection);
        });
        for (const Object& object : objects_)
            if (object.chunk.type == ModelChunk::Mesh)
                readMesh(object);
        for (const Bone& bone : bones_)
            shell_.bones.try_emplace(upperAscii(bone.name),
                                     ShellModel::Bone{{bone.world[3], bone.world[7]}, bone.slot});
        std::ranges::stable_sort(shell_.triangles, {}, [](const ShellModel::Triangle& triangle) {
            return triangle.vertices[0].z + triangle.vertices[1].z + triangle.vertices[2].z;
        });
        return std::move(shell_);
    }

private:
    struct Bone {
        std::string name;
        Transform world = noTransform;
        std::optional<Box> slot;
    };
    struct Object {
        ModelChunk chunk;
        std::optional<std::size_t> bone;
    };

    void forEachOfType(const ModelChunk& parent, std::uint32_t type, void (ShellReader::*read)(const ModelChunk&)) {
        forEachChunk(model_, parent, [&](const ModelChunk& chunk) {
            if (chunk.type == type)
                (this->*read)(chunk);
        });
    }

    std::optional<ModelChunk> childOf(const ModelChunk& parent, std::initializer_list<std::uint32_t> types) const {
        std::optional<ModelChunk> found;
        forEachChunk(model_, parent, [&](const ModelChunk& chunk) {
            if (!found && std::ranges::count(types, chunk.type) > 0)
                found = chunk;
        });
        return found;
    }

    ModelChunk requiredChildOf(const ModelChunk& parent, std::initializer_list<std::uint32_t> types,
                               const char* what) const {
        if (const auto found = childOf(parent, types))
            return *found;
        failInModel(parent.offset, fmt::format("the chunk with {} is missing", what));
    }

    Bytes startOf(const ModelChunk& chunk, std::uint64_t count, const char* what) const {
        if (chunk.size < count)
            failInModel(chunk.offset, fmt::format("the chunk with {} is too short", what));
        return model_.read(chunk.offset, count);
    }

    void readBone(const ModelChunk& chunk) {
        if (bones_.size() == ShellModel::mostBones)
            fail(ErrorKind::OverLimit, "it has more than {} bones, which is the limit", ShellModel::mostBones);
        const ModelChunk data =
            requiredChildOf(chunk, {ModelChunk::BoneData, ModelChunk::OldBoneData}, "a bone's place");
        const std::size_t matrixAt = data.type == ModelChunk::BoneData ? 12 : 8;
        const Bytes bytes = startOf(data, matrixAt + 48, "a bone's place");
        const auto parent = load<std::int32_t>(bytes.data());
        if (parent < -1 || parent >= std::ssize(bones_))
            failInModel(data.offset, fmt::format("bone {} hangs from bone {}, which does not come before it",
                                                 bones_.size(), parent));
        Transform own;
        for (std::size_t i = 0; i < own.size(); ++i)
            own[i] = load<float>(bytes.data() + matrixAt + 4 * i);
        Bone bone{nameInChunk(model_, requiredChildOf(chunk, {ModelChunk::BoneName}, "a bone's name")),
                  parent < 0 ? own : combined(bones_[parent].world, own)};
        for (const double value : bone.world)
            usableNumber(value, data.offset);
        bones_.push_back(std::move(bone));
    }

    void readConnection(const ModelChunk& chunk) {
        constexpr std::uint8_t objectItem = 2;
        constexpr std::uint8_t boneItem = 3;
        const ModelItems items(model_, chunk);
        const auto object = peek<std::uint32_t>(items[objectItem], 0);
        const auto bone = peek<std::uint32_t>(items[boneItem], 0);
        if (items[objectItem].size() < 4 || items[boneItem].size() < 4 || object >= objects_.size() ||
            bone >= bones_.size())
            failInModel(chunk.offset, "a connection names a mesh or bone that the model does not have");
        objects_[object].bone = bone;
    }

    void readMesh(const Object& object) {
        constexpr std::size_t hiddenAt = 32;
        const Bytes data = startOf(requiredChildOf(object.chunk, {ModelChunk::MeshData}, "a mesh's settings"),
                                   hiddenAt + 4, "a mesh's settings");
        const bool isHidden = load<std::uint32_t>(data.data() + hiddenAt) != 0;
        const std::string name =
            nameInChunk(model_, requiredChildOf(object.chunk, {ModelChunk::MeshName}, "a mesh's name"));
        ShellModel::Part part;
        std::optional<Box> bounds;
        forEachChunk(model_, object.chunk, [&](const ModelChunk& chunk) {
            if (chunk.type == ModelChunk::Material)
                part = readMaterial(chunk);
            if (chunk.type != ModelChunk::Geometry)
                return;
            const std::vector<ShellModel::Triangle> triangles =
                readTriangles(chunk, object.bone ? bones_[*object.bone].world : noTransform, isHidden);
            for (const ShellModel::Triangle& triangle : triangles)
                for (const ShellModel::Vertex& vertex : triangle.vertices)
                    bounds = Box{vertex.place, vertex.place}.united(bounds.value_or(Box{vertex.place, vertex.place}));
            if (isHidden || triangles.empty())
                return;
            shell_.triangles.insert(shell_.triangles.end(), triangles.begin(), triangles.end());
            // Each part has a copy of the name, so a long one is cut.
            part.mesh = name.substr(0, 256);
            part.variant = variantIn(part.mesh);
            shell_.parts.push_back(std::exchange(part, {}));
        });
        if (object.bone && !bones_[*object.bone].slot)
            bones_[*object.bone].slot = bounds;
    }

    ShellModel::Part readMaterial(const ModelChunk& material) const {
        using Colour = std::array<float, 3>;
        ShellModel::Part part;
        std::unordered_map<std::string, Colour> colours;
        forEachChunk(model_, material, [&](const ModelChunk& chunk) {
            if (chunk.type == ModelChunk::ShaderName)
                part.shader = nameInChunk(model_, chunk);
            if (chunk.type != ModelChunk::TextureParameter && chunk.type != ModelChunk::ColourParameter)
                return;
            const ModelItems items(model_, chunk);
            const std::string name = upperAscii(nameInItem(items[1]));
            if (chunk.type == ModelChunk::ColourParameter)
                colours[name] = peek<Colour>(items[2], 0);
            else if (name == "BASETEXTURE")
                part.texture = nameInItem(items[2]);
        });
        part.isAdditive = upperAscii(part.shader).find("ADDITIVE") != std::string::npos;
        // Where the diffuse colour is not black, the result depends on lights that only the game knows.
        const bool isUnlit =
            colours.contains("DIFFUSE") && colours["DIFFUSE"] == Colour{} && colours.contains("EMISSIVE");
        if (part.isAdditive && colours.contains("COLOR"))
            part.tint = colours["COLOR"];
        else if (!part.isAdditive && isUnlit)
            std::ranges::transform(colours["EMISSIVE"], part.tint.begin(), [](float value) { return 2 * value; });
        if (!std::ranges::all_of(part.tint, [](float value) { return std::isfinite(value); }))
            failInModel(material.offset, "a material's colour is not a number");
        return part;
    }

    std::vector<ShellModel::Triangle> readTriangles(const ModelChunk& geometry, const Transform& world, bool isHidden) {
        const Bytes counts =
            startOf(requiredChildOf(geometry, {ModelChunk::GeometryCounts}, "a mesh's counts"), 8, "a mesh's counts");
        const std::uint64_t vertexCount = load<std::uint32_t>(counts.data());
        const std::uint64_t triangleCount = load<std::uint32_t>(counts.data() + 4);
        shell_.triangleCount += triangleCount;
        if (shell_.triangleCount > ShellModel::mostTriangles)
            fail(ErrorKind::OverLimit, "it has more than {} triangles, which is the limit", ShellModel::mostTriangles);
        if (triangleCount == 0)
            return {};
        const ModelChunk vertexChunk =
            requiredChildOf(geometry, {ModelChunk::Vertices, ModelChunk::OldVertices}, "a mesh's vertices");
        const std::size_t stride = vertexChunk.type == ModelChunk::Vertices ? 144 : 128;
        const Bytes vertices = startOf(vertexChunk, vertexCount * stride, "a mesh's vertices");
        const ModelChunk indexChunk = requiredChildOf(geometry, {ModelChunk::Indices}, "a mesh's triangles");
        const Bytes indices = startOf(indexChunk, triangleCount * 6, "a mesh's triangles");

        std::vector<ShellModel::Triangle> triangles(triangleCount, {.part = shell_.parts.size()});
        for (std::size_t i = 0; i < 3 * triangleCount; ++i) {
            const std::size_t index = load<std::uint16_t>(indices.data() + 2 * i);
            if (index >= vertexCount)
                failInModel(indexChunk.offset + 2 * i,
                            fmt::format("a triangle names vertex {} of {}", index, vertexCount));
            const std::uint64_t offset = vertexChunk.offset + index * stride;
            const auto own = load<std::array<float, 8>>(vertices.data() + index * stride);
            const auto inWorld = [&](std::size_t row) {
                return usableNumber(
                    world[row] * own[0] + world[row + 1] * own[1] + world[row + 2] * own[2] + world[row + 3], offset);
            };
            // Nothing draws a hidden mesh, so its texture coordinates may be anything.
            triangles[i / 3].vertices[i % 3] = {{inWorld(0), inWorld(4)},
                                                inWorld(8),
                                                isHidden ? 0 : usableNumber(own[6], offset),
                                                isHidden ? 0 : usableNumber(own[7], offset)};
        }
        return triangles;
    }

    const ByteSource& model_;
    std::vector<Bone> bones_;
    /// The meshes and lights, which connections count together.
    std::vector<Object> objects_;

    ShellModel shell_;
};

} // namespace

std::array<TriangleList::Corner, 3> ShellModel::Triangle::corners() const {
    std::array<TriangleList::Corner, 3> result{};
    std::ranges::transform(vertices, result.begin(), [](const Vertex& vertex) {
        return TriangleList::Corner{vertex.place.x, vertex.place.y, vertex.u, vertex.v};
    });
    return result;
}

const ShellModel::Bone* ShellModel::boneNamed(std::string_view name) const {
    const auto found = bones.find(upperAscii(name));
    return found == bones.end() ? nullptr : &found->second;
}

std::vector<int> ShellModel::variants() const {
    std::set<int> found;
    for (const Part& part : parts)
        if (part.variant)
            found.insert(*part.variant);
    return {found.begin(), found.end()};
}

ShellModel readShellModel(const ByteSource& source) {
    if (source.size() > ShellModel::mostBytes)
        failIn(source.name(), ErrorKind::OverLimit, "it is over the limit of " + byteCountText(ShellModel::mostBytes));
    return inFile(source.name(), [&] {
        const Bytes bytes = source.readAll();
        return ShellReader(*borrowedSource(bytes)).read();
    });
}

} // namespace tessera::game
