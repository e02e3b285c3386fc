#include "core/game/readers/model_textures.h"

#include "core/game/models/shaders.h"
#include "core/game/readers/model.h"
#include "core/game/readers/xml_scanner.h"
#include "core/io/error.h"

#include <algorithm>
#include <map>

namespace tessera::game {
namespace {

constexpr std::uint64_t mostMapBytes = 256 << 20;

struct NameCollector {
    std::vector<NamedTexture> names;
    std::map<std::string, std::size_t> indices;

    void add(std::string name, TextureRole role = TextureRole::Unknown) {
        const auto [index, isNew] = indices.try_emplace(foldCase(name), names.size());
        NamedTexture& named = isNew ? names.emplace_back(NamedTexture{std::move(name)}) : names[index->second];
        named.role = std::max(named.role, role);
    }
};

} // namespace

std::vector<NamedTexture> texturesOfModel(const ByteSourcePtr& bytes) {
    const Model model = readModel(bytes, ModelDetail::Materials);
    NameCollector found;
    for (const Model::Mesh& mesh : model.meshes)
        for (const Model::Part& part : mesh.parts)
            for (const Model::Texture& texture : part.material.textures)
                found.add(texture.name, roleIn(part.material.shader, texture.parameter));
    for (const Model::Texture& texture : model.particleTextures)
        found.add(texture.name);
    return std::move(found.names);
}

std::vector<NamedTexture> texturesOfMap(const ByteSource& map) {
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
