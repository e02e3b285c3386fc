#include "core/tasks/asset_finder.h"

#include "core/image/codecs/image_file.h"
#include "core/store/mount.h"

namespace tessera {
namespace {

/// An edit has no timestamp, but its content is an immutable object, so each such object gets a number.
std::string versionOfEdit(const std::shared_ptr<const void>& content) {
    static std::mutex mutex;
    static std::map<std::weak_ptr<const void>, EntryId, std::owner_less<>> numbers;
    const std::lock_guard lock(mutex);
    if (!numbers.contains(content))
        std::erase_if(numbers, [](const auto& each) { return each.first.expired(); });
    return fmt::format("edit {}", numbers.try_emplace(content, newEntryId()).first->second);
}

} // namespace

AssetFinder::AssetFinder(game::InstallPtr install, UnsavedArchives edited, game::ChainHints hints)
    : edited_(std::move(edited)), hints_(std::move(hints)) {
    for (const UnsavedArchive& each : edited_)
        looseFiles_.insert(each.looseFiles.begin(), each.looseFiles.end());
    if (install)
        mod_.emplace(Mod{install, game::UnsavedView(*install, looseFiles_)});
}

ArchivePtr AssetFinder::editedAt(const Location& place) const {
    const auto found = std::ranges::find_if(edited_, [&](const UnsavedArchive& each) {
        return each.archive && !each.location.file.empty() && each.location.isSameAs(place);
    });
    if (found == edited_.end())
        return nullptr;
    const std::lock_guard lock(mutex_);
    Progress progress;
    ArchivePtr& state = editedStates_[&*found];
    return state = state ? state : found->archive(progress);
}

TileSourcePtr AssetFinder::editedPictureAt(const Location& place) const {
    if (const ArchivePtr own = editedAt(place))
        return own->entries().empty() ? nullptr : own->entries().front()->picture();
    const ArchivePtr container = place.isMember() ? editedAt({place.file}) : nullptr;
    return container ? container->named(place.member)->picture() : nullptr;
}

game::Asset AssetFinder::assetAt(const Location& place, std::function<ByteSourcePtr()> read,
                                 const LooseFilePtr& unsaved) const {
    game::Asset asset{place, {}, std::move(read)};
    if (unsaved) {
        asset.version = versionOfEdit(unsaved);
        asset.bytes = [unsaved] { return unsaved->bytes(); };
    } else if (const ArchivePtr own = editedAt(place); own && !own->entries().empty()) {
        asset.version = versionOfEdit(own->entries().front());
        asset.picture = [own] { return own->entries().front()->picture(); };
    } else {
        // A member that no edit has touched is known by where it lies in its file.
        const ByteSourcePtr member = place.isMember() ? asset.bytes() : nullptr;
        const std::optional<FileExtent> extent =
            member ? member->extent() : FileExtent{place.file, os::stampOf(place.file).value_or(os::FileStamp())};
        watch_.note(place.file);
        asset.version = extent ? fmt::format("{} {}", toUtf8(extent->path), extent->stamp.hash(extent->offset))
                               : versionOfEdit(member);
    }
    if (!asset.picture)
        asset.picture = [bytes = asset.bytes] { return openImage(bytes()); };
    return asset;
}

std::optional<game::Asset> AssetFinder::assetOf(const Mod& mod,
                                                const std::optional<game::UnsavedView::File>& file) const {
    if (!file)
        return std::nullopt;
    if (const Location& place = file->hit.location; place.isMember() && editedAt({place.file}))
        return findNear(place, place.fileName());
    return assetAt(
        file->hit.location, [install = mod.install, hit = file->hit] { return install->read(hit); }, file->unsaved);
}

game::Assets AssetFinder::ofMod() const {
    const Mod& mod = mod_.value();
    return {[this, &mod](const std::string& name) { return assetOf(mod, mod.files.findModel(name)); },
            [this, &mod](const std::string& name) { return assetOf(mod, mod.files.findTexture(name)); }};
}

const AssetFinder::Mod* AssetFinder::modAround(const Location& model) const {
    if (mod_)
        return &*mod_;
    const std::optional<Path> folder = game::folderAboveData(os::absolutePath(model.file));
    if (!folder)
        return nullptr;
    const std::lock_guard lock(mutex_);
    const auto [known, isNew] = modsByFolder_.try_emplace(*folder);
    try {
        if (isNew) {
            const auto install = std::make_shared<const game::Install>(game::findChain(*folder, hints_));
            known->second.emplace(Mod{install, game::UnsavedView(*install, looseFiles_)});
        }
    } catch (const Error&) {
        // Not every folder that holds a "Data" is a mod. A game or parent that was named must be there, though.
        if (hints_.game || hints_.parents)
            throw;
    }
    return known->second ? &*known->second : nullptr;
}

MountPtr AssetFinder::mountOf(const Path& path, bool isContainer) const {
    const ArchivePtr edited = isContainer ? editedAt({path}) : nullptr;
    const std::lock_guard lock(mutex_);
    MountPtr& mount = mounts_[path];
    watch_.note(path);
    if (!mount && isContainer)
        mount = std::make_shared<ContainerMount>(path, edited ? edited : openContainer(path));
    else if (!mount)
        mount = std::make_shared<FolderMount>(path);
    return mount;
}

std::optional<game::Asset> AssetFinder::findNear(const Location& near, const std::string& name) const {
    if (near.isMember()) {
        const MountPtr container = mountOf(near.file, true);
        const std::optional<Location> found = container->find(tidyName(folderPart(withSlashes(near.member)) + name));
        return found ? std::optional(assetAt(*found, [container, found] { return container->read(*found); }))
                     : std::nullopt;
    }
    const bool goesUp = name.starts_with("../");
    const Path own = os::tidyPath(near.file).parent_path();
    const MountPtr folder = mountOf(goesUp ? own.parent_path() : own, false);
    const std::string below = name.substr(goesUp ? 3 : 0);
    const std::string key = nameKey(toUtf8(folder->path() / toPath(below)));
    for (const auto& [path, change] : looseFiles_)
        if (change.after && nameKey(toUtf8(path)) == key)
            return assetAt({path}, {}, change.after);
    watch_.note(static_cast<const FolderMount&>(*folder).placeFor(below).file);
    const std::optional<Location> found = folder->find(below);
    return found && !looseFiles_.contains(found->file)
               ? std::optional(assetAt(*found, [found] { return readAt(*found); }))
               : std::nullopt;
}

game::Assets AssetFinder::around(const Location& model) const {
    const auto itself = [this, model](const std::string&) {
        const auto change = looseFiles_.find(model.file);
        if (model.isMember())
            return findNear(model, model.fileName());
        return std::optional(assetAt(
            model, [model] { return readAt(model); }, change == looseFiles_.end() ? nullptr : change->second.after));
    };
    const auto texture = [this, model](const std::string& name) -> std::optional<game::Asset> {
        if (const Mod* mod = modAround(model))
            if (auto found = assetOf(*mod, mod->files.findTexture(name)))
                return found;
        const std::string own(baseName(name));
        for (const std::string& spelling : {own, own.substr(0, own.find('.')) + ".dds"})
            for (const char* folder : {"../Textures/", ""})
                if (auto found = own.empty() || own == ".." ? std::nullopt : findNear(model, folder + spelling))
                    return found;
        return std::nullopt;
    };
    return {itself, texture};
}

std::uint64_t AssetFinder::signature() const {
    const std::lock_guard lock(mutex_);
    std::uint64_t sum = watch_.signature();
    for (const auto& [folder, mod] : modsByFolder_)
        sum += mod ? mod->install->signature() : 0;
    return sum;
}

} // namespace tessera
