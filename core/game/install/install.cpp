#include "core/game/install/install.h"

#include "core/archive/format.h"
#include "core/game/install/file_list.h"
#include "core/game/install/folders.h"
#include "core/game/install/mounts.h"

#include <algorithm>

namespace tessera::game {
namespace {

constexpr const char* texturesFolder = "Data/Art/Textures/";

/// A hidden atlas was made with the image that lies with it, or else with the nearest one below.
std::optional<Hit> imageOfHidden(const Hit& directory, const Hits& images) {
    const auto distance = [&](const Hit& image) {
        return std::tuple(image.layer < directory.layer, image.mount != directory.mount, image.layer);
    };
    const auto nearest = std::ranges::min_element(images, {}, distance);
    return nearest != images.end() && nearest->layer >= directory.layer ? std::optional(*nearest) : std::nullopt;
}

} // namespace

struct Install::State {
    DiskWatch watch;
    /// One for each layer.
    std::vector<std::shared_ptr<const LayerMount>> loose;
    Stack stack;
    std::size_t firstMeg = 0;
    std::map<const Mount*, std::size_t> layerOf;
    std::vector<Path> triedMegs;
    EditedMegs editedMegs;

    std::mutex atlasMutex;
    std::map<std::string, std::vector<FoundAtlas>> atlases;
};

StoredArchive FoundAtlas::open() const {
    return openStored(directory.location, image ? std::optional(image->location) : std::nullopt);
}

std::vector<std::string> texturePaths(const std::string& name) {
    std::vector<std::string> paths;
    for (const std::string& spelling : {name, name.substr(0, name.find('.')) + ".dds"}) {
        paths.push_back(spelling);
        paths.push_back(texturesFolder + spelling.substr(spelling.rfind('\\') + 1));
    }
    return paths;
}

std::vector<std::string> modelPaths(const std::string& name) {
    const std::string folder = "Data/Art/Models/";
    return {folder + name, folder + name.substr(0, name.find('.')) + ".alo"};
}

Install::Install(Chain chain, const Progress& progress, EditedMegs edited)
    : chain_(std::move(chain)), layers_(std::make_shared<ModLayers>(chain_.layers)), problems_(chain_.problems),
      state_(std::make_unique<State>()) {
    state_->editedMegs = std::move(edited);
    for (const Path& path : chain_.consulted)
        watch(path);
    for (const Layer& layer : chain_.layers) {
        const auto mount = std::make_shared<LayerMount>(layer, state_->watch);
        state_->layerOf[mount.get()] = state_->loose.size();
        state_->loose.push_back(mount);
        state_->stack.mounts.push_back(mount);
        state_->firstMeg += layer.role != Layer::Role::BaseGame;
    }
    if (state_->firstMeg < chain_.layers.size())
        mountMegs(
            [&](const std::string& path) {
                Hits hits = find(path);
                std::erase_if(hits, [&](const Hit& hit) { return hit.layer < state_->firstMeg; });
                return hits;
            },
            progress);
    mountMegs([&](const std::string& path) { return find(path); }, progress);
    reportUnlistedMegs();
}

Install::~Install() = default;

void Install::mountMegs(const std::function<Hits(const std::string&)>& seek, const Progress& progress) {
    if (const Hits lists = seek("Data/MegaFiles.xml"); !lists.empty()) {
        for (const XmlScanner::Value& meg : readFileList(*this, lists.front(), problems_)) {
            progress.throwIfCancelled();
            mountMeg(seek(meg.text));
        }
    }
    for (const char* patch : {"Data/Patch.meg", "Data/Patch2.meg", "Data/64Patch.meg"})
        mountMeg(seek(patch));
}

void Install::mountMeg(const Hits& candidates) {
    const auto hit = std::ranges::find_if(candidates, [](const Hit& each) { return !each.location.isMember(); });
    if (hit == candidates.end() ||
        std::ranges::any_of(state_->triedMegs, [&](const Path& meg) { return isSameFile(meg, hit->location.file); }))
        return;
    state_->triedMegs.push_back(hit->location.file);
    watch(hit->location.file);
    try {
        const Path& file = hit->location.file;
        const auto edited = state_->editedMegs.find(os::realPath(file));
        const auto mount =
            std::make_shared<MegMount>(file, edited == state_->editedMegs.end() ? openContainer(file) : edited->second);
        state_->layerOf[mount.get()] = hit->layer;
        state_->stack.mounts.insert(state_->stack.mounts.begin() + static_cast<std::ptrdiff_t>(state_->firstMeg),
                                    mount);
    } catch (const Error&) {
        problems_.push_back(unreadableAt(hit->location));
    }
}

void Install::reportUnlistedMegs() {
    const Layer& mod = chain_.layers.front();
    const std::optional<Path> data = mod.isDataFolder ? mod.folder : pathBelow(mod.folder, "Data");
    // The list of an absent game or parent may name any of them.
    if (mod.isGame() || !chain_.isComplete() || !data || !isFolder(*data))
        return;
    for (const os::FolderItem& item : os::listFolder(*data)) {
        const Path file = *data / toPath(item.name);
        const auto isIt = [&](const Path& tried) { return isSameFile(tried, file); };
        if (!item.isFolder && suffixOf(item.name) == ".meg" && std::ranges::none_of(state_->triedMegs, isIt))
            problems_.push_back(
                warningAt({file}, 0, "unlisted-meg",
                          "the game never reads this MEG, since no MegaFiles.xml that it reads names it"));
    }
}

Hits Install::find(const std::string& path) const {
    Hits hits;
    for (Stack::Hit& hit : state_->stack.find(path)) {
        const std::size_t layer = state_->layerOf.at(hit.mount);
        std::string file = relativeName(hit.location.file, chain_.layers[layer].folder);
        if (hit.location.isMember())
            file += "/" + withSlashes(hit.location.member);
        hits.push_back({std::move(hit.location), layer, chain_.layers[layer].name, std::move(file), hit.mount});
    }
    return hits;
}

Hits Install::findTexture(const std::string& name) const {
    Hits hits;
    for (const std::string& path : texturePaths(name))
        for (Hit& hit : find(path))
            if (std::ranges::count(hits, hit.location, &Hit::location) == 0)
                hits.push_back(std::move(hit));
    return hits;
}

Hits Install::findModel(const std::string& name) const {
    for (const std::string& path : modelPaths(name))
        if (Hits hits = find(path); !hits.empty())
            return hits;
    return {};
}

std::vector<MergedFile> Install::files(const Progress& progress, const std::string& folder) const {
    const std::string lead = nameKey(folder) + "/";
    std::unordered_set<std::string> seen;
    std::vector<std::pair<std::string, MergedFile>> keyed;
    for (const MountPtr& mount : state_->stack.mounts) {
        const auto* loose = dynamic_cast<const LayerMount*>(mount.get());
        for (std::string& name : loose ? loose->namesBelow(folder, progress) : mount->names(progress)) {
            progress.throwIfCancelled();
            std::string key = nameKey(name);
            if (!key.starts_with(lead) || seen.contains(key))
                continue;
            seen.insert(key);
            // A member with a wrong CRC is listed by its MEG, but never found.
            if (Hits hits = find(name); !hits.empty())
                keyed.emplace_back(std::move(key), MergedFile{std::move(name), std::move(hits)});
        }
    }
    std::ranges::sort(keyed, [](const auto& a, const auto& b) { return naturalLess(a.first, b.first); });
    std::vector<MergedFile> merged;
    merged.reserve(keyed.size());
    for (auto& [key, file] : keyed)
        merged.push_back(std::move(file));
    return merged;
}

ByteSourcePtr Install::read(const Hit& hit) const {
    watch(hit.location.file);
    return hit.mount ? hit.mount->read(hit.location) : readAt(hit.location);
}

const std::vector<FoundAtlas>& Install::atlases(const std::string& name) const {
    const std::lock_guard lock(state_->atlasMutex);
    const std::string key = nameKey(name);
    if (const auto known = state_->atlases.find(key); known != state_->atlases.end())
        return known->second;
    const Hits images = findTexture(name + ".tga");
    for (const Hit& image : images)
        watch(image.location.file);
    std::vector<FoundAtlas> found;
    for (const Hit& hit : find(texturesFolder + name + ".mtd")) {
        FoundAtlas atlas{hit, found.empty() && !images.empty() ? images.front() : imageOfHidden(hit, images)};
        try {
            atlas.index = openArchive({read(hit), hit.location.fileName()});
            if (!atlas.index->format().isAtlas())
                fail(ErrorKind::Damaged, "it is a {}", std::exchange(atlas.index, nullptr)->format().title);
        } catch (const Error& error) {
            atlas.failure = error.what();
        }
        found.push_back(std::move(atlas));
    }
    return state_->atlases[key] = std::move(found);
}

void Install::watch(const Path& path) const {
    state_->watch.note(path);
}

std::vector<Path> Install::sources() const {
    return state_->watch.noted();
}

std::uint64_t Install::signature() const {
    return state_->watch.signature();
}

} // namespace tessera::game
