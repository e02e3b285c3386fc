#include "core/game/install/unsaved_view.h"

namespace tessera::game {

UnsavedView::UnsavedView(const Install& install, const FileChanges& changes) : install_(install) {
    const Layer& mod = install.chain().layers.front();
    for (const auto& [path, change] : changes) {
        const std::string file = relativeName(path, mod.folder);
        const std::string gamePath = mod.gamePathOf(file);
        // A file that is only respelt is removed and added under one key.
        if (File& edit = edits_[nameKey(gamePath)]; !edit.unsaved)
            edit = {Hit{Location{path}, 0, mod.name, file}, change.after};
        if (change.after)
            newPaths_.push_back(gamePath);
    }
}

std::optional<UnsavedView::File> UnsavedView::find(const std::string& path) const {
    const auto edit = edits_.find(nameKey(path.starts_with("./") || path.starts_with(".\\") ? path.substr(2) : path));
    if (edit != edits_.end() && edit->second.unsaved)
        return edit->second;
    for (Hit& hit : install_.find(path))
        if (edit == edits_.end() || hit.layer > 0 || hit.location.isMember())
            return File{std::move(hit)};
    return std::nullopt;
}

std::optional<UnsavedView::File> UnsavedView::findTexture(const std::string& name) const {
    for (const std::string& path : texturePaths(name))
        if (auto file = find(path))
            return file;
    return std::nullopt;
}

std::optional<UnsavedView::File> UnsavedView::findModel(const std::string& name) const {
    for (const std::string& path : modelPaths(name))
        if (auto file = find(path))
            return file;
    return std::nullopt;
}

} // namespace tessera::game
