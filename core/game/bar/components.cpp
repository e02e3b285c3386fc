#include "core/game/bar/components.h"

#include "core/game/readers/tag_rules.h"

#include <locale>
#include <sstream>

namespace tessera::game {

namespace {

/// Such as "2", ".5" or "1.0f". Nothing for what does not begin with a number of a moderate size.
std::optional<double> numberIn(const std::string& text) {
    // Not strtod(), which takes the user's decimal separator.
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    double value = 0;
    return stream >> value && std::abs(value) < 1e6 ? std::optional(value) : std::nullopt;
}

bool meansYes(const std::string& text) {
    return equalsIgnoringAsciiCase(text, "true") || equalsIgnoringAsciiCase(text, "yes") || text == "1";
}

Component::Kind kindNamed(const std::string& type) {
    using enum Component::Kind;
    const std::string name = upperAscii(type);
    return name == "SHELL"                            ? Shell
           : name == "BUTTON" || name == "TEXTBUTTON" ? Button
           : name == "ICON"                           ? Icon
           : name == "BAR"                            ? Bar
                                                      : Other;
}

Spot offsetIn(XmlScanner& xml) {
    const std::vector<XmlScanner::Value> values = xml.values(XmlScanner::Form::List);
    const auto at = [&](std::size_t i) { return i < values.size() ? numberIn(values[i].text).value_or(0) : 0; };
    return {at(0), at(1)};
}

std::string textIn(XmlScanner& xml) {
    const std::vector<XmlScanner::Value> values = xml.values(XmlScanner::Form::One);
    return values.empty() ? std::string() : values.front().text;
}

void takeSprites(Component& component, std::string_view tag, std::vector<XmlScanner::Value> names) {
    std::erase_if(component.sprites,
                  [&](const Component::Sprites& earlier) { return equalsIgnoringAsciiCase(earlier.tag, tag); });
    std::erase_if(names, [](const XmlScanner::Value& name) { return namesNoPicture(name.text); });
    if (!names.empty())
        component.sprites.push_back({std::string(tag), std::move(names)});
}

void takeTag(Component& component, XmlScanner& xml) {
    const std::string_view tag = xml.path().back().tag;
    const auto is = [&](std::string_view name) { return equalsIgnoringAsciiCase(tag, name); };
    if (is("Type"))
        component.kind = kindNamed(textIn(xml));
    else if (is("Group"))
        component.group = textIn(xml);
    else if (is("Model_Name"))
        component.model = textIn(xml);
    else if (is("Base_Layer"))
        component.layer = static_cast<int>(numberIn(textIn(xml)).value_or(2));
    else if (is("Scale"))
        component.scale = numberIn(textIn(xml)).value_or(1);
    else if (is("Swap_Texture"))
        component.swapsTexture = meansYes(textIn(xml));
    else if (is("Selected_Alpha"))
        component.blendsSelected = meansYes(textIn(xml));
    else if (is("Icon_Offset"))
        component.iconOffset = offsetIn(xml);
    else if (is("Mouse_Over_Offset"))
        component.mouseOverOffset = offsetIn(xml);
    else if (is("Disabled_Offset"))
        component.disabledOffset = offsetIn(xml);
    else if (is("Offset"))
        component.barOffset = offsetIn(xml);
    else if (const TagRule* rule = ruleFor(FileKind::CommandBar, tag);
             rule && rule->place == Place::Atlas && rule->builds == TagRule::Builds::Nothing)
        takeSprites(component, tag, xml.values(rule->form));
}

} // namespace

const Component::Sprites* Component::spritesOf(std::string_view tag) const {
    const auto found =
        std::ranges::find_if(sprites, [&](const Sprites& each) { return equalsIgnoringAsciiCase(each.tag, tag); });
    return found == sprites.end() ? nullptr : &*found;
}

Mention Component::mentionOf(const Sprites& list, const XmlScanner::Value& sprite) const {
    return {sprite.text, source.location.text(), source.file, sprite.line, list.tag, name};
}

ComponentFile readComponents(const ByteSource& xml, const Hit& source) {
    std::vector<Component> components;
    XmlScanner scanner(xml);
    std::size_t objectStart = 0;
    std::vector<Fault> faults = scanner.scan([&] {
        const std::vector<XmlScanner::Element>& path = scanner.path();
        if (path.size() != 3)
            return;
        if (path[1].start != objectStart) {
            objectStart = path[1].start;
            components.push_back({path[1].attribute("Name"), source, scanner.lineOf(path[1])});
        }
        takeTag(components.back(), scanner);
    });
    return {std::move(components), std::move(faults)};
}

} // namespace tessera::game
