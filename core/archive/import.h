#pragma once

#include "core/archive/entry.h"
#include "core/image/texture/role.h"
#include "core/io/streams/file_source.h"

#include <map>

namespace tessera {

class Conversion;

/// Values for a format's options, by key. A missing key means the default.
using Options = std::map<std::string, std::string, std::less<>>;
std::string optionOr(const Options& options, std::string_view key, std::string_view fallback);
bool isSet(const Options& options, std::string_view key);

/// A file or picture on its way into an archive.
struct Import {
    /// With its suffix, and with slashes when it came from a folder.
    std::string fileName;
    /// Pixels win where both are set.
    ByteSourcePtr bytes;
    TileSourcePtr pixels;
    /// Set when the entry's name is known, and need not be derived from the file's.
    std::optional<std::string> entryName;
    std::optional<EntryId> replaces;
    /// The entry of another archive that this is. Its own format takes every field over.
    EntryPtr original;
    /// The face or slice of the replaced file that it goes into.
    std::optional<int> surface;
    /// Pictures like this one for later faces or slices of that file, which is then written only once.
    std::vector<Import> laterSurfaces;
    /// Whether the options for pictures pass it by, as they must an atlas's image.
    bool isVerbatim = false;
    /// Whether, as a new DDS whose encoding no option names, it is compressed as suits a game.
    bool getsFittingEncoding = false;
    /// Whether, if it is opaque and replaces a texture with a mask, it keeps that mask.
    bool keepsMask = false;
    /// Whether it is the picture that it replaces, painted over. The file then keeps its encoding and mips.
    bool isRepaint = false;
    /// Whether its bytes were made for their place and have been judged, so that they go in as they are.
    bool isConverted = false;
    /// Those of the mod that it goes into.
    TextureRoles roles;
    /// Whether it came with a folder, and was not named outright.
    bool isFromFolder = false;
    /// How many folders lie between that one and the file.
    std::size_t depthInFolder = 0;
    /// The pictures that were exported beside this file and have come back with it: its faces or slices, or a JPEG's
    /// one.
    std::vector<Import> previews;
    /// For one of those, which face or slice it shows.
    std::string surfaceKey;
    /// The CRC-32 that a file with faces or slices had when those were exported.
    std::optional<std::uint32_t> exportedChecksum;
    /// Made when the import was planned. It is used as long as the file that it replaces has not changed.
    std::shared_ptr<const Conversion> conversion;
    /// What picture() hands the opened picture to, once it is on its way into an entry of pixels.
    std::function<TileSourcePtr(TileSourcePtr)> convert;

    /// For messages.
    const std::string& origin() const { return bytes && !bytes->name().empty() ? bytes->name() : fileName; }
    /// Nothing for pixels, and for an entry of another archive.
    std::optional<FileExtent> fileOnDisk() const;
    TileSourcePtr picture() const;
    Image load(const Progress& progress) const;
};
using Imports = std::vector<Import>;

/// Files, and all that lies in folders.
Imports importsFrom(const std::vector<Path>& paths, const Progress& progress,
                    ByteSourcePtr (*open)(const Path&) = referToFile);
/// An entry of another archive. `keepName` suits an archive of the same format.
Import importOf(const EntryPtr& entry, bool keepName);
/// Says which settings of their originals the imports lose in another format. Empty when there are none.
std::string droppedSettings(const Imports& imports);
/// By its suffix; or by its content, if it was named outright.
bool isPicture(const Import& import);

} // namespace tessera
