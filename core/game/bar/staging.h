#pragma once

#include "core/game/bar/command_bar.h"

namespace tessera::game {

enum class ButtonState { Rest, Hovered, Pressed, Disabled };
/// The tags that name the sprites of those states.
constexpr std::string_view mouseOverTag = "Mouse_Over_Texture_Name";
constexpr std::string_view selectedTag = "Selected_Texture_Name";
constexpr std::string_view disabledTag = "Disabled_Texture_Name";

/// The game decides what is shown when, so a picture of the bar is one moment that somebody chose.
struct Staging {
    static constexpr int leastScreenSide = 64;
    static constexpr int mostScreenSide = 16'384;

    /// A sprite that a component uses, to be shown there even where the game would show another, or hide the component.
    struct Feature {
        std::string component;
        std::string tag;
    };

    std::string shell = tacticalBar;
    /// If the shell lacks this variant, its first is used.
    int variant = 0;
    Size screen{1920, 1080};
    ButtonState state = ButtonState::Rest;
    /// Sprites for the unit slots, unless a single one is featured. They also override the atlas's sprites of their
    /// names.
    Entries sprites;
    std::optional<Feature> feature;
};

void requireScreenWithinLimits(Size screen);

/// Whether featuring() may change the chosen shell and state.
enum class Choice { MayChange, Stands };

/// `chosen`, changed as little as possible to show `sprites`. A single sprite that a component uses appears in that
/// component, in the state that uses it. Sprites that no component uses go into the unit slots.
Staging featuring(const CommandBar& bar, Staging chosen, Entries sprites, Choice choice = Choice::MayChange);

/// Whether the game shows the component while no unit or planet is selected.
bool showsWithoutSelection(const Component& component);
/// In the order in which they are filled.
std::vector<const PlacedComponent*> unitSlotsOf(const Shell& shell);
/// Whether it is the health or shield bar of that slot.
bool isBarOfSlot(const Component& component, const Component& slot);

} // namespace tessera::game
