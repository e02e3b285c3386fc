#include "core/game/readers/model_chunks.h"

namespace tessera::game {

namespace {

Bytes readSmallChunk(const ByteSource& model, const ModelChunk& chunk) {
    if (chunk.size > 64 << 10)
        failInModel(chunk.offset, "the chunk of a name or parameter is over the limit of 64 KiB");
    return model.read(chunk.offset, chunk.size);
}

} // namespace

ModelItems::ModelItems(const ByteSource& model, const ModelChunk& chunk) : bytes_(readSmallChunk(model, chunk)) {
    // Each is a byte for its number, a byte for its size, and its value.
    for (std::size_t at = 0; at < bytes_.size(); at += 2 + bytes_[at + 1])
        if (bytes_.size() - at < 2 || bytes_.size() - at - 2 < bytes_[at + 1])
            failInModel(chunk.offset + at, "an item runs past the end of its chunk");
}

ByteView ModelItems::operator[](std::uint8_t number) const {
    for (std::size_t at = 0; at < bytes_.size(); at += 2 + bytes_[at + 1])
        if (bytes_[at] == number)
            return ByteView(bytes_).subspan(at + 2, bytes_[at + 1]);
    return {};
}

void forEachChunk(const ByteSource& model, const ModelChunk& parent,
                  const std::function<void(const ModelChunk&)>& visit) {
    constexpr std::uint64_t headerBytes = 8;
    const std::uint64_t end = parent.offset + parent.size;
    for (std::uint64_t at = parent.offset; at < end;) {
        if (end - at < headerBytes)
            failInModel(at, "a chunk's header is cut short");
        const Bytes header = model.read(at, headerBytes);
        // The top bit of the size says whether it holds chunks.
        const ModelChunk chunk{load<std::uint32_t>(header.data()), at + headerBytes,
                               load<std::uint32_t>(header.data() + 4) & 0x7FFFFFFF};
        if (chunk.size > end - chunk.offset)
            failInModel(at, "a chunk runs past the end of what holds it");
        // A few zeros at the end are padding.
        if (parent.type == ModelChunk::WholeFile && chunk.type == 0 && chunk.size == 0 && (at == 0 || end - at > 4096))
            failInModel(at, "there are zeros where a chunk should begin");
        visit(chunk);
        at = chunk.offset + chunk.size;
    }
}

std::string nameInChunk(const ByteSource& model, const ModelChunk& chunk) {
    return nameInItem(readSmallChunk(model, chunk));
}

std::string nameInItem(ByteView item) {
    return decodeText(asBytes(untilNul(item)));
}

void failInModel(std::uint64_t offset, const std::string& cause, ErrorKind kind) {
    Error error(kind, cause);
    error.offset = offset;
    throw error;
}

} // namespace tessera::game
