#pragma once

#include "core/archive/entry.h"

namespace tessera {

/// An entry that is damaged or unsupported has this hash.
constexpr std::uint64_t unreadableHash = 0;
/// Hashes each picture's size and RGBA bytes, or each file's bytes. The same on every machine and in every release.
std::vector<std::uint64_t> contentHashes(const Entries& entries, Progress& progress);

/// Like contentHashes(), but also covers every face, slice and mip, and precision beyond 8 bits. The two are equal for
/// a picture that has none of these.
std::vector<std::uint64_t> fullHashes(const Entries& entries, Progress& progress);

/// All that a comparison sees of a picture.
struct Fingerprint {
    struct Surface {
        /// The hashes of the first level at 8 bits, of the first level at its own precision, and of the stored mips.
        std::uint64_t bytes = 0;
        std::uint64_t precise = 0;
        std::uint64_t mips = 0;
    };

    Fingerprint() = default;
    Fingerprint(const TileSourcePtr& picture, const Progress& progress);
    std::uint64_t hash() const;

    Size size;
    Precision precision = Precision::Byte;
    /// Whether it is a picture file, which could have had any precision and faces.
    bool isFile = false;
    /// For a DDS, its layout, mips, shape and colour space. Else empty.
    std::string encoding;
    std::vector<Surface> surfaces;
    /// For a picture that is not a file, the hash of each smaller stored level. Not part of hash().
    std::vector<std::uint64_t> storedLevels;
};

/// Each entry's fingerprint, which for a file has only the hash of its bytes. Nothing for an unreadable entry.
std::vector<std::optional<Fingerprint>> fingerprintsOf(const Entries& entries, Progress& progress);

} // namespace tessera
