#pragma once

#include "core/image/adjust.h"
#include "core/image/codecs/dds.h"

#include <map>

namespace tessera {

/// A picture with its faces, slices and source file. Precision, colour space and mips are those of its surfaces.
struct Texture {
    /// Includes the faces or slices of the picture's file, if it has one.
    explicit Texture(TileSourcePtr picture);
    /// The pictures, each under its key, such as "face-nx" or "slice-2". Throws unless they make a whole.
    static Texture ofSurfaces(const std::map<std::string, TileSourcePtr>& byKey);

    const TileSourcePtr& first() const { return surfaces.front(); }
    /// Null unless its file is a DDS.
    DdsFilePtr dds() const { return std::dynamic_pointer_cast<const DdsFile>(file); }
    /// "6 faces" or "3 slices".
    std::string surfacesText() const;
    /// One face or slice, as a texture of its own in the same encoding.
    Texture only(std::size_t surface) const;

    /// One for a plain picture.
    std::vector<TileSourcePtr> surfaces;
    /// For each face of one cube, its place in the order +X, -X, +Y, -Y, +Z, -Z. Empty for anything else.
    std::vector<int> faces;
    bool isVolume = false;
    /// The file that it was read from, which says its encoding. May be null.
    ImageFilePtr file;
    /// Whether the surfaces are all of that file, as they are stored.
    bool isWholeFile = false;
    /// Where it is known. Else it is judged from the pixels, as the viewer does.
    std::optional<AlphaUse> alphaUse;
};

/// Such as "face-nx" or "slice-3".
bool isSurfaceKey(std::string_view key);
/// Splits the stem "sky.face-nx" into "sky" and "face-nx". The key is empty when the stem ends in none.
std::pair<std::string, std::string> splitSurfaceKey(const std::string& stem);
/// That face or slice of a picture file; or the picture itself, when it has none of that number.
TileSourcePtr surfaceOf(TileSourcePtr picture, int index);
/// Nothing when the file has no such face or slice.
std::optional<int> surfaceWithKey(const ImageFile& file, std::string_view key);

} // namespace tessera
