#pragma once

#include "core/io/streams/stash.h"
#include "core/io/zip/directory.h"
#include "core/io/zip/libzip.h"

namespace tessera::zip {

/// Such as "deflate", or "method 42".
std::string methodName(std::uint16_t method);

/// The member's content, which is unpacked when it is read. Throws when it is encrypted or its method is unknown.
ByteSourcePtr unpacked(const RecordPtr& record, std::string name);

/// A new member, which no longer depends on the file's bytes.
Record packed(const File& file, const Packing& packing, Stash& stash, const Progress& progress);

} // namespace tessera::zip
