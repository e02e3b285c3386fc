#include "core/game/readers/model.h"

#include "core/game/readers/xml_scanner.h"

#include <algorithm>
#include <charconv>

namespace tessera::game {
namespace {

constexpr std::uint8_t parameterNameItem = 1;
constexpr std::uint8_t parameterValueItem = 2;

std::size_t vertexBytesIn(const ModelChunk& vertices) {
    return vertices.type == ModelChunk::OldVertices ? 128 : 144;
}

/// Serves the many small reads of neighbouring chunks from one read of the file. For one thread.
class ReadAhead final : public ByteSource {
public:
    explicit ReadAhead(const ByteSource& source) : ByteSource(source.name(), source.size()), source_(source) {}

private:
    void readInside(std::uint64_t offset, ByteSpan into) const override {
        constexpr std::uint64_t aheadBytes = 4096;
        if (offset < start_ || offset + into.size() > start_ + held_.size()) {
            held_ = source_.read(offset, std::min(std::max<std::uint64_t>(into.size(), aheadBytes), size() - offset));
            start_ = offset;
        }
        std::copy_n(held_.data() + (offset - start_), into.size(), into.data());
    }

    const ByteSource& source_;
    mutable Bytes held_;
    mutable std::uint64_t start_ = 0;
};

class ModelReader {
public:
    ModelReader(Model& model, ModelDetail detail)
        : model_(model), file_(*model.bytes), isWhole_(detail == ModelDetail::Whole) {}

    void read() {
        std::vector<ModelChunk> connections;
        forEachChunk(file_, wholeModel(file_), [&](const ModelChunk& chunk) {
            if (chunk.type == ModelChunk::Skeleton && isWhole_)
                forEachOfType(chunk, ModelChunk::Bone, [this](const ModelChunk& bone) { readBone(bone); });
            else if (chunk.type == ModelChunk::Mesh)
                readMesh(chunk);
            else if (chunk.type == ModelChunk::Light)
                meshOfObject_.emplace_back();
            else if (chunk.type == ModelChunk::Connections && isWhole_)
                connections.push_back(chunk);
            else if (chunk.type == ModelChunk::ParticleSystem)
                readParticles(chunk);
        });
        if (isWhole_ && model_.bones.empty() && !model_.isParticleSystem)
            fail(ErrorKind::Damaged, "it has no bones, so it is no model");
        for (const ModelChunk& all : connections)
            forEachOfType(all, ModelChunk::Connection, [this](const ModelChunk& each) { readConnection(each); });
    }

private:
    void forEachOfType(const ModelChunk& parent, std::uint32_t type,
                       const std::function<void(const ModelChunk&)>& visit) {
        forEachChunk(file_, parent, [&](const ModelChunk& chunk) {
            if (chunk.type == type)
                visit(chunk);
        });
    }

    static void countOne(std::size_t& count, const char* kind) {
        if (++count > Model::mostOfAKind)
            fail(ErrorKind::OverLimit, "it has more than {} {}, which is the limit", Model::mostOfAKind, kind);
    }

    Bytes startOf(const ModelChunk& chunk, std::uint64_t count, const char* what) const {
        if (chunk.size < count)
            failInModel(chunk.offset, fmt::format("the chunk with {} is too short", what));
        return file_.read(chunk.offset, count);
    }

    void readBone(const ModelChunk& chunk) {
        if (model_.bones.size() == Model::mostBones)
            fail(ErrorKind::OverLimit, "it has more than {} bones, which is the limit", Model::mostBones);
        Model::Bone bone;
        std::optional<ModelChunk> data;
        forEachChunk(file_, chunk, [&](const ModelChunk& child) {
            if (child.type == ModelChunk::BoneName)
                bone.name = nameInChunk(file_, child);
            else if (child.type == ModelChunk::BoneData || child.type == ModelChunk::OldBoneData)
                data = child;
        });
        if (!data)
            failInModel(chunk.offset, "the chunk with a bone's place is missing");
        const std::size_t matrixAt = data->type == ModelChunk::BoneData ? 12 : 8;
        const Bytes bytes = startOf(*data, matrixAt + 48, "a bone's place");
        bone.parent = load<std::int32_t>(bytes.data());
        bone.isVisible = load<std::uint32_t>(bytes.data() + 4) != 0;
        bone.billboard = data->type == ModelChunk::BoneData ? load<std::uint32_t>(bytes.data() + 8) : 0;
        if (bone.parent < -1 || bone.parent >= std::ssize(model_.bones))
            failInModel(data->offset, fmt::format("bone {} hangs from bone {}, which does not come before it",
                                                  model_.bones.size(), bone.parent));
        for (int i = 0; i < 12; ++i)
            bone.world[i % 4][i / 4] = load<float>(bytes.data() + matrixAt + 4 * i);
        if (bone.parent >= 0)
            bone.world = model_.bones[bone.parent].world * bone.world;
        model_.bones.push_back(std::move(bone));
    }

    void readConnection(const ModelChunk& chunk) {
        constexpr std::uint8_t objectItem = 2;
        constexpr std::uint8_t boneItem = 3;
        const ModelItems items(file_, chunk);
        const auto object = peek<std::uint32_t>(items[objectItem], 0);
        const auto bone = peek<std::uint32_t>(items[boneItem], 0);
        if (items[objectItem].size() < 4 || items[boneItem].size() < 4 || object >= meshOfObject_.size() ||
            bone >= model_.bones.size())
            failInModel(chunk.offset, "a connection names a mesh or bone that the model does not have");
        if (const std::optional<std::size_t> mesh = meshOfObject_[object])
            model_.meshes[*mesh].bone = bone;
    }

    void readMesh(const ModelChunk& chunk) {
        constexpr std::size_t hiddenAt = 32;
        countOne(meshCount_, "meshes");
        meshOfObject_.emplace_back(model_.meshes.size());
        Model::Mesh& mesh = model_.meshes.emplace_back();
        bool awaitsGeometry = false;
        forEachChunk(file_, chunk, [&](const ModelChunk& child) {
            if (child.type == ModelChunk::Material ||
                (child.type == ModelChunk::Geometry && isWhole_ && !awaitsGeometry))
                countOne(partCount_, "parts");
            if (child.type == ModelChunk::Material) {
                mesh.parts.emplace_back().material = readMaterial(child);
                awaitsGeometry = true;
            } else if (!isWhole_) {
                return;
            } else if (child.type == ModelChunk::MeshName) {
                mesh.name = nameInChunk(file_, child).substr(0, 256);
            } else if (child.type == ModelChunk::MeshData) {
                mesh.isHidden =
                    load<std::uint32_t>(startOf(child, hiddenAt + 4, "a mesh's settings").data() + hiddenAt) != 0;
            } else if (child.type == ModelChunk::Geometry) {
                findGeometry(child, awaitsGeometry ? mesh.parts.back() : mesh.parts.emplace_back());
                awaitsGeometry = false;
            }
        });
    }

    void addTexture(std::vector<Model::Texture>& textures, std::string parameter, std::string name) {
        countOne(textureCount_, "textures");
        // Models call an empty slot "None".
        if (!name.empty() && !equalsIgnoringCase(name, "none"))
            textures.push_back({std::move(parameter), std::move(name)});
    }

    Model::Material readMaterial(const ModelChunk& chunk) {
        Model::Material material;
        forEachChunk(file_, chunk, [&](const ModelChunk& child) {
            const bool isColour =
                child.type == ModelChunk::ColourParameter || child.type == ModelChunk::ThreeFloatParameter;
            if (child.type == ModelChunk::ShaderName)
                material.shader = nameInChunk(file_, child);
            if (child.type != ModelChunk::TextureParameter && !(isColour && isWhole_))
                return;
            const ModelItems items(file_, child);
            std::string parameter = upperAscii(nameInItem(items[parameterNameItem]));
            if (const auto colour = peek<std::array<float, 3>>(items[parameterValueItem], 0); isColour)
                material.colours[parameter] = {colour[0], colour[1], colour[2]};
            else
                addTexture(material.textures, std::move(parameter), nameInItem(items[parameterValueItem]));
        });
        return material;
    }

    void findGeometry(const ModelChunk& chunk, Model::Part& part) const {
        Bytes counts;
        forEachChunk(file_, chunk, [&](const ModelChunk& child) {
            if (child.type == ModelChunk::GeometryCounts)
                counts = startOf(child, 8, "a mesh's counts");
            else if (child.type == ModelChunk::Vertices || child.type == ModelChunk::OldVertices)
                part.vertices = child;
            else if (child.type == ModelChunk::Indices)
                part.indices = child;
            part.isSkinned |= child.type == ModelChunk::SkinBones;
        });
        const std::size_t storedVertices = part.vertices.size / vertexBytesIn(part.vertices);
        const std::size_t storedTriangles = part.indices.size / 6;
        part.triangleCount = counts.empty() ? storedTriangles : load<std::uint32_t>(counts.data() + 4);
        part.vertexCount = part.triangleCount == 0 ? 0
                           : counts.empty()        ? storedVertices
                                                   : load<std::uint32_t>(counts.data());
        if (part.vertexCount > storedVertices || part.triangleCount > storedTriangles)
            failInModel(chunk.offset, "the chunk with a mesh's vertices or triangles is missing or too short");
    }

    void readParticles(const ModelChunk& system) {
        model_.isParticleSystem = true;
        const auto readEmitter = [this](const ModelChunk& emitter) {
            forEachChunk(file_, emitter, [this](const ModelChunk& chunk) {
                if (chunk.type == ModelChunk::ColourTexture || chunk.type == ModelChunk::SecondTexture)
                    addTexture(model_.particleTextures, {}, nameInChunk(file_, chunk));
            });
        };
        forEachOfType(system, ModelChunk::Emitters,
                      [&](const ModelChunk& emitters) { forEachOfType(emitters, ModelChunk::Emitter, readEmitter); });
    }

    Model& model_;
    ReadAhead file_;
    bool isWhole_;
    std::size_t meshCount_ = 0;
    std::size_t partCount_ = 0;
    std::size_t textureCount_ = 0;
    /// Connections count meshes and lights together. A light has no mesh.
    std::vector<std::optional<std::size_t>> meshOfObject_;
};

} // namespace

std::string Model::Material::texture(std::string_view parameter) const {
    const auto found = std::ranges::find(textures, parameter, &Texture::parameter);
    return found == textures.end() ? std::string() : found->name;
}

std::optional<int> Model::Mesh::numberAfter(std::string_view marker) const {
    const std::string upper = upperAscii(name);
    for (std::size_t at = upper.find(marker); at != std::string::npos; at = upper.find(marker, at + 1))
        if (int number = -1;
            std::from_chars(upper.data() + at + marker.size(), upper.data() + upper.size(), number).ec == std::errc() &&
            number >= 0)
            return number;
    return std::nullopt;
}

const Model::Bone* Model::boneNamed(std::string_view name) const {
    const auto found =
        std::ranges::find_if(bones, [&](const Bone& bone) { return equalsIgnoringAsciiCase(bone.name, name); });
    return found == bones.end() ? nullptr : &*found;
}

render::Geometry Model::geometryOf(const Part& part) const {
    // An index has 16 bits, so no triangle can reach a later vertex.
    const std::size_t count = std::min<std::size_t>(part.vertexCount, 1 << 16);
    const std::size_t stride = vertexBytesIn(part.vertices);
    render::Geometry geometry{std::vector<render::Vertex>(count),
                              std::vector<std::array<std::uint16_t, 3>>(part.triangleCount)};
    inFile(bytes->name(), [&] {
        const Bytes stored = bytes->read(part.vertices.offset, count * stride);
        for (std::size_t i = 0; i < count; ++i) {
            const std::uint8_t* at = stored.data() + i * stride;
            geometry.vertices[i] = {load<glm::vec3>(at),      load<glm::vec3>(at + 12), load<glm::vec2>(at + 24),
                                    load<glm::vec3>(at + 56), load<glm::vec3>(at + 68), load<glm::vec3>(at + 80)};
        }
        bytes->read(part.indices.offset,
                    ByteSpan(reinterpret_cast<std::uint8_t*>(geometry.triangles.data()), 6 * part.triangleCount));
    });
    return geometry;
}

Model readModel(ByteSourcePtr bytes, ModelDetail detail) {
    if (detail == ModelDetail::Whole && bytes->size() > Model::mostBytes)
        failIn(bytes->name(), ErrorKind::OverLimit, "it is over the limit of " + byteCountText(Model::mostBytes));
    Model model{std::move(bytes)};
    inFile(model.bytes->name(), [&] { ModelReader(model, detail).read(); });
    return model;
}

} // namespace tessera::game
