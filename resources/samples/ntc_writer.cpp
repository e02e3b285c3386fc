#include "resources/samples/ntc_writer.h"

#include "core/formats/ntc/training/build.h"

#include <random>

namespace tessera::samples {

Bytes ntcOfPicture(const Image& picture) {
    // Far less than the least effort, since every build waits for this.
    constexpr int samplesPerTexel = 8;
    Progress progress;
    const ntc::TargetsPtr targets =
        ntc::loadTargets({{"colour", {"colour", nullptr, pictureOf(picture)}, ntc::ColourSpace::Srgb}}, progress);
    return ntc::trainSet(targets, {{4, 8}, samplesPerTexel * picture.size().area()}, progress);
}

Bytes randomNtc(Size size, int features, int textures, unsigned seed) {
    std::mt19937 random(seed);
    ntc::SetContents set{ntc::Geometry(size, {4, features})};
    set.geometry.mips.resize(1);
    set.geometry.grids.resize(2);
    // Waves that repeat with no power of two give the decoders more values to disagree on.
    set.geometry.mips[0].positionScale = 0.1237F;
    for (int i = 0; i < textures; ++i)
        set.textures.push_back({i == 0 ? "colour" : "extra" + std::to_string(i), 4 * i, 4});
    for (const Size grid : set.geometry.grids)
        for (ntc::LatentLayer& layer : set.latents.emplace_back(features / 4, ntc::LatentLayer(grid.area())))
            std::ranges::generate(layer, [&] { return static_cast<std::uint16_t>(random()); });
    ntc::Network& network = set.networks.emplace_back();
    for (std::size_t i = 0; i < 4; ++i) {
        ntc::Layer layer{ntc::layerSides[i], ntc::layerSides[i + 1]};
        layer.scale.assign(layer.outputs, i < 3 ? 1.0F / 20000 : 1.0F / 200000);
        std::generate_n(std::back_inserter(layer.integerWeights), layer.inputs * layer.outputs,
                        [&] { return static_cast<std::int8_t>(random()); });
        std::generate_n(std::back_inserter(layer.integerBias), layer.outputs,
                        [&] { return static_cast<int>(random() % 80000) - (i < 3 ? 20000 : -40000); });
        network.push_back(layer);
    }
    return ntc::writeSet(set);
}

} // namespace tessera::samples
