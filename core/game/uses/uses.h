#pragma once

#include "core/game/bar/command_bar.h"
#include "core/game/install/install.h"
#include "core/game/models/units.h"
#include "core/game/readers/tag_rules.h"
#include "core/image/texture/role.h"

#include <unordered_map>

namespace tessera::game {

struct Use : Mention {
    enum class Source { Object, CommandBar, Dialog, OtherXml, Model, Map };

    Source source = Source::OtherXml;
    Place place = Place::Atlas;
    /// The layer of the file that holds the use.
    std::size_t layer = 0;
    /// A name that the game builds, or that a map seems to hold. It counts as a use, and never as a miss.
    bool isOptional = false;
    /// A later tag or an earlier object of the same name takes its place.
    bool isOverridden = false;
    /// Whether the texture search finds it. Never set for one that is sought only in the atlas.
    bool hasFile = false;
    TextureRole role = TextureRole::Unknown;
};

/// Every place where an install names a picture. Immutable, and so safe from any thread.
class Uses {
public:
    /// Reads the XML that the game loads, every model, and the mods' maps. Faults in them become problems.
    Uses(InstallPtr install, Progress& progress);

    const Install& install() const { return *install_; }
    /// The XML by path and line, then the models and maps.
    const std::vector<Use>& all() const { return uses_; }
    const Problems& problems() const { return problems_; }

    /// Includes the uses that the name is built from, such as X for BIG_X. `atlas` has no suffix.
    std::vector<Use> ofSprite(const std::string& name, const std::string& atlas = commandBar) const;
    /// The uses whose search tries this file, given by its game path or its bare name.
    std::vector<Use> ofTexture(const std::string& path) const;
    /// By the stem of its name, so that it holds for a TGA and its DDS alike.
    TextureRole roleOf(const std::string& name) const;

    /// The atlas in force whose directory or image that file is, if any. The path is as for ofTexture(). Reads from
    /// disk unless the install has found its atlases already.
    std::optional<std::string> atlasWithFile(const std::string& path) const;
    /// The names of the atlases that the game loads, the command bar's first.
    std::vector<std::string> atlasNames() const;
    std::string atlasOf(const Use& use) const { return use.source == Use::Source::Dialog ? dialogAtlas_ : commandBar; }

    /// Reads the shells when it is first called.
    const CommandBar& bar() const;
    /// Reads the objects when it is first called.
    const Units& units() const;

    std::size_t xmlFileCount() const { return xmlFiles_.size(); }
    /// Whether no list said which XML is loaded, so that all of it was read.
    bool readAllXml() const { return readAllXml_; }
    /// The paths below Data/Art/Textures, for suggestions. Empty unless a texture is known to be missing.
    const std::vector<std::string>& textureNames() const { return textureNames_; }
    /// The mod's own DDS and TGA files below the texture folder, by their relative paths.
    const std::vector<std::string>& ownTexturePaths() const { return ownTexturePaths_; }
    /// The mod's own files directly in the texture folder.
    const std::vector<std::string>& ownTextureNames() const { return ownTextureNames_; }

    /// Where the mod has a picture of that stem, in or below the texture folder. Empty when it has none.
    std::string ownPictureLike(const std::string& name) const;

private:
    void readXml(Progress& progress);
    void readModelsAndMaps(Progress& progress);
    void seekFiles(Progress& progress);

    InstallPtr install_;
    std::vector<Use> uses_;
    Problems problems_;
    std::vector<std::string> iconPrefixes_;
    std::vector<std::string> textureNames_;
    std::vector<std::string> ownTextureNames_;
    std::vector<std::string> ownTexturePaths_;
    std::unordered_map<std::string, std::string> ownPicturesByStem_;
    std::vector<LoadedFile> xmlFiles_;
    std::vector<LoadedFile> componentFiles_;
    Lazy<std::unique_ptr<const Units>> units_;
    Lazy<std::unique_ptr<const CommandBar>> bar_;
    std::string dialogAtlas_ = commandBar;
    bool readAllXml_ = false;
    /// Keyed by the base name up to its first dot, which is the same for every path that a search tries.
    std::unordered_map<std::string, std::vector<std::size_t>> byStem_;
};
using UsesPtr = std::shared_ptr<const Uses>;

/// The roles in the mod that holds the file, which is read on first use. Outside a mod, no role is known.
TextureRoles textureRolesAround(const Path& file);

} // namespace tessera::game
