#include "core/game/bar/layers.h"

namespace tessera::game {

namespace {

class LayerStack {
public:
    enum class Entry { First, Last };

    LayerStack(const Component& component, const Staging& staging) : component_(component) {
        if (!staging.feature || staging.feature->component != component.name || staging.sprites.empty())
            return;
        featuredList_ = component.spritesOf(staging.feature->tag);
        featuredName_ = staging.sprites.front()->name;
    }

    bool features(std::string_view tag) const { return featuredList_ && featuredList_ == component_.spritesOf(tag); }

    void add(std::string_view tag, Spot offset, bool isAdditive = false, Entry entry = Entry::First) {
        const Component::Sprites* list = component_.spritesOf(tag);
        if (!list)
            return;
        const XmlScanner::Value* chosen = entry == Entry::First ? &list->names.front() : &list->names.back();
        for (const XmlScanner::Value& name : list->names)
            if (list == featuredList_ && equalsIgnoringAsciiCase(name.text, featuredName_))
                chosen = &name;
        layers_.push_back({component_.mentionOf(*list, *chosen), offset, component_.scale, isAdditive});
    }

    /// For a tag that only the game's events bring up, such as a flash.
    void addFeaturedOnTop(std::initializer_list<std::string_view> knownTags) {
        if (featuredList_ && std::ranges::none_of(knownTags, [&](std::string_view tag) { return features(tag); }))
            add(featuredList_->tag, {});
    }

    std::vector<SpriteLayer> take() { return std::move(layers_); }

private:
    const Component& component_;
    const Component::Sprites* featuredList_ = nullptr;
    std::string featuredName_;
    std::vector<SpriteLayer> layers_;
};

void stackBar(LayerStack& stack, const Component& bar) {
    constexpr std::string_view back = "Bar_Texture_Name";
    constexpr std::string_view front = "Bar_Overlay_Name";
    // Each tag lists its sprites from empty to full, and the bar is drawn full.
    for (const std::string_view tag : {back, front})
        stack.add(tag, bar.barOffset, false, LayerStack::Entry::Last);
    stack.addFeaturedOnTop({back, front});
}

void stackButton(LayerStack& stack, const Component& button, ButtonState state) {
    constexpr std::string_view blank = "Blank_Texture_Name";
    constexpr std::string_view icon = "Icon_Texture_Name";
    constexpr std::string_view alternate = "Icon_Alternate_Texture_Name";

    stack.add(blank, {});
    if (state == ButtonState::Rest || !button.swapsTexture)
        stack.add(button.spritesOf(icon) && !stack.features(alternate) ? icon : alternate, button.iconOffset);
    if (state == ButtonState::Hovered)
        stack.add(mouseOverTag, button.mouseOverOffset, true);
    else if (state == ButtonState::Pressed)
        stack.add(selectedTag, {}, !button.blendsSelected);
    else if (state == ButtonState::Disabled)
        stack.add(disabledTag, button.disabledOffset);
    stack.addFeaturedOnTop({blank, icon, alternate, mouseOverTag, selectedTag, disabledTag});
}

} // namespace

std::vector<SpriteLayer> layersOf(const Component& component, const Staging& staging) {
    LayerStack stack(component, staging);
    if (component.kind == Component::Kind::Bar)
        stackBar(stack, component);
    else if (component.kind == Component::Kind::Button || component.kind == Component::Kind::Icon)
        stackButton(stack, component, staging.state);
    else
        stack.addFeaturedOnTop({});
    return stack.take();
}

} // namespace tessera::game
