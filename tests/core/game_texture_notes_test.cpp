#include "core/game/verdicts/judge.h"
#include "resources/samples/model_writer.h"
#include "tests/core/catch.h"
#include "tests/core/game_support.h"

using namespace tessera;
using namespace tessera::test;

namespace {

/// "CODE FILE" for each note on a texture.
std::string textureNotesOf(const game::Uses& uses, const FileChanges& unsaved = {}) {
    std::string text;
    for (const Problem& problem : game::Judge(uses, {}, unsaved).problems())
        if (problem.code.starts_with("texture-twins") || problem.code == "not-loaded" ||
            problem.code == "missing-texture")
            text +=
                fmt::format("{} {};", problem.code, problem.missing ? problem.missing->name : baseName(problem.file));
    return text;
}

} // namespace

TEST_CASE("of a TGA and a DDS of one name, the game takes the one that is named") {
    TestInstall test;
    for (const char* name : {"a.tga", "a.dds", "b.tga", "b.dds", "c.tga", "c.dds", "d.png", "e.dds", "source/f.png"})
        test.put(test.sub + "Data/Art/Textures/" + name);
    test.put(test.sub + "Data/Art/Models/ship.alo", asText(samples::modelWithTextures({"a.tga", "b.dds", "e.tga"})));
    CHECK(textureNotesOf(test.uses()) ==
          "texture-twins a.dds;texture-twins b.tga;texture-twins-undecided c.tga;not-loaded d.png;");
}

TEST_CASE("unsaved edits of loose files count as if they were saved") {
    TestInstall test;
    const Path textures = os::realPath(test.root / test.sub) / "Data" / "Art" / "Textures";
    test.put(test.sub + "Data/Art/Textures/a.dds");
    test.put(test.sub + "Data/Art/Models/ship.alo", asText(samples::modelWithTextures({"a.tga", "b.tga"})));
    const game::Uses uses = test.uses();
    CHECK(textureNotesOf(uses) == "missing-texture b.tga;");
    const auto file = std::make_shared<LooseFile>(LooseFile{1, ContentStore().copyOf(*textSource("x"), test.progress)});
    CHECK(textureNotesOf(uses, {{textures / "a.dds", {file, nullptr}}, {textures / "b.dds", {nullptr, file}}}) ==
          "missing-texture a.tga;");
}
