// Turns fragments into colours. Part of tuned_band.cpp, and so compiled once for each instruction set. It avoids fused
// and approximate instructions, whose results differ between processors.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tessera::render::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, 8>;
using IntTag = hn::Rebind<std::int32_t, FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;
constexpr FloatTag floatTag;
constexpr IntTag intTag;
constexpr int lanes = static_cast<int>(hn::MaxLanes(floatTag));

HWY_INLINE Floats all(float value) {
    return hn::Set(floatTag, value);
}

HWY_INLINE Ints all(std::int32_t value) {
    return hn::Set(intTag, value);
}

/// What varies across a triangle. X, Y and Z are the light's direction along tangent, binormal and normal, or else the
/// colour of the vertices.
enum Varying { U, V, X, Y, Z, Depth, VaryingCount };

/// Samples of one material that wait to be shaded together, however small their triangles are.
struct Fragments {
    static constexpr int capacity = 256;
    template <typename Value>
    using Column = std::array<Value, capacity + lanes>;

    const Shading* shading = nullptr;
    int count = 0;
    std::array<Column<float>, VaryingCount> values;
    /// The mip of the base texture, plus 256 times that of the normal map.
    Column<std::int32_t> levels;
    /// In the band's buffers.
    Column<std::int32_t> places;
    Column<std::int32_t> colours;
};

/// The two texels around a coordinate along one axis, and the second's weight in 256ths.
struct Neighbours {
    HWY_INLINE Neighbours(Floats coordinate, Ints side) {
        // The limits also turn what is no number into one.
        const Floats wrapped =
            hn::IfThenElseZero(hn::Lt(hn::Abs(coordinate), all(1e6F)), coordinate - hn::Floor(coordinate));
        const Ints place = hn::ConvertTo(intTag, wrapped * hn::ConvertTo(floatTag, hn::ShiftLeft<8>(side))) - all(128);
        const Ints before = hn::ShiftRight<8>(place);
        const Ints after = before + all(1);
        first = hn::IfThenElse(hn::Lt(before, all(0)), side - all(1), before);
        second = hn::IfThenElseZero(hn::Lt(after, side), after);
        weight = hn::And(place, all(255));
    }

    Ints first;
    Ints second;
    Ints weight;
};

/// Of two channels that lie 16 bits apart.
HWY_INLINE Ints mixPairs(Ints a, Ints b, Ints weight) {
    const hn::Rebind<std::uint32_t, FloatTag> tag;
    const auto sum =
        hn::BitCast(tag, a) * hn::BitCast(tag, all(256) - weight) + hn::BitCast(tag, b) * hn::BitCast(tag, weight);
    return hn::And(hn::BitCast(intTag, hn::ShiftRight<8>(sum + hn::Set(tag, 0x00800080U))), all(0x00FF00FF));
}

/// From 0 to 255.
struct Texels {
    Floats red, green, blue, alpha;
};

HWY_INLINE Texels sample(const MipTexture& texture, Ints level, Floats u, Floats v) {
    const Ints width = hn::Max(all(texture.size().width) >> level, all(1));
    const Neighbours across(u, width);
    const Neighbours down(v, hn::Max(all(texture.size().height) >> level, all(1)));
    const Ints start = hn::GatherIndex(intTag, texture.starts().data(), level);
    const Ints upper = start + down.first * width;
    const Ints lower = start + down.second * width;
    const auto* texels = reinterpret_cast<const std::int32_t*>(texture.texels().data());
    const Ints a = hn::GatherIndex(intTag, texels, upper + across.first);
    const Ints b = hn::GatherIndex(intTag, texels, upper + across.second);
    const Ints c = hn::GatherIndex(intTag, texels, lower + across.first);
    const Ints d = hn::GatherIndex(intTag, texels, lower + across.second);
    const Ints mask = all(0x00FF00FF);
    const Ints redBlue = mixPairs(mixPairs(hn::And(a, mask), hn::And(b, mask), across.weight),
                                  mixPairs(hn::And(c, mask), hn::And(d, mask), across.weight), down.weight);
    const Ints greenAlpha = mixPairs(
        mixPairs(hn::And(hn::ShiftRight<8>(a), mask), hn::And(hn::ShiftRight<8>(b), mask), across.weight),
        mixPairs(hn::And(hn::ShiftRight<8>(c), mask), hn::And(hn::ShiftRight<8>(d), mask), across.weight), down.weight);
    return {hn::ConvertTo(floatTag, hn::And(redBlue, all(255))), hn::ConvertTo(floatTag, hn::And(greenAlpha, all(255))),
            hn::ConvertTo(floatTag, hn::ShiftRight<16>(redBlue)),
            hn::ConvertTo(floatTag, hn::ShiftRight<16>(greenAlpha))};
}

/// What is no number gives 0.
HWY_INLINE Floats limited(Floats value, float most) {
    return hn::IfThenElseZero(hn::Gt(value, all(0.0F)), hn::Min(value, all(most)));
}

/// Fills in their colours, with the base texture's alpha.
void shade(Fragments& fragments) {
    const Shading shading = *fragments.shading;
    for (int at = 0; at < fragments.count; at += lanes) {
        const Floats u = hn::LoadU(floatTag, &fragments.values[U][at]);
        const Floats v = hn::LoadU(floatTag, &fragments.values[V][at]);
        const std::array<Floats, 3> extra{hn::LoadU(floatTag, &fragments.values[X][at]),
                                          hn::LoadU(floatTag, &fragments.values[Y][at]),
                                          hn::LoadU(floatTag, &fragments.values[Z][at])};
        const Ints levels = hn::LoadU(intTag, &fragments.levels[at]);
        const Texels base = sample(*shading.base, hn::And(levels, all(255)), u, v);
        Floats light = extra[2];
        if (shading.normal) {
            const Texels stored = sample(*shading.normal, hn::ShiftRight<8>(levels), u, v);
            const Floats x = stored.red - all(127.5F), y = stored.green - all(127.5F), z = stored.blue - all(127.5F);
            light = (x * extra[0] + y * extra[1] + z * extra[2]) / hn::Sqrt(x * x + y * y + z * z);
        }
        light = limited(light, 1);
        const std::array<Floats, 3> texel{base.red, base.green, base.blue};
        Ints colour = hn::ConvertTo(intTag, base.alpha);
        for (int channel = 2; channel >= 0; --channel) {
            const Floats team = all(1.0F) + base.alpha * all((shading.team[channel] - 1) / 255);
            Floats value =
                texel[channel] * team * (all(shading.ambient[channel]) + all(shading.direct[channel]) * light);
            if (shading.takesVertexColour)
                value = value * extra[channel];
            colour = hn::Or(hn::ShiftLeft<8>(colour), hn::ConvertTo(intTag, limited(value, 255) + all(0.5F)));
        }
        hn::StoreU(colour, intTag, &fragments.colours[at]);
    }
}

} // namespace
} // namespace tessera::render::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
