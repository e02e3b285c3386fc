#include "core/render/renderer.h"

#include "core/io/error.h"
#include "core/render/band.h"

#include <glm/geometric.hpp>

#include <algorithm>
#include <numeric>

namespace tessera::render {
namespace {

const MipTexture& plainGrey() {
    static const MipTexture grey(tessera::pictureOf(Image({1, 1}, {160, 160, 160, 0})), 1, Progress::none());
    return grey;
}

Shading shadingOf(const Material& material, const Shot& shot) {
    const auto textureAt = [&](const std::optional<std::size_t>& index) {
        return index && *index < shot.textures.size() ? shot.textures[*index].get() : nullptr;
    };
    Shading shading{material.blend, textureAt(material.base)};
    if (!shading.base && material.blend == Blend::Opaque)
        shading.base = &plainGrey();
    if (!material.isLit) {
        shading.takesVertexColour = material.takesVertexColour;
        shading.ambient = material.hasTeamColour && !shot.isFlat ? shot.team : material.colour;
    } else if (!shot.isFlat) {
        shading.normal = textureAt(material.normal);
        shading.team = material.isMaskedForTeam ? shot.team : glm::vec3(1);
        shading.ambient = 0.4F * material.colour + 2.0F * material.emissive;
        shading.direct = 0.8F * material.colour;
    }
    return shading;
}

/// Twice the area, and positive for the front.
float signedArea(const glm::vec3& a, const glm::vec3& b, const glm::vec3& c) {
    return (c.x - a.x) * (b.y - a.y) - (b.x - a.x) * (c.y - a.y);
}

/// The triangles of a shot that can be seen in one area, sorted into bands.
class SortedTriangles {
public:
    SortedTriangles(const Shot& shot, const Rect& pixels, const Progress& progress)
        : area_{pixels.x * shot.samples, pixels.y * shot.samples, pixels.width * shot.samples,
                pixels.height * shot.samples},
          bandRows_(std::max(1, 24 / shot.samples) * shot.samples) {
        for (const Material& material : shot.scene->materials)
            shadings_.push_back(shadingOf(material, shot));
        placeParts(shot);
        // The shares are joined in their order, so their number has no effect on the picture.
        const std::size_t shareCount = std::min<std::size_t>(parts_.size(), triangleCount_ < 20'000 ? 1 : 16);
        shares_.resize(shareCount);
        parallelFor(shareCount, [&](std::size_t share) {
            shares_[share].bands.resize(bandCount());
            for (std::size_t i = share * parts_.size() / shareCount; i < (share + 1) * parts_.size() / shareCount;
                 ++i) {
                progress.throwIfCancelled();
                sortPart(parts_[i], shares_[share]);
            }
        });
        double cost = 0;
        for (const Share& share : shares_)
            cost += share.cost;
        requireWithinLimits(cost);
    }

    std::size_t bandCount() const { return static_cast<std::size_t>(divideUp(area_.height, bandRows_)); }
    Rect rowsOf(std::size_t band) const {
        return Rect{area_.x, area_.y + static_cast<int>(band) * bandRows_, area_.width, bandRows_}.intersection(area_);
    }

    /// Its sides are multiples of `samples`.
    void collect(std::size_t index, int samples, Band& band) const {
        band.triangles.clear();
        int left = area_.right();
        int right = area_.x;
        for (const Share& share : shares_) {
            const Listed& listed = share.bands[index];
            band.triangles.insert(band.triangles.end(), listed.triangles.begin(), listed.triangles.end());
            left = std::min(left, listed.left);
            right = std::max(right, listed.right);
        }
        band.area = rowsOf(index);
        band.area.x = left / samples * samples;
        band.area.width = std::max(0, divideUp(right, samples) * samples - band.area.x);
    }

private:
    struct Listed {
        std::vector<TriangleRef> triangles;
        int left = Rect::reach;
        int right = 0;
    };
    /// The work of one thread.
    struct Share {
        std::vector<Listed> bands;
        double cost = 0;
    };

    void placeParts(const Shot& shot) {
        const float samples = static_cast<float>(shot.samples);
        const float scale =
            samples * static_cast<float>(std::min(shot.size.width, shot.size.height)) / shot.camera.span;
        const glm::mat3 axes = shot.camera.angles.axes();
        const glm::mat3 view = glm::mat3(scale, 0, 0, 0, -scale, 0, 0, 0, scale) * axes;
        glm::mat4 toPicture(view);
        toPicture[3] =
            glm::vec4(glm::vec3(shot.size.width, shot.size.height, 0) * (samples / 2) - view * shot.camera.target, 1);
        // Above, to the left of and behind the viewer.
        const glm::vec3 light = glm::normalize(glm::vec3(-0.45F, 0.55F, 0.7F)) * axes;

        std::vector<std::pair<std::pair<Blend, float>, PlacedPart>> ordered;
        for (const Part& part : shot.scene->parts) {
            const Shading& shading = shadings_[part.material];
            if (!shading.base || part.geometry->triangles.empty())
                continue;
            const glm::mat4 world = worldOf(part, shot.camera.angles);
            const glm::vec3 ownLight = light * glm::mat3(world);
            PlacedPart placed{part.geometry.get(), part.material, &shading, toPicture * world,
                              ownLight / std::max(glm::length(ownLight), 1e-20F)};
            const bool isSolid = shading.blend < Blend::Alpha;
            const std::pair key(std::min(shading.blend, Blend::Alpha), isSolid ? 0 : meanDepth(placed));
            ordered.emplace_back(key, std::move(placed));
            triangleCount_ += part.geometry->triangles.size();
        }
        std::ranges::stable_sort(ordered, {}, [](const auto& each) { return each.first; });
        for (auto& [key, placed] : ordered)
            parts_.push_back(std::move(placed));
    }

    static float meanDepth(const PlacedPart& part) {
        glm::vec3 sum(0);
        for (const Vertex& vertex : part.geometry->vertices)
            sum += vertex.position;
        const float depth = (part.toPicture * glm::vec4(sum / static_cast<float>(part.geometry->vertices.size()), 1)).z;
        return std::isfinite(depth) ? depth : 0;
    }

    void sortPart(PlacedPart& part, Share& share) const {
        part.places.resize(part.geometry->vertices.size());
        std::ranges::transform(part.geometry->vertices, part.places.begin(),
                               [matrix = part.toPicture](const Vertex& vertex) {
                                   return glm::vec3(matrix * glm::vec4(vertex.position, 1));
                               });
        for (const auto& corners : part.geometry->triangles) {
            const glm::vec3 &a = part.places[corners[0]], &b = part.places[corners[1]], &c = part.places[corners[2]];
            const float area = signedArea(a, b, c);
            // An overflow gives no number, and fails both tests.
            if (!(area > 0 && area < 1e30F))
                continue;
            const int top = firstCentreFrom(std::min({a.y, b.y, c.y}), area_.y, area_.bottom());
            const int bottom = firstCentreFrom(std::max({a.y, b.y, c.y}), area_.y, area_.bottom());
            const int left = firstCentreFrom(std::min({a.x, b.x, c.x}), area_.x, area_.right());
            const int right = firstCentreFrom(std::max({a.x, b.x, c.x}), area_.x, area_.right());
            if (top == bottom || left == right)
                continue;
            // A row of a sliver costs about as much as several samples.
            share.cost +=
                std::min<double>(area / 2, static_cast<double>(bottom - top) * (right - left)) + 8 * (bottom - top);
            requireWithinLimits(share.cost);
            for (int band = (top - area_.y) / bandRows_; band <= (bottom - 1 - area_.y) / bandRows_; ++band) {
                Listed& listed = share.bands[band];
                listed.triangles.push_back({&part, &corners});
                listed.left = std::min(listed.left, left);
                listed.right = std::max(listed.right, right);
            }
        }
    }

    void requireWithinLimits(double cost) const {
        constexpr double leastAllowed = 64e6;
        if (cost > std::max(leastAllowed, Shot::mostOverdraw * static_cast<double>(area_.size().area())))
            fail(ErrorKind::OverLimit, "its triangles cover the picture more than {} times, which is the limit",
                 Shot::mostOverdraw);
    }

    Rect area_;
    int bandRows_;
    std::vector<Shading> shadings_;
    std::vector<PlacedPart> parts_;
    std::size_t triangleCount_ = 0;
    std::vector<Share> shares_;
};

/// One row of pixels, each the mean of its samples.
void averageSamples(const Rgba* from, int stride, int samples, std::span<Rgba> pixels) {
    if (samples == 1) {
        std::copy_n(from, pixels.size(), pixels.begin());
        return;
    }
    const int count = samples * samples;
    for (Rgba& pixel : pixels) {
        std::array<int, 4> sum{count / 2, count / 2, count / 2, count / 2};
        for (int y = 0; y < samples; ++y)
            for (const Rgba sample : std::span(from + y * stride, samples))
                sum = {sum[0] + sample.r, sum[1] + sample.g, sum[2] + sample.b, sum[3] + sample.a};
        pixel = rgba(sum[0] / count, sum[1] / count, sum[2] / count, sum[3] / count);
        from += samples;
    }
}

class ShotPicture final : public TileSource {
public:
    explicit ShotPicture(Shot shot) : TileSource(shot.size), shot_(std::move(shot)) {}

private:
    Image decode(int, const Rect& area, const Progress& progress) const override {
        const auto drawAll = [&] {
            Image image(size());
            draw(shot_, image, progress);
            for (Rgba& pixel : image.pixels())
                pixel = pixel.a == 255 || pixel.a == 0 ? pixel : unpremultiplied(pixel);
            return image;
        };
        return whole_.get(drawAll).cropped(area);
    }

    Shot shot_;
    Lazy<Image> whole_;
};

} // namespace

void draw(const Shot& shot, Image& into, const Progress& progress) {
    const SortedTriangles sorted(shot, into.bounds(), progress);
    const int samples = shot.samples;
    std::atomic<std::size_t> next = 0;
    const bool isWorthThreads = into.size().area() * samples * samples > std::int64_t{256} * 256;
    parallelFor(isWorthThreads ? std::min<std::size_t>(threadCount(), sorted.bandCount()) : 1, [&](std::size_t) {
        Band band;
        BandBuffers buffers;
        for (std::size_t index = next++; index < sorted.bandCount(); index = next++) {
            progress.throwIfCancelled();
            sorted.collect(index, samples, band);
            if (!band.area.empty())
                drawBand(band, buffers);
            for (int row = 0; row < band.area.height; row += samples) {
                const std::span<Rgba> pixels(into.row((band.area.y + row) / samples), into.width());
                std::ranges::fill(pixels, Rgba());
                if (!band.area.empty())
                    averageSamples(buffers.colours.data() + row * buffers.stride, buffers.stride, samples,
                                   pixels.subspan(band.area.x / samples, band.area.width / samples));
            }
        }
    });
}

TileSourcePtr pictureOf(Shot shot) {
    const int side = std::max(shot.size.width, shot.size.height);
    if (shot.size.empty() || side > Shot::largestSide)
        fail(ErrorKind::OverLimit, "a model is drawn with 1 to {} pixels a side", Shot::largestSide);
    shot.samples = shot.samples > 1 ? shot.samples : side <= 1024 ? 4 : 2;
    return std::make_shared<ShotPicture>(std::move(shot));
}

std::optional<std::size_t> materialAt(const Shot& shot, Point pixel) {
    Shot plain = shot;
    plain.samples = 1;
    const SortedTriangles sorted(plain, {pixel.x, pixel.y, 1, 1}, Progress::none());
    Band band;
    sorted.collect(0, 1, band);
    const glm::vec3 centre(static_cast<float>(pixel.x) + 0.5F, static_cast<float>(pixel.y) + 0.5F, 0);
    std::optional<std::size_t> found;
    std::pair<bool, float> best;
    for (const auto& [part, corners] : band.triangles) {
        const glm::vec3 &a = part->places[(*corners)[0]], &b = part->places[(*corners)[1]],
                        &c = part->places[(*corners)[2]];
        const glm::vec3 weights(signedArea(centre, b, c), signedArea(a, centre, c), signedArea(a, b, centre));
        const std::pair rank(part->shading->blend != Blend::Added,
                             glm::dot(weights, {a.z, b.z, c.z}) / signedArea(a, b, c));
        if (std::min({weights.x, weights.y, weights.z}) >= 0 && (!found || rank > best)) {
            found = part->material;
            best = rank;
        }
    }
    return found;
}

} // namespace tessera::render
