#include "core/formats/meg/member.h"

#include "core/archive/dds_model.h"
#include "core/archive/picture_file.h"
#include "core/image/codecs/image_file.h"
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

void Member::takeContent(const Import& incoming, const Options& options, LossLog& losses, Progress& progress,
                         bool isExportedAgain) {
    const Import whole = incoming.previews.empty()
                             ? incoming
                             : Import{incoming.fileName, withEditedPreviews(name, incoming, options, losses, progress)};
    setContent(contentFor(name, whole, record.flags == 0 ? content : nullptr, options,
                          {.isExportedAgain = isExportedAgain, .isForGame = true}, losses, progress));
}

ByteSourcePtr Member::bytes() const {
    if (record.flags != 0)
        fail(ErrorKind::Unsupported, "this member is encrypted");
    content->requirePresent("the member");
    return slice(content, 0, record.size, container.empty() ? name : container + "/" + exportName());
}

TileSourcePtr Member::picture() const {
    const ByteSourcePtr file = bytes();
    const std::optional<Codec> codec = recogniseImage(file->head(imageHeadBytes));
    return codecOfSuffix(name) || (codec && codec != Codec::Tga) ? openImage(file) : nullptr;
}

Properties Member::properties() const {
    return {numberProperty("size", "Bytes", record.size), {"crc32", "Name CRC-32", fmt::format("{:08X}", record.crc)}};
}

std::vector<std::string> Member::treePath() const {
    std::vector<std::string> path(1);
    for (const char c : name) {
        if (c != '\\' && c != '/')
            path.back() += c;
        else if (!path.back().empty() && std::ssize(path) < limits::folderDepth)
            path.emplace_back();
    }
    return path;
}

std::string gameSpelling(std::string_view name) {
    std::string spelling = upperAscii(name);
    std::ranges::replace(spelling, '/', '\\');
    while (spelling.starts_with(".\\"))
        spelling.erase(0, 2);
    return spelling;
}

} // namespace tessera::meg
