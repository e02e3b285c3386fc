#include "core/archive/game_textures.h"

#include "core/archive/format.h"
#include "core/archive/picture_file.h"

namespace tessera {

bool liesInTextureFolder(std::string_view path) {
    return ("/" + nameKey(folderPart(path))).ends_with("/art/textures/");
}

bool isPlaceOfTexture(const Path& file) {
    return liesInTextureFolder(toUtf8(os::tidyPath(file)));
}

bool isGameTexture(std::string_view name) {
    const std::string suffix = suffixOf(name);
    return suffix == ".dds" || suffix == ".tga";
}

std::string ddsNameFor(std::string_view name) {
    const std::string_view own = baseName(name);
    return std::string(own.substr(0, own.find('.'))) + ".dds";
}

std::optional<Imports> withOfferedDds(const Archive& container, Imports imports, const Imports& matched) {
    if (!container.format().holdsFiles())
        return std::nullopt;
    const std::unordered_set<std::string> atlasImages = atlasImagesAmong(matched, container.entries());
    bool isAnyOffered = false;
    for (std::size_t i = 0; i < imports.size(); ++i) {
        const std::string name = matched[i].entryName.value_or("");
        const bool hasItsPlace = imports[i].replaces || imports[i].entryName || imports[i].isVerbatim ||
                                 (matched[i].replaces && isGameTexture(name)) || atlasImages.contains(nameKey(name));
        if (hasItsPlace || suffixOf(name) == ".dds" || !codecOfSuffix(name) ||
            !liesInTextureFolder(container.pathOf(name)))
            continue;
        imports[i].entryName = withoutSuffix(name) + ".dds";
        imports[i].getsFittingEncoding = true;
        isAnyOffered = true;
    }
    return isAnyOffered ? std::optional(std::move(imports)) : std::nullopt;
}

} // namespace tessera
