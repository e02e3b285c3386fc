#pragma once

#include "core/archive/format.h"
#include "core/archive/import.h"
#include "core/archive/problem.h"
#include "core/image/codecs/image_file.h"
#include "core/image/texture/losses.h"

#include <unordered_set>

/// What holds for a picture file, whether it is loose or a member.
namespace tessera {

/// A view for each face of a cube map or slice of an array or volume, the first too; and for a file of two channels,
/// one as a normal map.
std::vector<View> viewsOfFile(const ImageFile& file);
/// What its header says is amiss.
Problems headerProblems(const ImageFile& file, const EntryPtr& entry);

/// What a file called `name` holds once `incoming` has replaced `old`, which may be null. A picture is converted to
/// what the name says. `target` need say only what is special about the place.
ByteSourcePtr contentFor(const std::string& name, const Import& incoming, const ByteSourcePtr& old,
                         const Options& options, TextureTarget target, LossLog& losses, Progress& progress);

/// The file in that role, with its losses.
ArchiveFile convertedFile(std::string role, const Conversion& conversion);

/// For an archive whose entries hold only pixels: the same import, whose picture is converted when it is opened.
/// `replacedSize` is empty for a new entry.
Import asPixelsFor(const Format& format, Import incoming, Size replacedSize, const Options& options,
                   const std::shared_ptr<LossLog>& losses);

/// What would become of a matched import in any archive. Nothing for a file that is no picture, or goes in unseen.
std::optional<Conversion> conversionOf(const Archive& archive, const Import& incoming, const Options& options,
                                       const Progress& progress);

/// Tells of those among `names` that are PNG files beside a DDS or TGA of their stem among `all`.
std::vector<std::string> cautionsOfUnloadedPictures(const std::vector<std::string>& names,
                                                    const std::vector<std::string>& all);

/// The name keys that the images and compressed copies of the atlases among both would have.
std::unordered_set<std::string> atlasImagesAmong(const Imports& files, const Entries& present);
/// Marks the images of atlases among `files`, and their compressed copies, as verbatim. `present` are the entries
/// that they join.
void spareAtlasImages(Imports& files, const Entries& present);

} // namespace tessera
