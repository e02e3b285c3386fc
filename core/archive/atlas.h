#pragma once

#include "core/archive/archive.h"
#include "core/image/patches.h"

namespace tessera {

/// An archive whose entries are rectangles of one image, which lies in a file of its own.
class Atlas {
public:
    virtual ~Atlas() = default;

    /// The file name of the image, while that has not been found.
    virtual std::optional<std::string> missingImage() const = 0;

    virtual ArchivePtr moved(const EntryIds& ids, Point by, Progress& progress) const = 0;
    /// Changes only the entry's record, not the pixels.
    virtual ArchivePtr withRect(EntryId id, const Rect& rect) const = 0;
    virtual ArchivePtr withNewRect(const std::string& name, const Rect& rect) const = 0;
    virtual ArchivePtr repacked(const Options& options, Progress& progress) const = 0;
    /// Restores the painted patches that a draft kept.
    virtual ArchivePtr withPatches(const Patches& patches) const = 0;
    /// Each entry gets exactly these settings. The key "name" gives the exact spelling of its name.
    virtual ArchivePtr withSettings(const std::map<EntryId, Settings>& settings) const = 0;

    /// Why `copy` is not a compressed copy of the image; nothing when it is.
    virtual std::optional<std::string> faultOfCompressedCopy(const ByteSourcePtr& copy, Progress& progress) const = 0;
    /// Writes a compressed copy of the image, of the same kind as `model`.
    virtual void writeCompressedCopy(const ByteSourcePtr& model, Sink& sink, Progress& progress) const = 0;
};

/// Nothing for an archive that is no atlas.
inline std::optional<std::string> missingImageOf(const Archive& archive) {
    return archive.as<Atlas>() ? archive.as<Atlas>()->missingImage() : std::nullopt;
}

inline void requirePixels(const Archive& archive) {
    if (const auto missing = missingImageOf(archive))
        failIn({}, ErrorKind::CompanionMissing, fmt::format("its image {} was not found", *missing),
               {{Remedy::Kind::NameImage}});
}

} // namespace tessera
