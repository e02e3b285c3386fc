#include "core/archive/pack_source.h"

#include "core/archive/counted_files.h"
#include "core/archive/export_names.h"
#include "core/archive/picture_file.h"
#include "core/io/files/folder.h"
#include "core/io/limits.h"
#include "core/io/streams/json.h"
#include "core/io/system/paths.h"

#include <set>
#include <unordered_map>

namespace tessera {

namespace {

constexpr int manifestVersion = 1;

struct Listed {
    std::string file;
    std::string name;
    const Json* record;
};

/// The format that uses this manifest of another program, or null for a manifest of our own.
const Format* formatOfForeignManifest(const Json& manifest) {
    for (const Format* format : formats())
        if (!format->manifestList.empty() && findKey(manifest, format->manifestList.c_str()))
            return format;
    return nullptr;
}

std::vector<Listed> listedIn(const Json& manifest) {
    std::vector<Listed> listed;
    if (const Format* format = formatOfForeignManifest(manifest)) {
        for (const Json& record : arrayAt(manifest, format->manifestList.c_str()))
            // These come from entry names, which may hold anything. They are only ever looked up among the files.
            listed.push_back({withSlashes(format->manifestFile(record)), textAt(record, "name"), &record});
    } else {
        if (integerAt(manifest, "version", 1, INT32_MAX) > manifestVersion)
            fail(ErrorKind::Unsupported, "it was written by a newer Tessera");
        for (const Json& record : arrayAt(manifest, "entries")) {
            requireInside(textAt(record, "file"));
            listed.push_back({tidyName(textAt(record, "file")), textAt(record, "name"), &record});
        }
    }
    return listed;
}

/// Finds the file that a manifest names: exactly, in another letter case, or as a picture with another suffix.
class FileFinder {
public:
    FileFinder(const Imports& files, const std::vector<Listed>& listed, bool pictures)
        : files_(files), pictures_(pictures) {
        for (const Listed& item : listed)
            listed_.insert(keyOf(item.file));
        for (std::size_t i = 0; i < files.size(); ++i) {
            exact_.emplace(files[i].fileName, i);
            if (!pictures || codecOfSuffix(files[i].fileName))
                similar_.emplace(keyOf(files[i].fileName), i);
            if (!pictures && codecOfSuffix(files[i].fileName) && !listed_.contains(keyOf(files[i].fileName)))
                unlistedPictures_.emplace(foldCase(withoutSuffix(files[i].fileName)), i);
        }
    }

    std::optional<std::size_t> find(const std::string& file) const {
        if (const auto found = exact_.find(file); found != exact_.end())
            return found->second;
        auto [first, end] = similar_.equal_range(keyOf(file));
        // For the entry x.tif, mech3ax's modding form has x.png and not x.tif.png.
        if (first == end && pictures_ && !listed_.contains(keyOf(withoutSuffix(file))))
            std::tie(first, end) = similar_.equal_range(keyOf(withoutSuffix(file)));
        if (first == end && codecOfSuffix(file))
            std::tie(first, end) = unlistedPictures_.equal_range(foldCase(withoutSuffix(file)));
        if (first != end && std::next(first) != end)
            fail(ErrorKind::Refused, "{} and {} could both be the listed file {}", files_[first->second].origin(),
                 files_[std::next(first)->second].origin(), file);
        return first == end ? std::nullopt : std::optional(first->second);
    }

private:
    std::string keyOf(const std::string& file) const { return foldCase(pictures_ ? withoutSuffix(file) : file); }

    const Imports& files_;
    bool pictures_;
    std::set<std::string> listed_;
    std::unordered_map<std::string, std::size_t> exact_;
    std::multimap<std::string, std::size_t> similar_;
    /// Of a container, by stem.
    std::multimap<std::string, std::size_t> unlistedPictures_;
};

/// Moves each of the manifest's previews into the file that it shows, where both are among `files`.
void gatherPreviews(Imports& files, const Json& manifest) {
    if (!findKey(manifest, "previews"))
        return;
    const std::vector<Listed> all = listedIn(manifest);
    const FileFinder finder(files, all, false);
    std::unordered_map<std::string, std::size_t> owners;
    std::unordered_map<std::string, std::string> fileOfStem;
    std::vector<bool> isListed(files.size());
    for (const Listed& listed : all) {
        const auto index = finder.find(listed.file);
        if (!index)
            continue;
        isListed[*index] = true;
        if (codecOfSuffix(files[*index].fileName) >= Codec::Dds) {
            owners.emplace(listed.file, *index);
            fileOfStem.emplace(foldCase(withoutSuffix(listed.file)), listed.file);
        }
        if (const Json* dds = findKey(*listed.record, "dds"); dds && findKey(*dds, "crc32"))
            files[*index].exportedChecksum = static_cast<std::uint32_t>(integerAt(*dds, "crc32", 0, UINT32_MAX));
    }
    std::set<std::string> moved;
    for (const Json& record : arrayAt(manifest, "previews")) {
        const std::string file = textAt(record, "file");
        const auto index = finder.find(file);
        // Manifests of release 1.1 have no "of" or "surface", so there the file's name says which face it is.
        const auto [stem, key] = splitSurfaceKey(withoutSuffix(file));
        const auto owner = owners.find(textAt(record, "of", fileOfStem[foldCase(stem)]));
        if (!index || isListed[*index] || owner == owners.end() || moved.contains(files[*index].fileName))
            continue;
        moved.insert(files[*index].fileName);
        files[owner->second].previews.push_back(files[*index]);
        files[owner->second].previews.back().surfaceKey = textAt(record, "surface", key);
    }
    std::erase_if(files, [&](const Import& file) { return moved.contains(file.fileName); });
}

/// The nearest folder above the file for which `hasManifest` holds; empty for none.
Path exportFolderOf(const Path& file, const std::function<bool(const Path&)>& hasManifest) {
    for (Path folder = file.parent_path(); folder.has_relative_path(); folder = folder.parent_path())
        if (hasManifest(folder))
            return folder;
    return {};
}

std::vector<std::string> listedButAbsent(const PackSource& source, const Format& format) {
    std::vector<std::string> absent;
    if (const Json* manifest = manifestFor(source, format)) {
        const std::vector<Listed> all = listedIn(*manifest);
        const FileFinder finder(source.files, all, !format.holdsFiles());
        for (const Listed& listed : all)
            if (!finder.find(listed.file))
                absent.push_back(listed.file);
    }
    return absent;
}

struct ChosenItems {
    std::vector<PackItem> items;
    /// About the files that are left out.
    std::vector<std::string> warnings;
};

ChosenItems chooseItems(const PackSource& source, const Format& format) {
    ChosenItems chosen;
    Imports files = source.files;
    std::set<std::size_t> listedIndices;
    if (const Json* manifest = manifestFor(source, format))
        inManifest(source, [&] {
            gatherPreviews(files, *manifest);
            const std::vector<Listed> all = listedIn(*manifest);
            const FileFinder finder(files, all, !format.holdsFiles());
            for (const Listed& listed : all) {
                if (const auto index = finder.find(listed.file)) {
                    listedIndices.insert(*index);
                    chosen.items.push_back({files[*index], listed.record});
                    chosen.items.back().import.entryName = listed.name;
                }
            }
        });
    else if (format.isGeneralPurpose && source.manifestFile)
        files.push_back(*source.manifestFile);
    Imports unlisted;
    for (std::size_t i = 0; i < files.size(); ++i)
        if (!listedIndices.contains(i) && (source.isOneImage || !liesInClutter(files[i].fileName)))
            unlisted.push_back(std::move(files[i]));
    chosen.warnings = keepCountedFiles(unlisted, format.holdsFiles() ? Takes::AnyFiles : Takes::Pictures,
                                       [&](const Import&) { return source.isOneImage; });
    for (Import& file : unlisted)
        chosen.items.push_back({std::move(file)});
    return chosen;
}

} // namespace

bool leadsOutside(const std::string& file) {
    const std::string path = withSlashes("/" + file + "/");
    return path.starts_with("//") || path.find("/../") != std::string::npos || (file.size() > 1 && file[1] == ':');
}

void requireInside(const std::string& file) {
    if (leadsOutside(file))
        fail(ErrorKind::Refused, "\"{}\" lies outside the folder being packed", file);
}

void takeManifest(PackSource& source) {
    const auto found = std::ranges::find_if(
        source.files, [](const Import& file) { return equalsIgnoringCase(file.fileName, manifestName); });
    if (found == source.files.end())
        return;
    constexpr std::size_t headBytes = 1 << 20;
    const std::string text = upperAscii(decodeText(found->bytes->head(headBytes)));
    const auto has = [&](const std::string& word) {
        return text.find('"' + upperAscii(word) + '"') != std::string::npos;
    };
    // Recognised by its keys and not by parsing, so that our manifest with a typing mistake is an error, and not passed
    // over.
    const bool isOurs = (has("entries") && has("file")) || std::ranges::any_of(formats(), [&](const Format* format) {
                            // Other programs' manifests name ZIP as a format too.
                            return (has("format") && has(format->id) && !format->isGeneralPurpose) ||
                                   (!format->manifestList.empty() && has(format->manifestList));
                        });
    // A manifest that is empty or cut off may have been ours too.
    const std::size_t last = text.find_last_not_of(" \t\r\n");
    const bool isCutOff =
        found->bytes->size() <= headBytes && (last == std::string::npos || (text[last] != '}' && text[last] != ']'));
    if (!isOurs && !isCutOff && found->bytes->size() <= limits::jsonBytes)
        return;
    Json manifest = parseJson(*found->bytes);
    source.manifest = std::make_shared<Json>(std::move(manifest));
    source.manifestFile = *found;
    source.files.erase(found);
}

bool isOurManifest(const Import& file) {
    if (!equalsIgnoringCase(baseName(file.fileName), manifestName))
        return false;
    PackSource alone{.files = {{manifestName, file.bytes}}};
    try {
        takeManifest(alone);
    } catch (const Error&) {
        return true;
    }
    return alone.manifest != nullptr;
}

void followManifests(Imports& files, const Format& format) {
    std::map<Path, PackSource> exports;
    const auto hasManifest = [&](const Path& folder) {
        const auto [known, isNew] = exports.try_emplace(folder);
        if (isNew && isFile(folder / manifestName)) {
            known->second = {toUtf8(folder), {{manifestName, referToFile(folder / manifestName)}}};
            takeManifest(known->second);
            known->second.files.clear();
        }
        return manifestFor(known->second, format) != nullptr;
    };
    Imports followed;
    for (Import& file : files) {
        const std::optional<FileExtent> extent = file.replaces ? std::nullopt : file.fileOnDisk();
        const Path path = extent ? os::tidyPath(extent->path) : Path();
        const Path folder = exportFolderOf(path, hasManifest);
        if (!folder.empty())
            file.fileName = relativeName(path, folder);
        (folder.empty() ? followed : exports.at(folder).files).push_back(std::move(file));
    }
    for (auto& each : exports) {
        PackSource& source = each.second;
        if (source.files.empty())
            continue;
        std::unordered_map<std::string, std::string> names;
        inManifest(source, [&] {
            gatherPreviews(source.files, *source.manifest);
            for (const Listed& item : listedIn(*source.manifest))
                names.emplace(foldCase(item.file), item.name);
        });
        for (Import& file : source.files) {
            // The export's own manifest must not replace a member of that name.
            if (file.isFromFolder && file.fileName == manifestName)
                continue;
            if (const auto listed = names.find(foldCase(file.fileName)); listed != names.end())
                file.entryName = listed->second;
            followed.push_back(std::move(file));
        }
    }
    files = std::move(followed);
}

std::vector<std::string> listedFiles(const PackSource& source) {
    std::vector<std::string> files;
    if (source.manifest)
        inManifest(source, [&] {
            for (const Listed& item : listedIn(*source.manifest))
                files.push_back(item.file);
            if (findKey(*source.manifest, "previews"))
                for (const Json& record : arrayAt(*source.manifest, "previews"))
                    files.push_back(textAt(record, "file"));
        });
    return files;
}

PackSource packSourceOf(const Archive& archive, std::string name) {
    PackSource source{std::move(name), {}, nullptr, archive.format().isPicture()};
    const std::vector<std::string> files = exportFileNames(archive.entries(), Codec::Tga);
    for (std::size_t i = 0; i < files.size(); ++i) {
        source.files.push_back(inFile(source.name, [&] { return importOf(archive.entries()[i], false); }));
        source.files.back().fileName = files[i];
    }
    Json manifest;
    archive.describeIn(manifest, files);
    if (!manifest.is_null())
        source.manifest = std::make_shared<Json>(std::move(manifest));
    return source;
}

void inManifest(const PackSource& source, const std::function<void()>& work) {
    inFile(source.name + "/" + manifestName, work);
}

const Json* manifestFor(const PackSource& source, const Format& format) {
    bool matches = false;
    if (source.manifest)
        inManifest(source, [&] {
            const Format* foreign = formatOfForeignManifest(*source.manifest);
            matches = equalsIgnoringCase(foreign ? foreign->id : textAt(*source.manifest, "format"), format.id);
        });
    return matches ? source.manifest.get() : nullptr;
}

std::vector<PackItem> packItemsOrNone(const PackSource& source, const Format& format) {
    return chooseItems(source, format).items;
}

std::vector<PackItem> packItems(const PackSource& source, const Format& format) {
    const bool pictures = !format.holdsFiles();
    std::vector<PackItem> items = packItemsOrNone(source, format);
    if (items.empty() && !source.name.empty() && (pictures || !source.manifest))
        inFile(source.name,
               [&] { fail(ErrorKind::Refused, "there are no {} to pack", pictures ? "images" : "files"); });
    return items;
}

std::vector<std::string> leftOutOfPack(const PackSource& source, const Format& format) {
    std::vector<std::string> warnings;
    if (const std::vector<std::string> absent = listedButAbsent(source, format); !absent.empty())
        warnings.push_back("left out what the manifest lists but the source lacks: " + listText(absent, 1));
    for (const Import& file : source.files) {
        if (!source.manifest && !format.isGeneralPurpose && file.isFromFolder &&
            std::ranges::count(file.fileName, '/') == 1 && isOurManifest(file))
            warnings.push_back(
                fmt::format("{} is not followed; to use it, pack the folder that it lies in", file.fileName));
    }
    std::ranges::copy(chooseItems(source, format).warnings, std::back_inserter(warnings));
    return warnings;
}

std::vector<PackItem> namedPackItems(const PackSource& source, const Archive& empty) {
    std::vector<PackItem> items = packItems(source, empty.format());
    std::unordered_map<std::string, const Import*> taken;
    for (PackItem& item : items) {
        Import& incoming = item.import;
        if (!incoming.entryName)
            incoming.entryName = inFile(incoming.origin(), [&] { return empty.entryNameFor(incoming.fileName); });
        const auto [first, isNew] = taken.emplace(foldCase(*incoming.entryName), &incoming);
        // A manifest may repeat a name, since the archive that it describes did.
        if (!isNew && !item.record)
            fail(ErrorKind::Refused, "{} and {} would both become the entry {}", first->second->origin(),
                 incoming.origin(), *incoming.entryName);
    }
    return items;
}

Import onlyPicture(const PackSource& source, const Format& format) {
    const std::vector<PackItem> items = packItems(source, format);
    if (items.size() != 1)
        inFile(source.name, [&] {
            fail(ErrorKind::Refused, "a {} file is made from one image, but here are {}", format.suffix, items.size());
        });
    return items.front().import;
}

Texture onlyTexture(const PackSource& source, const Format& format) {
    const std::vector<PackItem> items = packItems(source, format);
    std::set<std::string> stems;
    std::map<std::string, TileSourcePtr> byKey;
    for (const PackItem& item : items) {
        const auto [stem, key] = splitSurfaceKey(withoutSuffix(item.import.fileName));
        stems.insert(foldCase(stem));
        if (stems.size() == 1)
            byKey.emplace(key, item.import.pixels ? item.import.pixels : openImage(item.import.bytes));
    }
    if (items.size() > 1 && stems.size() == 1 && byKey.size() == items.size())
        return Texture::ofSurfaces(byKey);
    // Throws unless there is just one.
    onlyPicture(source, format);
    return Texture(byKey.begin()->second);
}

void startManifest(Json& manifest, const Archive& archive, const std::vector<std::string>& files) {
    manifest = {{"version", manifestVersion}, {"format", archive.format().id}, {"entries", Json::array()}};
    Json& records = manifest["entries"];
    for (std::size_t i = 0; i < archive.entries().size(); ++i)
        records.push_back({{"file", files[i]}, {"name", archive.entries()[i]->name}});
}

} // namespace tessera
