#pragma once

#include "core/archive/entry.h"

namespace tessera {

/// An entry that is damaged or unsupported has this hash.
constexpr std::uint64_t unreadableHash = 0;
/// Of size and RGBA bytes, or of a file's bytes. The same on every machine and in every release.
std::vector<std::uint64_t> contentHashes(const Entries& entries, Progress& progress);

/// The same, but of every face, slice and mip too, and of all bits of a picture that has more than 8. It equals the
/// plain hash where there is no more to see.
std::vector<std::uint64_t> fullHashes(const Entries& entries, Progress& progress);

/// All that a comparison sees of a picture.
struct Fingerprint {
    struct Surface {
        /// Of the first level at 8 bits, of that at its own precision, and of its stored mips.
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
    /// Of a DDS: its layout, its mips, its shape and its colour space. Else empty.
    std::string encoding;
    std::vector<Surface> surfaces;
    /// Of each smaller level that a picture stores which is no file. It is no part of hash().
    std::vector<std::uint64_t> storedLevels;
};

/// For each entry its own, or for a file only the hash of its bytes. Nothing for one that cannot be read.
std::vector<std::optional<Fingerprint>> fingerprintsOf(const Entries& entries, Progress& progress);

} // namespace tessera
