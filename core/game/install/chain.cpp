#include "core/game/install/chain.h"

#include "core/game/install/folders.h"
#include "core/game/install/modinfo.h"
#include "core/io/error.h"
#include "core/io/streams/file_source.h"

#include <algorithm>
#include <utility>

namespace tessera::game {
namespace {

constexpr std::size_t mostMods = 256;

std::string folderNameOf(const Path& folder) {
    return toUtf8(os::tidyPath(folder).filename());
}

/// Someone who names a mod's Data folder means the mod.
Path rootOfMod(const Path& folder) {
    if (!isFolder(folder))
        failIn(toUtf8(folder), ErrorKind::Io, "there is no such folder");
    const Path tidy = os::tidyPath(folder);
    if (!isNamed(tidy, "Data") || pathBelow(folder, "Data"))
        return folder;
    return isNamed(folder, "Data") && folder.has_parent_path() ? folder.parent_path() : tidy.parent_path();
}

class ChainFinder {
public:
    ChainFinder(const Path& mod, const ChainHints& hints) : mod_(rootOfMod(mod)), hints_(hints) {}

    Chain find() {
        if (belongsToOtherGame(mod_))
            failIn(toUtf8(mod_), ErrorKind::Unsupported,
                   "this folder belongs to another game, and only the rules of Empire at War are known");
        const bool isGame = isGameFolder(mod_) || (hints_.game && isSameFile(*hints_.game, mod_));
        if (isGame) {
            game_ = FoundGame{mod_, "it was opened"};
        } else {
            chain_.variants = variantsIn(mod_);
            nodeFor(mod_, hints_.variant, {});
            game_ = chooseGame(nodes_.front().edition);
            addMods();
        }
        if (!game_) {
            chain_.explanation.emplace_back("No game: what only the game could supply is not known");
            return std::move(chain_);
        }
        addLayer({Layer::Role::Game, gameTitle(game_->folder), game_->folder}, game_->reason);
        if (const auto base = baseGameOf(game_->folder, hints_.searchesComputer))
            addLayer({Layer::Role::BaseGame, gameTitle(base->folder), base->folder}, base->reason);
        return std::move(chain_);
    }

private:
    struct Node {
        Layer layer;
        std::string reason;
        std::string variant;
        /// Whether it only passes dependencies on: a virtual mod, or a further variant of a folder.
        bool hasNoFiles = false;
        std::optional<Edition> edition;
        Path infoFile;
        std::vector<Dependency> dependencies;
        std::vector<std::size_t> parents;
        std::size_t dependants = 0;
        bool isExpanded = false;
    };

    std::optional<FoundGame> chooseGame(std::optional<Edition> edition) const {
        if (hints_.game && hints_.game->empty())
            return std::nullopt;
        if (hints_.game) {
            const Path folder = rootOfMod(*hints_.game);
            if (!pathBelow(folder, "Data"))
                failIn(toUtf8(folder), ErrorKind::Refused, "this is no game folder: it holds no Data folder");
            return FoundGame{folder, "it was chosen"};
        }
        if (auto found = gameAround(mod_, edition))
            return found;
        if (hints_.rememberedGame && pathBelow(*hints_.rememberedGame, "Data")) {
            const auto base =
                edition == Edition::EmpireAtWar ? baseGameOf(*hints_.rememberedGame, false) : std::nullopt;
            const bool isOtherEdition =
                edition == Edition::EmpireAtWar && gameTitle(*hints_.rememberedGame) == "Forces of Corruption";
            if (base || !isOtherEdition)
                return FoundGame{base ? base->folder : *hints_.rememberedGame, "it was chosen before"};
        }
        return hints_.searchesComputer ? installedGame(edition) : std::nullopt;
    }

    void addLayer(Layer layer, const std::string& reason) {
        constexpr const char* roles[] = {"Mod", "Parent", "Game", "Base game"};
        chain_.explanation.push_back(fmt::format("{}: {} in {}{}", roles[static_cast<int>(layer.role)], layer.name,
                                                 toUtf8(layer.folder), reason.empty() ? "" : ", since " + reason));
        chain_.layers.push_back(std::move(layer));
    }

    void addMods() {
        if (hints_.parents)
            for (const Path& parent : *hints_.parents)
                nodeFor(rootOfMod(parent), {}, "it was chosen");
        else
            expand(0);
        // Breadth first, and each mod after all that depend on it.
        std::vector<std::size_t> order;
        for (std::size_t i = 0; i < nodes_.size(); ++i)
            if (nodes_[i].dependants == 0)
                order.push_back(i);
        for (std::size_t next = 0; next < order.size(); ++next) {
            const Node& node = nodes_[order[next]];
            if (!node.hasNoFiles)
                addLayer(node.layer, node.reason);
            for (const std::size_t parent : node.parents) {
                --nodes_[parent].dependants;
                if (nodes_[parent].dependants == 0)
                    order.push_back(parent);
            }
        }
    }

    std::size_t nodeFor(const Path& folder, std::string variant, const std::string& reason) {
        const std::optional<Path> mainFile = pathBelow(folder, "modinfo.json");
        const std::vector<std::string> variants =
            mainFile || !variant.empty() ? std::vector<std::string>() : variantsIn(folder);
        if (variants.size() == 1)
            variant = variants.front();
        Node node{Layer{nodes_.empty() ? Layer::Role::Mod : Layer::Role::Parent, folderNameOf(folder), folder,
                        isDataFolder(folder)},
                  reason, variant};
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            if (!isSameFile(nodes_[i].layer.folder, folder))
                continue;
            if (equalsIgnoringCase(nodes_[i].variant, variant))
                return i;
            node.hasNoFiles = true;
        }
        chain_.consulted.push_back(folder);
        if (mainFile)
            applyInfo(*mainFile, node);
        if (const auto file = variant.empty() ? std::nullopt : variantFile(folder, variant))
            applyInfo(*file, node);
        else if (!variant.empty())
            complain({nodes_.empty() ? Severity::Error : Severity::Warning, "bad-modinfo",
                      fmt::format("this mod has no variant {}; it has {}", variant,
                                  variantsIn(folder).empty() ? "none" : listText(variantsIn(folder), 8))},
                     folder, 0);
        if (variants.size() > 1 && !hints_.parents)
            complain({Severity::Warning, "missing-parent",
                      fmt::format("this mod has the variants {}, and its parents are not known until one is chosen",
                                  listText(variants, variants.size()))},
                     folder, 0);
        nodes_.push_back(std::move(node));
        return nodes_.size() - 1;
    }

    std::size_t virtualNodeFor(const Dependency& dependency, const Node& dependant) {
        Node node{.layer = dependant.layer,
                  .hasNoFiles = true,
                  .infoFile = dependant.infoFile,
                  .dependencies = dependency.dependencies};
        node.layer.name = dependency.identifier;
        nodes_.push_back(std::move(node));
        return nodes_.size() - 1;
    }

    static std::vector<std::string> variantsIn(const Path& folder) {
        constexpr std::string_view ending = "-modinfo.json";
        std::vector<std::string> variants;
        for (const os::FolderItem& item : os::listFolder(folder))
            if (!item.isFolder && item.name.size() > ending.size() && foldCase(item.name).ends_with(ending))
                variants.push_back(item.name.substr(0, item.name.size() - ending.size()));
        std::ranges::sort(variants, naturalLess);
        return variants;
    }

    /// By the name of its file, or else by the name that it gives the mod.
    static std::optional<Path> variantFile(const Path& folder, const std::string& variant) {
        if (auto file = pathBelow(folder, variant + "-modinfo.json"))
            return file;
        for (const os::FolderItem& item : os::listFolder(folder))
            if (const Path file = folder / toPath(item.name);
                foldCase(item.name).ends_with("modinfo.json") &&
                equalsIgnoringCase(infoIn(file).name.value_or(""), variant))
                return file;
        return std::nullopt;
    }

    static ModInfo infoIn(const Path& file) {
        try {
            return parseModInfo(*openFile(file));
        } catch (const Error& error) {
            return {.fault = Fault{0, error.what()}};
        }
    }

    void applyInfo(const Path& file, Node& node) {
        chain_.consulted.push_back(file);
        ModInfo info = infoIn(file);
        chain_.hasUnreadParents |= info.fault && !hints_.parents;
        if (info.fault)
            complain({Severity::Warning, "bad-modinfo", "it is ignored: " + info.fault->message}, file,
                     info.fault->line);
        if (info.name && !info.name->empty())
            node.layer.name = *info.name;
        if (info.edition)
            node.edition = info.edition;
        if (info.dependencies) {
            node.dependencies = std::move(*info.dependencies);
            node.infoFile = file;
        }
    }

    void expand(std::size_t index) {
        if (nodes_[index].isExpanded)
            return;
        nodes_[index].isExpanded = true;
        // A copy, since the list of nodes grows.
        const Node node = nodes_[index];
        for (const Dependency& dependency : node.dependencies) {
            const bool isVirtual = dependency.type == Dependency::Type::Virtual;
            const auto folder = nodes_.size() >= mostMods ? std::nullopt
                                : isVirtual               ? node.layer.folder
                                                          : folderOf(dependency, node.layer.folder);
            if (!folder) {
                complain({Severity::Warning, "missing-parent",
                          fmt::format("the parent {} {}, so what it supplies is not known", dependency.identifier,
                                      nodes_.size() < mostMods ? "was not found" : "is over the limit of 256 mods")},
                         node.infoFile, dependency.line);
                continue;
            }
            const std::size_t parent = isVirtual
                                           ? virtualNodeFor(dependency, node)
                                           : nodeFor(*folder, dependency.variant, node.layer.name + " depends on it");
            if (dependsOn(parent, index)) {
                complain({Severity::Error, "dependency-cycle",
                          fmt::format("{} depends on {}, which leads back to it", node.layer.name,
                                      nodes_[parent].layer.name)},
                         node.infoFile, dependency.line);
                continue;
            }
            nodes_[index].parents.push_back(parent);
            ++nodes_[parent].dependants;
            if (dependency.isExpanded)
                expand(parent);
        }
    }

    bool dependsOn(std::size_t from, std::size_t sought) const {
        std::vector<bool> seen(nodes_.size());
        for (std::vector<std::size_t> open{from}; !open.empty();) {
            const std::size_t each = open.back();
            open.pop_back();
            if (each == sought)
                return true;
            if (!seen[each])
                open.insert(open.end(), nodes_[each].parents.begin(), nodes_[each].parents.end());
            seen[each] = true;
        }
        return false;
    }

    std::optional<Path> folderOf(const Dependency& dependency, const Path& dependant) {
        std::string name = withSlashes(dependency.identifier);
        while (name.size() > 1 && name.ends_with('/'))
            name.pop_back();
        if (toPath(name).is_absolute()) {
            chain_.consulted.push_back(toPath(name));
            return isFolder(toPath(name)) ? std::optional(toPath(name)) : std::nullopt;
        }
        for (const std::string_view lead : {"./", "mods/"})
            if (foldCase(name).starts_with(lead))
                name.erase(0, lead.size());
        std::vector<Path> searched;
        if (dependency.type == Dependency::Type::Workshop) {
            searched = workshopFoldersNear(dependant);
            if (game_)
                std::ranges::copy(workshopFoldersNear(game_->folder), std::back_inserter(searched));
        } else if (const auto mods = game_ ? pathBelow(game_->folder, "Mods") : std::nullopt) {
            searched.push_back(*mods);
        }
        // Without a game, mods that belong together still lie side by side.
        searched.push_back(os::tidyPath(dependant).parent_path());
        for (const Path& parent : searched) {
            if (auto found = pathBelow(parent, name); found && isFolder(*found))
                return found;
            chain_.consulted.push_back(parent);
        }
        return std::nullopt;
    }

    void complain(Problem problem, const Path& file, int line) {
        problem.file = toUtf8(file);
        problem.line = line;
        chain_.problems.push_back(std::move(problem));
    }

    Path mod_;
    const ChainHints& hints_;
    std::optional<FoundGame> game_;
    std::vector<Node> nodes_;
    Chain chain_;
};

} // namespace

const Layer* Chain::game() const {
    const auto found = std::ranges::find(layers, Layer::Role::Game, &Layer::role);
    return found == layers.end() ? nullptr : &*found;
}

bool Chain::lacksParent() const {
    return std::ranges::count(problems, "missing-parent", &Problem::code) > 0;
}

bool Chain::isComplete() const {
    return game() && !lacksParent();
}

bool Chain::isInDoubt() const {
    return hasUnreadParents || lacksParent();
}

Chain findChain(const Path& mod, const ChainHints& hints) {
    return ChainFinder(mod, hints).find();
}

} // namespace tessera::game
