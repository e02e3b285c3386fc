#include "core/formats/ntc/texture_set.h"

#include "core/formats/ntc/gdeflate.h"
#include "core/formats/ntc/numbers.h"
#include "core/io/error.h"
#include "core/io/streams/compression.h"

namespace tessera::ntc {

TextureSet::TextureSet(ByteSourcePtr bytes)
    : bytes_(std::move(bytes)), descriptor_(readDescriptor(bytes_)), views_(descriptor_.views.size()),
      networks_(descriptor_.networks.size()) {
    for (const TextureInfo& texture : descriptor_.textures)
        usedChannels_ = std::max(usedChannels_, texture.firstChannel + texture.channels);
}

ByteView TextureSet::view(int index) const {
    return views_[index].get([&] {
        return inFile(bytes_->name(), [&] {
            const BufferView& view = descriptor_.views[index];
            Bytes bytes = bytes_->read(view.offset, view.storedSize);
            if (view.compressed)
                bytes = unpackGDeflate(bytes, view.size);
            if (view.crc != 0 && crc32Of(bytes) != view.crc)
                fail(ErrorKind::Damaged, "view {} does not match its CRC-32", index);
            return bytes;
        });
    });
}

LoadedGrid TextureSet::grid(int index) const {
    const Grid& info = descriptor_.grids[index];
    LoadedGrid grid{info.size, info.features, info.bits, descriptor_.schema > 1};
    for (const auto& [layerView, offset] : info.layers)
        grid.layers.push_back(view(layerView).subspan(offset));
    return grid;
}

bool TextureSet::hasNetwork(DataType weights) const {
    return std::ranges::any_of(descriptor_.networks,
                               [&](const NetworkInfo& info) { return info.front().weightType == weights; });
}

Layer TextureSet::loadLayer(const LayerInfo& info) const {
    Layer layer{info.inputs, info.outputs};
    const ByteView weights = view(info.weightView).first(std::size_t{1} * info.inputs * info.outputs);
    if (info.weightType == DataType::Int8)
        layer.integerWeights.assign(weights.begin(), weights.end());
    else
        std::ranges::transform(weights, std::back_inserter(layer.realWeights), fromE4M3);
    const ByteView bias = view(info.biasView);
    for (int o = 0; o < info.outputs; ++o) {
        const std::uint8_t* stored = &bias[std::size_t{1} * o * bytesOf(info.biasType)];
        layer.scale.push_back(info.scaleView ? load<float>(&view(*info.scaleView)[std::size_t{4} * o]) : 1);
        layer.integerBias.push_back(info.biasType == DataType::Int32 ? load<std::int32_t>(stored) : 0);
        layer.realBias.push_back(info.biasType == DataType::Int32     ? 0
                                 : info.biasType == DataType::Float32 ? load<float>(stored)
                                                                      : fromHalf(load<std::uint16_t>(stored)));
    }
    return layer;
}

const Network& TextureSet::network(DataType preferred) const {
    const std::vector<NetworkInfo>& infos = descriptor_.networks;
    const auto found =
        std::ranges::find(infos, preferred, [](const NetworkInfo& info) { return info.front().weightType; });
    const std::size_t index = found == infos.end() ? 0 : found - infos.begin();
    return networks_[index].get([&] {
        Network network;
        for (const LayerInfo& info : infos[index])
            network.push_back(loadLayer(info));
        return network;
    });
}

std::vector<float> TextureSet::evaluate(Decoder decoder, int level, const Rect& area) const {
    const Mip& mip = descriptor_.mips[level];
    if (!mip.firstGrid)
        return rawChannels(*mip.combined, area);
    const Network& chosen = network(decoder == Decoder::Fp8 ? DataType::FloatE4M3 : DataType::Int8);
    const MipInputs inputs{descriptor_.schema,
                           mip.size,
                           mip.positionScale,
                           mip.positionLod,
                           {grid(*mip.firstGrid), grid(*mip.firstGrid + 1)}};
    std::vector<float> planes(area.size().area() * usedChannels_);
    (decoder == Decoder::Tuned && suitsTunedDecoder(chosen) ? evaluateTuned : evaluateScalar)(
        chosen, inputs, area, usedChannels_, planes.data());
    evaluated_ += area.size().area();
    return planes;
}

std::shared_ptr<const std::vector<float>> TextureSet::channels(Decoder decoder, int level, const Rect& area) const {
    if (descriptor_.textures.size() == 1)
        return std::make_shared<std::vector<float>>(evaluate(decoder, level, area));
    const std::array key{static_cast<int>(decoder), level, area.x, area.y, area.width, area.height};
    std::unique_lock lock(mutex_);
    if (!recent_.find(key))
        recent_.insert(key, std::make_shared<Planes>(), area.size().area() * usedChannels_ * sizeof(float));
    const std::shared_ptr<const Planes> slot = *recent_.find(key);
    lock.unlock();
    return {slot, &slot->get([&] { return evaluate(decoder, level, area); })};
}

std::vector<float> TextureSet::rawChannels(const RawColours& raw, const Rect& area) const {
    if (raw.isBc6)
        inFile(bytes_->name(), [] { fail(ErrorKind::Unsupported, "BC6H compression is not supported"); });
    const ByteView stored = view(raw.view);
    const Image blocks = raw.blocks ? readBlocks(*borrowedSource(stored), 0, raw.rowPitch, *raw.blocks, area) : Image();
    std::vector<float> planes;
    for (std::size_t c = 0; c < static_cast<std::size_t>(raw.channels); ++c)
        forEachCell(area, {1, 1}, [&](int x, int y, const Rect&) {
            const std::uint8_t* component =
                raw.blocks ? &blocks.bytes()[planes.size() % blocks.pixels().size() * 4 + c]
                           : &stored[y * raw.rowPitch + x * raw.pixelStride + c * bytesOf(raw.format)];
            planes.push_back(readComponent(component, raw.format));
        });
    return planes;
}

} // namespace tessera::ntc
