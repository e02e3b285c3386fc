#pragma once

#include "core/archive/archive.h"

/// The round trip of an entry through a paint program.
namespace tessera {

struct RepaintChoices {
    /// Nothing exports the file unchanged. Another codec is used if this one would lose precision.
    std::optional<Codec> codec = Codec::Png;
    /// The key of the face or slice. Without one, it is the first.
    std::string surface;
    /// Whether just the alpha is painted, as a grey picture.
    bool isOfAlpha = false;
    TextureRoles roles;
};

/// A file written for a paint program, and the means to import it again.
class Repaint {
public:
    /// Writes the entry into `folder`. A non-picture is written unchanged.
    Repaint(const EntryPtr& entry, const Path& folder, RepaintChoices choices, Progress& progress);

    const Path& file() const { return file_; }
    /// Whether the file lacks the alpha, since that would hide the colour.
    bool hidesMask() const { return isSet(options_, "keep-alpha"); }
    /// Replaces the entry with the file's current content, keeping the entry's encoding, mips and mask.
    ArchivePtr appliedTo(const Archive& archive, EntryId entry, Progress& progress) const;

private:
    Path file_;
    /// The name to import under, which identifies the face.
    std::string importName_;
    Options options_;
    TextureRoles roles_;
};

} // namespace tessera
