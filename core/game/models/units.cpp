#include "core/game/models/units.h"

#include "core/game/install/file_list.h"
#include "core/game/models/xml_objects.h"

#include <algorithm>
#include <charconv>
#include <set>

namespace tessera::game {
namespace {

/// The objects of one kind of file. The first of a name wins.
class ObjectTable {
public:
    void add(const XmlObject& object) {
        const bool isFirst = byName_.emplace(upperAscii(object.name), &object).second;
        if (isFirst)
            all_.push_back(&object);
    }

    const std::vector<const XmlObject*>& all() const { return all_; }

    /// Null when there is none.
    const XmlObject* named(const std::string& name) const {
        const auto found = byName_.find(upperAscii(name));
        return found == byName_.end() ? nullptr : found->second;
    }

    /// Its own value, or that of the object which it is a variant of.
    const std::vector<std::string>& words(const XmlObject& object, XmlObject::Tag tag) const {
        static const std::vector<std::string> none;
        const XmlObject* at = &object;
        for (int depth = 0; at && depth < longestChain; ++depth) {
            if (const auto own = at->values.find(tag); own != at->values.end())
                return own->second.words;
            const auto base = at->values.find(XmlObject::VariantOf);
            at = base == at->values.end() || base->second.words.empty() ? nullptr : named(base->second.words.front());
        }
        return none;
    }

    std::string word(const XmlObject& object, XmlObject::Tag tag) const {
        const std::vector<std::string>& found = words(object, tag);
        return found.empty() ? std::string() : found.front();
    }

    /// This also ends a cycle of variants or groups.
    static constexpr int longestChain = 64;

private:
    std::vector<const XmlObject*> all_;
    std::unordered_map<std::string, const XmlObject*> byName_;
};

std::optional<glm::vec3> colourIn(const std::vector<std::string>& words) {
    if (words.size() < 3)
        return std::nullopt;
    glm::vec3 colour(0);
    for (int channel = 0; channel < 3; ++channel) {
        int value = 0;
        std::from_chars(words[channel].data(), words[channel].data() + words[channel].size(), value);
        colour[channel] = static_cast<float>(std::clamp(value, 0, 255)) / 255;
    }
    return colour;
}

bool hasWord(const std::string& text, std::string_view upperWord) {
    return upperAscii(text).find(upperWord) != std::string::npos;
}

/// The higher, the better it stands for its icon. A spawner may have only a flag as its model.
int rankOf(const Unit& unit, const Install& install) {
    const std::string model = "_" + withoutSuffix(unit.assembly.hull) + "_";
    const bool isStandIn = hasWord(unit.name, "SPAWNER") || hasWord(model, "_FLAG_") || hasWord(model, "_MARKER_");
    const bool isWreck = hasWord(unit.name, "DEATH_CLONE") || hasWord(unit.kind, "CONTAINER");
    return install.findModel(unit.assembly.hull).empty() ? 0 : isStandIn ? 1 : isWreck ? 2 : 3;
}

struct Tables {
    ObjectTable objects;
    ObjectTable hardPoints;
    ObjectTable factions;

    std::string modelOf(const XmlObject& object) const {
        for (const auto tag :
             {XmlObject::SpaceModel, XmlObject::LandModel, XmlObject::AnyModel, XmlObject::GalacticModel})
            if (std::string name = objects.word(object, tag); !name.empty())
                return name;
        const std::vector<std::string>& pairs = objects.words(object, XmlObject::TerrainModels);
        return pairs.size() > 1 ? pairs[1] : std::string();
    }

    /// For a group, its first member.
    const XmlObject& shownFor(const XmlObject& object) const {
        const XmlObject* at = &object;
        for (int depth = 0; depth < ObjectTable::longestChain; ++depth) {
            const std::string squadronUnit = objects.word(*at, XmlObject::SquadronUnits);
            const XmlObject* member =
                objects.named(squadronUnit.empty() ? objects.word(*at, XmlObject::CompanyUnits) : squadronUnit);
            if (!member)
                break;
            at = member;
        }
        return *at;
    }

    glm::vec3 colourOf(const XmlObject& object, const XmlObject& shown) const {
        for (const XmlObject* each : {&shown, &object})
            if (const auto own = colourIn(objects.words(*each, XmlObject::OwnColour)))
                return *own;
        for (const XmlObject* each : {&shown, &object})
            if (const XmlObject* faction = factions.named(objects.word(*each, XmlObject::Affiliation)))
                return colourIn(factions.words(*faction, XmlObject::OwnColour)).value_or(glm::vec3(1));
        return glm::vec3(1);
    }

    Unit unitOf(const XmlObject& object) const {
        const XmlObject& shown = shownFor(object);
        Unit unit{object.name, object.kind, objects.word(object, XmlObject::Icon), Assembly{modelOf(shown)},
                  colourOf(object, shown)};
        unit.isInfantry =
            hasWord(shown.kind, "INFANTRY") || hasWord(objects.word(shown, XmlObject::Categories), "INFANTRY");
        unit.layer = object.file->layer;
        for (const std::string& name : objects.words(shown, XmlObject::HardPoints))
            if (const XmlObject* point = hardPoints.named(name))
                unit.assembly.hardPoints.push_back({hardPoints.word(*point, XmlObject::AttachedModel),
                                                    hardPoints.word(*point, XmlObject::AttachmentBone),
                                                    hardPoints.word(*point, XmlObject::DamageDecal)});
            else
                unit.assembly.unknownHardPoints.push_back(name);
        return unit;
    }
};

Hits hardPointFilesOf(const Install& install, Problems& problems) {
    const Hits lists = install.find("Data/XML/HardPointDataFiles.xml");
    Hits files;
    const std::vector<XmlScanner::Value> names = lists.empty() ? std::vector<XmlScanner::Value>(1, {"HardPoints.xml"})
                                                               : readFileList(install, lists.front(), problems);
    for (const XmlScanner::Value& name : names)
        if (const Hits hits = install.find("Data/XML/" + name.text); !hits.empty())
            files.push_back(hits.front());
    return files;
}

/// By their names in capitals.
using ModelMentions = std::map<std::string, std::vector<std::pair<Mention, std::size_t>>>;

void addModelsOf(const XmlObject& object, ModelMentions& mentions) {
    for (const auto& [tag, value] : object.values) {
        const bool hasPairs = tag == XmlObject::TerrainModels;
        for (std::size_t i = hasPairs ? 1 : 0; tag <= XmlObject::AttachedModel && i < value.words.size(); i += 2)
            mentions[upperAscii(value.words[i])].emplace_back(Mention{value.words[i], object.file->location.text(),
                                                                      object.file->file, value.line,
                                                                      std::string(spellingOf(tag)), object.name},
                                                              object.file->layer);
    }
}

Problems missingModelsAmong(const ModelMentions& mentions, const Install& install) {
    Problems problems;
    std::vector<std::string> unseen;
    for (const auto& [key, uses] : mentions) {
        const Mention& first = uses.front().first;
        if (!install.findModel(first.name).empty())
            continue;
        if (!install.chain().isComplete()) {
            unseen.push_back(first.name);
            continue;
        }
        Problem problem{Severity::Warning, "missing-model", "there is no model " + first.name, nullptr, false,
                        first.path,        first.line};
        problem.isInherited = true;
        bool isOnlyInGame = true;
        for (const auto& [mention, layer] : uses) {
            problem.uses.push_back(mention);
            problem.isInherited &= layer != 0;
            isOnlyInGame &= install.chain().layers[layer].isGame();
        }
        if (isOnlyInGame) {
            problem.severity = Severity::Note;
            problem.message += "; the stock game misses it too";
        }
        problems.push_back(std::move(problem));
    }
    if (!unseen.empty())
        problems.push_back({Severity::Note, "model-needs-base-game",
                            fmt::format("{} {} could come only from a game or parent that is not at hand: {}",
                                        unseen.size(), unseen.size() == 1 ? "model" : "models", listText(unseen)),
                            nullptr, false, toUtf8(install.chain().layers.front().folder)});
    return problems;
}

} // namespace

Units::Units(const Install& install, const std::vector<LoadedFile>& loaded) {
    Hits files = hardPointFilesOf(install, xmlProblems_);
    std::set<std::string> taken;
    for (const Hit& file : files)
        taken.insert(file.location.text());
    for (const LoadedFile& file : loaded)
        if ((!file.kind || file.kind == FileKind::Objects || file.kind == FileKind::Factions) &&
            !taken.contains(file.hit.location.text()))
            files.push_back(file.hit);
    std::vector<std::vector<XmlObject>> read(files.size());
    std::vector<Problems> faults(files.size());
    parallelFor(files.size(), [&](std::size_t i) { read[i] = readXmlObjects(install, files[i], faults[i]); });

    Tables tables;
    for (std::size_t i = 0; i < files.size(); ++i) {
        addAll(xmlProblems_, std::move(faults[i]));
        for (XmlObject& object : read[i]) {
            object.file = &files[i];
            if (equalsIgnoringAsciiCase(object.kind, "Faction"))
                tables.factions.add(object);
            else if (equalsIgnoringAsciiCase(object.kind, "HardPoint"))
                tables.hardPoints.add(object);
            else if (!hasWord(object.kind, "COMMANDBAR"))
                tables.objects.add(object);
        }
    }
    for (const XmlObject* faction : tables.factions.all())
        if (const auto colour = colourIn(tables.factions.words(*faction, XmlObject::FactionColour)))
            factions_.push_back({faction->name, *colour});
    for (const XmlObject* object : tables.objects.all())
        if (Unit unit = tables.unitOf(*object); !unit.assembly.hull.empty())
            units_.push_back(std::move(unit));
    std::ranges::stable_sort(units_, naturalLess, &Unit::name);
    for (std::size_t i = 0; i < units_.size(); ++i)
        if (std::size_t& best = bestForIcon_.try_emplace(upperAscii(units_[i].icon), i).first->second;
            best != i && !units_[i].icon.empty() && rankOf(units_[i], install) > rankOf(units_[best], install))
            best = i;

    ModelMentions mentions;
    for (const ObjectTable* table : {&tables.objects, &tables.hardPoints})
        for (const XmlObject* object : table->all())
            addModelsOf(*object, mentions);
    missingModels_ = missingModelsAmong(mentions, install);
}

const Unit* Units::withIcon(const std::string& icon) const {
    const auto found = bestForIcon_.find(upperAscii(icon));
    return icon.empty() || found == bestForIcon_.end() ? nullptr : &units_[found->second];
}

} // namespace tessera::game
