#include "core/formats/meg/member.h"

#include "core/io/limits.h"
#include "core/io/streams/compression.h"

#include <algorithm>

namespace tessera::meg {

void Member::setName(const std::string& to) {
    const std::optional<std::string> raw = toLatin1(to);
    if (!raw)
        fail(ErrorKind::Refused, "the name \"{}\" has characters outside Latin-1, which a MEG cannot hold", to);
    if (raw->size() > limits::memberNameBytes)
        fail(ErrorKind::OverLimit, "a name of {} bytes is over the limit of {}", raw->size(), limits::memberNameBytes);
    name = to;
    record.name = *raw;
    record.crc = crc32Of(asBytes(*raw));
}

void Member::setContent(const ByteSourcePtr& bytes) {
    content = std::make_shared<MovableSource>(bytes, 0, bytes->size());
    record.size = bytes->size();
    record.flags = 0;
}

ByteSourcePtr Member::bytes() const {
    if (record.flags != 0)
        fail(ErrorKind::Unsupported, "this member is encrypted");
    content->requirePresent("the member");
    return slice(content, 0, record.size, container.empty() ? name : container + "/" + exportName());
}

Properties Member::properties() const {
    return {numberProperty("size", "Bytes", record.size), {"crc32", "Name CRC-32", fmt::format("{:08X}", record.crc)}};
}

std::string gameSpelling(std::string_view name) {
    std::string spelling = upperAscii(name);
    std::ranges::replace(spelling, '/', '\\');
    while (spelling.starts_with(".\\"))
        spelling.erase(0, 2);
    return spelling;
}

} // namespace tessera::meg
