#include "core/formats/ntc/descriptor.h"

#include "core/io/limits.h"
#include "core/io/streams/json.h"
#include "core/io/streams/reader.h"

#include <cmath>

namespace tessera::ntc {
namespace {

constexpr std::uint32_t containerVersion = 0x100;
constexpr int mostSide = 16384;
constexpr int mostChannels = 16;

int intAt(const Json& json, const char* key, int least, std::int64_t most, std::optional<std::int64_t> fallback = {}) {
    return static_cast<int>(integerAt(json, key, least, most, fallback));
}

template <typename Enum, std::size_t count>
std::optional<Enum> enumAt(const Json& json, const char* key, const std::array<std::string_view, count>& names) {
    if (!findKey(json, key))
        return std::nullopt;
    const auto index = static_cast<std::size_t>(std::ranges::find(names, textAt(json, key)) - names.begin());
    if (index == count)
        fail(ErrorKind::Unsupported, R"("{}" has the unknown value "{}")", key, textAt(json, key));
    return static_cast<Enum>(index);
}

std::optional<float> realAt(const Json& json, const char* key) {
    const Json* found = findKey(json, key);
    if (found && (!found->is_number() || std::abs(found->get<double>()) > 1e6))
        fail(ErrorKind::Damaged, "\"{}\" must be a number of moderate size", key);
    return found ? std::optional(found->get<float>()) : std::nullopt;
}

/// Calls `read` on each element of an optional list, and says in any error which one it was.
template <typename Read>
void forEachIn(const Json& json, const char* key, std::size_t most, Read&& read) {
    if (!findKey(json, key))
        return;
    if (arrayAt(json, key).size() > most)
        fail(ErrorKind::OverLimit, "\"{}\" is over the limit of {} elements", key, most);
    int index = 0;
    for (const Json& element : arrayAt(json, key)) {
        try {
            read(element);
        } catch (const Error& error) {
            fail(error.kind, "{}[{}]: {}", key, index, error.what());
        }
        ++index;
    }
}

class Parser {
public:
    Parser(const Json& root, Descriptor& set) : root_(root), set_(set) {}

    void run(std::uint64_t dataOffset, std::uint64_t fileSize) {
        set_.schema = intAt(root_, "schemaVersion", 1, INT32_MAX);
        if (set_.schema > 3)
            fail(ErrorKind::Unsupported, "NTC schema {} is not supported; Tessera reads 1 to 3", set_.schema);
        set_.size = {intAt(root_, "width", 1, mostSide), intAt(root_, "height", 1, mostSide)};
        readChannels();
        forEachIn(root_, "views", 4096, [&](const Json& view) { readView(view, dataOffset, fileSize); });
        forEachIn(root_, "textures", 64, [&](const Json& texture) { readTexture(texture); });
        forEachIn(root_, "latents", 32,
                  [&](const Json& latent) { set_.schema == 1 ? readGridPair(latent) : readLayeredGrid(latent); });
        if (const Json* legacy = findKey(root_, "mlp"))
            readNetwork(*legacy);
        forEachIn(root_, "mlpVersions", 8, [&](const Json& network) { readNetwork(network); });

        const int mips =
            intAt(root_, "numColorMips", 1, std::bit_width(unsigned(std::max(set_.size.width, set_.size.height))), 1);
        if (std::ssize(arrayAt(root_, "colorMips")) != mips)
            fail(ErrorKind::Damaged, R"("colorMips" has {} elements, but "numColorMips" is {})",
                 arrayAt(root_, "colorMips").size(), mips);
        forEachIn(root_, "colorMips", mips, [&](const Json& mip) { readMip(mip); });
    }

private:
    void readChannels() {
        const std::size_t count = intAt(root_, "numChannels", 1, mostChannels);
        forEachIn(root_, "channels", mostChannels,
                  [&](const Json& channel) { set_.channels.push_back(spaceAt(channel, "colorSpace")); });
        if (!set_.channels.empty() && set_.channels.size() != count)
            fail(ErrorKind::Damaged, R"("channels" has {} elements, but "numChannels" is {})", set_.channels.size(),
                 count);
        set_.channels.resize(count);
    }

    static ColourSpace spaceAt(const Json& json, const char* key) {
        return enumAt<ColourSpace>(json, key, colourSpaceNames).value_or(ColourSpace::Linear);
    }

    void readView(const Json& json, std::uint64_t dataOffset, std::uint64_t fileSize) {
        const std::uint64_t offset = integerAt(json, "offset", 0, INT64_MAX);
        BufferView view{dataOffset + offset, static_cast<std::uint64_t>(integerAt(json, "storedSize", 0, INT64_MAX))};
        // Checked against the file's size and not the chunk's: some SDKs declare padding that they do not write.
        if (dataOffset > fileSize || offset > fileSize - dataOffset || view.storedSize > fileSize - view.offset)
            fail(ErrorKind::Damaged, "its {} bytes at offset {} reach past the end of the file, which may be truncated",
                 view.storedSize, offset);
        view.compressed =
            enumAt<bool>(json, "compression", std::array<std::string_view, 2>{"None", "GDeflate"}).value_or(false);
        view.size = view.compressed ? integerAt(json, "uncompressedSize", 0, INT64_MAX) : view.storedSize;
        if (view.size > limits::unpackedBytes)
            fail(ErrorKind::OverLimit, "it unpacks to more than the limit of {}", byteCountText(limits::unpackedBytes));
        view.crc = static_cast<std::uint32_t>(integerAt(json, "crc32", INT32_MIN, UINT32_MAX, 0));
        set_.views.push_back(view);
    }

    int viewAt(const Json& json, const char* key, std::uint64_t neededBytes) const {
        const int index = intAt(json, key, 0, std::ssize(set_.views) - 1);
        if (set_.views[index].size < neededBytes)
            fail(ErrorKind::Damaged, "\"{}\" needs {} bytes, but view {} has {}", key, neededBytes, index,
                 set_.views[index].size);
        return index;
    }

    void readTexture(const Json& json) {
        const TextureInfo texture{
            textAt(json, "name"),
            intAt(json, "firstChannel", 0, mostChannels - 1),
            intAt(json, "numChannels", 1, 4),
            enumAt<ChannelFormat>(json, "channelFormat", channelFormatNames).value_or(ChannelFormat::Unorm8),
            spaceAt(json, "rgbColorSpace"),
            spaceAt(json, "alphaColorSpace"),
            textAt(json, "bcFormat", "None") == "None" ? "" : textAt(json, "bcFormat")};
        if (texture.firstChannel + texture.channels > std::ssize(set_.channels))
            fail(ErrorKind::Damaged, "its channels lie beyond the set's {}", set_.channels.size());
        usedChannels_ = std::max(usedChannels_, texture.firstChannel + texture.channels);
        set_.textures.push_back(texture);
    }

    const Json& latentShape() const {
        const Json* shape = findKey(root_, "latentShape");
        if (!shape)
            fail(ErrorKind::Damaged, "\"latentShape\" is missing");
        return *shape;
    }

    static Size gridSizeAt(const Json& json, const std::string& widthKey, const std::string& heightKey) {
        const Size size{intAt(json, widthKey.c_str(), 0, mostSide), intAt(json, heightKey.c_str(), 0, mostSide)};
        if (size.empty())
            fail(ErrorKind::Damaged, "the grid is empty");
        return size;
    }

    void readGridPair(const Json& json) {
        for (const std::string prefix : {"highRes", "lowRes"}) {
            Grid grid{gridSizeAt(json, prefix + "Width", prefix + "Height"),
                      intAt(latentShape(), (prefix + "Features").c_str(), 1, 16),
                      intAt(latentShape(), (prefix + "QuantBits").c_str(), 1, 8)};
            const int cellBits = grid.features * grid.bits;
            if (!std::has_single_bit(unsigned(grid.bits)) ||
                intAt(json, (prefix + "BitsPerPixel").c_str(), 1, 1024, cellBits) != cellBits)
                fail(ErrorKind::Damaged, "features must have 1, 2, 4 or 8 bits, and fill their cells");
            grid.layers = {{viewAt(json, (prefix + "View").c_str(), (grid.size.area() * cellBits + 7) / 8), 0}};
            set_.grids.push_back(std::move(grid));
        }
    }

    void readLayeredGrid(const Json& json) {
        Grid grid{gridSizeAt(json, "width", "height"), intAt(latentShape(), "numFeatures", 4, 16)};
        const int layers = grid.features / 4;
        const std::uint64_t layerBytes = grid.size.area() * 2;
        const auto listed =
            set_.schema == 2 ? intAt(json, "arraySize", 1, 4, layers) : std::ssize(arrayAt(json, "layerViews"));
        if (grid.features % 4 != 0 || listed != layers)
            fail(ErrorKind::Damaged, "it has {} layers, which does not fit {} features", listed, grid.features);
        for (int n = 0; n < layers; ++n) {
            if (set_.schema == 2)
                grid.layers.emplace_back(viewAt(json, "view", layers * layerBytes), n * layerBytes);
            else
                grid.layers.emplace_back(viewAt({{"layerViews", json["layerViews"][n]}}, "layerViews", layerBytes), 0);
        }
        set_.grids.push_back(std::move(grid));
    }

    LayerInfo readLayer(const Json& json, const Json& network) const {
        const auto typeFor = [&](const char* key, const char* sharedKey) {
            for (const auto& [object, name] : {std::pair{&json, key}, {&json, sharedKey}, {&network, sharedKey}})
                if (const auto type = enumAt<DataType>(*object, name, dataTypeNames))
                    return *type;
            fail(ErrorKind::Damaged, "\"{}\" is missing", key);
        };
        LayerInfo layer{intAt(json, "inputChannels", 1, mostLayerWidth),
                        intAt(json, "outputChannels", 1, mostLayerWidth), typeFor("weightType", "weightType"),
                        typeFor("biasType", "scaleBiasType")};
        const bool known = layer.weightType == DataType::Int8
                               ? layer.biasType == DataType::Int32 || layer.biasType == DataType::Float32
                               : layer.weightType == DataType::FloatE4M3 && layer.biasType == DataType::Float16;
        if (!known)
            fail(ErrorKind::Unsupported, "{} weights with {} biases are not supported",
                 nameIn(dataTypeNames, layer.weightType), nameIn(dataTypeNames, layer.biasType));
        layer.weightView = viewAt(json, "weightView", std::uint64_t{1} * layer.inputs * layer.outputs);
        layer.biasView = viewAt(json, "biasView", std::uint64_t{1} * bytesOf(layer.biasType) * layer.outputs);
        if (findKey(json, "scaleView")) {
            if (typeFor("scaleType", "scaleBiasType") != DataType::Float32)
                fail(ErrorKind::Unsupported, "only Float32 scales are supported");
            layer.scaleView = viewAt(json, "scaleView", std::uint64_t{4} * layer.outputs);
        }
        return layer;
    }

    void readNetwork(const Json& json) {
        if (textAt(json, "weightLayout") != "RowMajor" || textAt(json, "activation", "HGELUClamp") != "HGELUClamp")
            fail(ErrorKind::Unsupported, "only RowMajor weights and the HGELUClamp activation are supported");
        NetworkInfo network;
        forEachIn(json, "layers", 8, [&](const Json& layer) {
            const LayerInfo info = readLayer(layer, json);
            if (!network.empty() && info.inputs != network.back().outputs)
                fail(ErrorKind::Damaged, "it takes {} inputs, but the layer before gives {}", info.inputs,
                     network.back().outputs);
            network.push_back(info);
        });
        if (network.empty())
            fail(ErrorKind::Damaged, "the network has no layers");
        const int inputs = network.front().inputs;
        const int features = set_.grids.empty() ? 0 : set_.grids.front().features;
        if (set_.schema == 1 ? inputs % 4 != 0 || inputs < 32 + 4 * features : inputs != 48)
            fail(ErrorKind::Damaged, "a first layer of {} inputs does not fit the latents", inputs);
        if (network.back().outputs < usedChannels_)
            fail(ErrorKind::Damaged, "the textures use {} channels, but the network has only {} outputs", usedChannels_,
                 network.back().outputs);
        set_.networks.push_back(std::move(network));
    }

    RawColours readRaw(const Json& json, Size size, int usualChannels) const {
        constexpr std::array<std::string_view, 8> blockNames{"None", "BC1", "BC2", "BC3", "BC4", "BC5", "BC6", "BC7"};
        constexpr std::array formats{BlockFormat::Bc1, BlockFormat::Bc2, BlockFormat::Bc3, BlockFormat::Bc4,
                                     BlockFormat::Bc5, BlockFormat::Bc7, BlockFormat::Bc7};
        RawColours raw;
        std::int64_t rowBytes = 0;
        if (const int number = enumAt<int>(json, "bcFormat", blockNames).value_or(0); number != 0) {
            raw.blocks = formats[number - 1];
            raw.isBc6 = number == 6;
            raw.channels = number == 4 ? 1 : number == 5 ? 2 : 4;
            rowBytes = static_cast<std::int64_t>(blockRowBytes(*raw.blocks, size.width));
        } else {
            raw.format =
                enumAt<ChannelFormat>(json, "uncompressedFormat", channelFormatNames).value_or(ChannelFormat::Unorm8);
            if (raw.format == ChannelFormat::Unknown)
                fail(ErrorKind::Damaged, "raw colours cannot have the format UNKNOWN");
            raw.channels = intAt(json, "numChannels", 1, mostChannels, usualChannels);
            const int pixelBytes = raw.channels * bytesOf(raw.format);
            raw.pixelStride = intAt(json, "pixelStride", pixelBytes, 1 << 12, pixelBytes);
            rowBytes = static_cast<std::int64_t>(raw.pixelStride) * (size.width - 1) + pixelBytes;
        }
        raw.rowPitch =
            integerAt(json, "rowPitch", rowBytes, INT32_MAX, raw.blocks ? rowBytes : raw.pixelStride * size.width);
        raw.view = viewAt(json, "view", raw.rowPitch * (divideUp(size.height, raw.blocks ? 4 : 1) - 1) + rowBytes);
        return raw;
    }

    void readLatentUse(const Json& json, Mip& mip) const {
        const int latent = intAt(json, "latentMip", 0, 1000);
        mip.firstGrid = set_.schema == 1 ? 2 * latent : latent;
        if (*mip.firstGrid + 1 >= std::ssize(set_.grids))
            fail(ErrorKind::Damaged, R"("latentMip" {} needs a latent image that "latents" lacks)", latent);
        if (set_.networks.empty())
            fail(ErrorKind::Damaged, "it uses latents, but the set has no network");
        const auto scale = realAt(json, "positionScale");
        const auto lod = realAt(json, "positionLod");
        if (!(scale && lod) && set_.schema > 1)
            fail(ErrorKind::Damaged, R"("positionScale" or "positionLod" is missing)");
        const int depth = static_cast<int>(set_.mips.size()) - 2 * latent;
        mip.positionScale = scale && lod ? *scale : std::ldexp(1.0F, depth);
        mip.positionLod = scale && lod ? *lod : static_cast<float>(depth) / 3;
    }

    void readMip(const Json& json) {
        Mip mip{set_.size.atLevel(static_cast<int>(set_.mips.size()))};
        intAt(json, "width", mip.size.width, mip.size.width, mip.size.width);
        intAt(json, "height", mip.size.height, mip.size.height, mip.size.height);
        if (findKey(json, "latentMip"))
            readLatentUse(json, mip);
        if (const Json* combined = findKey(json, "combinedColorData")) {
            mip.combined = readRaw(*combined, mip.size, static_cast<int>(set_.channels.size()));
            if (mip.combined->channels < usedChannels_)
                fail(ErrorKind::Damaged, "the textures use {} channels, but the combined data has only {}",
                     usedChannels_, mip.combined->channels);
        }
        if (findKey(json, "perTextureColorData") && arrayAt(json, "perTextureColorData").size() != set_.textures.size())
            fail(ErrorKind::Damaged, "\"perTextureColorData\" needs one element for each of the {} textures",
                 set_.textures.size());
        forEachIn(json, "perTextureColorData", set_.textures.size(), [&](const Json& raw) {
            mip.perTexture.push_back(readRaw(raw, mip.size, set_.textures[mip.perTexture.size()].channels));
        });
        if (!mip.firstGrid && !mip.combined && mip.perTexture.empty())
            fail(ErrorKind::Damaged, "it has neither latents nor colour data");
        set_.mips.push_back(std::move(mip));
    }

    const Json& root_;
    Descriptor& set_;
    int usedChannels_ = 0;
};

} // namespace

int bytesOf(DataType type) {
    return type == DataType::Int32 || type == DataType::Float32 ? 4 : type == DataType::Float16 ? 2 : 1;
}

int bytesOf(ChannelFormat format) {
    return format <= ChannelFormat::Unorm8 ? 1 : format <= ChannelFormat::Float16 ? 2 : 4;
}

bool hasMagic(ByteView head) {
    return asText(head).starts_with("NTEX") && peek<std::uint32_t>(head, 4) == containerVersion;
}

Descriptor readDescriptor(const ByteSourcePtr& bytes) {
    Reader reader(*bytes, "the NTC header");
    if (!hasMagic(reader.bytes(8)))
        fail(ErrorKind::NotThisFormat,
             "this is not an NVIDIA NTC texture set: it does not start with NTEX and version 0x100");
    const std::uint64_t jsonOffset = reader.u64();
    std::uint64_t jsonSize = reader.u64();
    const std::uint64_t dataOffset = reader.u64();
    reader.skip(8);
    bytes->require(jsonOffset, jsonSize, "the descriptor");
    if (jsonSize <= limits::jsonBytes)
        jsonSize = untilNul(bytes->read(jsonOffset, jsonSize)).size();

    Descriptor set;
    set.text = slice(bytes, jsonOffset, jsonSize);
    Parser(parseJson(*set.text), set).run(dataOffset, bytes->size());
    return set;
}

std::int64_t Descriptor::pixelsOfAllMips() const {
    std::int64_t pixels = 0;
    for (const Mip& mip : mips)
        pixels += mip.size.area();
    return pixels;
}

} // namespace tessera::ntc
