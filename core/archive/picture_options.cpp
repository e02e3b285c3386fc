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

std::vector<Option> withPictureOptions(std::vector<Option> options, bool canResize) {
    if (canResize)
        options.push_back({"resize",
                           "Scale to fit: WxH, or keep for the size of the entry replaced",
                           Option::Kind::Text,
                           {"keep", "32x32", "50x50", "64x64", "128x128", "256x256", "512x512"}});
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

} // namespace

std::vector<Option> ddsOptions() {
    Option compression{"dds-format", "Compression of a DDS", Option::Kind::Choice};
    for (const auto& [name, blocks] : ddsFormats)
        compression.choices.emplace_back(name);
    return {std::move(compression),
            {"dds-quality", "Quality of a DDS", Option::Kind::Choice, {"best", "fast"}},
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
                          .maskAlpha = isSet(options, "mask-alpha"),
                          .dropsMips = isSet(options, "no-mips"),
                          .isCutOut = isSet(options, "cut-out"),
                          .isFast = optionOr(options, "dds-quality", "") == "fast"};
    for (const auto& [name, blocks] : ddsFormats)
        if (name == optionOr(options, "dds-format", ""))
            wanted.encoding = TextureOptions::Encoding{blocks};
    if (wanted.isCutOut && (wanted.maskAlpha || wanted.isOpaque || wanted.dropsMips))
        fail(ErrorKind::Usage, "a cut-out needs its mips, and its alpha as transparency");
    return wanted;
}

bool changesPictures(const Options& options) {
    return std::ranges::any_of(std::array{"opaque", "bleed", "resize", "dds-format", "no-mips", "cut-out"},
                               [&](const char* key) { return isSet(options, key); });
}

} // namespace tessera
