#include "ui/mod/merged_rows.h"

#include "core/archive/format.h"
#include "core/store/mount.h"
#include "ui/common/text.h"
#include "ui/editor/problems/problems_model.h"

#include <QCoreApplication>

#include <unordered_map>

namespace tessera::ui {
namespace {

/// Null unless it is one of the atlases that the game looks for by that name.
const game::FoundAtlas* atlasAt(const game::Install& install, const game::Hit& hit) {
    const Format* format = formatOfSuffix(hit.location.fileName());
    if (!format || !format->isAtlas())
        return nullptr;
    for (const game::FoundAtlas& atlas : install.atlases(withoutSuffix(hit.location.fileName())))
        if (atlas.directory.location == hit.location)
            return &atlas;
    return nullptr;
}

/// A row outlives a save of its MEG, and the install's view of that does not.
ByteSourcePtr readMember(const game::Install& install, const game::Hit& hit) {
    try {
        ByteSourcePtr bytes = install.read(hit);
        bytes->head(1);
        return bytes;
    } catch (const Error& error) {
        if (error.kind != ErrorKind::ChangedOnDisk)
            throw;
        return readAt(hit.location);
    }
}

/// That of the first of `hits`.
std::shared_ptr<const FileOrigin> rowOriginOf(const game::InstallPtr& install, std::span<const game::Hit> hits) {
    const game::Hit& hit = hits.front();
    FileOrigin origin{hit.location, originOf(hit), hit.layer == 0};
    if (hits.size() > 1) {
        origin.hidden = rowOriginOf(install, hits.subspan(1));
        origin.text = QCoreApplication::translate("Mod", "%1, hides %2").arg(origin.text, originOf(hits[1]));
    }
    if (hit.location.isMember())
        origin.read = [install, hit] { return readMember(*install, hit); };
    if (atlasAt(*install, hit))
        origin.open = [install, hit] { return openHit(*install, hit); };
    return std::make_shared<FileOrigin>(std::move(origin));
}

/// MEGs spell every folder in capitals, and layers differ too, but each folder is to have one row.
class FolderSpellings {
public:
    std::string of(const std::string& path) {
        const std::size_t slash = path.rfind('/');
        if (slash == std::string::npos)
            return path;
        const std::string folder = path.substr(0, slash);
        const std::string key = foldCase(folder);
        if (!known_.contains(key)) {
            std::string spelling = of(folder);
            known_[key] = std::move(spelling);
        }
        return known_[key] + path.substr(slash);
    }

private:
    std::unordered_map<std::string, std::string> known_;
};

} // namespace

QString originOf(const game::Hit& hit) {
    return shown(hit.location.isMember() ? fmt::format("{} ({})", hit.layerName, toUtf8(hit.location.file.filename()))
                                         : hit.layerName);
}

QString useText(const game::Use& use) {
    return use.isOptional ? QCoreApplication::translate("Mod", "%1 (if present)").arg(mentionText(use))
                          : mentionText(use);
}

StoredArchive openHit(const game::Install& install, const game::Hit& hit) {
    const game::FoundAtlas* atlas = atlasAt(install, hit);
    return atlas                                    ? atlas->open()
           : codecOfSuffix(hit.location.fileName()) ? openAlone(hit.location)
                                                    : openStored(hit.location);
}

FolderRows mergedRowsOf(const game::InstallPtr& install, const Progress& progress) {
    const std::vector<game::MergedFile> files = install->files(progress);
    FolderSpellings spellings;
    std::vector<Location> atlasImages;
    for (const game::MergedFile& file : files) {
        const game::Hit& hit = file.hits.front();
        if (!hit.location.isMember() && hit.layer == 0)
            spellings.of(file.path);
        if (const game::FoundAtlas* atlas = atlasAt(*install, hit); atlas && atlas->image)
            atlasImages.push_back(atlas->image->location);
    }
    FolderRows rows;
    for (const game::MergedFile& file : files) {
        const game::Hit& hit = file.hits.front();
        const std::string name = hit.location.fileName();
        const Format* format = formatOfSuffix(name);
        if ((format && format->holdsFiles() && !format->isGeneralPurpose) ||
            std::ranges::count(atlasImages, hit.location) > 0)
            continue;
        const std::string path = spellings.of(file.path);
        rows.push_back({path.substr(0, path.rfind('/') + 1) + name, FoundFile{hit.location.file, format}, std::nullopt,
                        rowOriginOf(install, file.hits)});
    }
    return restamped(std::move(rows), progress);
}

} // namespace tessera::ui
