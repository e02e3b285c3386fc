#pragma once

#include "core/archive/import.h"
#include "core/archive/problem.h"
#include "core/image/codecs/image_file.h"

/// What holds for a picture file, whether it is loose or a member.
namespace tessera {

/// A view for each face of a cube map or slice of an array or volume, the first too. None for a file of one picture.
std::vector<View> surfaceViews(const ImageFile& file);

/// What its header says is amiss.
Problems headerProblems(const ImageFile& file, const EntryPtr& entry);

struct FileContent {
    ByteSourcePtr bytes;
    std::vector<std::string> cautions;
};

/// What a file called `name` holds once `incoming` has replaced `old`, which may be null. A picture is converted to
/// what the name says, in the old file's encoding and with its mips.
FileContent contentFor(const std::string& name, const Import& incoming, const ByteSourcePtr& old,
                       const Options& options, Progress& progress);

} // namespace tessera
