#pragma once

#include "core/game/install/chain.h"
#include "core/store/stored_archive.h"

namespace tessera {
class Mount;
}

namespace tessera::game {

/// The atlas of the command bar, without its suffix. Dialogs may name another.
constexpr const char* commandBar = "MT_CommandBar";

/// One place where the game finds a file.
struct Hit {
    Location location;
    /// Among the layers of the chain.
    std::size_t layer = 0;
    std::string layerName;
    /// Relative to the folder of its layer.
    std::string file;
    /// Owned by the install.
    const Mount* mount = nullptr;
};
/// The winner comes first, and hides the others.
using Hits = std::vector<Hit>;

struct MergedFile {
    /// As the game asks for it, such as Data/XML/Units.xml.
    std::string path;
    Hits hits;
};

struct FoundAtlas {
    Hit directory;
    std::optional<Hit> image;
    /// Its names and rectangles, without pixels. Null when it is damaged, and then `failure` says how.
    ArchivePtr index;
    std::string failure;

    /// Opens the atlas with its image, wherever that lies. Reads from disk.
    StoredArchive open() const;
};

/// The paths under which a texture is sought, in order.
std::vector<std::string> texturePaths(const std::string& name);
/// The paths under which a model is sought: its name in the Models folder, then with .alo from its first dot on.
std::vector<std::string> modelPaths(const std::string& name);

/// The files of a chain as the game sees them. It shows the disk as it first saw it. Safe from any thread.
class Install {
public:
    /// By their real paths.
    using EditedMegs = std::map<Path, ArchivePtr>;

    /// Reads the index of every MEG that the game mounts, unless it is among `edited`. Faults in those become problems.
    explicit Install(Chain chain, const Progress& progress = Progress::none(), EditedMegs edited = {});
    ~Install();

    const Chain& chain() const { return chain_; }
    const ModLayersPtr& layers() const { return layers_; }
    /// The problems of the chain, the MEGs and the MEG lists.
    const Problems& problems() const { return problems_; }

    Hits find(const std::string& path) const;
    /// By the texture search, which also tries the Textures folder and .dds.
    Hits findTexture(const std::string& name) const;
    Hits findModel(const std::string& name) const;
    /// Each file below that folder once, in natural order.
    std::vector<MergedFile> files(const Progress& progress, const std::string& folder = "Data") const;
    /// From now on, signature() covers that file.
    ByteSourcePtr read(const Hit& hit) const;

    /// The atlas in force, then those that it hides, nearest first. Empty when there is none.
    const std::vector<FoundAtlas>& atlases(const std::string& name = commandBar) const;

    /// Makes signature() cover a file or folder that was read in another way.
    void watch(const Path& path) const;
    /// The files and folders that have been read or looked for so far.
    std::vector<Path> sources() const;
    /// 0 while all sources() are unchanged on disk, and a different number after each change. It queries the status of
    /// each source once, and reads none.
    std::uint64_t signature() const;

private:
    struct State;

    void mountMegs(const std::function<Hits(const std::string&)>& seek, const Progress& progress);
    void mountMeg(const Hits& candidates);
    void reportUnlistedMegs();

    Chain chain_;
    ModLayersPtr layers_;
    Problems problems_;
    std::unique_ptr<State> state_;
};
using InstallPtr = std::shared_ptr<const Install>;

} // namespace tessera::game
