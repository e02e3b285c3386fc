#pragma once

#include "core/image/codecs/dds_pixels.h"
#include "core/image/codecs/image_file.h"

namespace tessera::dds {

/// What a DDS holds, and where.
struct Header {
    Size size;
    Declaration declared;
    Layout layout;
    /// As many as the header promises, and as many as every surface has.
    int declaredLevels = 1;
    int levels = 1;

    /// The faces, elements of an array, or slices of a volume.
    int surfaces = 1;
    /// For each face of one cube, its place in the order +X, -X, +Y, -Y, +Z, -Z. Empty for anything else.
    std::vector<int> faces;
    bool isVolume = false;

    std::uint64_t dataOffset = 0;
    std::uint64_t surfaceBytes = 0;
    /// The pitch of level 0 where its rows are padded, and what the rows of the mips are padded to.
    std::uint64_t paddedPitch = 0;
    std::uint64_t rowAlignment = 1;

    /// What is wrong in a file's header, and does not keep it from being read.
    struct Irregularities {
        bool hasWrongFormatSize = false;
        bool hasWrongDepthFlag = false;
        bool listsNoFaces = false;
        /// More than its sides allow.
        bool declaresSurplusMips = false;
        /// Whether the data ends before all the mips and slices that it declares.
        bool isShort = false;

        bool operator==(const Irregularities&) const = default;
    };
    Irregularities irregularities;

    int arraySize() const { return isVolume ? 1 : surfaces / std::max(1, static_cast<int>(faces.size())); }
    std::uint64_t pitch(int level) const;
    /// Of the first `count` levels of one surface.
    std::uint64_t chainBytes(int count) const;
    StoredLevel level(int surface, int index) const {
        return {dataOffset + surfaceBytes * surface + chainBytes(index), pitch(index)};
    }
};

/// Throws unless level 0 of every surface is there.
Header readHeader(const ByteSource& bytes);
/// For one surface without padding. An array needs the DX10 header, and so must be declared with it.
Header newHeader(Size size, int levels, const Declaration& declared);
Bytes headerBytes(const Header& header);

} // namespace tessera::dds
