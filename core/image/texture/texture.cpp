#include "core/image/texture/texture.h"

#include "core/io/error.h"
#include "core/io/text.h"

#include <numeric>

namespace tessera {
namespace {

constexpr std::array<std::string_view, 6> faceKeys{"face-px", "face-nx", "face-py", "face-ny", "face-pz", "face-nz"};

/// What follows "WORD-" and a number; nothing when `key` does not begin so.
std::optional<std::string_view> afterNumbered(std::string_view key, std::string_view word) {
    if (!key.starts_with(word))
        return std::nullopt;
    const std::size_t end = std::min(key.size(), key.find_first_not_of("0123456789", word.size()));
    return end > word.size() ? std::optional(key.substr(end)) : std::nullopt;
}

} // namespace

Texture::Texture(TileSourcePtr picture) : file(std::dynamic_pointer_cast<const ImageFile>(picture)) {
    surfaces.push_back(std::move(picture));
    isWholeFile = file && file->standsForWholeFile();
    if (!isWholeFile || !dds() || file->surfaceCount() == 1)
        return;
    for (int i = 1; i < file->surfaceCount(); ++i)
        surfaces.push_back(file->surface(i));
    faces = dds()->header().faces;
    isVolume = dds()->header().isVolume;
}

Texture Texture::ofSurfaces(const std::map<std::string, TileSourcePtr>& byKey) {
    const auto has = [&](std::string_view start) {
        return std::ranges::any_of(byKey, [&](const auto& each) { return each.first.starts_with(start); });
    };
    const bool isCube = !has("slice-");
    Texture texture(nullptr);
    texture.surfaces.clear();
    for (std::size_t i = 0; i < byKey.size() || (isCube && i % faceKeys.size() != 0); ++i) {
        const std::string cube = has("cube-") ? fmt::format("cube-{}-", i / faceKeys.size()) : "";
        const std::string key = isCube ? cube + std::string(faceKeys[i % faceKeys.size()]) : fmt::format("slice-{}", i);
        // The first face or slice is exported under the plain name.
        const auto found = byKey.find(i == 0 && !byKey.contains(key) ? "" : key);
        if (found == byKey.end() || (i >= faceKeys.size() && isCube && cube.empty()))
            fail(ErrorKind::Refused, "the pictures make no whole {}: {} is {}", isCube ? "cube map" : "array", key,
                 found == byKey.end() ? "missing" : "there twice");
        if (i > 0 && found->second->size() != texture.first()->size())
            fail(ErrorKind::Refused, "{} is not of the same size as the first picture", key);
        texture.surfaces.push_back(found->second);
    }
    if (isCube)
        texture.faces = {0, 1, 2, 3, 4, 5};
    return texture;
}

std::string Texture::surfacesText() const {
    return fmt::format("{} {}", surfaces.size(), faces.empty() ? "slices" : "faces");
}

Texture Texture::only(std::size_t surface) const {
    Texture one = *this;
    one.surfaces = {surfaces.at(surface)};
    one.faces.clear();
    one.isVolume = false;
    one.isWholeFile = isWholeFile && surfaces.size() == 1;
    return one;
}

bool isSurfaceKey(std::string_view key) {
    if (const auto rest = afterNumbered(key, "cube-"); rest && rest->starts_with('-'))
        key = rest->substr(1);
    return std::ranges::count(faceKeys, key) > 0 || afterNumbered(key, "slice-") == "";
}

std::pair<std::string, std::string> splitSurfaceKey(const std::string& stem) {
    const std::size_t dot = stem.rfind('.');
    std::string key = dot == std::string::npos ? "" : foldCase(stem.substr(dot + 1));
    return isSurfaceKey(key) ? std::pair(stem.substr(0, dot), std::move(key)) : std::pair(stem, std::string());
}

TileSourcePtr surfaceOf(TileSourcePtr picture, int index) {
    const auto* file = dynamic_cast<const ImageFile*>(picture.get());
    return file && index > 0 && index < file->surfaceCount() ? file->surface(index) : std::move(picture);
}

std::optional<int> surfaceWithKey(const ImageFile& file, std::string_view key) {
    for (int i = 0; i < file.surfaceCount() && file.surfaceCount() > 1; ++i)
        if (file.surfaceKey(i) == key)
            return i;
    return std::nullopt;
}

} // namespace tessera
