// Draws one band. It first finds the nearest opaque triangle of each sample, so that no hidden sample is shaded.
// Highway compiles this file once for each instruction set, and picks one at run time. Spans are short, so the widest
// sets would gain little.
#define TESSERA_NEEDLESS_TARGETS (HWY_SSSE3 | (HWY_AVX2 - 1))
#include "core/image/highway_targets.h"
#include "core/render/band.h"

#include <glm/geometric.hpp>

#include <bit>
#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/render/tuned_band.cpp"
#include <hwy/foreach_target.h>

#include <utility>
// This comes after foreach_target.h.
#include "core/render/shading.inl"

HWY_BEFORE_NAMESPACE();
namespace tessera::render::HWY_NAMESPACE {
namespace {

/// A value that changes evenly across a triangle, as everything does without perspective.
struct Plane {
    float atCorner, perX, perY;
};

class Outline {
public:
    explicit Outline(const TriangleRef& triangle)
        : a_(triangle.part->places[(*triangle.corners)[0]]), b_(triangle.part->places[(*triangle.corners)[1]]),
          c_(triangle.part->places[(*triangle.corners)[2]]),
          perArea_(1 / ((b_.x - a_.x) * (c_.y - a_.y) - (c_.x - a_.x) * (b_.y - a_.y))) {}

    glm::vec2 corner() const { return {a_.x, a_.y}; }
    Plane depth() const { return planeThrough(a_.z, b_.z, c_.z); }
    Plane planeThrough(float a, float b, float c) const {
        return {a, ((b - a) * (c_.y - a_.y) - (c - a) * (b_.y - a_.y)) * perArea_,
                ((c - a) * (b_.x - a_.x) - (b - a) * (c_.x - a_.x)) * perArea_};
    }

    /// Calls visit(y, first, end) for each row. An edge is always followed downwards, so that two triangles that share
    /// it agree on it exactly, and leave no gap.
    template <typename Visit>
    HWY_INLINE void forEachSpan(const Rect& area, const Visit& visit) const {
        std::array<glm::vec3, 3> corners{a_, b_, c_};
        for (const int i : {0, 1, 0})
            if (corners[i + 1].y < corners[i].y)
                std::swap(corners[i], corners[i + 1]);
        const glm::vec3& top = corners[0];
        const float longSlope = (corners[2].x - top.x) / (corners[2].y - top.y);
        for (int half = 0; half < 2; ++half) {
            const glm::vec3 &from = corners[half], &to = corners[half + 1];
            const float slope = (to.x - from.x) / (to.y - from.y);
            const int end = firstCentreFrom(to.y, area.y, area.bottom());
            for (int y = firstCentreFrom(from.y, area.y, area.bottom()); y < end; ++y) {
                const float centre = static_cast<float>(y) + 0.5F;
                const int one = firstCentreFrom(top.x + (centre - top.y) * longSlope, area.x, area.right());
                const int other = firstCentreFrom(from.x + (centre - from.y) * slope, area.x, area.right());
                if (one != other)
                    visit(y, std::min(one, other), std::max(one, other));
            }
        }
    }

private:
    glm::vec3 a_, b_, c_;
    float perArea_;
};

/// The mip whose texels are nearest to a sample in size.
int levelFor(const MipTexture& texture, const Plane& u, const Plane& v) {
    const glm::vec2 size(texture.size().width, texture.size().height);
    const glm::vec2 across = glm::vec2(u.perX, v.perX) * size;
    const glm::vec2 down = glm::vec2(u.perY, v.perY) * size;
    const float squared = std::max(glm::dot(across, across), glm::dot(down, down));
    return squared < 1e9F
               ? std::min(static_cast<int>(std::bit_width(static_cast<unsigned>(squared))) / 2, texture.lastLevel())
               : texture.lastLevel();
}

/// All that is needed to make the fragments of a triangle.
struct Surface {
    explicit Surface(const TriangleRef& triangle) : shading(triangle.part->shading) {
        const PlacedPart& part = *triangle.part;
        std::array<std::array<float, 3>, Depth> values{};
        for (std::size_t i = 0; i < 3; ++i) {
            const Vertex& vertex = part.geometry->vertices[(*triangle.corners)[i]];
            const glm::vec3 extra = shading->takesVertexColour
                                        ? vertex.colour
                                        : part.light * glm::mat3(vertex.tangent, vertex.binormal, vertex.normal);
            values[U][i] = vertex.uv.x;
            values[V][i] = vertex.uv.y;
            for (int axis = 0; axis < 3; ++axis)
                values[X + axis][i] = extra[axis];
        }
        const Outline outline(triangle);
        corner = outline.corner();
        for (std::size_t k = 0; k < values.size(); ++k)
            planes[k] = outline.planeThrough(values[k][0], values[k][1], values[k][2]);
        planes[Depth] = outline.depth();
        levels = levelFor(*shading->base, planes[U], planes[V]) +
                 256 * (shading->normal ? levelFor(*shading->normal, planes[U], planes[V]) : 0);
    }

    const Shading* shading;
    glm::vec2 corner{};
    std::array<Plane, VaryingCount> planes{};
    std::int32_t levels = 0;
};

Rgba blendedOver(Rgba below, Rgba above) {
    const auto mix = [&](int under, int over) { return (under * (255 - above.a) + over * above.a + 127) / 255; };
    return rgba(mix(below.r, above.r), mix(below.g, above.g), mix(below.b, above.b), mix(below.a, 255));
}

/// Light on nothing needs alpha to be seen, and gets as much as its brightest channel.
Rgba addedTo(Rgba below, Rgba above) {
    const int red = std::min(255, below.r + above.r);
    const int green = std::min(255, below.g + above.g);
    const int blue = std::min(255, below.b + above.b);
    return rgba(red, green, blue, std::max({int{below.a}, red, green, blue}));
}

class BandPainter {
public:
    BandPainter(const Band& band, BandBuffers& buffers) : band_(band), area_(band.area), buffers_(buffers) {
        // Whole vectors may be stored from any sample of a row.
        buffers.stride = area_.width + lanes;
        const auto count = static_cast<std::size_t>(buffers.stride) * area_.height;
        buffers.colours.assign(count, Rgba());
        buffers.depths.assign(count, std::numeric_limits<float>::lowest());
        buffers.nearest.assign(count, -1);
    }

    void paint() {
        const std::vector<TriangleRef>& triangles = band_.triangles;
        std::size_t next = 0;
        for (; next < triangles.size() && triangles[next].part->shading->blend == Blend::Opaque; ++next)
            markNearest(static_cast<std::int32_t>(next));
        shadeNearest(next);
        // The others share one list, which keeps them in their order.
        Fragments& fragments = waiting_.front();
        for (; next < triangles.size(); ++next) {
            const Surface surface(triangles[next]);
            Outline(triangles[next]).forEachSpan(area_, [&](int y, int first, int end) HWY_ATTR {
                add(fragments, surface, y, first, end);
            });
        }
        flush(fragments);
    }

private:
    int placeOf(int x, int y) const { return (y - area_.y) * buffers_.stride + x - area_.x; }
    static HWY_INLINE Floats offsetsFrom(int x, float corner) {
        return hn::ConvertTo(floatTag, all(x) + hn::Iota(intTag, 0)) + all(0.5F - corner);
    }
    static HWY_INLINE Floats valuesOf(const Plane& plane, Floats across, float down) {
        return all(plane.atCorner + plane.perY * down) + all(plane.perX) * across;
    }

    HWY_INLINE void markNearest(std::int32_t index) {
        const Outline outline(band_.triangles[index]);
        const Plane plane = outline.depth();
        const glm::vec2 corner = outline.corner();
        float* const depths = buffers_.depths.data();
        std::int32_t* const nearest = buffers_.nearest.data();
        outline.forEachSpan(area_, [&](int y, int first, int end) HWY_ATTR {
            const float down = static_cast<float>(y) + 0.5F - corner.y;
            for (int x = first, place = placeOf(x, y); x < end; x += lanes, place += lanes) {
                const Floats depth = valuesOf(plane, offsetsFrom(x, corner.x), down);
                const Floats old = hn::LoadU(floatTag, depths + place);
                const auto wins = hn::And(hn::Ge(depth, old), hn::FirstN(floatTag, end - x));
                hn::StoreU(hn::IfThenElse(wins, depth, old), floatTag, depths + place);
                hn::StoreU(hn::IfThenElse(hn::RebindMask(intTag, wins), all(index), hn::LoadU(intTag, nearest + place)),
                           intTag, nearest + place);
            }
        });
    }

    void shadeNearest(std::size_t triangleCount) {
        // Most triangles are hidden, so a surface is made only when one is seen.
        std::vector<std::int32_t> surfaceOf(triangleCount, -1);
        std::vector<Surface> surfaces;
        surfaces.reserve(triangleCount);
        for (int y = area_.y; y < area_.bottom(); ++y) {
            const std::int32_t* row = buffers_.nearest.data() + placeOf(area_.x, y);
            for (int first = 0, end = 0; first < area_.width; first = end) {
                const std::int32_t index = row[first];
                end = endOfRun(row, first);
                if (index < 0)
                    continue;
                if (surfaceOf[index] < 0) {
                    surfaceOf[index] = static_cast<std::int32_t>(surfaces.size());
                    surfaces.emplace_back(band_.triangles[index]);
                }
                const Surface& surface = surfaces[surfaceOf[index]];
                add(waiting_[band_.triangles[index].part->material % waiting_.size()], surface, y, area_.x + first,
                    area_.x + end);
            }
        }
        for (Fragments& fragments : waiting_)
            flush(fragments);
    }

    HWY_INLINE int endOfRun(const std::int32_t* row, int first) const {
        for (int at = first; at < area_.width; at += lanes)
            if (const auto other = hn::FindFirstTrue(intTag, hn::Ne(hn::LoadU(intTag, row + at), all(row[first])));
                other >= 0)
                return std::min(at + static_cast<int>(other), area_.width);
        return area_.width;
    }

    HWY_INLINE void add(Fragments& fragments, const Surface& surface, int y, int first, int end) {
        if (fragments.shading != surface.shading)
            flush(fragments);
        fragments.shading = surface.shading;
        const float down = static_cast<float>(y) + 0.5F - surface.corner.y;
        for (int x = first; x < end; x += lanes) {
            if (fragments.count >= Fragments::capacity - lanes)
                flush(fragments);
            const int at = fragments.count;
            const Floats across = offsetsFrom(x, surface.corner.x);
            for (std::size_t k = 0; k < VaryingCount; ++k)
                hn::StoreU(valuesOf(surface.planes[k], across, down), floatTag, &fragments.values[k][at]);
            hn::StoreU(all(surface.levels), intTag, &fragments.levels[at]);
            hn::StoreU(all(placeOf(x, y)) + hn::Iota(intTag, 0), intTag, &fragments.places[at]);
            fragments.count += std::min(lanes, end - x);
        }
    }

    HWY_NOINLINE void flush(Fragments& fragments) {
        // A decal lies in the plane of its hull, but its depth is rounded differently.
        constexpr float slack = 0.05F;
        if (fragments.count == 0)
            return;
        // The last vector reaches past the fragments, and must sample inside the textures there too.
        hn::StoreU(all(0), intTag, &fragments.levels[fragments.count]);
        for (Fragments::Column<float>& column : fragments.values)
            hn::StoreU(all(0.0F), floatTag, &column[fragments.count]);
        shade(fragments);
        const Blend blend = fragments.shading->blend;
        const int count = std::exchange(fragments.count, 0);
        Rgba* const colours = buffers_.colours.data();
        if (blend == Blend::Opaque) {
            for (int i = 0; i < count; ++i)
                colours[fragments.places[i]] = std::bit_cast<Rgba>(fragments.colours[i] | 0xFF000000);
            return;
        }
        for (int i = 0; i < count; ++i) {
            Rgba& below = colours[fragments.places[i]];
            float& depth = buffers_.depths[fragments.places[i]];
            const auto colour = std::bit_cast<Rgba>(fragments.colours[i]);
            if (!(fragments.values[Depth][i] + slack >= depth))
                continue;
            if (blend != Blend::CutOut) {
                below = blend == Blend::Added ? addedTo(below, colour) : blendedOver(below, colour);
            } else if (colour.a >= 128) {
                below = {colour.r, colour.g, colour.b, 255};
                depth = fragments.values[Depth][i];
            }
        }
    }

    const Band& band_;
    const Rect area_;
    BandBuffers& buffers_;
    std::array<Fragments, 4> waiting_;
};

void paintBand(const Band& band, BandBuffers& buffers) {
    BandPainter painter(band, buffers);
    painter.paint();
}

} // namespace
} // namespace tessera::render::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::render {

HWY_EXPORT(paintBand);

void drawBand(const Band& band, BandBuffers& buffers) {
    HWY_DYNAMIC_DISPATCH(paintBand)(band, buffers);
}

} // namespace tessera::render
#endif
