#pragma once

#include "core/io/streams/byte_source.h"

/// The header, names and records of a MEG. docs/dev/formats/meg.md has the layout tables.
namespace tessera::meg {

struct Record {
    /// Latin-1, as stored.
    std::string name;
    std::uint32_t crc = 0;
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
    /// Version 3 only.
    std::uint16_t flags = 0;
};

struct Tables {
    int version = 1;
    std::vector<Record> records;
};

bool hasMagic(ByteView head);
/// Version 1 has no magic number.
bool mayBeVersion1(ByteView head, std::uint64_t size);
bool startsWithName(ByteView head);
Tables readTables(const ByteSource& bytes);
/// Everything before the data. The records' offsets count from the start of the data.
Bytes writeTables(const Tables& tables);

} // namespace tessera::meg
