#pragma once

#include "core/formats/ntc/evaluation.h"
#include "core/image/tile_source.h"
#include "core/io/lru_cache.h"

#include <deque>

namespace tessera::ntc {

enum class Decoder { Tuned, Scalar, Fp8 };

/// An open .ntc. Views are read when first needed. Safe from any thread.
class TextureSet {
public:
    explicit TextureSet(ByteSourcePtr bytes);

    const ByteSourcePtr& bytes() const { return bytes_; }
    const Descriptor& descriptor() const { return descriptor_; }
    /// Unpacked, and checked against its CRC.
    ByteView view(int index) const;
    LoadedGrid grid(int index) const;
    bool hasNetwork(DataType weights) const;

    /// The set's channels for `area`, one plane after another, from the network or the combined colour data.
    /// A set of several textures keeps recent results, so that one evaluation serves them all.
    std::shared_ptr<const std::vector<float>> channels(Decoder decoder, int level, const Rect& area) const;
    /// The same, afresh.
    std::vector<float> evaluate(Decoder decoder, int level, const Rect& area) const;
    /// Raw colours, likewise as planes.
    std::vector<float> rawChannels(const RawColours& raw, const Rect& area) const;
    /// How many texels have gone through a network.
    std::uint64_t evaluatedTexels() const { return evaluated_; }

private:
    using Planes = Lazy<std::vector<float>>;

    const Network& network(DataType preferred) const;
    Layer loadLayer(const LayerInfo& info) const;

    ByteSourcePtr bytes_;
    Descriptor descriptor_;
    int usedChannels_ = 0;
    std::deque<Lazy<Bytes>> views_;
    std::deque<Lazy<Network>> networks_;
    mutable std::atomic<std::uint64_t> evaluated_{0};
    // Guards recent_, and is never held while evaluating.
    mutable std::mutex mutex_;
    mutable LruCache<std::array<int, 6>, std::shared_ptr<const Planes>> recent_{96 << 20};
};

using TextureSetPtr = std::shared_ptr<const TextureSet>;

/// One texture, from mip `firstLevel` down.
TileSourcePtr texturePicture(TextureSetPtr set, std::size_t texture, Decoder decoder = Decoder::Tuned,
                             int firstLevel = 0);

} // namespace tessera::ntc
