#include "core/io/zip/directory.h"

#include "core/io/limits.h"
#include "core/io/streams/reader.h"
#include "core/io/zip/libzip.h"

#include <algorithm>

namespace tessera::zip {
namespace {

constexpr std::uint32_t localSignature = 0x04034B50;
constexpr std::uint32_t recordSignature = 0x02014B50;
constexpr std::uint32_t endSignature = 0x06054B50;
constexpr std::uint32_t end64Signature = 0x06064B50;
constexpr std::uint32_t locatorSignature = 0x07064B50;

constexpr std::size_t localBytes = 30;
constexpr std::size_t recordBytes = 46;
constexpr std::size_t endBytes = 22;
constexpr std::size_t end64Bytes = 56;
constexpr std::size_t locatorBytes = 20;
/// The end record, with the longest comment and what ZIP64 puts before it.
constexpr std::size_t longestEnd = end64Bytes + locatorBytes + endBytes + UINT16_MAX;

constexpr std::uint16_t zip64Field = 1;
constexpr std::uint16_t unicodeNameField = 0x7075;
constexpr std::uint16_t utf8Flag = 0x800;
constexpr std::uint16_t zip64Version = 45;

/// What the end of the file says of the directory.
struct End {
    std::uint64_t count = 0;
    std::uint64_t size = 0;
    std::uint64_t offset = 0;
    /// Where the directory really ends.
    std::uint64_t position = 0;
    bool isSplit = false;
    std::string comment;
};

End endAt(ByteView tail, std::size_t at, std::uint64_t tailStart) {
    End end{peek<std::uint16_t>(tail, at + 10), peek<std::uint32_t>(tail, at + 12), peek<std::uint32_t>(tail, at + 16),
            tailStart + at, peek<std::uint32_t>(tail, at + 4) != 0};
    end.comment = asText(tail).substr(at + endBytes, peek<std::uint16_t>(tail, at + 20));
    if (at < end64Bytes + locatorBytes)
        return end;
    const std::size_t wide = at - locatorBytes - end64Bytes;
    if (peek<std::uint32_t>(tail, at - locatorBytes) == locatorSignature &&
        peek<std::uint32_t>(tail, wide) == end64Signature) {
        end.isSplit = peek<std::uint64_t>(tail, wide + 16) != 0;
        end.count = peek<std::uint64_t>(tail, wide + 32);
        end.size = peek<std::uint64_t>(tail, wide + 40);
        end.offset = peek<std::uint64_t>(tail, wide + 48);
        end.position = tailStart + wide;
    }
    return end;
}

End findEnd(const ByteSource& zip) {
    const std::uint64_t tailStart = zip.size() - std::min<std::uint64_t>(zip.size(), longestEnd);
    const Bytes tail = zip.read(tailStart, zip.size() - tailStart);
    std::optional<End> last;
    for (std::size_t at = 0; at + endBytes <= tail.size(); ++at) {
        if (peek<std::uint32_t>(tail, at) != endSignature)
            continue;
        End end = endAt(tail, at, tailStart);
        if (end.size > end.position || (!end.isSplit && end.offset > end.position - end.size))
            continue;
        const bool followsDirectory = end.offset == end.position - end.size;
        // The first that fits the file exactly is the real one, though its comment may hold another.
        if (!end.isSplit && followsDirectory && at + endBytes + peek<std::uint16_t>(tail, at + 20) == tail.size())
            return end;
        // In a file that is cut off, this may be the end of a ZIP that was stored in it.
        if (end.isSplit || followsDirectory || !hasMagic(zip.head(4)))
            last = std::move(end);
    }
    if (!last)
        fail(ErrorKind::Damaged, "cannot read the ZIP: its directory is missing, as in a file that is cut off");
    if (last->isSplit)
        fail(ErrorKind::Unsupported, "this ZIP is one of several parts; join them first");
    return *last;
}

/// Takes the field with that id out of `extra`, and returns its data.
Bytes takeField(Bytes& extra, std::uint16_t id) {
    for (std::size_t at = 0; at + 4 <= extra.size();) {
        const std::size_t next = std::min(extra.size(), at + 4 + peek<std::uint16_t>(extra, at + 2));
        if (peek<std::uint16_t>(extra, at) == id) {
            const auto first = extra.begin() + static_cast<std::ptrdiff_t>(at);
            const auto last = extra.begin() + static_cast<std::ptrdiff_t>(next);
            Bytes data(first + 4, last);
            extra.erase(first, last);
            return data;
        }
        at = next;
    }
    return {};
}

/// Returns the offset of its local header.
std::uint64_t readRecord(Reader& reader, Record& record) {
    if (reader.u32() != recordSignature)
        fail(ErrorKind::Damaged, "cannot read the ZIP: its directory is damaged");
    for (std::uint16_t* field :
         {&record.madeBy, &record.versionNeeded, &record.flags, &record.method, &record.time, &record.date})
        *field = reader.u16();
    record.crc = reader.u32();
    record.packedSize = reader.u32();
    record.size = reader.u32();
    const std::size_t nameBytes = reader.u16();
    const std::size_t extraBytes = reader.u16();
    const std::size_t commentBytes = reader.u16();
    reader.skip(2);
    record.internalAttributes = reader.u16();
    record.externalAttributes = reader.u32();
    std::uint64_t offset = reader.u32();
    record.storedName = asText(reader.bytes(nameBytes));
    appendBytes(record.extra, reader.bytes(extraBytes));
    record.comment = asText(reader.bytes(commentBytes));

    const Bytes wide = takeField(record.extra, zip64Field);
    std::size_t used = 0;
    for (std::uint64_t* number : {&record.size, &record.packedSize, &offset}) {
        if (*number == UINT32_MAX && used + 8 <= wide.size()) {
            *number = peek<std::uint64_t>(wide, used);
            used += 8;
        }
    }
    return offset;
}

std::uint64_t narrowed(std::uint64_t number, std::uint64_t most = UINT32_MAX) {
    return std::min(number, most);
}

void appendRecord(Bytes& bytes, const Record& record, std::uint64_t offset) {
    Bytes wide;
    for (const std::uint64_t number : {record.size, record.packedSize, offset})
        if (number >= UINT32_MAX)
            append<std::uint64_t>(wide, number);
    Bytes extra;
    if (!wide.empty())
        append<std::uint16_t>(extra, zip64Field, wide.size());
    appendBytes(extra, wide);
    appendBytes(extra, record.extra);
    if (extra.size() > UINT16_MAX)
        fail(ErrorKind::OverLimit, "the extra fields of {} are too long", record.name);

    append<std::uint32_t>(bytes, recordSignature);
    append<std::uint16_t>(bytes, record.madeBy,
                          wide.empty() ? record.versionNeeded : std::max(record.versionNeeded, zip64Version),
                          record.flags, record.method, record.time, record.date);
    append<std::uint32_t>(bytes, record.crc, narrowed(record.packedSize), narrowed(record.size));
    append<std::uint16_t>(bytes, record.storedName.size(), extra.size(), record.comment.size(), 0,
                          record.internalAttributes);
    append<std::uint32_t>(bytes, record.externalAttributes, narrowed(offset));
    appendBytes(bytes, asBytes(record.storedName));
    appendBytes(bytes, extra);
    appendBytes(bytes, asBytes(record.comment));
}

/// `records` holds `count` of them, and will lie at `offset`.
void appendEnd(Bytes& records, std::uint64_t count, std::uint64_t offset, const std::string& comment) {
    const std::uint64_t size = records.size();
    if (count >= UINT16_MAX || size >= UINT32_MAX || offset >= UINT32_MAX) {
        append<std::uint32_t>(records, end64Signature);
        append<std::uint64_t>(records, end64Bytes - 12);
        append<std::uint16_t>(records, zip64Version, zip64Version);
        append<std::uint64_t>(records, 0, count, count, size, offset);
        append<std::uint32_t>(records, locatorSignature, 0);
        append<std::uint64_t>(records, offset + size);
        append<std::uint32_t>(records, 1);
    }
    append<std::uint32_t>(records, endSignature, 0);
    append<std::uint16_t>(records, narrowed(count, UINT16_MAX), narrowed(count, UINT16_MAX));
    append<std::uint32_t>(records, narrowed(size), narrowed(offset));
    append<std::uint16_t>(records, comment.size());
    appendBytes(records, asBytes(comment));
}

ByteSourcePtr directoryOfOne(const Record& record, std::uint64_t offset) {
    Bytes directory;
    appendRecord(directory, record, 0);
    appendEnd(directory, 1, offset, {});
    return memorySource(std::move(directory));
}

std::string decodedName(const Record& record) {
    Bytes extra = record.extra;
    const bool isPlain = isPrintableAscii(record.storedName) && takeField(extra, unicodeNameField).empty();
    try {
        return isPlain ? record.storedName : nameOfFirstMember(*directoryOfOne(record, 0));
    } catch (const Error&) {
        return decodeText(asBytes(record.storedName));
    }
}

/// A ZIP that is itself compressed gets a smaller share, so that nesting does not multiply the limit.
std::uint64_t unpackedLimit(std::uint64_t size, std::uint64_t storedSize) {
    const std::uint64_t shrinkage = std::max<std::uint64_t>(1, size / std::max<std::uint64_t>(1, storedSize));
    return std::max(limits::unpackedBytes / shrinkage, storedSize * limits::zipGrowth);
}

} // namespace

bool Record::isLink() const {
    constexpr int unixSystem = 3, macSystem = 19;
    constexpr std::uint32_t kindOfFile = 0170000, link = 0120000;
    return (madeBy >> 8 == unixSystem || madeBy >> 8 == macSystem) && (externalAttributes >> 16 & kindOfFile) == link;
}

std::uint64_t Record::dataOffset() const {
    const Bytes header = stored->head(localBytes);
    if (header.size() < localBytes || peek<std::uint32_t>(header, 0) != localSignature)
        fail(ErrorKind::Damaged, "the member is not where the directory says");
    const std::uint64_t offset = localBytes + peek<std::uint16_t>(header, 26) + peek<std::uint16_t>(header, 28);
    stored->require(offset, packedSize, "the member");
    return offset;
}

bool hasMagic(ByteView head) {
    return peek<std::uint32_t>(head, 0) == localSignature || peek<std::uint32_t>(head, 0) == endSignature;
}

Directory readDirectory(const ByteSourcePtr& zip) {
    const End end = findEnd(*zip);
    const std::uint64_t start = end.position - end.size;
    // Offsets may leave out what was put before the ZIP.
    const std::uint64_t shift = start - end.offset;
    const std::uint64_t limit = unpackedLimit(zip->size(), zip->storedSize());
    Reader reader(*zip, "the ZIP's directory", start);
    reader.requireRecords(end.count, recordBytes);

    Directory directory{.comment = end.comment};
    std::vector<std::pair<std::uint64_t, Record*>> byOffset;
    std::uint64_t total = 0;
    // The size decides, and not the count, which some programs cut to 16 bits.
    while (reader.position() < end.position) {
        const auto record = std::make_shared<Record>();
        const std::uint64_t offset = readRecord(reader, *record);
        record->name = decodedName(*record);
        if (offset >= end.offset)
            fail(ErrorKind::Damaged, "cannot read the ZIP: {} lies outside it", record->name);
        if (record->size > limit - total)
            fail(ErrorKind::OverLimit, "the ZIP unpacks to more than the limit of {}", byteCountText(limit));
        if (byOffset.size() == limits::entries)
            fail(ErrorKind::OverLimit, "the ZIP has more members than the limit of {}", limits::entries);
        total += record->size;
        byOffset.emplace_back(offset + shift, record.get());
        directory.records.push_back(record);
    }
    if ((byOffset.size() & UINT16_MAX) != (end.count & UINT16_MAX))
        fail(ErrorKind::Damaged, "cannot read the ZIP: it counts {} members, and lists {}", end.count, byOffset.size());

    std::ranges::sort(byOffset);
    std::uint64_t next = start;
    for (auto each = byOffset.rbegin(); each != byOffset.rend(); ++each) {
        const auto [offset, record] = *each;
        if (offset == next)
            fail(ErrorKind::Damaged, "cannot read the ZIP: {} shares its bytes with another member", record->name);
        record->stored = std::make_shared<MovableSource>(zip, offset, next - offset);
        next = offset;
    }
    if (next > 0)
        directory.prefix = std::make_shared<MovableSource>(zip, 0, next);
    return directory;
}

void writeZip(const Directory& directory, Sink& sink, Progress& progress) {
    std::uint64_t total = 0;
    std::uint64_t unpacked = 0;
    for (const RecordPtr& record : directory.records) {
        total += record->stored->size();
        unpacked += record->size;
    }
    if (const std::uint64_t limit = unpackedLimit(total, total); unpacked > limit)
        fail(ErrorKind::OverLimit, "the ZIP would unpack to more than the limit of {}", byteCountText(limit));
    if (directory.records.size() > limits::entries)
        fail(ErrorKind::OverLimit, "the ZIP would have more members than the limit of {}", limits::entries);
    progress.begin(total);
    if (directory.prefix)
        sink.copy(*directory.prefix, progress);
    Bytes records;
    for (const RecordPtr& record : directory.records) {
        appendRecord(records, *record, sink.size());
        inEntry(record->name, [&] { sink.copy(*record->stored, progress); });
        progress.advance(record->stored->size());
    }
    appendEnd(records, directory.records.size(), sink.size(), directory.comment);
    sink.write(records);
}

Record renamed(Record record, const std::string& name) {
    const std::uint64_t dataOffset = record.dataOffset();
    Bytes header = record.stored->head(localBytes);
    const std::uint64_t extraOffset = localBytes + peek<std::uint16_t>(header, 26);
    Bytes extra = record.stored->read(extraOffset, dataOffset - extraOffset);
    takeField(extra, unicodeNameField);
    takeField(record.extra, unicodeNameField);
    record.name = record.storedName = name;
    if (!isPrintableAscii(name))
        record.flags |= utf8Flag;

    store(&header[6], record.flags);
    header.resize(26);
    append<std::uint16_t>(header, name.size(), extra.size());
    appendBytes(header, asBytes(name));
    appendBytes(header, extra);
    const ByteSourcePtr stored = concatenate(
        {memorySource(std::move(header)), slice(record.stored, dataOffset, record.stored->size() - dataOffset)}, {});
    record.stored = std::make_shared<MovableSource>(stored, 0, stored->size());
    return record;
}

ByteSourcePtr zipOfOne(const Record& record) {
    // libzip seeks the end record this far back, and must not find that of a ZIP which is stored in this one.
    static const std::array<std::uint8_t, longestEnd> gap{};
    Record bare = record;
    bare.storedName = "member";
    bare.extra.clear();
    bare.comment.clear();
    return concatenate({record.stored, borrowedSource(gap), directoryOfOne(bare, record.stored->size() + gap.size())},
                       {});
}

} // namespace tessera::zip
