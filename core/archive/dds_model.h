#pragma once

#include "core/archive/import.h"
#include "core/image/texture/losses.h"

#include <nlohmann/json_fwd.hpp>

/// A DDS member that was exported as another kind of picture is packed again in its old encoding, with its mips.
namespace tessera {

/// Adds the DDS's encoding and mips to the member's record in the manifest.
void describeDds(const Entry& member, bool isConverted, nlohmann::ordered_json& record);
/// A blank DDS of the kind that `record` describes, or null. Sets the mask option if its alpha was a mask.
ByteSourcePtr ddsModelOf(const nlohmann::ordered_json& record, Options& options);

/// The file with its edited previews (faces or slices) put back in. Throws for an edited preview of a JPEG, which
/// cannot be written.
ByteSourcePtr withEditedPreviews(const std::string& name, const Import& file, const Options& options, LossLog& losses,
                                 Progress& progress);

} // namespace tessera
