#include "core/game/verdicts/texture_notes.h"

#include "core/archive/game_textures.h"

#include <map>

namespace tessera::game {
namespace {

Problem noteOn(const Hit& hit, std::string code, std::string message) {
    return {.severity = Severity::Note,
            .code = std::move(code),
            .message = std::move(message),
            .file = hit.location.text()};
}

std::string pathIn(const std::string& name) {
    return fmt::format("{}/{}", textureFolder, name);
}

Problem twinsNote(const Uses& uses, const Hit& tga, const Hit& dds) {
    const std::string tgaName = tga.location.fileName();
    const std::string ddsName = dds.location.fileName();
    const auto isAtlas = [&](const std::string& atlas) { return equalsIgnoringCase(atlas, withoutSuffix(tgaName)); };
    // The search for NAME.tga lists the DDS as a later try, but stops at the TGA, so it is no use of the DDS.
    const std::size_t ofTga = uses.ofTexture(tgaName).size();
    const bool takesTga = ofTga > 0 || std::ranges::any_of(uses.atlasNames(), isAtlas);
    const bool takesDds = uses.ofTexture(ddsName).size() > ofTga;
    const auto described = [&](const Hit& hit) {
        return hit.location.fileName() + (tga.layer == dds.layer ? "" : " of " + hit.layerName);
    };
    if (takesTga != takesDds) {
        const Hit& ignored = takesTga ? dds : tga;
        return noteOn(ignored, "texture-twins",
                      fmt::format("the game takes {}, not {}, since {}", described(takesTga ? tga : dds),
                                  described(ignored), takesTga ? "it is named as a TGA" : "nothing names the TGA"));
    }
    return noteOn(tga.layer == 0 ? tga : dds, "texture-twins-undecided",
                  fmt::format("the game takes {} where it is named as a TGA, and else {}; {}", described(tga),
                              described(dds),
                              takesTga ? "both names are in use" : "nothing that was read names either"));
}

} // namespace

Problems textureNotes(const Uses& uses, const UnsavedView& files) {
    std::map<std::string, std::string> names;
    for (const std::string& name : uses.ownTextureNames())
        names[nameKey(name)] = name;
    for (const std::string& path : files.newPaths())
        if (liesInTextureFolder(path))
            names[nameKey(baseName(path))] = baseName(path);
    Problems notes;
    for (const auto& [key, name] : names) {
        const auto own = codecOfSuffix(name) ? files.find(pathIn(name)) : std::nullopt;
        if (!own || own->hit.layer > 0)
            continue;
        const auto tga = files.find(pathIn(withoutSuffix(name) + ".tga"));
        const auto dds = files.find(pathIn(withoutSuffix(name) + ".dds"));
        if (!isGameTexture(name) && uses.ofTexture(name).empty())
            notes.push_back(
                noteOn(own->hit, "not-loaded",
                       "the game does not load this: nothing names it, and only a DDS stands in for another name"));
        else if (tga && dds && (suffixOf(name) == ".tga" || (suffixOf(name) == ".dds" && tga->hit.layer > 0)))
            notes.push_back(twinsNote(uses, tga->hit, dds->hit));
    }
    return notes;
}

} // namespace tessera::game
