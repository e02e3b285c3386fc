#pragma once

#include "core/io/streams/sink.h"

/// The directory of a ZIP. libzip cannot serve here: it does not tell where a member lies, and it changes the invalid
/// dates that real files have.
namespace tessera::zip {

constexpr std::uint16_t storedMethod = 0;
constexpr std::uint16_t deflateMethod = 8;

/// A file or folder, with all that the directory says of it.
struct Record {
    /// In UTF-8.
    std::string name;
    std::string storedName;
    std::uint16_t madeBy = 0;
    std::uint16_t versionNeeded = 0;
    std::uint16_t flags = 0;
    std::uint16_t method = storedMethod;
    std::uint16_t time = 0;
    std::uint16_t date = 0;
    std::uint32_t crc = 0;
    std::uint64_t packedSize = 0;
    std::uint64_t size = 0;
    std::uint16_t internalAttributes = 0;
    std::uint32_t externalAttributes = 0;
    /// Without the field for 64-bit numbers, which is made anew.
    Bytes extra;
    std::string comment;
    /// Its local header, its packed bytes, and whatever follows up to the next member.
    std::shared_ptr<const MovableSource> stored;

    bool isFolder() const { return baseName(name).empty(); }
    bool isEncrypted() const { return (flags & 1) != 0; }
    /// Then its bytes are the path that it leads to.
    bool isLink() const;
    /// The ZIP does not say which code page the name is in, so it was read as 437.
    bool hasGuessedName() const { return name != storedName; }
    /// Where the packed bytes start in `stored`. Throws unless they are all there.
    std::uint64_t dataOffset() const;
};
using RecordPtr = std::shared_ptr<const Record>;

struct Directory {
    /// What lies before the first member, such as a program that unpacks it. May be null.
    std::shared_ptr<const MovableSource> prefix;
    std::vector<RecordPtr> records;
    std::string comment;
};

bool hasMagic(ByteView head);
/// Reads no member. Throws when the members together would unpack past the limit.
Directory readDirectory(const ByteSourcePtr& zip);
/// Copies each member's stored bytes. Throws when the result could not be read again.
void writeZip(const Directory& directory, Sink& sink, Progress& progress);

/// The same packed bytes under another name.
Record renamed(Record record, const std::string& name);
/// A ZIP of only this member, for libzip to read.
ByteSourcePtr zipOfOne(const Record& record);

} // namespace tessera::zip
