#include "core/game/readers/model_textures.h"

#include "core/game/readers/model_chunks.h"
#include "core/game/readers/xml_scanner.h"
#include "core/io/error.h"

#include <algorithm>
#include <set>

namespace tessera::game {
namespace {

constexpr std::uint64_t mostMapBytes = 256 << 20;

struct NameCollector {
    std::vector<std::string> names;
    std::set<std::string> seen;

    void add(std::string name) {
        // Models call an empty slot "None".
        if (name.empty() || equalsIgnoringCase(name, "none"))
            return;
        const bool isNew = seen.insert(foldCase(name)).second;
        if (isNew)
            names.push_back(std::move(name));
    }
};

bool leadsToNames(std::uint32_t parent, std::uint32_t type) {
    using enum ModelChunk::Type;
    return (parent == WholeFile && (type == Mesh || type == ParticleSystem)) || (parent == Mesh && type == Material) ||
           (parent == ParticleSystem && type == Emitters) || (parent == Emitters && type == Emitter);
}

/// Reads only headers and names, since nearly all of a model is vertices.
void collectNames(const ByteSource& model, const ModelChunk& parent, NameCollector& found) {
    forEachChunk(model, parent, [&](const ModelChunk& chunk) {
        constexpr std::uint8_t valueItem = 2;
        if (parent.type == ModelChunk::Material && chunk.type == ModelChunk::TextureParameter)
            found.add(nameInItem(ModelItems(model, chunk)[valueItem]));
        else if (parent.type == ModelChunk::Emitter &&
                 (chunk.type == ModelChunk::ColourTexture || chunk.type == ModelChunk::SecondTexture))
            found.add(nameInChunk(model, chunk));
        else if (leadsToNames(parent.type, chunk.type))
            collectNames(model, chunk, found);
    });
}

} // namespace

std::vector<std::string> texturesOfModel(const ByteSource& model) {
    NameCollector found;
    inFile(model.name(), [&] { collectNames(model, wholeModel(model), found); });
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
            found.add(std::string(text.substr(start, dot + 4 - start)));
    }
    return std::move(found.names);
}

} // namespace tessera::game
