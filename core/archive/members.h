#pragma once

#include "core/archive/pack_source.h"
#include "core/image/texture/losses.h"

/// The handling of members that all containers share.
namespace tessera {

/// A file in a container, whose name may have folders.
struct FileMember : Entry {
    bool isFile() const final { return true; }
    TileSourcePtr picture() const final;
    std::vector<std::string> treePath() const final;
    std::string exportName() const final { return withSlashes(name); }
};

/// The content for a new or replaced member. A picture is already converted to match the name's suffix.
struct NewMember {
    std::string name;
    ByteSourcePtr bytes;
    /// Null for an addition.
    EntryPtr replaced;
    /// The member's record in the pack's manifest. May be null.
    const nlohmann::ordered_json* record = nullptr;
};
using NewMembers = std::vector<NewMember>;

/// One for each member that the matched imports go into.
NewMembers importedMembers(const Archive& container, const Imports& imports, const Options& options, LossLog& losses,
                           Progress& progress);
/// All members of a new container, in order.
NewMembers packedMembers(const PackSource& source, const Archive& empty, const Options& options, LossLog& losses,
                         Progress& progress);
/// The converted bytes of a picture that is renamed to another picture suffix. Null for any other rename.
ByteSourcePtr convertedByRename(const Archive& container, const Entry& member, const std::string& name,
                                LossLog& losses);

/// Starts the manifest of a container's export.
void describeMembers(nlohmann::ordered_json& manifest, const Archive& container, const std::vector<std::string>& files);

/// Throws for a container that reads back differently from how it was written.
[[noreturn]] void refuseChangedSave();

} // namespace tessera
