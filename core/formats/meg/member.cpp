#include "core/formats/meg/member.h"

#include "core/image/codecs/image_file.h"
#include "core/io/compression.h"
#include "core/io/limits.h"
#include "core/io/spool.h"

#include <algorithm>

namespace tessera::meg {
namespace {

/// A file that comes under the suffix that it has keeps its bytes, whatever they are: that is a round trip.
bool keepsBytes(const Import& incoming, const std::string& name) {
    if (!incoming.bytes)
        return false;
    if (suffixOf(incoming.fileName) == suffixOf(name))
        return true;
    const std::optional<Codec> wanted = codecOfSuffix(name);
    return wanted ? recogniseImage(incoming.bytes->head(imageHeadBytes)) == wanted
                  : !codecOfSuffix(incoming.fileName) || suffixOf(name).empty();
}

/// Null unless the member holds a sound picture of that kind.
ImageFilePtr modelIn(const Member& member, Codec codec) {
    try {
        ImageFilePtr old = member.content ? openImage(member.bytes()) : nullptr;
        return old && old->codec() == codec ? old : nullptr;
    } catch (const Error&) {
        return nullptr;
    }
}

} // namespace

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

std::vector<std::string> Member::takeContent(const Import& incoming, const Options& /*options*/, Progress& progress) {
    if (keepsBytes(incoming, name)) {
        setContent(incoming.bytes);
        return {};
    }
    const std::optional<Codec> codec = codecOfSuffix(name);
    if (!codec)
        failIn(incoming.origin(), ErrorKind::Refused,
               fmt::format("a picture cannot become {}, whose suffix says that it is none", name));
    const TileSourcePtr picture = incoming.picture();
    Spool converted;
    if (const ImageFilePtr model = modelIn(*this, *codec))
        model->rewrite(*picture, converted, progress);
    else
        writeImage(*picture, *codec, converted, progress);
    setContent(converted.take(name));
    return {};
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
    return spelling;
}

} // namespace tessera::meg
