#include "core/game/install/loaded_xml.h"

#include "core/game/install/file_list.h"
#include "core/game/install/folders.h"
#include "core/io/files/folder.h"
#include "core/store/mount.h"

#include <set>

namespace tessera::game {
namespace {

constexpr const char* xmlFolder = "Data/XML/";

class XmlFinder {
public:
    XmlFinder(const Install& install, const Progress& progress) : install_(install), progress_(progress) {}

    LoadedXml find() {
        const bool hasObjectList = addListed("GameObjectFiles.xml", FileKind::Objects, {});
        addListed("CommandBarComponentFiles.xml", FileKind::CommandBar, {"CommandBarComponents.xml"});
        addListed("FactionFiles.xml", FileKind::Factions, {"Factions.xml", "Expansion_Factions.xml"});
        addListed("MousePointerFiles.xml", FileKind::Pointers, {"MousePointers.xml"});
        add("GameConstants.xml", FileKind::Constants);
        add("GUIDialogs.xml", FileKind::Dialogs);
        for (const std::string name : {"BlackMarketItems", "WeatherModifiers", "SurfaceFX"})
            add(name + ".xml", FileKind::Objects);
        for (const std::string name : {"RadarMap", "ShadowBlobMaterials", "LightningEffectTypes", "DynamicTrackFX",
                                       "TerrainDecalFX", "LensFlares", "TradeRouteLines"})
            add(name + ".xml", FileKind::Effects);

        // All XML is read when the list of files is not at hand, or when the folder has no Data for the list to point
        // into.
        const std::vector<Layer>& layers = install_.chain().layers;
        const bool isPlainFolder = !layers.front().isDataFolder && !pathBelow(layers.front().folder, "Data");
        loaded_.isEverything = !hasObjectList || isPlainFolder;
        for (std::size_t i = 0; i < layers.size(); ++i)
            if (!layers[i].isGame() && (!hasObjectList || (i == 0 && isPlainFolder)))
                addEverythingIn(i);
        return std::move(loaded_);
    }

private:
    bool add(const std::string& name, FileKind kind) {
        Hits hits = install_.find(xmlFolder + name);
        if (hits.empty())
            return false;
        const bool isNew = taken_.insert(hits.front().location.text()).second;
        if (isNew)
            loaded_.files.push_back({std::move(hits.front()), kind});
        return true;
    }

    bool addListed(const std::string& listName, FileKind kind, const std::vector<std::string>& stockFiles) {
        const Hits lists = install_.find(xmlFolder + listName);
        if (lists.empty()) {
            for (const std::string& name : stockFiles)
                add(name, kind);
            return false;
        }
        const Hit& list = lists.front();
        taken_.insert(list.location.text());
        const bool mustExist = install_.chain().isComplete() && !install_.chain().layers[list.layer].isGame();
        for (const XmlScanner::Value& file : readFileList(install_, list, loaded_.problems))
            if (!add(file.text, kind) && mustExist)
                loaded_.problems.push_back(warningAt(list.location, file.line, "missing-xml",
                                                     fmt::format("no mod or game has the file {}", file.text)));
        return true;
    }

    void addEverythingIn(std::size_t layer) {
        const Layer& owner = install_.chain().layers[layer];
        const Listing listing{[&](const Path& folder, const std::string& cause) {
            loaded_.problems.push_back(warningAt({folder}, 0, "unreadable", cause));
        }};
        const std::vector<Path> files = listFiles(owner.folder, progress_, listing);
        for (const Path& file : files) {
            install_.watch(file.parent_path());
            const std::string name = relativeName(file, owner.folder);
            addUnlisted(owner.gamePathOf(name), {Location{file}, layer, owner.name, name});
        }
        // Without a list of MEGs, which the absent game may have, every MEG is searched.
        const bool knowsMegs = !install_.find("Data/MegaFiles.xml").empty();
        for (const MergedFile& file : knowsMegs ? install_.files(progress_, "Data/XML") : std::vector<MergedFile>())
            if (file.hits.front().layer == layer)
                addUnlisted(file.path, file.hits.front());
        for (const Path& file : files) {
            try {
                if (!knowsMegs && suffixOf(toUtf8(file)) == ".meg")
                    for (const EntryPtr& member : Entries(ContainerMount(file).archive()->entries()))
                        addUnlisted(member->name, {Location{file, member->name}, layer, owner.name,
                                                   relativeName(file, owner.folder) + "/" + withSlashes(member->name)});
            } catch (const Error&) {
                loaded_.problems.push_back(unreadableAt({file}));
            }
        }
    }

    void addUnlisted(const std::string& path, const Hit& hit) {
        const std::string key = nameKey(path);
        if (!key.ends_with(".xml") || key.starts_with("data/xml/ai/") || key.starts_with("data/xml/enum/") ||
            key == "data/megafiles.xml" || unlistedPaths_.contains(key))
            return;
        unlistedPaths_.insert(key);
        const Hits hits = install_.find(path);
        const bool isHidden = !hits.empty() && hits.front().location.text() != hit.location.text();
        if (isHidden || taken_.contains(hit.location.text()))
            return;
        taken_.insert(hit.location.text());
        loaded_.files.push_back({hit, std::nullopt});
    }

    const Install& install_;
    const Progress& progress_;
    LoadedXml loaded_;
    std::set<std::string> taken_;
    std::set<std::string> unlistedPaths_;
};

} // namespace

LoadedXml findLoadedXml(const Install& install, const Progress& progress) {
    return XmlFinder(install, progress).find();
}

} // namespace tessera::game
