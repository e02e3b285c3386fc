#include "tests/fuzz/game_exercises.h"

#include "core/game/bar/components.h"
#include "core/game/bar/shell_model.h"
#include "core/game/install/modinfo.h"
#include "core/game/models/textured_figure.h"
#include "core/game/models/uv_layout.h"
#include "core/game/readers/model_textures.h"
#include "core/game/readers/steam_libraries.h"
#include "core/image/triangles.h"
#include "resources/samples/model_writer.h"

#include <stdexcept>

namespace tessera::test {
namespace {

void scanAllXml(ByteView bytes) {
    using Form = game::XmlScanner::Form;
    game::XmlScanner xml(*borrowedSource(bytes));
    xml.scan([&] {
        xml.path().back().attribute("Name");
        for (const Form form : {Form::One, Form::List, Form::Pair})
            for (const game::XmlScanner::Value& value : xml.values(form))
                if (value.line < 1 || value.line > std::ssize(bytes))
                    throw std::logic_error("a value lies on a line that the file does not have");
    });
}

/// Draws it too, since what the reader lets through goes straight into the rasteriser.
void drawShell(ByteView bytes) {
    const game::ShellModel model = game::readShellModel(borrowedSource(bytes));
    TriangleList list;
    for (const game::ShellModel::Part& part : model.parts)
        list.paints.push_back(
            {std::make_shared<const Image>(Size{3, 2}, Rgba{9, 99, 199, 128}), true, part.isAdditive, part.tint});
    for (const game::ShellModel::Triangle& triangle : model.triangles)
        list.triangles.push_back({triangle.corners(), triangle.part});
    pictureOf(std::move(list), {32, 32})->readAll();
}

void drawModel(ByteView bytes) {
    const game::Assets assets{
        [bytes](const std::string&) {
            return game::Asset{{}, "model", [bytes] { return borrowedSource(bytes); }};
        },
        [](const std::string&) {
            return game::Asset{{}, "texture", {}, [] { return pictureOf(Image({5, 3}, {9, 99, 199, 128})); }};
        }};
    game::TextureCache cache;
    const game::Unit unit{.assembly =
                              game::Assembly{"hull", std::vector<game::Assembly::HardPoint>(1, {"gun", "Turned"})}};
    const game::TexturedFigure figure(game::assemble(unit.assembly, {}, assets, Progress::none()), assets, 8, cache,
                                      Progress::none());
    const render::Shot shot = figure.shot(figure.iconCamera(unit, {12, 9}), {12, 9}, glm::vec3(0.5));
    render::pictureOf(shot)->readAll();
    render::materialAt(shot, {5, 5});
    game::UvLayout layout;
    layout.add(game::readModel(borrowedSource(bytes)), "a.dds");
    layout.alone({8, 8}, Progress::none());
}

Bytes modelSeed() {
    samples::ModelSketch model;
    model.bones.push_back({.name = "Turned", .place = game::Spot{5, 5}, .parent = 0, .degrees = 30, .billboard = 6});
    for (const char* shader : {"MeshBumpColorize.fx", "MeshAdditiveVColor.fx", "MeshAlpha.fx", "Tree.fx"})
        model.meshes.push_back({.name = "A_LOD1",
                                .bone = static_cast<std::uint32_t>(model.meshes.size() % 2),
                                .box = game::Box{{}, {20, 10}},
                                .texture = "a.dds",
                                .shader = shader,
                                .normalMap = "b.dds"});
    return model.bytes();
}

Bytes shellSeed() {
    samples::ModelSketch shell;
    shell.bones.push_back({"Turned", {5, 5}, 0, 30});
    shell.meshes.push_back({.name = "Art_ALT1",
                            .bone = 1,
                            .box = {{}, {20, 10}},
                            .texture = "a.dds",
                            .colours = {{"Diffuse", {}}, {"Emissive", {1, 1, 1}}}});
    shell.addSlot("Slot", {9, 9}, 4);
    return shell.bytes();
}

Bytes gameSeed(std::string_view text) {
    return {text.begin(), text.end()};
}

} // namespace

std::map<std::string, std::function<void(ByteView)>> gameExercises() {
    return {{"xml", scanAllXml},
            {"modinfo", [](ByteView bytes) { game::parseModInfo(*borrowedSource(bytes)); }},
            {"vdf", [](ByteView bytes) { game::parseSteamLibraries(*borrowedSource(bytes)); }},
            {"alo", [](ByteView bytes) { game::texturesOfModel(borrowedSource(bytes)); }},
            {"shell", drawShell},
            {"model", drawModel},
            {"components", [](ByteView bytes) { game::readComponents(*borrowedSource(bytes), {}); }},
            {"ted", [](ByteView bytes) { game::texturesOfMap(*borrowedSource(bytes)); }}};
}

std::map<std::string, std::vector<Bytes>> gameSeeds() {
    Bytes particles;
    append<std::uint32_t>(particles, 0x900, 0x8000001C, 0x800, 0x80000014, 0x700, 0x8000000C, 3, 4, 0x636261);
    return {{"xml",
             {gameSeed("<?xml version=\"1.0\"><!-- c --><U><Icon_Name Name='1'>A&amp;B.TGA, <!-- d --><![CDATA[C.tga]]>"
                       "&#x41;</Icon_Name >\r\n<Icon/><a>x</b></U>"),
              {0xFF, 0xFE, '<', 0, 'a', 0}}},
            {"modinfo",
             {gameSeed("{\"dependencies\": [\"ResolveLastItem\", /* a */ {\"modtype\": 0, \"identifier\": \"A:b\"},\n"
                       "{\"modtype\": 1, \"identifier\": 12},], // b\n\"name\": \"x\\\"\"}")}},
            {"vdf", {gameSeed("\"libraryfolders\" {\n\"0\" { \"path\" \"C:\\\\Steam\" } // a\n\"1\" \"D:\\\\x\" }")}},
            {"alo", {samples::modelWithTextures({"a.tga", "b.dds"}), particles}},
            {"shell", {shellSeed()}},
            {"model", {modelSeed(), particles}},
            {"components",
             {gameSeed("<C><B Name='b'><Type>Button</Type><Scale>.5</Scale><Base_Layer>4</Base_Layer><Icon_Offset>1 "
                       "-2</Icon_Offset><Blank_Texture_Name>a b</Blank_Texture_Name></B></C>")}},
            {"ted", {samples::modelWithTextures({"a.tga", "b.dds"})}}};
}

} // namespace tessera::test
