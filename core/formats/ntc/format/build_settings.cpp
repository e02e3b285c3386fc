#include "core/formats/ntc/format/build_settings.h"

#include "core/io/streams/json.h"

#include <charconv>
#include <cmath>

namespace tessera::ntc {
namespace {

/// In the order of Effort.
constexpr std::array<std::string_view, 3> effortNames{"fast", "normal", "best"};

/// The last telling word decides, since the material comes first: metal_color is colour, and colored_wall_normal is
/// not.
ColourSpace spaceByName(const std::string& name) {
    const std::string folded = foldCase(name) + "_";
    const auto lastOf = [&](std::initializer_list<std::string_view> words) {
        std::ptrdiff_t last = -1;
        for (const std::string_view word : words)
            if (const std::size_t at = folded.rfind(word); at != std::string::npos)
                last = std::max(last, static_cast<std::ptrdiff_t>(at));
        return last;
    };
    const std::ptrdiff_t data =
        lastOf({"normal", "roughness", "metalness", "metallic", "occlusion", "height", "displacement"});
    const std::ptrdiff_t colour =
        lastOf({"color", "colour", "albedo", "diffuse", "emissive", "emission", "_diff_", "_col_", "_alb_"});
    return colour > data || (data < 0 && folded.ends_with("_d_")) ? ColourSpace::Srgb : ColourSpace::Linear;
}

ColourSpace spaceInRecord(const Json& record, const char* key, ColourSpace fallback) {
    const std::string text = textAt(record, key, nameIn(colourSpaceNames, fallback));
    for (std::size_t i = 0; i < colourSpaceNames.size(); ++i)
        if (equalsIgnoringCase(text, colourSpaceNames[i]))
            return static_cast<ColourSpace>(i);
    fail(ErrorKind::Damaged, R"("{}" must be Linear, sRGB or HLG, not "{}")", key, text);
}

} // namespace

std::vector<Option> buildOptions() {
    return {{"bpp",
             "Bits per pixel of NTC: the nearest rate from 1.11 to 20 (a new set has 5)",
             Option::Kind::Text,
             {"2", "3", "5", "8", "12", "20"}},
            {"effort", "How long to train NTC", Option::Kind::Choice, {"normal", "fast", "best"}}};
}

LatentShape shapeFrom(const Options& options, LatentShape fallback) {
    const std::string text = optionOr(options, "bpp", "");
    if (text.empty())
        return fallback;
    double bits = 0;
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, bits).ptr != end || !std::isfinite(bits) || bits <= 0)
        fail(ErrorKind::Usage, "bits per pixel must be a number above 0, such as 2.5, not \"{}\"", text);
    return nearestShape(bits);
}

Effort effortFrom(const Options& options) {
    const std::string text = optionOr(options, "effort", "normal");
    const auto found = std::ranges::find(effortNames, text);
    if (found == effortNames.end())
        fail(ErrorKind::Usage, "the effort must be fast, normal or best, not \"{}\"", text);
    return static_cast<Effort>(found - effortNames.begin());
}

std::string bcFormatAt(const Json& record, const char* key) {
    std::string name = upperAscii(textAt(record, key, "NONE"));
    if (name == "BC6H")
        return "BC6";
    if (name != "NONE" && (name.size() != 3 || name < "BC1" || name > "BC7"))
        fail(ErrorKind::Damaged, R"("{}" must be BC1 to BC7, or none, not "{}")", key, name);
    return name == "NONE" ? "" : name;
}

int mostMipsOf(const Descriptor& set) {
    return std::ssize(set.mips) < set.size.fullLevelCount() ? static_cast<int>(set.mips.size()) : INT_MAX;
}

int mostMipsInManifest(const Json& manifest) {
    return static_cast<int>(integerAt(manifest, "levels", 1, INT_MAX, INT_MAX));
}

TextureSource sourceFor(const Import& import, const Json* record) {
    TextureSource source{import.entryName.value(), import};
    source.rgbSpace = spaceByName(source.name);
    if (!record && inFile(import.origin(), [&] { return import.picture()->isSrgb(); }))
        source.rgbSpace = ColourSpace::Srgb;
    if (record) {
        source.bcFormat = bcFormatAt(*record, "bc_format");
        if (findKey(*record, "first_channel"))
            source.firstChannel = static_cast<int>(integerAt(*record, "first_channel", 0, mostTrainedChannels - 1));
        source.rgbSpace = spaceInRecord(*record, "colour_space", source.rgbSpace);
        source.alphaSpace = spaceInRecord(*record, "alpha_colour_space", source.alphaSpace);
        if (findKey(*record, "channels"))
            source.formerChannels = static_cast<int>(integerAt(*record, "channels", 1, 4));
    }
    return source;
}

LatentShape shapeInManifest(const Json& manifest) {
    const Json* bits = findKey(manifest, "bpp");
    if (bits && (!bits->is_number() || bits->get<double>() <= 0))
        fail(ErrorKind::Damaged, "\"bpp\" must be a number above 0");
    return bits ? nearestShape(bits->get<double>()) : LatentShape();
}

void describeSet(const Descriptor& set, Json& manifest) {
    manifest["bpp"] = std::round(100 * shapeOf(set).bitsPerPixel()) / 100;
    if (mostMipsOf(set) != INT_MAX)
        manifest["levels"] = set.mips.size();
    for (std::size_t i = 0; i < set.textures.size(); ++i) {
        const TextureInfo& texture = set.textures[i];
        Json& record = manifest["entries"][i];
        record["channels"] = texture.channels;
        record["first_channel"] = texture.firstChannel;
        if (!texture.bcFormat.empty())
            record["bc_format"] = texture.bcFormat;
        record["colour_space"] = nameIn(colourSpaceNames, texture.rgbSpace);
        if (texture.channels == 4)
            record["alpha_colour_space"] = nameIn(colourSpaceNames, texture.alphaSpace);
    }
}

} // namespace tessera::ntc
