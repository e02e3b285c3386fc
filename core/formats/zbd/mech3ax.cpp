#include "core/formats/zbd/mech3ax.h"

#include "core/io/streams/json.h"

#include <charconv>
#include <set>

namespace tessera::zbd {
namespace {

constexpr std::array<std::string_view, 3> alphaWords{"None", "Simple", "Full"};
constexpr std::array<std::string_view, 4> stretchWords{"None", "Vertical", "Horizontal", "Both"};
constexpr std::array<std::pair<const char*, std::uint32_t>, 3> loadedFlags{{{"image_loaded", flag::imageLoaded},
                                                                            {"alpha_loaded", flag::alphaLoaded},
                                                                            {"palette_loaded", flag::paletteLoaded}}};
/// Our additions, which mech3ax ignores. Each is written only where its own keys would lose something.
constexpr const char* indicesKey = "tessera_indices";
constexpr const char* flagsKey = "tessera_flags";
constexpr const char* unknownKey = "tessera_unknown";

Json jsonOf(const Palette& palette) {
    Bytes triples;
    for (const Colour colour : palette)
        append<std::uint8_t>(triples, expand(colour).r, expand(colour).g, expand(colour).b);
    return {{"data", toBase64(triples)}};
}

Palette paletteOf(const Json& json) {
    const Bytes triples = fromBase64(textAt(json, "data"));
    if (triples.empty() || triples.size() % 3 != 0 || triples.size() > 3 * fullPalette)
        fail(ErrorKind::Damaged, "a palette must have from 1 to 256 colours of 3 bytes, but has {} bytes",
             triples.size());
    Palette palette;
    for (std::size_t at = 0; at < triples.size(); at += 3)
        palette.push_back(reduce({triples[at], triples[at + 1], triples[at + 2], 255}));
    return palette;
}

bool usesRepeatedColour(const Palette& palette, const Bytes& indices) {
    std::set<Colour> seen;
    std::array<bool, fullPalette> isRepeat{};
    for (std::size_t i = 0; i < palette.size(); ++i)
        isRepeat[i] = !seen.insert(palette[i]).second;
    return std::ranges::any_of(indices, [&](std::uint8_t index) { return isRepeat[index]; });
}

Json infoOf(const Texture& texture, const std::string& file) {
    Json info{{"name", texture.name}};
    if (withoutSuffix(file) != texture.name)
        info["rename"] = withoutSuffix(file);
    info["alpha"] = alphaWords[static_cast<std::size_t>(texture.alpha())];
    info["width"] = texture.size.width;
    info["height"] = texture.size.height;
    info["stretch"] = texture.stretch < stretchWords.size() ? std::string(stretchWords[texture.stretch])
                                                            : fmt::format("Unk{}", texture.stretch);
    for (const auto& [key, bit] : loadedFlags)
        info[key] = (texture.flags & bit) != 0;
    if (texture.flags > flag::known)
        info[flagsKey] = texture.flags & ~flag::known;
    if (texture.unknown != 0)
        info[unknownKey] = texture.unknown;
    info["palette"] = "None";
    if (!texture.isIndexed() || texture.damage)
        return info;
    const Palette palette = texture.palette();
    if (texture.hasLocalPalette())
        info["palette"] = {{"Local", jsonOf(palette)}};
    else
        info["palette"] = {{"Global", {{"index", texture.globalIndex}, {"count", texture.paletteCount}}}};
    if (const Bytes indices = texture.indices(); usesRepeatedColour(palette, indices))
        info[indicesKey] = toBase64(indices);
    return info;
}

std::uint16_t stretchOf(const std::string& word) {
    if (const auto index = std::ranges::find(stretchWords, word) - stretchWords.begin();
        index < std::ssize(stretchWords))
        return static_cast<std::uint16_t>(index);
    std::uint16_t value = 0;
    if (!word.starts_with("Unk") ||
        std::from_chars(word.data() + 3, word.data() + word.size(), value).ec != std::errc())
        fail(ErrorKind::Damaged, R"("stretch" cannot be "{}")", word);
    return value;
}

Alpha readFlags(const Json& info, Texture& texture) {
    const auto alpha = std::ranges::find(alphaWords, textAt(info, "alpha")) - alphaWords.begin();
    if (alpha == std::ssize(alphaWords))
        fail(ErrorKind::Damaged, R"("alpha" must be "None", "Simple" or "Full")");
    texture.stretch = stretchOf(textAt(info, "stretch"));
    texture.flags = flag::always | static_cast<std::uint32_t>(integerAt(info, flagsKey, 0, UINT32_MAX, 0));
    texture.unknown = static_cast<std::uint32_t>(integerAt(info, unknownKey, 0, UINT32_MAX, 0));
    for (const auto& [key, bit] : loadedFlags)
        texture.flags |= boolAt(info, key) ? bit : 0;

    return static_cast<Alpha>(alpha);
}

} // namespace

void writeManifest(Json& manifest, const Package& package, const std::vector<std::string>& files) {
    manifest = {{"texture_infos", Json::array()}, {"global_palettes", Json::array()}};
    for (std::size_t i = 0; i < package.textures.size(); ++i)
        manifest["texture_infos"].push_back(infoOf(textureOf(package.textures[i]), files[i]));
    for (const PalettePtr& palette : package.globalPalettes)
        manifest["global_palettes"].push_back(jsonOf(*palette));
}

std::vector<PalettePtr> readGlobalPalettes(const Json& manifest) {
    std::vector<PalettePtr> palettes;
    if (!findKey(manifest, "global_palettes"))
        return palettes;
    for (const Json& json : arrayAt(manifest, "global_palettes")) {
        Palette palette = paletteOf(json);
        palette.resize(fullPalette);
        palettes.push_back(std::make_shared<Palette>(std::move(palette)));
    }
    return palettes;
}

Settings settingsOfInfo(const Json& info) {
    Texture texture;
    const Alpha alpha = readFlags(info, texture);
    texture.flags |= alpha == Alpha::None   ? flag::noAlpha
                     : alpha == Alpha::Full ? flag::hasAlpha | flag::fullAlpha
                                            : flag::hasAlpha;
    if (const Json* palette = findKey(info, "palette"); palette && palette->is_object()) {
        const Json* global = findKey(*palette, "Global");
        texture.paletteCount = 1;
        texture.globalIndex = global ? static_cast<std::int32_t>(integerAt(*global, "index", 0, INT32_MAX)) : -1;
    }
    return texture.settings();
}

Encoding readTextureInfo(const Json& info, const std::vector<PalettePtr>& globalPalettes, Texture& texture) {
    Encoding encoding{readFlags(info, texture)};
    const Json* palette = findKey(info, "palette");
    if (palette && *palette == "None")
        return encoding;
    const Json* local = palette && palette->is_object() ? findKey(*palette, "Local") : nullptr;
    const Json* global = palette && palette->is_object() ? findKey(*palette, "Global") : nullptr;
    if (local) {
        encoding.palette = paletteOf(*local);
    } else if (global) {
        encoding.globalIndex =
            static_cast<std::int32_t>(integerAt(*global, "index", 0, std::ssize(globalPalettes) - 1));
        encoding.globalPalette = globalPalettes[encoding.globalIndex];
        encoding.palette.assign(encoding.globalPalette->begin(),
                                encoding.globalPalette->begin() + integerAt(*global, "count", 1, fullPalette));
    } else {
        fail(ErrorKind::Damaged, R"("palette" must be "None", or hold "Local" or "Global")");
    }
    encoding.indexed = true;

    encoding.indices = fromBase64(textAt(info, indicesKey, ""));
    return encoding;
}

} // namespace tessera::zbd
