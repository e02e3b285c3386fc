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
    /// `pixels` is used when both are set.
    ByteSourcePtr bytes;
    TileSourcePtr pixels;
    /// Set when the entry's name is known, and need not be derived from the file's.
    std::optional<std::string> entryName;
    std::optional<EntryId> replaces;
    /// The source entry, when importing from another archive. An archive of the same format copies all its fields.
    EntryPtr original;
    /// The face or slice of the replaced file that it goes into.
    std::optional<int> surface;
    /// Pictures for further faces or slices of the same file, so that the file is written only once.
    std::vector<Import> laterSurfaces;
    /// Whether the picture options are ignored for this import, as they must be for an atlas's image.
    bool isVerbatim = false;
    /// Whether a new DDS is compressed to suit a game when no option names an encoding.
    bool getsFittingEncoding = false;
    /// Whether an opaque picture keeps the mask of the texture that it replaces.
    bool keepsMask = false;
    /// Whether this is a repainted version of the picture that it replaces. The file then keeps its encoding and mips.
    bool isRepaint = false;
    /// Whether the bytes are already converted and checked for the destination, so they are stored unchanged.
    bool isConverted = false;
    /// The texture roles of the destination mod.
    TextureRoles roles;
    /// Whether the file was found in a folder rather than named explicitly.
    bool isFromFolder = false;
    /// How many folders lie between the imported folder and the file.
    std::size_t depthInFolder = 0;
    /// The pictures that were exported beside this file and are imported with it: its faces or slices, or a JPEG's
    /// picture.
    std::vector<Import> previews;
    /// For a preview, the face or slice that it shows.
    std::string surfaceKey;
    /// The file's CRC-32 at the time its faces or slices were exported.
    std::optional<std::uint32_t> exportedChecksum;
    /// Made when the import was planned. It is used as long as the file that it replaces has not changed.
    std::shared_ptr<const Conversion> conversion;
    /// A conversion that picture() applies, set when the destination entry holds only pixels.
    std::function<TileSourcePtr(TileSourcePtr)> convert;

    /// For messages.
    const std::string& origin() const { return bytes && !bytes->name().empty() ? bytes->name() : fileName; }
    /// Nothing for pixels, and for an entry of another archive.
    std::optional<FileExtent> fileOnDisk() const;
    TileSourcePtr picture() const;
    Image load(const Progress& progress) const;
};
using Imports = std::vector<Import>;

/// An import for each file, and for every file below each folder.
Imports importsFrom(const std::vector<Path>& paths, const Progress& progress,
                    ByteSourcePtr (*open)(const Path&) = referToFile);
/// An entry of another archive. `keepName` suits an archive of the same format.
Import importOf(const EntryPtr& entry, bool keepName);
/// A warning that names the settings which the imports lose in another format. Empty when they lose none.
std::string droppedSettings(const Imports& imports);
/// Judges by the suffix, or by the content for a file that was named explicitly.
bool isPicture(const Import& import);

} // namespace tessera
