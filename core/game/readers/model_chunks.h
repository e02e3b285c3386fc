#pragma once

#include "core/io/error.h"
#include "core/io/streams/byte_source.h"
#include "core/io/text.h"

namespace tessera::game {

/// A part of an .alo file. It holds further chunks, items or plain data, as its type says.
struct ModelChunk {
    enum Type : std::uint32_t {
        WholeFile = 0xFFFFFFFF,
        Skeleton = 0x200,
        Bone = 0x202,
        BoneName = 0x203,
        OldBoneData = 0x205,
        BoneData = 0x206,
        Mesh = 0x400,
        MeshName = 0x401,
        MeshData = 0x402,
        Light = 0x1300,
        Connections = 0x600,
        Connection = 0x602,
        Geometry = 0x10000,
        GeometryCounts = 0x10001,
        Indices = 0x10004,
        OldVertices = 0x10005,
        SkinBones = 0x10006,
        Vertices = 0x10007,
        Material = 0x10100,
        ShaderName = 0x10101,
        ThreeFloatParameter = 0x10104,
        TextureParameter = 0x10105,
        ColourParameter = 0x10106,
        ParticleSystem = 0x900,
        Emitters = 0x800,
        Emitter = 0x700,
        ColourTexture = 0x3,
        SecondTexture = 0x45,
    };

    std::uint32_t type = WholeFile;
    /// The offset of the chunk's content.
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
};

/// The items of a chunk, which are small values that each have a number.
class ModelItems {
public:
    ModelItems(const ByteSource& model, const ModelChunk& chunk);

    /// Empty when there is none.
    ByteView operator[](std::uint8_t number) const;

private:
    Bytes bytes_;
};

inline ModelChunk wholeModel(const ByteSource& model) {
    return {ModelChunk::WholeFile, 0, model.size()};
}
/// Reads only their headers. Throws when they do not fit into `parent`.
void forEachChunk(const ByteSource& model, const ModelChunk& parent,
                  const std::function<void(const ModelChunk&)>& visit);
/// The text of a chunk that holds one name.
std::string nameInChunk(const ByteSource& model, const ModelChunk& chunk);
/// The text of an item, up to its NUL.
std::string nameInItem(ByteView item);
[[noreturn]] void failInModel(std::uint64_t offset, const std::string& cause, ErrorKind kind = ErrorKind::Damaged);

} // namespace tessera::game
