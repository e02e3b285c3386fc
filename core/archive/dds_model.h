#pragma once

#include "core/archive/import.h"
#include "core/image/texture/losses.h"

#include <nlohmann/json_fwd.hpp>

/// A DDS member that was exported as another kind of picture is packed again in its old encoding, with its mips.
namespace tessera {

/// Adds what that takes to the member's record of the manifest.
void describeDds(const Entry& member, bool isConverted, nlohmann::ordered_json& record);
/// A blank file of the described kind, or null. Sets the option for a mask where alpha was one.
ByteSourcePtr ddsModelOf(const nlohmann::ordered_json& record, Options& options);

/// The file, with those of its exported faces or slices that were edited put back. Throws for an edited picture
/// of a JPEG, which cannot be written.
ByteSourcePtr withEditedPreviews(const std::string& name, const Import& file, const Options& options, LossLog& losses,
                                 Progress& progress);

} // namespace tessera
