#include "core/archive/import.h"

#include "core/archive/picture_file.h"
#include "core/image/codecs/image_file.h"
#include "core/io/error.h"
#include "core/io/files/folder.h"

#include <set>

namespace tessera {

std::string optionOr(const Options& options, std::string_view key, std::string_view fallback) {
    const auto found = options.find(key);
    return found == options.end() || found->second.empty() ? std::string(fallback) : found->second;
}

bool isSet(const Options& options, std::string_view key) {
    return !optionOr(options, key, "").empty();
}

TileSourcePtr Import::picture() const {
    // One read of a small file beats the several that its decoder would make.
    constexpr std::uint64_t smallFile = 1 << 20;
    TileSourcePtr opened =
        pixels ? pixels : openImage(bytes->size() <= smallFile ? memorySource(bytes->readAll(), origin()) : bytes);
    return convert ? convert(std::move(opened)) : opened;
}

std::optional<FileExtent> Import::fileOnDisk() const {
    return bytes && !original ? bytes->extent() : std::nullopt;
}

Image Import::load(const Progress& progress) const {
    return inFile(origin(), [&] { return picture()->readAll(progress); });
}

bool isPicture(const Import& incoming) {
    // Pictures that cannot be read count too: passing over them would drop a sprite without a word.
    if (incoming.pixels || codecOfSuffix(incoming.fileName) || hasUnsupportedImageSuffix(incoming.fileName))
        return true;
    return !incoming.isFromFolder && recogniseImage(incoming.bytes->head(imageHeadBytes));
}

Imports importsFrom(const std::vector<Path>& paths, const Progress& progress, ByteSourcePtr (*open)(const Path&)) {
    Imports imports;
    for (const Path& path : paths) {
        if (!isFolder(path)) {
            imports.push_back({toUtf8(path.filename()), open(path)});
            continue;
        }
        const std::string folderName = toUtf8(os::tidyPath(path).filename());
        for (const Path& file : listFiles(path, progress)) {
            const std::string name = relativeName(file, path);
            imports.push_back({.fileName = fmt::format("{}/{}", folderName, name),
                               .bytes = open(file),
                               .isFromFolder = true,
                               .depthInFolder = static_cast<std::size_t>(std::ranges::count(name, '/'))});
        }
    }
    return imports;
}

Import importOf(const EntryPtr& original, bool keepName) {
    const Entry& entry = *original;
    Import incoming;
    if (entry.isFile()) {
        incoming = {entry.exportName(), entry.bytes()};
    } else {
        std::string stem = entry.exportName();
        std::ranges::replace_if(
            stem, [](char c) { return c == '/' || c == '\\'; }, '_');
        const TileSourcePtr picture = inEntry(entry.name, [&] { return entry.picture(); });
        const auto* file = dynamic_cast<const ImageFile*>(picture.get());
        incoming = {fmt::format("{}.{}", stem, file && canWrite(file->codec()) ? codecName(file->codec()) : "tga"),
                    nullptr, picture};
    }
    if (keepName)
        incoming.entryName = entry.name;
    incoming.original = original;
    return incoming;
}

std::string droppedSettings(const Imports& imports) {
    std::set<std::string> keys;
    std::vector<std::string> names;
    for (const Import& import : imports) {
        const Settings settings = import.original ? import.original->settings() : Settings();
        for (const auto& [key, value] : settings)
            keys.insert(key);
        if (!settings.empty())
            names.push_back(import.original->name);
    }
    return names.empty() ? ""
                         : fmt::format("this format has no place for the {} of {}; the pixels are kept",
                                       listText({keys.begin(), keys.end()}, keys.size()), listText(names));
}

} // namespace tessera
