#pragma once

#include "core/io/streams/sink.h"

namespace tessera {

struct ZipMember {
    std::string name;
    ByteSourcePtr bytes;
    /// Then its bytes are the path that it leads to.
    bool isLink = false;
    /// The ZIP does not say which code page the name is in, so it was read as 437.
    bool hasGuessedName = false;
};

bool looksLikeZip(ByteView head);
/// Unpacks every file into a Stash, within the limit on unpacked size.
std::vector<ZipMember> readZip(const ByteSource& zip, const Progress& progress);
/// Stores the members in order, with a fixed date so that equal input gives equal bytes.
void writeZip(const std::vector<ZipMember>& members, Sink& sink);

} // namespace tessera
