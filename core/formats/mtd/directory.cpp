#include "core/formats/mtd/directory.h"

#include "core/io/streams/compression.h"
#include "core/io/streams/reader.h"

namespace tessera::mtd {
namespace {

constexpr std::uint32_t remasteredMark = 0xFFFFFFFE;
constexpr std::uint64_t classicNameBytes = 64;
constexpr std::uint64_t classicRecordBytes = 81;
constexpr std::uint64_t leastRemasteredRecordBytes = 37;
constexpr std::uint32_t longestRemasteredField = 1024;

Record readRecord(Reader& reader, Layout layout) {
    const bool classic = layout == Layout::Classic;
    const std::uint64_t nameBytes = classic ? classicNameBytes : reader.u32();
    if (nameBytes > longestRemasteredField)
        fail(ErrorKind::OverLimit, "a name of {} bytes is over the limit of {}", nameBytes, longestRemasteredField);
    Record record;
    appendBytes(record.nameField, reader.bytes(nameBytes));
    for (std::int64_t& value : record.rect)
        value = classic ? std::int64_t{reader.u32()} : std::int64_t{reader.i32()};
    if (!classic)
        for (std::int32_t& value : record.trim)
            value = reader.i32();
    record.flag = reader.u8();
    return record;
}

} // namespace

void Record::setName(const std::string& name, Layout layout) {
    const std::optional<std::string> raw = toLatin1(name);
    if (!raw || raw->find('\0') != std::string::npos)
        fail(ErrorKind::Refused, "the name \"{}\" has characters outside ASCII, which an MTD cannot hold", name);
    const std::size_t longest = (layout == Layout::Classic ? classicNameBytes : longestRemasteredField) - 1;
    if (raw->size() > longest)
        fail(ErrorKind::Refused, "the name \"{}\" has {} characters, but an MTD holds at most {}", name, raw->size(),
             longest);
    nameField.assign(raw->begin(), raw->end());
    nameField.resize(layout == Layout::Classic ? classicNameBytes : (raw->size() + 4) / 4 * 4);
}

void Record::setRect(const Rect& to) {
    if (to.width != rect[2] || to.height != rect[3])
        trim = {0, 0, to.width, to.height};
    rect = {to.x, to.y, to.width, to.height};
}

Rect Record::clampedRect() const {
    constexpr std::int64_t reach = Rect::reach / 2;
    const auto clamped = [&](std::size_t i, std::int64_t least) {
        return static_cast<int>(std::clamp(rect[i], least, reach));
    };
    return {clamped(0, -reach), clamped(1, -reach), clamped(2, 0), clamped(3, 0)};
}

std::uint32_t Record::crc() const {
    return crc32Of(asBytes(upperAscii(rawName())));
}

Likelihood probeDirectory(ByteView head, std::uint64_t size) {
    const auto count = peek<std::uint32_t>(head, 0);
    if (count == remasteredMark)
        return Likelihood::Yes;
    if (count == 0 || size != 4 + count * classicRecordBytes)
        return Likelihood::No;
    const std::string_view name = untilNul(head.subspan(4));
    return !name.empty() && isPrintableAscii(name) ? Likelihood::Likely : Likelihood::Maybe;
}

Directory readDirectory(const ByteSource& bytes) {
    Reader reader(bytes, "the directory");
    Directory directory;
    std::uint32_t count = reader.u32();
    if (count == remasteredMark) {
        directory.layout = Layout::Remastered;
        count = reader.u32();
    } else if (bytes.size() % classicRecordBytes == 0 && isPrintableAscii(asText(bytes.head(4)))) {
        fail(ErrorKind::Damaged,
             "the 4-byte entry count is missing: the file starts with a name, and is exactly {} records long",
             bytes.size() / classicRecordBytes);
    }
    reader.requireRecords(count, directory.layout == Layout::Classic ? classicRecordBytes : leastRemasteredRecordBytes);
    while (directory.records.size() < count)
        directory.records.push_back(readRecord(reader, directory.layout));
    // A count of 0 proves nothing, since any file of zeros begins so.
    if (count == 0 && reader.position() != bytes.size())
        fail(ErrorKind::Damaged, "the entry count is 0, but {} more bytes follow", bytes.size() - reader.position());
    directory.trailer = bytes.read(reader.position(), bytes.size() - reader.position());
    return directory;
}

Bytes writeDirectory(Layout layout, const std::vector<const Record*>& records) {
    const bool remastered = layout == Layout::Remastered;
    Bytes bytes;
    if (remastered)
        append<std::uint32_t>(bytes, remasteredMark);
    append<std::uint32_t>(bytes, records.size());
    for (const Record* record : records) {
        if (remastered)
            append<std::uint32_t>(bytes, record->nameField.size());
        appendBytes(bytes, record->nameField);
        append<std::uint32_t>(bytes, record->rect[0], record->rect[1], record->rect[2], record->rect[3]);
        if (remastered)
            append<std::int32_t>(bytes, record->trim[0], record->trim[1], record->trim[2], record->trim[3]);
        bytes.push_back(record->flag);
    }
    return bytes;
}

} // namespace tessera::mtd
