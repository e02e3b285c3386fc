#include "core/game/uses/uses.h"

#include "core/archive/game_textures.h"
#include "core/game/install/file_list.h"
#include "core/game/readers/model_textures.h"
#include "core/game/uses/xml_uses.h"

#include <algorithm>
#include <unordered_set>

namespace tessera::game {
namespace {

std::string stemKey(std::string_view name) {
    const std::string_view base = baseName(name);
    return isPrintableAscii(base) ? upperAscii(base.substr(0, base.find('.')))
                                  : upperAscii(foldCase(base.substr(0, base.find('.'))));
}

std::string pathKey(const std::string& path) {
    const std::string key = nameKey(path);
    return key.starts_with("./") ? key.substr(2) : key;
}

/// A bare name means a file of the texture folder.
std::string textureKey(const std::string& path) {
    return pathKey(baseName(path) == path ? "Data/Art/Textures/" + path : path);
}

/// The first object of a name wins among the files of its kind.
void markRepeatedObjects(const std::vector<LoadedFile>& files, std::vector<XmlUses>& read) {
    std::map<FileKind, std::unordered_set<std::string>> seen;
    for (std::size_t i = 0; i < files.size(); ++i) {
        const std::vector<XmlUses::Object>& objects = read[i].objects;
        // Each effect file has names of its own.
        for (std::size_t k = 0; files[i].kind && files[i].kind != FileKind::Effects && k < objects.size(); ++k) {
            const bool isFirst = seen[*files[i].kind].insert(upperAscii(objects[k].name)).second;
            if (isFirst || objects[k].name.empty())
                continue;
            const std::size_t end = k + 1 < objects.size() ? objects[k + 1].firstUse : read[i].uses.size();
            for (std::size_t use = objects[k].firstUse; use < end; ++use)
                read[i].uses[use].isOverridden = true;
        }
    }
}

} // namespace

Uses::Uses(InstallPtr install, Progress& progress) : install_(std::move(install)) {
    readXml(progress);
    readModelsAndMaps(progress);
    seekFiles(progress);
    for (std::size_t i = 0; i < uses_.size(); ++i)
        byStem_[stemKey(uses_[i].name)].push_back(i);
    // So that judging never waits for the disk.
    for (const std::string& name : atlasNames())
        install_->atlases(name);
}

void Uses::readXml(Progress& progress) {
    LoadedXml loaded = findLoadedXml(*install_, progress);
    problems_ = std::move(loaded.problems);
    readAllXml_ = loaded.isEverything;
    xmlFiles_ = loaded.files;
    std::ranges::copy_if(loaded.files, std::back_inserter(componentFiles_),
                         [](const LoadedFile& file) { return file.kind == FileKind::CommandBar; });

    std::vector<XmlUses> read(loaded.files.size());
    progress.begin(read.size());
    parallelFor(read.size(), [&](std::size_t i) {
        read[i] = readXmlUses(*install_, loaded.files[i]);
        progress.advance();
    });
    markRepeatedObjects(loaded.files, read);

    std::multimap<std::string, std::size_t> byPath;
    std::size_t count = 0;
    for (std::size_t i = 0; i < read.size(); ++i) {
        byPath.emplace(foldCase(loaded.files[i].hit.file), i);
        count += read[i].uses.size();
    }
    uses_.reserve(count);
    for (const auto& [path, index] : byPath) {
        XmlUses& file = read[index];
        std::ranges::move(file.uses, std::back_inserter(uses_));
        std::ranges::move(file.problems, std::back_inserter(problems_));
        for (const std::string& prefix : file.iconPrefixes)
            if (std::ranges::count(iconPrefixes_, upperAscii(prefix)) == 0)
                iconPrefixes_.push_back(upperAscii(prefix));
        if (!file.dialogAtlas.empty() && !equalsIgnoringCase(file.dialogAtlas, commandBar))
            dialogAtlas_ = file.dialogAtlas;
    }
}

void Uses::readModelsAndMaps(Progress& progress) {
    Hits files;
    for (const char* folder : {"Data/Art/Models", "Data/Art/Maps", "Data/CustomMaps"}) {
        try {
            for (MergedFile& file : install_->files(progress, folder)) {
                // A map must be read whole, and the game's own would take longer than all the rest.
                const bool isOfMod = !install_->chain().layers[file.hits.front().layer].isGame();
                if (suffixOf(file.path) == ".alo" || (suffixOf(file.path) == ".ted" && isOfMod))
                    files.push_back(std::move(file.hits.front()));
            }
        } catch (const Error&) {
            problems_.push_back(unreadableAt({install_->chain().layers.front().folder / folder}));
        }
    }
    std::vector<XmlUses> read(files.size());
    progress.begin(files.size());
    parallelFor(files.size(), [&](std::size_t i) {
        const Hit& hit = files[i];
        const bool isMap = suffixOf(hit.file) == ".ted";
        try {
            const ByteSourcePtr bytes = install_->read(hit);
            for (auto& [name, role] : isMap ? texturesOfMap(*bytes) : texturesOfModel(bytes))
                read[i].uses.push_back({{std::move(name), hit.location.text(), hit.file, 0, isMap ? "map" : "model"},
                                        isMap ? Use::Source::Map : Use::Source::Model,
                                        Place::File,
                                        hit.layer,
                                        isMap,
                                        false,
                                        false,
                                        role});
        } catch (const Error&) {
            read[i].problems.push_back(unreadableAt(hit.location));
        }
        progress.advance();
    });
    for (XmlUses& file : read) {
        std::ranges::move(file.uses, std::back_inserter(uses_));
        std::ranges::move(file.problems, std::back_inserter(problems_));
    }
}

void Uses::seekFiles(Progress& progress) {
    std::unordered_map<std::string, bool> exists;
    bool lacksOne = false;
    for (Use& use : uses_) {
        if (use.place == Place::Atlas)
            continue;
        progress.throwIfCancelled();
        const auto [known, isNew] = exists.try_emplace(use.name);
        if (isNew)
            known->second = !install_->findTexture(use.name).empty();
        use.hasFile = known->second;
        lacksOne |= !use.hasFile;
    }
    const bool suggests = lacksOne && install_->chain().isComplete();
    const bool isMod = !install_->chain().layers.front().isGame();
    for (const MergedFile& file : install_->files(progress, textureFolder)) {
        const std::string name = file.path.substr(std::string_view(textureFolder).size() + 1);
        if (suggests)
            textureNames_.push_back(name);
        if (isMod && file.hits.front().layer == 0 && baseName(name) == name)
            ownTextureNames_.push_back(name);
        if (isMod && file.hits.front().layer == 0 && isGameTexture(name))
            ownTexturePaths_.push_back(name);
        if (isMod && file.hits.front().layer == 0 && codecOfSuffix(name))
            ownPicturesByStem_.emplace(stemKey(name), file.hits.front().file);
    }
}

std::string Uses::ownPictureLike(const std::string& name) const {
    const auto found = ownPicturesByStem_.find(stemKey(name));
    return found == ownPicturesByStem_.end() ? std::string() : found->second;
}

std::vector<Use> Uses::ofSprite(const std::string& name, const std::string& atlas) const {
    std::vector<Use> found;
    const std::string upper = upperAscii(name);
    const auto collect = [&](std::string_view prefix, const std::function<bool(const Use&)>& buildsIt) {
        const std::string_view plain = std::string_view(upper).substr(std::min(prefix.size(), upper.size()));
        const auto same = upper.starts_with(prefix) ? byStem_.find(stemKey(plain)) : byStem_.end();
        if (same == byStem_.end())
            return;
        for (const std::size_t index : same->second) {
            const Use& use = uses_[index];
            if (use.place != Place::File && equalsIgnoringAsciiCase(use.name, plain) && buildsIt(use) &&
                equalsIgnoringAsciiCase(atlasOf(use), atlas)) {
                found.push_back(use);
                found.back().isOptional |= !prefix.empty();
            }
        }
    };
    collect("", [](const Use&) { return true; });
    collect("BIG_", [](const Use& use) { return equalsIgnoringAsciiCase(use.tag, "Icon_Name"); });
    collect("F_", [](const Use& use) { return upperAscii(use.tag).starts_with("CORRUPTION_"); });
    // The command bar also shows the icons of objects.
    for (const std::string& prefix : iconPrefixes_)
        collect(prefix, [](const Use& use) {
            return use.source == Use::Source::CommandBar || use.source == Use::Source::Object;
        });
    return found;
}

std::vector<Use> Uses::ofTexture(const std::string& path) const {
    std::vector<Use> found;
    const std::string key = textureKey(path);
    const auto same = byStem_.find(stemKey(path));
    if (same == byStem_.end())
        return found;
    for (const std::size_t index : same->second)
        if (const Use& use = uses_[index];
            use.place != Place::Atlas && std::ranges::count(texturePaths(use.name), key, pathKey) > 0)
            found.push_back(use);
    return found;
}

TextureRole Uses::roleOf(const std::string& name) const {
    for (const std::string& atlas : atlasNames())
        if (stemKey(name) == stemKey(atlas) || stemKey(name) == stemKey(atlas + "Compressed"))
            return TextureRole::AtlasImage;
    TextureRole role = TextureRole::Unknown;
    if (const auto same = byStem_.find(stemKey(name)); same != byStem_.end())
        for (const std::size_t index : same->second)
            role = std::max(role, uses_[index].role);
    return role;
}

std::optional<std::string> Uses::atlasWithFile(const std::string& path) const {
    const auto isThat = [key = textureKey(path)](const Hit& hit) { return key == textureKey(hit.location.fileName()); };
    for (const std::string& name : atlasNames()) {
        const std::vector<FoundAtlas>& found = install_->atlases(name);
        if (!found.empty() &&
            (isThat(found.front().directory) || (found.front().image && isThat(*found.front().image))))
            return name;
    }
    return std::nullopt;
}

std::vector<std::string> Uses::atlasNames() const {
    std::vector<std::string> names{commandBar};
    if (dialogAtlas_ != commandBar)
        names.push_back(dialogAtlas_);
    return names;
}

const Units& Uses::units() const {
    return *units_.get([&] { return std::make_unique<const Units>(*install_, xmlFiles_); });
}

const CommandBar& Uses::bar() const {
    return *bar_.get([&] { return std::make_unique<const CommandBar>(*install_, componentFiles_); });
}

TextureRoles textureRolesAround(const Path& file) {
    const auto read = [file]() -> UsesPtr {
        try {
            const std::optional<Path> mod = isFolder(file / "Data") ? file : folderAboveData(file / "file");
            Progress progress;
            return mod && isFolder(*mod) && looksLikeModOrGame(*mod)
                       ? std::make_shared<Uses>(std::make_shared<Install>(findChain(*mod)), progress)
                       : nullptr;
        } catch (const Error&) {
            // The pixels still allow a guess, and check says what is wrong with the mod.
            return nullptr;
        }
    };
    return [read, uses = std::make_shared<Lazy<UsesPtr>>()](const std::string& name) {
        const UsesPtr& known = uses->get(read);
        return known ? known->roleOf(name) : TextureRole::Unknown;
    };
}

} // namespace tessera::game
