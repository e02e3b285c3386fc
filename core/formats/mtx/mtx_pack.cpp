#include "core/archive/pack_source.h"
#include "core/formats/mtx/mtx_archive.h"
#include "core/image/adjust.h"
#include "core/io/streams/json.h"

namespace tessera::mtx {
namespace {

Layout layoutNamed(const std::string& name) {
    const auto index = std::ranges::find(layoutNames, name) - layoutNames.begin();
    if (index == std::ssize(layoutNames))
        fail(ErrorKind::Damaged, "the layout must be rle, v1 or v2");
    return static_cast<Layout>(index);
}

Header headerFrom(const Json& manifest) {
    Header header{layoutNamed(textAt(manifest, "layout", "v2"))};
    if (const Json* colour = findKey(manifest, "colour"))
        header.colour =
            rgba(integerAt(*colour, "r", 0, 255), integerAt(*colour, "g", 0, 255), integerAt(*colour, "b", 0, 255));
    header.seed = static_cast<std::uint32_t>(integerAt(manifest, "seed", 0, UINT32_MAX, 0));
    return header;
}

/// Square tiles as high as the image.
Imports cutIntoTiles(const Import& image, const Options& options) {
    const TileSourcePtr picture = image.picture();
    const auto [width, side] = picture->size();
    const std::string fit = optionOr(options, "fit", "");
    if (width % side != 0 && (fit.empty() || (fit == "crop" && width < side)))
        failIn(image.origin(), ErrorKind::Refused, fmt::format("{}x{} is no whole number of square tiles", width, side),
               {fitRemedy(width > side)});
    Imports tiles;
    for (int i = 0; i < (fit == "pad" ? divideUp(width, side) : width / side); ++i)
        tiles.push_back({image.origin(), nullptr, regionOf(picture, {i * side, 0, side, side})});
    return tiles;
}

/// Of the first tile that shows anything.
std::optional<Rgba> commonestVisibleColour(const Imports& tiles, const Progress& progress) {
    for (const Import& tile : tiles) {
        std::map<std::uint32_t, std::uint64_t> weights;
        const Image image = tile.load(progress);
        for (const Rgba pixel : image.pixels())
            if (pixel.a != 0)
                weights[std::bit_cast<std::uint32_t>(Rgba{pixel.r, pixel.g, pixel.b, 255})] += pixel.a;
        if (!weights.empty())
            return std::bit_cast<Rgba>(
                std::ranges::max_element(weights, {}, [](const auto& item) { return item.second; })->first);
    }
    return std::nullopt;
}

} // namespace

ByteSourcePtr payloadFor(const Header& header, const Import& import, bool lossy, const Progress& progress) {
    return inFile(import.origin(), [&] {
        const Image image = import.load(progress);
        if (image.size() != header.tile)
            fail(ErrorKind::Refused, "it is {}x{}, but the tiles are {}x{}", image.width(), image.height(),
                 header.tile.width, header.tile.height);
        const Rgba only = header.colour;
        const bool isMask = header.layout == Layout::Rle && alphaUseOf(image) == AlphaUse::Mask;
        const auto changes = [only, isMask](Rgba pixel) {
            return (pixel.a != 0 || isMask) && pixel != Rgba{only.r, only.g, only.b, pixel.a};
        };
        if (header.layout == Layout::Rle && !lossy)
            if (const auto count = std::ranges::count_if(image.pixels(), changes))
                failIn({}, ErrorKind::Refused,
                       fmt::format("the rle layout holds one colour ({},{},{}), which would change {} visible pixels",
                                   only.r, only.g, only.b, count),
                       {{Remedy::Kind::SetOption, "lossy"}});
        return memorySource(encodeTile(header, image));
    });
}

ArchivePtr pack(const PackSource& source, const Options& options, Progress& progress) {
    const auto header = std::make_shared<Header>();
    if (const Json* manifest = manifestFor(source, format()))
        inManifest(source, [&] { *header = headerFrom(*manifest); });
    if (isSet(options, "mtx-layout"))
        header->layout = layoutNamed(optionOr(options, "mtx-layout", ""));

    Imports imports;
    for (PackItem& item : namedPackItems(source, *archiveOf(header, {})))
        imports.push_back(std::move(item.import));
    if (imports.empty())
        fail(ErrorKind::Refused, "there are no images to pack");
    // The file names give the order. A picture that is not named as a tile must not shift those that are.
    std::ranges::stable_sort(imports, naturalLess, &Import::fileName);
    std::stable_partition(imports.begin(), imports.end(), [](const Import& import) {
        const std::string stem = foldCase(withoutSuffix(baseName(import.fileName)));
        return stem.starts_with("tile_") && stem.find_first_not_of("0123456789", 5) == std::string::npos;
    });
    std::vector<std::string> losses = source.isOneImage ? std::vector<std::string>() : renumberings(imports, 0);
    if (isSet(options, "fit") && !source.isOneImage)
        losses.emplace_back("fitting has no effect, since it is for one picture that is cut into tiles");
    if (isSet(options, "lossy") && header->layout != Layout::Rle)
        losses.emplace_back("allowing a loss has no effect, since only the rle layout loses colours");
    if (source.isOneImage)
        imports = cutIntoTiles(imports.front(), options);

    header->tile = imports.front().picture()->size();
    if (header->layout != Layout::V2 && header->tile.width != header->tile.height)
        inFile(imports.front().origin(),
               [] { fail(ErrorKind::Refused, "only the v2 layout holds tiles that are not square"); });
    if (header->layout == Layout::Rle)
        header->colour = commonestVisibleColour(imports, progress).value_or(header->colour);

    Entries tiles;
    for (const Import& import : imports)
        tiles.push_back(tileFrom(header, [header, import, lossy = isSet(options, "lossy")] {
            return payloadFor(*header, import, lossy, Progress::none());
        }));
    return archiveOf(header, std::move(tiles), nullptr, losses);
}

} // namespace tessera::mtx
