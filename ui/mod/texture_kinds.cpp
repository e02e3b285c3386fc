#include "ui/mod/texture_kinds.h"

#include "core/archive/game_textures.h"

namespace tessera::ui {

bool isOwnFile(const Node& row) {
    if (row.kind == Node::Kind::File)
        return !row.origin() || row.origin()->isOwn;
    const Node* holder = &row;
    while (holder && holder->kind != Node::Kind::File)
        holder = holder->parent;
    return holder && row.entry() && row.entry()->isFile() && isOwnFile(*holder);
}

bool isTexture(const Node& row) {
    return row.isPictureFile() && isGameTexture(row.label.toStdString());
}

bool isUncompressedTexture(const Node& row) {
    return row.facts && !row.facts->size.empty() && !row.facts->isCompressed && isTexture(row);
}

bool isTextureWithoutMips(const Node& row) {
    // A TGA cannot have any.
    return row.facts && row.facts->size.area() > 1 && row.facts->levels == 1 && isTexture(row) &&
           row.label.endsWith(u".dds", Qt::CaseInsensitive);
}

std::function<bool(const Node&)> unreferencedTexturesOf(const Mod& mod) {
    std::unordered_set<std::string> paths;
    for (const std::string& path : mod.unreferenced().textures)
        paths.insert(nameKey(path));
    return [paths = std::move(paths), top = static_cast<const Node*>(mod.top().get())](const Node& row) {
        if (&row.top() != top || !isTexture(row) || !isOwnFile(row))
            return false;
        constexpr std::string_view folder = "art/textures/";
        const std::string place = nameKey(row.location().text());
        const std::size_t start = place.rfind(folder);
        return start != std::string::npos && paths.contains(place.substr(start + folder.size()));
    };
}

} // namespace tessera::ui
