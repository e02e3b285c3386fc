#pragma once

#include "core/formats/zip/zip_member.h"

/// A picture of the whole canvas that takes a frame's place is cropped, and the frame's .meta rewritten.
namespace tessera::zip {

/// A frame that is copied from a ZIP brings its .meta along. The imports are matched, and so are those that it adds.
Imports withMetasOfFrames(Imports imports, const Archive& target);
/// For an edit of the archive that has `members`. Adds the .meta files that change.
void cropReplacedFrames(NewMembers& changed, const Entries& members, LossLog& losses);
/// For a pack. Only a frame that the manifest lists has replaced anything.
void cropPackedFrames(NewMembers& all, LossLog& losses);
/// Marks a frame that disagrees with its crop already, so that it comes back as it is unless it was painted on.
void describeFrame(const ZipMember& frame, nlohmann::ordered_json& record);

} // namespace tessera::zip
