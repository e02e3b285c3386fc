#pragma once

#include "core/archive/archive.h"

/// The round trip of an entry through a paint program.
namespace tessera {

struct RepaintChoices {
    /// Nothing for the file as it is. A picture that would lose precision in it gets another.
    std::optional<Codec> codec = Codec::Png;
    /// The key of the face or slice. Without one, it is the first.
    std::string surface;
    /// Whether just the alpha is painted, as a grey picture.
    bool isOfAlpha = false;
    TextureRoles roles;
};

/// A file that was written for a paint program, and how it comes back.
class Repaint {
public:
    /// Writes it into `folder`. What is no picture goes as it is.
    Repaint(const EntryPtr& entry, const Path& folder, RepaintChoices choices, Progress& progress);

    const Path& file() const { return file_; }
    /// Whether the file lacks the alpha, since that would hide the colour.
    bool hidesMask() const { return isSet(options_, "keep-alpha"); }
    /// With what the file holds by now in place of that entry, whose encoding, mips and mask stay.
    ArchivePtr appliedTo(const Archive& archive, EntryId entry, Progress& progress) const;

private:
    Path file_;
    /// Its name says which face it is.
    std::string importName_;
    Options options_;
    TextureRoles roles_;
};

} // namespace tessera
