#include "resources/samples/bar_sample.h"

#include "resources/samples/model_writer.h"
#include "resources/samples/painter.h"

#include <fmt/format.h>

#include <cmath>

namespace tessera::samples {

namespace {

// In canvas units. The dashboard stands in the bottom left corner.
constexpr double dashboardWidth = 1024;
constexpr double dashboardHeight = 256;
constexpr int slotCount = 8;
constexpr double slotSide = 68;
constexpr int orderSide = 44;
constexpr const char* orders[] = {"attack", "move", "stop"};

game::Spot slotPlace(int index) {
    return {330 + 84.0 * index, 62};
}

game::Spot orderPlace(int index) {
    return {318 + 54.0 * index, 156};
}

/// The picture counts y from the top.
Shape wellAround(game::Spot centre, double width, double height) {
    const double y = dashboardHeight - centre.y;
    return roundedBox(centre.x - width / 2, y - height / 2, centre.x + width / 2, y + height / 2, 8);
}

Image orderSprite(const std::function<void(Image&, const Shape& plate)>& draw) {
    Image image({orderSide, orderSide});
    draw(image, roundedBox(1, 1, orderSide - 1, orderSide - 1, 8));
    return image;
}

ModelSketch shellWithDashboards() {
    ModelSketch shell;
    for (int variant = 0; variant < 2; ++variant)
        shell.meshes.push_back({fmt::format("Faceplate_ALT{}", variant),
                                0,
                                {{}, {dashboardWidth, dashboardHeight}},
                                dashboardNames[variant]});
    return shell;
}

std::string componentXml(const std::string& name, const std::vector<std::pair<std::string, std::string>>& tags) {
    std::string xml = fmt::format("  <CommandBarComponent Name=\"{}\">\n", name);
    for (const auto& [tag, value] : tags)
        xml += fmt::format("    <{0}>{1}</{0}>\n", tag, value);
    return xml + "  </CommandBarComponent>\n";
}

} // namespace

Image dashboard(int variant, int scale) {
    Image image({static_cast<int>(dashboardWidth) / scale, static_cast<int>(dashboardHeight) / scale});
    const auto paint = [&](const Shape& shape, const Shader& shader) {
        fill(
            image, [&](double x, double y) { return shape(x * scale, y * scale) / scale; },
            [&](double x, double y) { return shader(x * scale, y * scale); });
    };
    const double hue = variant == 0 ? 0.58 : 0.02;
    const Shader trim = [=](double, double) { return fromHue(hue, 0.55, 0.9); };
    const Shape body = polygon(
        {{2, 254}, {2, 30}, {26, 6}, {232, 6}, {290, 64}, {470, 64}, {530, 128}, {990, 128}, {1022, 160}, {1022, 254}});
    paint(body, [=](double x, double y) {
        return mix(fromHue(hue, 0.3, 0.42), fromHue(hue, 0.4, 0.14), y / dashboardHeight)
            .lit(0.9 + 0.2 * noise(x / 40, y / 2, 3));
    });
    paint(outline(body, 3), trim);
    const Shape radar = disc(130, 134, 104);
    paint(radar, [=](double x, double y) {
        return fromHue(hue, 0.7, std::fmod(std::hypot(x - 130, y - 134), 34) < 1.5 ? 0.45 : 0.1);
    });
    paint(outline(radar, 3), trim);
    for (int i = 0; i < slotCount; ++i)
        paint(wellAround(slotPlace(i) + game::Spot{0, 6}, slotSide + 8, slotSide + 24),
              [=](double, double) { return fromHue(hue, 0.5, 0.07); });
    return image;
}

Imports orderSprites() {
    constexpr double c = orderSide / 2.0;
    const Colour ink = fromHex(0xF2F5FA);
    const std::pair<const char*, Image> sprites[] = {
        {"PAD", orderSprite([](Image& image, const Shape& plate) {
             fill(image, plate,
                  [](double, double y) { return mix(fromHex(0x3A465C), fromHex(0x141B2D), y / orderSide); });
             fill(image, outline(plate, 1.5), fromHex(0x9FB2CC));
         })},
        {"ATTACK", orderSprite([&](Image& image, const Shape&) {
             fill(image, outline(disc(c, c, 11), 2.5), ink);
             fill(image, disc(c, c, 4), fromHex(0xFF6B57));
         })},
        {"MOVE", orderSprite([&](Image& image, const Shape&) {
             fill(image, polygon({{c, 9}, {c + 11, 34}, {c, 28}, {c - 11, 34}}), ink);
         })},
        {"STOP",
         orderSprite([&](Image& image, const Shape&) { fill(image, roundedBox(c - 9, c - 9, c + 9, c + 9, 3), ink); })},
        {"OVER",
         orderSprite([](Image& image, const Shape& plate) { fill(image, outline(plate, 4), fromHex(0x7A6420)); })},
        {"PRESSED",
         orderSprite([](Image& image, const Shape& plate) { fill(image, plate, fromHex(0xFFC53D).withAlpha(0.45)); })},
        {"OFF",
         orderSprite([](Image& image, const Shape& plate) { fill(image, plate, fromHex(0x0B0F1C).withAlpha(0.7)); })}};
    Imports imports;
    for (const auto& [name, image] : sprites)
        imports.push_back({fmt::format("I_ORDER_{}.png", name), nullptr, pictureOf(image)});
    return imports;
}

Bytes tacticalShell() {
    ModelSketch shell = shellWithDashboards();
    for (int i = 0; i < slotCount; ++i) {
        shell.addSlot(fmt::format("s_select_{:02}", i), slotPlace(i), slotSide);
        shell.bones.push_back({fmt::format("s_health_{:02}", i), slotPlace(i) + game::Spot{0, 42}, 0});
    }
    for (int i = 0; i < std::ssize(orders); ++i)
        shell.addSlot(fmt::format("b_{}", orders[i]), orderPlace(i), orderSide);
    return shell.bytes();
}

Bytes galacticShell() {
    ModelSketch shell = shellWithDashboards();
    for (int i = 0; i < slotCount; ++i)
        shell.addSlot(fmt::format("b_Create_{:02}", i), slotPlace(i), slotSide);
    return shell.bytes();
}

std::string componentsXml() {
    std::string xml = "<?xml version=\"1.0\"?>\n<CommandBarComponents>\n";
    xml += componentXml("i_main_commandbar", {{"Type", "Shell"}, {"Group", "Shells"}, {"Model_Name", "Galactic.alo"}});
    xml += componentXml("i_main_skirmish", {{"Type", "Shell"}, {"Group", "Shells"}, {"Model_Name", "Tactical.alo"}});
    for (const std::string order : orders)
        xml += componentXml("b_" + order, {{"Type", "Button"},
                                           {"Blank_Texture_Name", "i_order_pad.tga"},
                                           {"Icon_Texture_Name", "i_order_" + order + ".tga"},
                                           {"Mouse_Over_Texture_Name", "i_order_over.tga"},
                                           {"Selected_Texture_Name", "i_order_pressed.tga"},
                                           {"Selected_Alpha", "True"},
                                           {"Disabled_Texture_Name", "i_order_off.tga"}});
    for (int i = 0; i < slotCount; ++i) {
        xml += componentXml(fmt::format("s_select_{:02}", i), {{"Type", "TextButton"}, {"Base_Layer", "4"}});
        xml += componentXml(
            fmt::format("s_health_{:02}", i),
            {{"Type", "Bar"}, {"Bar_Texture_Name", "i_bar_health.tga"}, {"Scale", "0.55"}, {"Base_Layer", "5"}});
        xml += componentXml(fmt::format("b_Create_{:02}", i), {{"Type", "TextButton"}});
    }
    return xml + "</CommandBarComponents>\n";
}

} // namespace tessera::samples
