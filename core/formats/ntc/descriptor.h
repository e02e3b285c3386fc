#pragma once

#include "core/image/codecs/block_compression.h"

/// What the header and the JSON of an .ntc say, checked, with the schemas brought to one shape.
/// docs/dev/formats/ntc.md explains the terms.
namespace tessera::ntc {

enum class DataType { Int8, Int32, FloatE4M3, FloatE5M2, Float16, Float32 };
enum class ChannelFormat { Unknown, Unorm8, Unorm16, Float16, Float32, Uint32 };
enum class ColourSpace { Linear, Srgb, Hlg };
constexpr std::array<std::string_view, 6> dataTypeNames{"Int8",      "Int32",   "FloatE4M3",
                                                        "FloatE5M2", "Float16", "Float32"};
constexpr std::array<std::string_view, 6> channelFormatNames{"UNKNOWN", "UNORM8",  "UNORM16",
                                                             "FLOAT16", "FLOAT32", "UINT32"};
constexpr std::array<std::string_view, 3> colourSpaceNames{"Linear", "sRGB", "HLG"};

template <typename Enum, std::size_t count>
std::string nameIn(const std::array<std::string_view, count>& names, Enum value) {
    return std::string(names[static_cast<std::size_t>(value)]);
}

int bytesOf(DataType type);
int bytesOf(ChannelFormat format);

constexpr int mostLayerWidth = 256;

struct BufferView {
    /// In the file.
    std::uint64_t offset = 0;
    std::uint64_t storedSize = 0;
    /// Once unpacked.
    std::uint64_t size = 0;
    bool compressed = false;
    /// 0 means unchecked.
    std::uint32_t crc = 0;
};

struct LayerInfo {
    int inputs = 0;
    int outputs = 0;
    DataType weightType = DataType::Int8;
    DataType biasType = DataType::Int32;
    int weightView = 0;
    int biasView = 0;
    std::optional<int> scaleView;
};
using NetworkInfo = std::vector<LayerInfo>;

struct Grid {
    Size size;
    int features = 0;
    int bits = 4;
    /// Schema 1: one view, of packed cells. Later: a view and an offset in it for every four features.
    std::vector<std::pair<int, std::uint64_t>> layers;
};

struct RawColours {
    int view = 0;
    ChannelFormat format = ChannelFormat::Unorm8;
    std::optional<BlockFormat> blocks;
    bool isBc6 = false;
    int channels = 4;
    std::uint64_t rowPitch = 0;
    std::uint64_t pixelStride = 0;
};

struct Mip {
    Size size;
    /// The first of its two grids; the other follows it.
    std::optional<int> firstGrid;
    float positionScale = 1;
    float positionLod = 0;
    std::optional<RawColours> combined;
    std::vector<RawColours> perTexture;
};

struct TextureInfo {
    std::string name;
    int firstChannel = 0;
    int channels = 0;
    ChannelFormat format = ChannelFormat::Unorm8;
    ColourSpace rgbSpace = ColourSpace::Linear;
    ColourSpace alphaSpace = ColourSpace::Linear;
    /// The block format that a renderer is asked to turn it into, such as "BC7". Empty for none.
    std::string bcFormat;
};

struct Descriptor {
    int schema = 3;
    Size size;
    std::vector<ColourSpace> channels;
    std::vector<BufferView> views;
    std::vector<NetworkInfo> networks;
    /// Schema 1 lists each latent image as two grids, high-res first.
    std::vector<Grid> grids;
    std::vector<TextureInfo> textures;
    std::vector<Mip> mips;
    ByteSourcePtr text;

    std::int64_t pixelsOfAllMips() const;
};

bool hasMagic(ByteView head);
/// Reads the header and the JSON, and no view.
Descriptor readDescriptor(const ByteSourcePtr& bytes);

} // namespace tessera::ntc
