#pragma once

#include "core/game/install/install.h"
#include "core/store/folder/loose_file.h"

#include <unordered_map>

namespace tessera::game {

/// An install as it will be once the edits of the mod's loose files are saved. Safe from any thread.
class UnsavedView {
public:
    struct File {
        Hit hit;
        /// Set while the file has unsaved content.
        LooseFilePtr unsaved;
    };

    /// `install` must outlive it.
    UnsavedView(const Install& install, const FileChanges& changes);

    const Install& install() const { return install_; }
    bool hasEdits() const { return !edits_.empty(); }
    /// The winner, if there is any.
    std::optional<File> find(const std::string& path) const;
    std::optional<File> findTexture(const std::string& name) const;
    std::optional<File> findModel(const std::string& name) const;
    /// The paths of the files that the edits bring in.
    const std::vector<std::string>& newPaths() const { return newPaths_; }
    ByteSourcePtr read(const File& file) const {
        return file.unsaved ? file.unsaved->bytes() : install_.read(file.hit);
    }

private:
    const Install& install_;
    /// Keyed by game path. A removed file has no `unsaved`.
    std::unordered_map<std::string, File> edits_;
    std::vector<std::string> newPaths_;
};

} // namespace tessera::game
