#include "core/formats/meg/tables.h"

#include "core/io/limits.h"
#include "core/io/streams/reader.h"

#include <algorithm>

namespace tessera::meg {
namespace {

constexpr std::uint32_t plainMark = 0xFFFFFFFF;
constexpr std::uint32_t encryptedMark = 0x8FFFFFFF;
constexpr std::uint32_t magic = 0x3F7D70A4;
constexpr std::uint64_t recordBytes = 20;

Record readRecord(Reader& reader, int version, const std::vector<std::string>& names) {
    Record record;
    record.flags = version == 3 ? reader.u16() : 0;
    record.crc = reader.u32();
    reader.skip(4);
    record.size = reader.u32();
    record.offset = reader.u32();
    const std::uint32_t nameIndex = version == 3 ? reader.u16() : reader.u32();
    if (nameIndex >= names.size())
        fail(ErrorKind::Damaged, "a file record points to name {}, but there are only {}", nameIndex, names.size());
    record.name = names[nameIndex];
    return record;
}

Tables readVersion(const ByteSource& bytes, int version, bool filesFirst = false) {
    Reader reader(bytes, "the MEG's tables", version == 1 ? 0 : 8);
    const std::uint64_t dataStart = version == 1 ? bytes.size() : reader.u32();
    std::uint32_t nameCount = reader.u32();
    std::uint32_t fileCount = reader.u32();
    if (filesFirst)
        std::swap(nameCount, fileCount);
    const std::uint64_t nameTableBytes = version == 3 ? reader.u32() : 0;
    const std::uint64_t namesStart = reader.position();

    reader.requireRecords(nameCount, 2);
    std::vector<std::string> names;
    while (names.size() < nameCount) {
        const std::uint16_t length = reader.u16();
        if (length > limits::memberNameBytes)
            fail(ErrorKind::OverLimit, "a name of {} bytes is over the limit of {}", length, limits::memberNameBytes);
        names.emplace_back(asText(reader.bytes(length)));
    }
    if (version == 3) {
        if (reader.position() > namesStart + nameTableBytes)
            fail(ErrorKind::Damaged, "the names are longer than the header says");
        // Padding is zeros. More names here mean that the counts were taken in the wrong order.
        const ByteView padding = reader.bytes(namesStart + nameTableBytes - reader.position());
        if (nameCount < fileCount && std::ranges::any_of(padding, [](std::uint8_t byte) { return byte != 0; }))
            fail(ErrorKind::Damaged, "there are more names than the header says");
    }

    reader.requireRecords(fileCount, recordBytes);
    Tables tables{version};
    for (std::uint64_t nameBytes = 0; tables.records.size() < fileCount;) {
        nameBytes += tables.records.emplace_back(readRecord(reader, version, names)).name.size();
        if (nameBytes > bytes.size())
            fail(ErrorKind::Damaged, "its records share long names so often that they outgrow the file");
    }
    if (reader.position() > dataStart)
        fail(ErrorKind::Damaged, "the tables run into the data");
    for (const Record& record : tables.records)
        if (record.size > 0 && record.offset < reader.position())
            fail(ErrorKind::Damaged, "the data of {} lies inside the tables", fromLatin1(record.name));
    return tables;
}

/// The descriptions differ on which of the two counts comes first.
Tables readVersion3(const ByteSource& bytes) {
    try {
        return readVersion(bytes, 3);
    } catch (const Error& namesFirst) {
        try {
            return readVersion(bytes, 3, true);
        } catch (const Error&) {
            throw Error(namesFirst);
        }
    }
}

} // namespace

bool hasMagic(ByteView head) {
    const auto mark = peek<std::uint32_t>(head, 0);
    return (mark == plainMark || mark == encryptedMark) && peek<std::uint32_t>(head, 4) == magic;
}

bool mayBeVersion1(ByteView head, std::uint64_t size) {
    const std::uint64_t count = peek<std::uint32_t>(head, 0);
    return count > 0 && count == peek<std::uint32_t>(head, 4) && 8 + count * (2 + recordBytes) <= size;
}

bool startsWithName(ByteView head) {
    const std::size_t length = peek<std::uint16_t>(head, 8);
    return length > 0 && length <= limits::memberNameBytes && head.size() > 10 &&
           isPrintableAscii(asText(head).substr(10, length));
}

Tables readTables(const ByteSource& bytes) {
    const Bytes head = bytes.head(8);
    if (peek<std::uint32_t>(head, 0) == encryptedMark)
        fail(ErrorKind::Unsupported, "this is an encrypted version-3 MEG, which Tessera cannot read");
    if (!hasMagic(head))
        return readVersion(bytes, 1);
    // Versions 2 and 3 begin alike. Version 3 has more to get right, so it is tried first.
    try {
        return readVersion3(bytes);
    } catch (const Error& asVersion3) {
        try {
            return readVersion(bytes, 2);
        } catch (Error& asVersion2) {
            fail(asVersion2.kind, "as version 2, {}; as version 3, {}", asVersion2.what(), asVersion3.what());
        }
    }
}

Bytes writeTables(const Tables& tables) {
    const std::size_t count = tables.records.size();
    if (tables.version == 3 && count > 0x10000)
        fail(ErrorKind::OverLimit, "a version-3 MEG is limited to 65536 files");
    Bytes names;
    for (const Record& record : tables.records) {
        append<std::uint16_t>(names, record.name.size());
        appendBytes(names, asBytes(record.name));
    }
    const std::uint64_t dataStart = (tables.version == 1   ? 8
                                     : tables.version == 2 ? 20
                                                           : 24) +
                                    names.size() + count * recordBytes;
    Bytes bytes;
    if (tables.version > 1)
        append<std::uint32_t>(bytes, plainMark, magic, dataStart);
    append<std::uint32_t>(bytes, count, count);
    if (tables.version == 3)
        append<std::uint32_t>(bytes, names.size());
    appendBytes(bytes, names);
    for (std::size_t i = 0; i < count; ++i) {
        const Record& record = tables.records[i];
        const std::uint64_t offset = dataStart + record.offset;
        if (offset + record.size > UINT32_MAX)
            fail(ErrorKind::OverLimit, "a MEG is limited to 4 GiB");
        if (tables.version == 3)
            append<std::uint16_t>(bytes, record.flags);
        append<std::uint32_t>(bytes, record.crc, i, record.size, offset);
        if (tables.version == 3)
            append<std::uint16_t>(bytes, i);
        else
            append<std::uint32_t>(bytes, i);
    }
    return bytes;
}

} // namespace tessera::meg
