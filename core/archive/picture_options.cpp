#include "core/archive/picture_options.h"

#include "core/io/limits.h"
#include "core/io/text.h"

#include <charconv>

namespace tessera {
namespace {

constexpr std::array<std::pair<std::string_view, std::optional<BlockFormat>>, 7> ddsFormats{{
    {"uncompressed", std::nullopt},
    {"dxt1", BlockFormat::Bc1},
    {"dxt3", BlockFormat::Bc2},
    {"dxt5", BlockFormat::Bc3},
    {"bc4", BlockFormat::Bc4},
    {"bc5", BlockFormat::Bc5},
    {"bc7", BlockFormat::Bc7},
}};

std::vector<Option> withPictureOptions(std::vector<Option> options, bool canReplace) {
    if (canReplace) {
        options.push_back({"resize",
                           "Scale to fit: WxH, or keep for the size of the entry replaced",
                           Option::Kind::Text,
                           {"keep", "32x32", "50x50", "64x64", "128x128", "256x256", "512x512"}});
        options.push_back({"keep-alpha", "Keep the alpha of the picture replaced"});
        options.push_back({"as-alpha", "Take a grey picture as the alpha of the one replaced"});
    }
    options.push_back({"bleed", "Spread edge colour under transparent pixels"});
    options.push_back({"opaque", "Drop alpha"});
    options.push_back(maskOption());
    return options;
}

std::optional<Size> boxFor(Size replaced, const Options& options) {
    const std::string wanted = foldCase(optionOr(options, "resize", ""));
    if (wanted.empty() || (wanted == "keep" && replaced.empty()))
        return std::nullopt;
    if (wanted == "keep")
        return replaced;
    Size box;
    const char* const end = wanted.data() + wanted.size();
    const char* const cross = std::from_chars(wanted.data(), end, box.width).ptr;
    if (cross == end || *cross != 'x' || std::from_chars(cross + 1, end, box.height).ptr != end || box.empty() ||
        std::max(box.width, box.height) > limits::atlasSide)
        fail(ErrorKind::Usage, "the size to scale to must look like 64x64, with sides up to {}, or be \"keep\"",
             limits::atlasSide);
    return box;
}

std::optional<int> maxSideOf(const Options& options) {
    const std::string wanted = optionOr(options, "max-side", "");
    int side = 0;
    const char* const end = wanted.data() + wanted.size();
    if (wanted.empty())
        return std::nullopt;
    if (std::from_chars(wanted.data(), end, side).ptr != end || side < 1)
        fail(ErrorKind::Usage, "the largest side must be a number of pixels, such as 1024");
    return side;
}

} // namespace

std::vector<Option> sizeOptions() {
    return {{"max-side", "Halve each picture until its sides are at most this long", Option::Kind::Text},
            {"half", "Halve each picture"}};
}

std::vector<Option> ddsOptions() {
    Option compression{"dds-format", "Compression of a DDS", Option::Kind::Choice, {"auto"}};
    for (const auto& [name, blocks] : ddsFormats)
        compression.choices.emplace_back(name);
    return {std::move(compression),
            {"dds-quality", "Quality of a DDS", Option::Kind::Choice, {"best", "fast"}},
            {"mips", "Give it all its mips"},
            {"no-mips", "Leave out the mips"},
            {"cut-out", "Cut-out: keep alpha-tested leaves and fences as dense in every mip"}};
}

Option maskOption() {
    return {"mask-alpha", "Alpha is a mask, not transparency"};
}

std::vector<Option> importOptionsOf(const Format& format) {
    return withPictureOptions(format.importOptions, true);
}

std::vector<Option> packOptionsOf(const Format& format) {
    return withPictureOptions(format.packOptions, false);
}

TextureOptions textureOptionsOf(const Options& options, Size replacedSize) {
    TextureOptions wanted{.isOpaque = isSet(options, "opaque"),
                          .bleeds = isSet(options, "bleed"),
                          .box = boxFor(replacedSize, options),
                          .maxSide = maxSideOf(options),
                          .isHalved = isSet(options, "half"),
                          .maskAlpha = isSet(options, "mask-alpha"),
                          .kept = isSet(options, "keep-alpha") ? Kept::Alpha
                                  : isSet(options, "as-alpha") ? Kept::Colour
                                                               : Kept::Nothing,
                          .dropsMips = isSet(options, "no-mips"),
                          .addsMips = isSet(options, "mips"),
                          .isCutOut = isSet(options, "cut-out"),
                          .isFast = optionOr(options, "dds-quality", "") == "fast"};
    for (const auto& [name, blocks] : ddsFormats)
        if (name == optionOr(options, "dds-format", ""))
            wanted.encoding = TextureOptions::Encoding{blocks};
    if (optionOr(options, "dds-format", "") == "auto")
        wanted.encoding = TextureOptions::Encoding{.isAutomatic = true};
    if (wanted.addsMips && wanted.dropsMips)
        fail(ErrorKind::Usage, "the mips cannot be both made and left out");
    if (std::ranges::count(std::array{isSet(options, "keep-alpha"), isSet(options, "as-alpha"), wanted.isOpaque},
                           true) > 1)
        fail(ErrorKind::Usage, "alpha can be kept, taken from a grey picture or dropped, but only one of these");
    if (wanted.kept != Kept::Nothing && wanted.bleeds)
        fail(ErrorKind::Usage, "edge colour cannot be spread where colour and alpha come from two pictures");
    if (wanted.isCutOut && (wanted.maskAlpha || wanted.isOpaque || wanted.dropsMips))
        fail(ErrorKind::Usage, "a cut-out needs its mips, and its alpha as transparency");
    return wanted;
}

bool changesPictures(const Options& options) {
    return std::ranges::any_of(std::array{"opaque", "bleed", "resize", "max-side", "half", "keep-alpha", "as-alpha",
                                          "dds-format", "mips", "no-mips", "cut-out"},
                               [&](const char* key) { return isSet(options, key); });
}

} // namespace tessera
