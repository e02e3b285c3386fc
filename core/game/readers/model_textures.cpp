#include "core/game/readers/model_textures.h"

#include "core/game/readers/xml_scanner.h"
#include "core/io/error.h"

#include <algorithm>
#include <set>

namespace tessera::game {
namespace {

constexpr std::uint32_t mostNameChunkBytes = 64 << 10;
constexpr std::uint64_t mostMapBytes = 256 << 20;

struct NameCollector {
    std::vector<std::string> names;
    std::set<std::string> seen;

    void add(std::string_view raw) {
        // Models call an empty slot "None".
        if (std::string name = decodeText(asBytes(raw));
            !name.empty() && !equalsIgnoringCase(name, "none") && seen.insert(foldCase(name)).second)
            names.push_back(std::move(name));
    }
};

enum Chunk : std::uint32_t {
    WholeFile = 0xFFFFFFFF,
    Mesh = 0x400,
    Material = 0x10100,
    TextureParameter = 0x10105,
    ParticleSystem = 0x900,
    Emitters = 0x800,
    Emitter = 0x700,
    ColourTexture = 0x3,
    SecondTexture = 0x45,
};

bool leadsToNames(std::uint32_t parent, std::uint32_t type) {
    return (parent == WholeFile && (type == Mesh || type == ParticleSystem)) || (parent == Mesh && type == Material) ||
           (parent == ParticleSystem && type == Emitters) || (parent == Emitters && type == Emitter);
}

[[noreturn]] void failInModel(std::uint64_t offset, const char* cause) {
    Error error(ErrorKind::Damaged, cause);
    error.offset = offset;
    throw error;
}

void readTextureParameter(ByteView items, std::uint64_t offset, NameCollector& found) {
    constexpr std::uint8_t nameItem = 2;
    for (std::size_t at = 0; at < items.size(); at += 2 + items[at + 1]) {
        if (items.size() - at < 2 || items.size() - at - 2 < items[at + 1])
            failInModel(offset + at, "an item runs past the end of its chunk");
        if (items[at] == nameItem)
            found.add(untilNul(items.subspan(at + 2, items[at + 1])));
    }
}

/// Reads only headers and names, since nearly all of a model is vertices.
void readChunks(const ByteSource& model, std::uint32_t parent, std::uint64_t at, std::uint64_t end,
                NameCollector& found) {
    while (at < end) {
        if (end - at < 8)
            failInModel(at, "a chunk's header is cut short");
        const Bytes header = model.read(at, 8);
        const auto type = load<std::uint32_t>(header.data());
        const std::uint32_t size = load<std::uint32_t>(header.data() + 4) & 0x7FFFFFFF;
        if (size > end - at - 8)
            failInModel(at, "a chunk runs past the end of what holds it");
        at += 8;
        const bool isParameter = parent == Material && type == TextureParameter;
        const bool isName = parent == Emitter && (type == ColourTexture || type == SecondTexture);
        if ((isParameter || isName) && size > mostNameChunkBytes)
            failInModel(at, "a texture's chunk is over the limit of 64 KiB");
        if (isParameter)
            readTextureParameter(model.read(at, size), at, found);
        else if (isName)
            found.add(untilNul(model.read(at, size)));
        else if (leadsToNames(parent, type))
            readChunks(model, type, at, at + size, found);
        at += size;
    }
}

} // namespace

std::vector<std::string> texturesOfModel(const ByteSource& model) {
    NameCollector found;
    inFile(model.name(), [&] { readChunks(model, WholeFile, 0, model.size(), found); });
    return std::move(found.names);
}

std::vector<std::string> texturesOfMap(const ByteSource& map) {
    if (map.size() > mostMapBytes)
        failIn(map.name(), ErrorKind::OverLimit, "it is over the limit of " + byteCountText(mostMapBytes));
    const Bytes bytes = map.readAll();
    const std::string_view text = asText(bytes);
    NameCollector found;
    for (std::size_t dot = text.find('.'); dot != std::string_view::npos; dot = text.find('.', dot + 1)) {
        const std::string_view suffix = text.substr(dot, 4);
        if (!equalsIgnoringAsciiCase(suffix, ".tga") && !equalsIgnoringAsciiCase(suffix, ".dds"))
            continue;
        std::size_t start = dot;
        while (start > 0 && dot - start < 255 && text[start - 1] >= ' ' && text[start - 1] <= '~')
            --start;
        // The size byte before a long name is printable too. It counts the closing NUL.
        if (static_cast<std::size_t>(text[start]) == dot + 4 - start)
            ++start;
        if (start < dot)
            found.add(text.substr(start, dot + 4 - start));
    }
    return std::move(found.names);
}

} // namespace tessera::game
