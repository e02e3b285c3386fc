#include "core/archive/counted_files.h"

#include "core/archive/picture_file.h"
#include "core/image/codecs/image_file.h"
#include "core/io/files/folder.h"

namespace tessera {

std::vector<std::string> keepCountedFiles(Imports& files, Takes takes,
                                          const std::function<bool(const Import&)>& isWanted) {
    const std::unordered_set<std::string> ofAtlases =
        takes == Takes::Pictures ? atlasImagesAmong(files, {}) : std::unordered_set<std::string>();
    std::vector<std::string> backups;
    std::vector<std::string> withoutPictureSuffix;
    std::vector<std::string> atlasImages;
    Imports counted;
    for (Import& file : files) {
        const bool isAtlasImage = file.isFromFolder && ofAtlases.contains(nameKey(file.fileName));
        const bool fits = takes == Takes::AnyFiles || (isPicture(file) && !isAtlasImage);
        if ((fits && !isBackup(file.fileName)) || isWanted(file))
            counted.push_back(std::move(file));
        else if (takes == Takes::AnyFiles)
            backups.push_back(file.fileName);
        else if (isAtlasImage)
            atlasImages.push_back(file.fileName);
        else if (!isBackup(file.fileName) && recogniseImage(file.bytes->head(imageHeadBytes)))
            withoutPictureSuffix.push_back(file.fileName);
    }
    files = std::move(counted);

    std::vector<std::string> warnings;
    if (!backups.empty())
        warnings.push_back("left out as backups: " + listText(backups));
    if (!withoutPictureSuffix.empty())
        warnings.push_back(fmt::format("left out {}: in a folder, a picture counts only under a picture's suffix",
                                       listText(withoutPictureSuffix)));
    if (!atlasImages.empty())
        warnings.push_back(
            fmt::format("left out {}: the image of an atlas is no picture of its own", listText(atlasImages)));
    return warnings;
}

std::vector<std::string> keepOnlyPictures(Imports& imports) {
    return keepCountedFiles(imports, Takes::Pictures, [](const Import& file) { return !file.isFromFolder; });
}

} // namespace tessera
