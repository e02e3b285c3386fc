#include "resources/samples/ntc_writer.h"

#include "core/io/json.h"

#include <random>

namespace tessera::samples {
namespace {

constexpr std::array layerSides{48, 64, 48, 32, 16};

class NtcWriter {
public:
    NtcWriter(Size size, int features, int textures) {
        json_ = {{"schemaVersion", 3},
                 {"width", size.width},
                 {"height", size.height},
                 {"numChannels", 4 * textures},
                 {"latentShape", {{"numFeatures", features}}}};
        for (int i = 0; i < textures; ++i)
            json_["textures"].push_back(
                {{"name", i == 0 ? "colour" : fmt::format("extra{}", i)}, {"firstChannel", 4 * i}, {"numChannels", 4}});
    }

    /// `word` gives four features of one cell.
    void addGrid(Size size, int layers, const std::function<unsigned(int layer, int x, int y)>& word) {
        Json views;
        for (int layer = 0; layer < layers; ++layer) {
            std::vector<std::uint16_t> words;
            forEachCell(Rect::of(size), {1, 1}, [&](int x, int y, const Rect&) {
                words.push_back(static_cast<std::uint16_t>(word(layer, x, y)));
            });
            views.push_back(addView(words));
        }
        json_["latents"].push_back({{"width", size.width}, {"height", size.height}, {"layerViews", views}});
    }

    void addMip(int latent) {
        json_["colorMips"].push_back({{"latentMip", latent}, {"positionScale", 0.1237}, {"positionLod", -0.75}});
    }

    void addLayer(const ntc::Layer& layer) {
        layers_.push_back({{"inputChannels", layer.inputs},
                           {"outputChannels", layer.outputs},
                           {"weightView", addView(layer.integerWeights)},
                           {"scaleView", addView(layer.scale)},
                           {"biasView", addView(layer.integerBias)},
                           {"weightType", "Int8"},
                           {"scaleType", "Float32"},
                           {"biasType", "Int32"}});
    }

    Bytes finish() {
        json_["numColorMips"] = json_["colorMips"].size();
        json_["mlpVersions"].push_back({{"weightLayout", "RowMajor"}, {"layers", layers_}});
        const std::string text = json_.dump();
        const std::size_t dataOffset = (40 + text.size() + 4) / 4 * 4;
        Bytes file{'N', 'T', 'E', 'X', 0, 1, 0, 0};
        append<std::uint64_t>(file, 40, text.size() + 1, dataOffset, data_.size());
        appendBytes(file, asBytes(text));
        file.resize(dataOffset);
        appendBytes(file, data_);
        return file;
    }

private:
    template <typename T>
    std::size_t addView(const std::vector<T>& values) {
        json_["views"].push_back({{"offset", data_.size()}, {"storedSize", values.size() * sizeof(T)}});
        appendBytes(data_, {reinterpret_cast<const std::uint8_t*>(values.data()), values.size() * sizeof(T)});
        data_.resize((data_.size() + 3) / 4 * 4);
        return json_["views"].size() - 1;
    }

    Json json_;
    Json layers_;
    Bytes data_;
};

ntc::Layer blankLayer(std::size_t index, std::int32_t bias, float scale) {
    const int inputs = layerSides[index];
    const int outputs = layerSides[index + 1];
    return {inputs,
            outputs,
            std::vector<std::int8_t>(std::size_t{1} * inputs * outputs),
            {},
            std::vector<float>(outputs, scale),
            std::vector<std::int32_t>(outputs, bias)};
}

} // namespace

Bytes ntcOfPicture(const Image& picture) {
    constexpr int mips = 5;
    NtcWriter writer(picture.size(), 8, 1);
    Image grid = picture;
    for (int level = 0; level <= mips; ++level) {
        grid = halved(grid);
        writer.addGrid(grid.size(), 2, [&](int layer, int x, int y) {
            const Rgba p = grid.at(x, y);
            const auto nibble = [layer](unsigned value) { return layer == 0 ? value >> 4 : value & 15; };
            return nibble(p.r) | nibble(p.g) << 4 | nibble(p.b) << 8 | nibble(p.a) << 12;
        });
        if (level < mips)
            writer.addMip(level);
    }
    // From 1.5 to 3 the activation is the identity, so each channel travels through the layers in that range.
    const std::array layers{blankLayer(0, 6520, 1.5F / 4335), blankLayer(1, 113, 1.0F / 80),
                            blankLayer(2, 113, 1.0F / 80), blankLayer(3, -7, 1.0F / 120)};
    for (ntc::Layer layer : layers) {
        const bool isFirst = layer.outputs == layerSides[1];
        for (int c = 0; c < 4; ++c) {
            layer.integerWeights[c * layer.inputs + c] = isFirst ? 16 : 1;
            layer.integerWeights[c * layer.inputs + c + 4] = isFirst ? 1 : 0;
        }
        writer.addLayer(layer);
    }
    return writer.finish();
}

Bytes randomNtc(Size size, int features, int textures, unsigned seed) {
    std::mt19937 random(seed);
    NtcWriter writer(size, features, textures);
    for (const int level : {2, 3})
        writer.addGrid(size.atLevel(level), features / 4, [&](int, int, int) { return random(); });
    writer.addMip(0);
    for (std::size_t i = 0; i < 4; ++i) {
        ntc::Layer layer = blankLayer(i, 0, i < 3 ? 1.0F / 20000 : 1.0F / 200000);
        std::ranges::generate(layer.integerWeights, [&] { return static_cast<std::int8_t>(random()); });
        std::ranges::generate(layer.integerBias,
                              [&] { return static_cast<int>(random() % 80000) - (i < 3 ? 20000 : -40000); });
        writer.addLayer(layer);
    }
    return writer.finish();
}

} // namespace tessera::samples
