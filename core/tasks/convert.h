#pragma once

#include "core/archive/format.h"
#include "core/image/difference.h"
#include "core/io/streams/stash.h"

/// Changing the encoding, mips, size or kind of pictures in place.
namespace tessera {

/// A picture file, or an entry of an archive that holds only pixels.
struct Convertible {
    /// Its id in the archive or folder that will be edited.
    EntryId id = 0;
    /// For a file, with its suffix.
    std::string name;
    EntryPtr entry;
    bool isFile = true;
    bool isForGame = false;
    /// Why it cannot become a DDS. Empty when it can.
    std::string keepsSuffix;
};

/// The pictures among `chosen`. Atlas images, found by way of the entries in `all`, are skipped with a warning.
std::vector<Convertible> convertiblesAmong(const Entries& chosen, const Entries& all, const Format& format,
                                           Problems& warnings);

/// The options of a conversion, apart from "resize" for sprites.
std::vector<Option> convertOptions();

struct ConvertChoices {
    Options options;
    /// Whether files of another kind become DDS files.
    bool makesDds = false;
    TextureRoles roles;
    bool measuresError = false;
    /// For the preview of an export, which may change what must not be changed in place.
    bool isForCopy = false;
};

struct Converted {
    Convertible source;
    std::string name;
    /// Null for pixels, and where the file stays as it is.
    ByteSourcePtr bytes;
    /// The converted picture. Null when it is unchanged.
    TileSourcePtr pixels;
    std::uint64_t bytesBefore = 0;
    std::uint64_t bytesAfter = 0;
    /// What the encoding loses, apart from any change of size.
    std::optional<PixelError> error;
    Problems warnings;

    bool isChanged() const { return bytes || pixels; }
    TileSourcePtr picture() const { return bytes ? openImage(bytes) : pixels ? pixels : source.entry->picture(); }
};

/// Throws for a damaged picture.
Converted converted(const Convertible& picture, const ConvertChoices& choices, Stash& stash, const Progress& progress);

/// Throws if a file has changed since it was converted.
ArchivePtr withConverted(const Archive& archive, const std::vector<Converted>& pictures, Progress& progress);

} // namespace tessera
