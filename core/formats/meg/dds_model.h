#pragma once

#include "core/archive/import.h"

#include <nlohmann/json_fwd.hpp>

/// A DDS member that was exported as another kind of picture is packed again in its old encoding, with its mips.
namespace tessera::meg {

/// Adds what that takes to the member's record of the manifest.
void describeDds(const Entry& member, nlohmann::ordered_json& record);
/// A blank file of the described kind, or null. Sets the option for a mask where alpha was one.
ByteSourcePtr ddsModelOf(const nlohmann::ordered_json& record, Options& options);

} // namespace tessera::meg
