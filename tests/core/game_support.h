#pragma once

#include "core/game/verdicts/judge.h"
#include "tests/core/catch.h"

namespace tessera::test {

/// A Forces of Corruption with its base game, and the mods Sub and Base, of which Sub depends on Base.
struct TestInstall {
    using Members = std::map<std::string, std::string>;

    TempFolder root;
    const std::string eaw = "GameData/";
    const std::string foc = "corruption/";
    const std::string base = "corruption/Mods/Base/";
    const std::string sub = "corruption/Mods/Sub/";
    Progress progress;

    TestInstall() {
        put(eaw + "sweaw.exe");
        put(eaw + "Data/readme.txt");
        put(foc + "swfoc.exe");
        put(foc + "Data/readme.txt");
        put(base + "Data/readme.txt");
        put(sub + "Data/readme.txt");
        put(sub + "modinfo.json", R"({"dependencies": [{"modtype": 0, "identifier": "Base"}]})");
    }

    void put(const std::string& path, std::string_view text = "x") const { writeFile(root / path, asBytes(text)); }

    void putList(const std::string& path, const std::vector<std::string>& files) const {
        std::string xml = "<List>";
        for (const std::string& file : files)
            xml += "\n<File> " + file + " </File>";
        put(path, xml + "</List>");
    }

    void putMeg(const std::string& path, const Members& members, const Options& options = {}) const {
        Imports files;
        for (const auto& [name, text] : members)
            files.push_back({name, textSource(text)});
        saveNew(*packed(".meg", std::move(files), options), root / path);
    }

    /// Each sprite is noise from `seed`.
    void putAtlas(const std::string& layer, const std::vector<std::string>& sprites, unsigned seed = 1,
                  const std::string& name = "MT_CommandBar") const {
        Imports files;
        for (const std::string& sprite : sprites)
            files.push_back(importOfImage(sprite + ".png", noiseImage({4, 4}, seed)));
        saveNew(*packed(".mtd", std::move(files)), root / (layer + "Data/Art/Textures/" + name + ".mtd"));
    }

    /// As Sub's one listed file of objects.
    void putUnits(const std::string& objects) const {
        putList(sub + "Data/XML/GameObjectFiles.xml", {"Units.xml"});
        put(sub + "Data/XML/Units.xml", "<Units>" + objects + "</Units>");
    }

    void putIcons(const std::vector<std::string>& names) const {
        std::string objects;
        for (const std::string& name : names)
            objects += "\n<Unit><Icon_Name>" + name + "</Icon_Name></Unit>";
        putUnits(objects);
    }

    game::InstallPtr install(const game::ChainHints& hints = {}) const {
        return std::make_shared<game::Install>(game::findChain(root / "corruption/Mods/Sub", hints));
    }

    game::Uses uses(const game::ChainHints& hints = {}) { return {install(hints), progress}; }
};

inline game::ChainHints withoutGame() {
    return {.game = Path()};
}

/// "CODE:LINE " for each.
inline std::string codesAndLines(const Problems& problems) {
    std::string text;
    for (const Problem& problem : problems)
        text += fmt::format("{}:{} ", problem.code, problem.line);
    return text;
}

} // namespace tessera::test
