#pragma once

#include "core/game/bar/bar_scene.h"
#include "resources/samples/model_writer.h"
#include "tests/core/game_support.h"

#include <sstream>

namespace tessera::test {

/// An install whose mod Sub gets a command bar, piece by piece.
struct TestBar : TestInstall {
    samples::ModelSketch model;
    std::string xml = component(game::tacticalBar, "Shell", "<Group>Shells</Group><Model_Name>bar.alo</Model_Name>");
    Imports sprites;
    game::InstallPtr opened;

    static std::string component(const std::string& name, const std::string& type, const std::string& tags = {}) {
        return fmt::format("\n<Component Name='{}'><Type>{}</Type>{}</Component>", name, type, tags);
    }
    void addButton(const std::string& name, game::Spot place, const std::string& tags,
                   const std::string& type = "Button") {
        model.addSlot(name, place, 30);
        xml += component(name, type, tags);
    }
    void addSprite(const std::string& name, Size size, Rgba colour) {
        sprites.push_back(importOfImage(name + ".png", Image(size, colour)));
    }
    void putTexture(const std::string& path, Rgba colour) const {
        saveNew(*packed(".tga", {importOfImage("a.png", Image({4, 4}, colour))}), root / path);
    }

    /// Writes what was added, and reads it back.
    std::unique_ptr<game::CommandBar> read(const game::ChainHints& hints = {}) {
        put(sub + "Data/XML/CommandBarComponents.xml", "<CommandBarComponents>" + xml + "</CommandBarComponents>");
        if (model.bones.size() > 1 || !model.meshes.empty())
            writeFile(root / (sub + "Data/Art/Models/BAR.ALO"), model.bytes());
        if (!sprites.empty())
            saveNew(*packed(".mtd", std::exchange(sprites, {})), root / (sub + "Data/Art/Textures/MT_CommandBar.mtd"));
        opened = install(hints);
        return std::make_unique<game::CommandBar>(*opened, game::findLoadedXml(*opened, progress).files);
    }
};

/// The rows of a table of the corpus, by the names of its columns.
inline std::vector<std::map<std::string, std::string>> readTable(const Path& path) {
    std::istringstream text{std::string(asText(readFile(path)))};
    std::vector<std::string> columns;
    std::vector<std::map<std::string, std::string>> rows;
    for (std::string line; std::getline(text, line);) {
        std::istringstream cells(line);
        std::vector<std::string> values;
        for (std::string cell; std::getline(cells, cell, '\t');)
            values.push_back(cell);
        if (columns.empty()) {
            columns = values;
            continue;
        }
        rows.emplace_back();
        for (std::size_t i = 0; i < columns.size(); ++i)
            rows.back()[columns[i]] = values.at(i);
    }
    return rows;
}

/// Whether a box has the place and size in the columns that begin with `lead`, within the tables' tolerance.
inline bool matchesColumns(const game::Box& box, const std::map<std::string, std::string>& row,
                           const std::string& lead) {
    const std::pair<const char*, double> values[] = {
        {"x", box.least.x}, {"y", box.least.y}, {"w", box.width()}, {"h", box.height()}};
    return std::ranges::all_of(values, [&](const auto& value) {
        return std::abs(std::stod(row.at(lead + value.first)) - value.second) <= 0.02;
    });
}

inline Path corpusShell(const std::string& name) {
    const Path other = corpus() / "game/bar/other" / name;
    return exists(other) ? other : corpus() / "game/bar/overlay/Data/Art/Models" / name;
}

} // namespace tessera::test
