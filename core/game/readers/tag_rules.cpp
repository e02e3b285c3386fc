#include "core/game/readers/tag_rules.h"

#include <array>

namespace tessera::game {
namespace {

struct TagRow {
    FileKind kind;
    TagRule rule;
    /// A star stands for each of the words.
    std::string_view pattern;
    std::string_view words;
};

constexpr auto one = XmlScanner::Form::One;
constexpr TagRule spriteRule{one, Place::Atlas};
constexpr TagRule spriteListRule{XmlScanner::Form::List, Place::Atlas};
constexpr TagRule fileRule{one, Place::File};
constexpr TagRule filePairRule{XmlScanner::Form::Pair, Place::File};

constexpr TagRow tagTable[] = {
    {FileKind::CommandBar, spriteListRule, "*_Texture_Name",
     "Selected Blank Icon_Alternate Mouse_Over Bar Lower_Effect Upper_Effect Overlay Overlay2"},
    {FileKind::CommandBar, spriteListRule, "*", "Bar_Overlay_Name"},
    {FileKind::CommandBar, spriteRule, "*_Texture_Name", "Icon Disabled Flash Build Cursor"},

    {FileKind::Objects, spriteRule, "*",
     "Icon_Name Alternate_Icon_Name Radar_Icon_Name Radar_Range_Icon_Name Planet_Ability_Icon "
     "Encyclopedia_Weather_Icon Status_Icon_Name"},
    {FileKind::Objects, fileRule, "*", "Native_Icon_Name Beam_Texture_Name Cable_Texture_Name Laser_Beam_Texture"},

    {FileKind::Factions, spriteRule, "*_Icon_Name", "Infantry Fighter"},
    {FileKind::Factions,
     {one, Place::AtlasThenFile},
     "*",
     "Icon_Name Alternate_Icon_Name Helper_Icon_Name Multiplayer_Map_Preview_Icon"},
    {FileKind::Factions, fileRule, "*_Icon_Name", "Ground_Base Star_Base Ground_Transport Fleet Ship Squadron"},
    {FileKind::Factions, fileRule, "*_Image", "Land_Win Land_Lose Space_Win Space_Lose"},
    {FileKind::Factions, {one, Place::Atlas, TagRule::Builds::TechLevels}, "*", "Tech_Level_Icon_Name"},
    {FileKind::Factions, {one, Place::Atlas, TagRule::Builds::Prefix}, "*", "Alternate_Icon_Prefix"},

    {FileKind::Constants, spriteListRule, "*",
     "Planet_Ability_Icon_Names Corruption_Choice_Icon_Name Corruption_Mission_Requirement_Icon_Name "
     "Corruption_Planet_Icon"},
    {FileKind::Constants, spriteRule, "Corruption_Encyclopedia_*", "Backdrop Header Complete Incomplete Money_Icon"},
    {FileKind::Constants, filePairRule, "Localized_*", "Splash_Screen Menu_Overlay"},
    {FileKind::Constants, filePairRule, "HardPoint_Target_Reticle_*_Texture",
     "Enemy Enemy_Tracked Friendly Friendly_Tracked Friendly_Repairing Friendly_Disabled Friendly_Disabled_Tracked"},
    {FileKind::Constants, fileRule, "Credits_Logo_*_Name", "1 2 3"},
    {FileKind::Constants, fileRule, "*",
     "Localized_UK_English_Splash_Screen Tractor_Beam_Texture Energy_Beam_Texture Fleet_Movement_Line_Texture_Name "
     "Fleet_Hyperspace_Band_Texture_Name WaypointLineTextureName LoopWaypointLineTextureName"},

    {FileKind::Effects, fileRule, "*",
     "Texture_Name Texture_Name_2 Land_Backdrop_Texture_Name Space_Backdrop_Texture_Name"},
    {FileKind::Pointers, {one, Place::File, TagRule::Builds::Frames}, "*", "Base_Texture"},
};

/// By kind of file and length of tag, which rules out nearly every tag without reading it.
using TagIndex = std::array<std::array<std::vector<std::pair<std::string, const TagRule*>>, 64>, 7>;

TagIndex indexOfTags() {
    TagIndex index;
    for (const TagRow& row : tagTable) {
        for (std::string_view rest = row.words; !rest.empty();) {
            const std::string_view word = rest.substr(0, rest.find(' '));
            rest.remove_prefix(std::min(rest.size(), word.size() + 1));
            const std::string tag = std::string(row.pattern).replace(row.pattern.find('*'), 1, word);
            index.at(static_cast<std::size_t>(row.kind)).at(tag.size()).emplace_back(tag, &row.rule);
        }
    }
    return index;
}

} // namespace

const TagRule* ruleFor(FileKind kind, std::string_view tag) {
    static const TagIndex index = indexOfTags();
    if (const auto& byLength = index[static_cast<std::size_t>(kind)]; tag.size() < byLength.size())
        for (const auto& [known, rule] : byLength[tag.size()])
            if (equalsIgnoringAsciiCase(known, tag))
                return rule;
    return nullptr;
}

bool namesNoPicture(std::string_view value) {
    return equalsIgnoringAsciiCase(value, "none") || equalsIgnoringAsciiCase(value, "NOT_USED");
}

} // namespace tessera::game
