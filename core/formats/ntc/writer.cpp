#include "core/formats/ntc/writer.h"

#include "core/formats/ntc/numbers.h"
#include "core/io/streams/json.h"

namespace tessera::ntc {
namespace {

void padToFour(Bytes& bytes) {
    bytes.resize((bytes.size() + 3) / 4 * 4);
}

/// Linear is said by saying nothing.
void nameSpace(Json& json, const char* key, ColourSpace space) {
    if (space != ColourSpace::Linear)
        json[key] = nameIn(colourSpaceNames, space);
}

Bytes containerOf(const Json& descriptor, ByteView data) {
    constexpr std::size_t headerBytes = 40;
    const std::string text = descriptor.dump(-1, ' ', false, Json::error_handler_t::replace) + '\0';
    Bytes file{'N', 'T', 'E', 'X', 0, 1, 0, 0};
    append<std::uint64_t>(file, headerBytes, text.size(), (headerBytes + text.size() + 3) / 4 * 4, data.size());
    appendBytes(file, asBytes(text));
    padToFour(file);
    appendBytes(file, data);
    return file;
}

class SetWriter {
public:
    Bytes write(const SetContents& contents) {
        const Geometry& geometry = contents.geometry;
        json_ = {{"schemaVersion", 3},
                 {"width", geometry.mips[0].size.width},
                 {"height", geometry.mips[0].size.height},
                 {"numColorMips", geometry.mips.size()},
                 {"latentShape", {{"numFeatures", geometry.shape.features}}}};
        addTextures(contents.textures);
        for (const Mip& mip : geometry.mips)
            addMip(mip);
        for (std::size_t i = 0; i < geometry.grids.size(); ++i)
            addGrid(geometry.grids[i], contents.latents[i]);
        for (const Network& network : contents.networks)
            addNetwork(network);
        json_["views"] = views_;
        return containerOf(json_, data_);
    }

private:
    template <typename T>
    std::size_t addView(const std::vector<T>& values) {
        const ByteView bytes(reinterpret_cast<const std::uint8_t*>(values.data()), values.size() * sizeof(T));
        views_.push_back({{"offset", data_.size()}, {"storedSize", bytes.size()}});
        appendBytes(data_, bytes);
        padToFour(data_);
        return views_.size() - 1;
    }

    template <typename T>
    std::size_t addView(const std::vector<float>& values, T (*encode)(float)) {
        std::vector<T> encoded(values.size());
        std::ranges::transform(values, encoded.begin(), encode);
        return addView(encoded);
    }

    void addTextures(const std::vector<TextureInfo>& textures) {
        Json channels = Json::array();
        for (const TextureInfo& texture : textures) {
            Json json{{"name", texture.name},
                      {"firstChannel", texture.firstChannel},
                      {"numChannels", texture.channels},
                      {"channelFormat", nameIn(channelFormatNames, texture.format)}};
            nameSpace(json, "rgbColorSpace", texture.rgbSpace);
            nameSpace(json, "alphaColorSpace", texture.alphaSpace);
            if (!texture.bcFormat.empty())
                json["bcFormat"] = texture.bcFormat;
            json_["textures"].push_back(json);
            while (std::ssize(channels) < texture.firstChannel + texture.channels)
                channels.push_back(Json::object());
            for (int n = 0; n < texture.channels; ++n)
                nameSpace(channels[texture.firstChannel + n], "colorSpace",
                          n < 3 ? texture.rgbSpace : texture.alphaSpace);
        }
        // The CUDA decoder takes channels in pairs.
        if (channels.size() % 2 != 0)
            channels.push_back(Json::object());
        json_["numChannels"] = channels.size();
        json_["channels"] = channels;
    }

    void addMip(const Mip& mip) {
        json_["colorMips"].push_back({{"width", mip.size.width},
                                      {"height", mip.size.height},
                                      {"latentMip", mip.firstGrid.value()},
                                      {"positionScale", mip.positionScale},
                                      {"positionLod", mip.positionLod}});
    }

    void addNetwork(const Network& network) {
        Json layers;
        for (const Layer& layer : network) {
            Json json{{"inputChannels", layer.inputs}, {"outputChannels", layer.outputs}};
            if (layer.isInt8())
                json.update({{"weightType", "Int8"},
                             {"scaleType", "Float32"},
                             {"biasType", "Int32"},
                             {"weightView", addView(layer.integerWeights)},
                             {"scaleView", addView(layer.scale)},
                             {"biasView", addView(layer.integerBias)}});
            else
                json.update({{"weightType", "FloatE4M3"},
                             {"biasType", "Float16"},
                             {"weightView", addView(layer.realWeights, toE4M3)},
                             {"biasView", addView(layer.realBias, toHalf)}});
            layers.push_back(json);
        }
        json_["mlpVersions"].push_back(
            {{"weightLayout", "RowMajor"}, {"activation", "HGELUClamp"}, {"layers", layers}});
    }

    void addGrid(Size size, const std::vector<LatentLayer>& layers) {
        Json views;
        for (const LatentLayer& layer : layers)
            views.push_back(addView(layer));
        json_["latents"].push_back({{"width", size.width}, {"height", size.height}, {"layerViews", views}});
    }

    Json json_;
    Json views_;
    Bytes data_;
};

} // namespace

Bytes writeSet(const SetContents& contents) {
    return SetWriter().write(contents);
}

Bytes withTextureRenamed(const ByteSource& file, const Descriptor& set, std::size_t texture, const std::string& name) {
    Json descriptor = parseJson(*set.text);
    descriptor["textures"][texture]["name"] = name;
    const auto dataOffset = load<std::uint64_t>(file.read(24, 8).data());
    return containerOf(descriptor, file.read(dataOffset, file.size() - std::min(dataOffset, file.size())));
}

} // namespace tessera::ntc
