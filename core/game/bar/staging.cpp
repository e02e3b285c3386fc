#include "core/game/bar/staging.h"

#include <unordered_set>

namespace tessera::game {

namespace {

ButtonState stateThatShows(std::string_view tag) {
    return equalsIgnoringAsciiCase(tag, mouseOverTag)  ? ButtonState::Hovered
           : equalsIgnoringAsciiCase(tag, selectedTag) ? ButtonState::Pressed
           : equalsIgnoringAsciiCase(tag, disabledTag) ? ButtonState::Disabled
                                                       : ButtonState::Rest;
}

struct SpriteUse {
    const Shell* shell;
    const Component* component;
    std::string tag;
};

std::vector<SpriteUse> usesOnShells(const CommandBar& bar, const std::string& sprite) {
    const auto isIt = [&](const XmlScanner::Value& name) { return equalsIgnoringAsciiCase(name.text, sprite); };
    std::vector<SpriteUse> uses;
    for (const Shell& shell : bar.shells())
        for (const PlacedComponent& placed : shell.placed)
            for (const Component::Sprites& list : placed.component->sprites)
                if (placed.belongsHere && std::ranges::any_of(list.names, isIt))
                    uses.push_back({&shell, placed.component, list.tag});
    return uses;
}

void keepUnitIcons(const CommandBar& bar, Entries& sprites) {
    std::unordered_set<std::string> ofComponents;
    for (const Shell& shell : bar.shells())
        for (const PlacedComponent& placed : shell.placed)
            for (const Component::Sprites& list : placed.component->sprites)
                for (const XmlScanner::Value& name : list.names)
                    ofComponents.insert(upperAscii(name.text));
    std::erase_if(sprites, [&](const EntryPtr& sprite) { return ofComponents.contains(upperAscii(sprite->name)); });
}

} // namespace

void requireScreenWithinLimits(Size screen) {
    if (std::min(screen.width, screen.height) < Staging::leastScreenSide ||
        std::max(screen.width, screen.height) > Staging::mostScreenSide)
        fail(ErrorKind::Usage, "each side of the screen must be from {} to {} pixels", Staging::leastScreenSide,
             Staging::mostScreenSide);
}

Staging featuring(const CommandBar& bar, Staging chosen, Entries sprites, Choice choice) {
    if (sprites.size() > 1)
        keepUnitIcons(bar, sprites);
    chosen.sprites = std::move(sprites);
    chosen.feature.reset();
    std::vector<SpriteUse> uses =
        chosen.sprites.size() == 1 ? usesOnShells(bar, chosen.sprites.front()->name) : std::vector<SpriteUse>();
    const bool isFree = choice == Choice::MayChange;
    std::erase_if(uses, [&](const SpriteUse& use) {
        return !isFree && !equalsIgnoringAsciiCase(use.shell->name(), chosen.shell);
    });
    if (!uses.empty()) {
        const SpriteUse& best = *std::ranges::max_element(uses, {}, [&](const SpriteUse& use) {
            return std::tuple(equalsIgnoringAsciiCase(use.shell->name(), chosen.shell), use.shell->isBar(),
                              showsWithoutSelection(*use.component), stateThatShows(use.tag) == chosen.state);
        });
        chosen.shell = best.shell->name();
        if (isFree)
            chosen.state = stateThatShows(best.tag);
        chosen.feature = {best.component->name, best.tag};
        return chosen;
    }
    const auto hasSlots = [&](std::string_view name) {
        return bar.shellNamed(name) && !unitSlotsOf(*bar.shellNamed(name)).empty();
    };
    for (const char* other : {tacticalBar, galacticBar})
        if (isFree && !chosen.sprites.empty() && !hasSlots(chosen.shell) && hasSlots(other))
            chosen.shell = other;
    return chosen;
}

bool showsWithoutSelection(const Component& component) {
    constexpr std::string_view hidden[] = {
        "s_*",    "special_*",         "b_Create_*", "queue*", "tqueue*", "*_switch*", "DS_Countdown_Timer",
        "b_zoom", "Text_Allegiance_A", "b_space_tab"};
    return std::ranges::none_of(hidden, [&](std::string_view pattern) { return globMatches(pattern, component.name); });
}

std::vector<const PlacedComponent*> unitSlotsOf(const Shell& shell) {
    std::vector<const PlacedComponent*> slots;
    for (const PlacedComponent& placed : shell.placed)
        if (placed.belongsHere && isUnitSlot(*placed.component))
            slots.push_back(&placed);
    std::ranges::stable_sort(slots, naturalLess,
                             [](const PlacedComponent* slot) { return upperAscii(slot->component->name); });
    return slots;
}

bool isBarOfSlot(const Component& component, const Component& slot) {
    const std::string number = slot.name.substr(slot.name.rfind('_') + 1);
    return upperAscii(slot.name).starts_with("S_SELECT_") &&
           (equalsIgnoringAsciiCase(component.name, "s_health_" + number) ||
            equalsIgnoringAsciiCase(component.name, "s_shield_" + number));
}

} // namespace tessera::game
