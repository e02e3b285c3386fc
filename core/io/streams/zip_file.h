#pragma once

#include "core/io/streams/sink.h"

namespace tessera {

struct ZipMember {
    std::string name;
    ByteSourcePtr bytes;
};

bool looksLikeZip(ByteView head);
/// Unpacks every file into a Stash, within the limit on unpacked size.
std::vector<ZipMember> readZip(const ByteSource& zip, const Progress& progress);
/// Stores the members in order, with a fixed date so that equal input gives equal bytes.
void writeZip(const std::vector<ZipMember>& members, Sink& sink);

} // namespace tessera
