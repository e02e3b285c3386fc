#include "core/game/install/folders.h"

#include "core/game/install/chain.h"
#include "core/game/install/modinfo.h"
#include "core/game/readers/steam_libraries.h"
#include "core/io/error.h"
#include "core/io/streams/file_source.h"
#include "core/io/system/registry.h"

#include <algorithm>
#include <cstdlib>
#include <set>

namespace tessera::game {
namespace {

/// One listing of a folder, for any number of questions. What cannot be listed holds nothing.
class FolderNames {
public:
    explicit FolderNames(const Path& folder) : folder_(folder) {
        try {
            if (isFolder(folder))
                items_ = os::listFolder(folder);
        } catch (const Error&) {
            items_.clear();
        }
    }

    std::optional<Path> find(std::string_view name) const {
        const std::size_t slash = name.find('/');
        std::vector<std::string> spellings;
        for (const os::FolderItem& item : items_)
            if (equalsIgnoringCase(item.name, name.substr(0, slash)))
                spellings.push_back(item.name);
        std::ranges::sort(spellings);
        for (const std::string& spelling : spellings) {
            const Path path = folder_ / toPath(spelling);
            if (auto found = slash == std::string_view::npos ? path : pathBelow(path, name.substr(slash + 1)))
                return found;
        }
        return std::nullopt;
    }

    bool holdsAny(std::initializer_list<std::string_view> names) const {
        return std::ranges::any_of(names, [&](std::string_view name) { return find(name).has_value(); });
    }

    const std::vector<os::FolderItem>& items() const { return items_; }

private:
    Path folder_;
    std::vector<os::FolderItem> items_;
};

bool liesInWorkshop(const Path& mod) {
    return isNamed(mod.parent_path(), "32470") && isNamed(mod.parent_path().parent_path(), "content");
}

/// The `steamapps` folders: this one, and those that its list names.
std::vector<Path> librariesFrom(const Path& steamApps) {
    std::vector<Path> libraries{steamApps};
    try {
        if (const auto list = pathBelow(steamApps, "libraryfolders.vdf"))
            for (const std::string& folder : parseSteamLibraries(*openFile(*list)))
                if (const auto library = pathBelow(toPath(folder), "steamapps"))
                    libraries.push_back(*library);
    } catch (const Error&) {
        // The list is Steam's, not the modder's. Without it, the chain says that no game was found.
    }
    return libraries;
}

std::vector<Path> librariesAround(const Path& folder) {
    for (Path above = os::tidyPath(folder); above.has_relative_path(); above = above.parent_path())
        if (isNamed(above, "steamapps"))
            return librariesFrom(above);
    return {};
}

std::optional<FoundGame> gameInLibraries(const std::vector<Path>& libraries, std::optional<Edition> edition) {
    for (const std::string part : {"corruption", "GameData"})
        for (const Path& library :
             !edition || (edition == Edition::EmpireAtWar) == (part == "GameData") ? libraries : std::vector<Path>())
            if (const auto data = pathBelow(library, "common/Star Wars Empire at War/" + part + "/Data"))
                return FoundGame{data->parent_path(), "it is in Steam's library"};
    return std::nullopt;
}

std::optional<FoundGame> gameInRegistry(const std::string& title) {
    for (const std::string& program : os::registryTexts("SOFTWARE\\LucasArts\\" + title + "\\1.0", "ExePath"))
        if (const Path folder = toPath(program).parent_path(); !folder.empty() && pathBelow(folder, "Data"))
            return FoundGame{folder, "the registry names it"};
    return std::nullopt;
}

std::vector<Path> steamFolders() {
    std::vector<Path> folders;
    for (const char* name : {"SteamPath", "InstallPath"})
        for (const std::string& folder : os::registryTexts("SOFTWARE\\Valve\\Steam", name))
            folders.push_back(toPath(folder));
    if (const char* home = std::getenv("HOME"))
        for (const char* below : {".steam/steam", ".local/share/Steam", ".var/app/com.valvesoftware.Steam/data/Steam",
                                  "snap/steam/common/.local/share/Steam"})
            folders.push_back(toPath(home) / below);
    return folders;
}

std::string nameOfMod(const Path& folder) {
    try {
        const std::optional<Path> file = pathBelow(folder, "modinfo.json");
        if (std::string name = file ? parseModInfo(*openFile(*file)).name.value_or("") : ""; !name.empty())
            return name;
    } catch (const Error&) {
        // Opening the mod says what is wrong with the file.
    }
    return toUtf8(folder.filename());
}

} // namespace

bool isNamed(const Path& path, std::string_view name) {
    return equalsIgnoringCase(toUtf8(path.filename()), name);
}

std::optional<Path> pathBelow(const Path& folder, std::string_view name) {
    return FolderNames(folder).find(name);
}

bool isDataFolder(const Path& folder) {
    const FolderNames names(folder);
    return !names.find("Data") && names.holdsAny({"XML", "Art"});
}

bool isGameFolder(const Path& folder) {
    const FolderNames names(folder);
    // A mod may have a MegaFiles.xml too, but only a game has a Mods folder.
    return names.find("Data") &&
           (names.holdsAny({"swfoc.exe", "sweaw.exe"}) || (names.find("Mods") && names.find("Data/MegaFiles.xml")));
}

std::string gameTitle(const Path& game) {
    const Path folder = os::tidyPath(game);
    if (pathBelow(folder, "swfoc.exe") || isNamed(folder, "corruption") || isNamed(folder, "EAWX"))
        return "Forces of Corruption";
    return pathBelow(folder, "sweaw.exe") || isNamed(folder, "GameData") ? "Empire at War" : toUtf8(folder.filename());
}

std::optional<FoundGame> gameAround(const Path& mod, std::optional<Edition> edition) {
    for (const Path& place : {os::tidyPath(mod), os::realPath(mod)}) {
        const Path above = place.parent_path();
        if (isNamed(above, "Mods") && isGameFolder(above.parent_path()))
            return FoundGame{above.parent_path(), "the mod lies in its Mods folder"};
        if (auto found = liesInWorkshop(place) ? gameInLibraries(librariesAround(place), edition) : std::nullopt)
            return found;
    }
    return std::nullopt;
}

std::optional<FoundGame> installedGame(std::optional<Edition> edition) {
    for (const Path& steam : steamFolders())
        if (const auto steamApps = pathBelow(steam, "steamapps"))
            if (auto found = gameInLibraries(librariesFrom(*steamApps), edition))
                return found;
    auto found =
        edition == Edition::EmpireAtWar ? std::nullopt : gameInRegistry("Star Wars Empire at War Forces of Corruption");
    return found || edition == Edition::ForcesOfCorruption ? found : gameInRegistry("Star Wars Empire at War");
}

std::optional<FoundGame> baseGameOf(const Path& game, bool searchesComputer) {
    if (gameTitle(game) == "Empire at War")
        return std::nullopt;
    if (const auto data = pathBelow(os::tidyPath(game).parent_path(), "GameData/Data"))
        return FoundGame{data->parent_path(), "it lies beside the game"};
    return searchesComputer && pathBelow(game, "swfoc.exe") ? gameInRegistry("Star Wars Empire at War") : std::nullopt;
}

std::vector<Path> workshopFoldersNear(const Path& folder) {
    std::vector<Path> folders;
    for (const Path& library : librariesAround(folder))
        if (const auto workshop = pathBelow(library, "workshop/content/32470"))
            folders.push_back(*workshop);
    return folders;
}

std::vector<InstalledMod> modsOf(const std::vector<Path>& games) {
    std::set<Path> modFolders;
    for (const Path& game : games) {
        for (const Path& workshop : workshopFoldersNear(game))
            modFolders.insert(os::realPath(workshop));
        if (const std::optional<Path> own = pathBelow(game, "Mods"))
            modFolders.insert(os::realPath(*own));
    }
    std::vector<InstalledMod> mods;
    for (const Path& folderOfMods : modFolders) {
        const FolderNames names(folderOfMods);
        for (const os::FolderItem& item : names.items())
            if (const Path folder = folderOfMods / toPath(item.name); item.isFolder && pathBelow(folder, "Data"))
                mods.push_back({nameOfMod(folder), os::realPath(folder), liesInWorkshop(folder)});
    }
    std::ranges::stable_sort(mods, naturalLess, &InstalledMod::name);
    return mods;
}

bool belongsToOtherGame(const Path& folder) {
    // As far up as from GAME/Mods/NAME.
    Path above = os::tidyPath(folder);
    for (int level = 0; level < 3 && above.has_relative_path(); ++level, above = above.parent_path())
        if (isNamed(above, "CnCRemastered") || isNamed(above, "1213210") ||
            FolderNames(above).holdsAny({"ccmod.json", "UAWEA.exe"}))
            return true;
    return FolderNames(folder).holdsAny({"Data/TEXTURES_SRGB.MEG", "Data/Art/Textures/SRGB/MT_COMMANDBAR_COMMON.MTD"});
}

bool looksLikeModOrGame(const Path& folder) {
    const FolderNames names(folder);
    const std::optional<Path> data = names.find("Data");
    const std::initializer_list<std::string_view> marks{"MegaFiles.xml", "XML", "Art/Textures/MT_CommandBar.mtd"};
    const bool hasMarks = names.find("modinfo.json") ||
                          (data ? FolderNames(*data).holdsAny(marks) || isGameFolder(folder) || gameAround(folder)
                                : names.holdsAny(marks));
    return hasMarks && !belongsToOtherGame(folder);
}

std::optional<Path> gameOwning(const Path& file, KnownGameFolders* known) {
    const auto isGame = [known](const Path& folder) {
        if (known && !known->contains(folder.native()))
            known->emplace(folder.native(), isGameFolder(folder));
        return known ? known->at(folder.native()) : isGameFolder(folder);
    };
    for (const Path& spelling : {os::realPath(file), os::tidyPath(file)})
        for (Path above = spelling.parent_path(); above.has_relative_path(); above = above.parent_path())
            if (isGame(above) && ModLayers({{Layer::Role::Game, {}, above}}).isProtected(file))
                return above;
    return std::nullopt;
}

std::optional<Path> folderAboveData(const Path& file) {
    if (file.empty())
        return std::nullopt;
    // The path as the user spelt it is tried first, so that messages show that spelling.
    for (const Path& spelling : {file, os::tidyPath(file)})
        for (Path folder = spelling.parent_path(); folder.has_relative_path() && !isNamed(folder, "..");
             folder = folder.parent_path())
            if (isNamed(folder, "Data"))
                return folder.has_parent_path() ? folder.parent_path() : Path(".");
    return std::nullopt;
}

} // namespace tessera::game
