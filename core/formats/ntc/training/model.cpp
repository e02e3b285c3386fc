#include "core/formats/ntc/training/model.h"

#include <cmath>

namespace tessera::ntc {

Latents::Latents(const Geometry& geometry)
    : features(geometry.shape.features), pitch(divideUp(features, 8) * 8), firstCells{0} {
    for (const Size grid : geometry.grids)
        firstCells.push_back(firstCells.back() + static_cast<std::uint32_t>(grid.area()));
    codes.resize(cellCount() * pitch);
    for (std::size_t i = 0; i < codes.size(); ++i)
        codes[i] = (topCode + evenChance(i)) / 2;
}

NetworkValues zeroNetwork(const Latents& latents) {
    NetworkValues network;
    for (int n = 0; n < layerCount; ++n)
        network[n] = {n == 0 ? 2 * latents.pitch + positionSlots : layerSides[n], layerSides[n + 1]};
    return network;
}

NetworkValues zeroTransposedNetwork(const Latents& latents) {
    NetworkValues network;
    for (int n = 0; n < layerCount; ++n)
        network[n] = {layerSides[n + 1], n == 0 ? 2 * latents.pitch : layerSides[n]};
    return network;
}

NetworkValues randomNetwork(const Latents& latents, int channels) {
    NetworkValues network = zeroNetwork(latents);
    std::uint64_t draw = std::uint64_t{1} << 40;
    for (int n = 0; n < layerCount; ++n) {
        LayerValues& layer = network[n];
        const float reach = std::sqrt(3.0F / static_cast<float>(layerSides[n]));
        for (int i = 0; i < layer.inputs; ++i) {
            const bool isSpare = n == 0 && i < 2 * latents.pitch && i % latents.pitch >= latents.features;
            for (int o = 0; o < (n == layerCount - 1 ? channels : layer.outputs) && !isSpare; ++o)
                layer.weight(i, o) = reach * evenChance(draw++);
        }
    }
    return network;
}

} // namespace tessera::ntc
