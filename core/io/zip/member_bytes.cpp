#include "core/io/zip/member_bytes.h"

#include "core/io/error.h"
#include "core/io/streams/compression.h"
#include "core/io/streams/spool.h"

#include <list>
#include <map>

namespace tessera::zip {
namespace {

/// Up to this size a member is handled in one piece, in memory. A larger one is streamed.
constexpr std::uint64_t largestInOnePiece = 4 << 20;
/// A header is read without the rest of a large member, and so without its checksum.
constexpr std::size_t headerBytes = 4 << 10;
constexpr std::uint64_t smallestWithQuickHeader = 64 << 10;

struct Unpacked {
    std::weak_ptr<const Record> record;
    /// Held while it is unpacked, so that other readers wait for that.
    std::mutex mutex;
    ByteSourcePtr bytes;
    std::atomic<bool> isWanted = false;
};

/// Keeps the few members that were read last, so that memory does not grow with the number of those in use.
std::shared_ptr<Unpacked> cacheSlotFor(const RecordPtr& record) {
    struct Cache {
        std::mutex mutex;
        std::list<std::shared_ptr<Unpacked>> slots;
    };
    // Never destroyed, since a worker may outlive any static.
    static auto* const cache = new Cache;
    const std::lock_guard lock(cache->mutex);
    auto& slots = cache->slots;
    const auto known = std::ranges::find(slots, record, [](const auto& slot) { return slot->record.lock(); });
    if (known != slots.end()) {
        slots.splice(slots.begin(), slots, known);
        return slots.front();
    }
    slots.remove_if([](const auto& slot) { return slot->record.expired(); });
    if (slots.size() >= 2 * threadCount() + 4)
        slots.pop_back();
    slots.emplace_front(std::make_shared<Unpacked>())->record = record;
    return slots.front();
}

[[noreturn]] void refuseSize(const Record& record) {
    fail(ErrorKind::Damaged, "it does not unpack to the {} bytes that the ZIP declares", record.size);
}

ByteSourcePtr unpackInOnePiece(const Record& record) {
    Bytes bytes = record.stored->read(record.dataOffset(), record.packedSize);
    if (record.method == deflateMethod)
        bytes = inflateRaw(bytes, record.size);
    if (bytes.size() != record.size)
        refuseSize(record);
    if (crc32Of(bytes) != record.crc)
        fail(ErrorKind::Damaged, "its bytes do not match their checksum");
    return memorySource(std::move(bytes));
}

bool fitsOnePiece(const Record& record) {
    return (record.method == storedMethod || record.method == deflateMethod) &&
           std::max(record.size, record.packedSize) <= largestInOnePiece;
}

void unpackInPieces(const Record& record, const std::function<void(ByteView)>& take) {
    std::uint64_t left = record.size;
    unpackFirstMember(*zipOfOne(record), 256 << 10, [&](ByteView piece) {
        if (piece.size() > left)
            refuseSize(record);
        left -= piece.size();
        take(piece);
        return true;
    });
    if (left > 0)
        refuseSize(record);
}

ByteSourcePtr unpackWhole(const Record& record) {
    if (fitsOnePiece(record))
        return unpackInOnePiece(record);
    Spool spool;
    spool.reserve(record.size);
    unpackInPieces(record, [&](ByteView piece) { spool.write(piece); });
    return spool.take({});
}

class MemberSource final : public ByteSource {
public:
    MemberSource(RecordPtr record, std::string name)
        : ByteSource(std::move(name), record->size), record_(std::move(record)) {}

    void keepCopy() const override { record_->stored->keepCopy(); }
    void keepOpen() const override { record_->stored->keepOpen(); }
    std::uint64_t storedSize() const override { return std::min(size(), record_->packedSize); }
    void verify(const Progress& progress) const override {
        if (fitsOnePiece(*record_))
            whole(*cacheSlotFor(record_));
        else
            inFile(name(), [&] { unpackInPieces(*record_, [&](ByteView) { progress.throwIfCancelled(); }); });
    }

private:
    ByteSourcePtr whole(Unpacked& slot) const {
        slot.isWanted = true;
        const std::lock_guard lock(slot.mutex);
        if (!slot.bytes)
            slot.bytes = inFile(name(), [&] { return unpackWhole(*record_); });
        return slot.bytes;
    }

    void readHeader(std::uint64_t offset, ByteSpan into) const {
        Bytes header;
        unpackFirstMember(*zipOfOne(*record_), offset + into.size(), [&](ByteView piece) {
            appendBytes(header, piece);
            return header.size() < offset + into.size();
        });
        if (header.size() < offset + into.size())
            refuseSize(*record_);
        std::memcpy(into.data(), &header[offset], into.size());
    }

    void readInside(std::uint64_t offset, ByteSpan into) const override {
        const std::shared_ptr<Unpacked> slot = cacheSlotFor(record_);
        if (!slot->isWanted && size() >= smallestWithQuickHeader && offset + into.size() <= headerBytes)
            inFile(name(), [&] { readHeader(offset, into); });
        else
            whole(*slot)->read(offset, into);
    }

    RecordPtr record_;
};

} // namespace

std::string methodName(std::uint16_t method) {
    static const std::map<std::uint16_t, std::string> names{{storedMethod, "stored"},
                                                            {6, "implode"},
                                                            {deflateMethod, "deflate"},
                                                            {9, "Deflate64"},
                                                            {12, "bzip2"},
                                                            {14, "LZMA"},
                                                            {93, "Zstandard"},
                                                            {95, "XZ"},
                                                            {98, "PPMd"},
                                                            {99, "AES"}};
    return names.contains(method) ? names.at(method) : fmt::format("method {}", method);
}

ByteSourcePtr unpacked(const RecordPtr& record, std::string name) {
    if (record->isEncrypted())
        fail(ErrorKind::Unsupported, "this member is encrypted");
    if (!canUnpack(record->method))
        fail(ErrorKind::Unsupported, "this member is compressed with {}, which Tessera cannot unpack",
             methodName(record->method));
    // An empty member is never read, so nothing else would notice.
    if (record->size == 0 && record->crc != 0)
        refuseSize(*record);
    return std::make_shared<MemberSource>(record, std::move(name));
}

Record packed(const File& file, const Packing& packing, Stash& stash, const Progress& progress) {
    Spool spool;
    writeFiles({file}, packing, spool, progress);
    Record record = *readDirectory(stashed(*spool.take({}), stash)).records.front();
    // libzip would let everyone write to the unpacked file.
    constexpr std::uint32_t ordinaryFile = 0100644;
    record.externalAttributes = ordinaryFile << 16;
    return record;
}

} // namespace tessera::zip
