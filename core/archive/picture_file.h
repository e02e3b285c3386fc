#pragma once

#include "core/archive/format.h"
#include "core/archive/import.h"
#include "core/image/codecs/image_file.h"
#include "core/image/texture/losses.h"
#include "core/io/problem.h"

#include <unordered_set>

/// Functions for picture files, whether loose or members.
namespace tessera {

/// A view for each face of a cube map or slice of an array or volume, the first too; and for a file of two channels,
/// one as a normal map.
std::vector<View> viewsOfFile(const ImageFile& file);
/// The problems in the file's header, attributed to `entry`.
Problems problemsOfHeader(const ImageFile& file, const EntryPtr& entry);

/// Decodes every level, and throws if the picture is damaged.
void decodeFully(const TileSource& picture, const Progress& progress);
/// Whether any data of the right length is valid pixels, so that a file which opens also decodes.
bool isProvenByHeader(const ImageFile& file);

/// The picture file whose place `incoming` takes. For a frame that is its whole canvas, if the new picture has that
/// size. Null where the member is no picture or cannot be read, since it can still be replaced.
ByteSourcePtr pictureFileReplaced(const Entry& member, const Import& incoming);

/// The content of the file `name` after `incoming` replaces `old`, which may be null. A picture is converted to match
/// the suffix. `target` needs only the fields that are special to the destination.
ByteSourcePtr contentFor(const std::string& name, const Import& incoming, const ByteSourcePtr& old,
                         const Options& options, TextureTarget target, LossLog& losses, Progress& progress);

/// The file in that role, with its losses.
ArchiveFile convertedFile(std::string role, const Conversion& conversion);

/// For an archive whose entries hold only pixels: the same import, whose picture is converted when it is opened.
/// `replaced` is null for a new entry.
Import asPixelsFor(const Format& format, Import incoming, const EntryPtr& replaced, const Options& options,
                   const std::shared_ptr<LossLog>& losses);

/// The conversion of a matched import, for any archive. Nothing for a non-picture, or a file that is stored unread.
std::optional<Conversion> conversionOf(const Archive& archive, const Import& incoming, const Options& options,
                                       const Progress& progress);

/// The matched imports, with those for faces or slices of one file joined as Import::laterSurfaces.
Imports withSurfacesJoined(Imports imports);

/// The name keys of the images and compressed copies that belong to the atlases in `files` and `present`.
std::unordered_set<std::string> atlasImagesAmong(const Imports& files, const Entries& present);
/// Marks the images of atlases among `files`, and their compressed copies, as verbatim. `present` are the entries
/// that they join.
void markAtlasImagesVerbatim(Imports& files, const Entries& present);

} // namespace tessera
