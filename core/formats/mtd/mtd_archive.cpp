#include "core/formats/mtd/mtd_archive.h"

#include "core/archive/pack_source.h"
#include "core/archive/picture_file.h"
#include "core/image/codecs/dds.h"
#include "core/image/mosaic.h"
#include "core/io/limits.h"
#include "core/io/streams/json.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <sstream>

namespace tessera::mtd {
namespace {

constexpr Size newAtlasSize{256, 256};

/// The usual sizes that are large enough.
std::vector<std::string> sizesHolding(Size largest, std::int64_t area) {
    std::vector<std::string> sizes;
    for (int width = 64; width <= limits::atlasSide; width *= 2)
        for (const int height : {width / 2, width})
            if (width >= largest.width && height >= largest.height && Size{width, height}.area() >= area)
                sizes.push_back(fmt::format("{}x{}", width, height));
    return sizes;
}

Settings settingsInManifest(const Json& record) {
    Settings settings;
    if (const std::int64_t flag = integerAt(record, "flag", 0, 255, 1); flag != 1)
        settings["alpha flag"] = std::to_string(flag);
    if (const Json* trim = findKey(record, "trim"))
        for (const char* key : {"a", "b", "c", "d"})
            settings["trim"] +=
                fmt::format("{}{}", *key == 'a' ? "" : " ", integerAt(*trim, key, INT32_MIN, INT32_MAX));
    return settings;
}

/// Sprites are read far faster from memory, but a huge atlas must open at once.
TileSourcePtr forManySmallReads(const ImageFilePtr& image) {
    constexpr std::int64_t mostPixelsKept = 4096LL * 4096;
    if (image->size().area() > mostPixelsKept)
        return image;
    return keptInBands(image);
}

} // namespace

const Format& format() {
    static const Format row{
        .id = "mtd",
        .title = "Petroglyph MTD atlas",
        .suffix = ".mtd",
        .kind = ArchiveKind::Atlas,
        .imageSuffixes = {".tga", ".dds"},
        .compressedCopyRole = compressedRole,
        .abilities = {Ability::Add, Ability::Remove, Ability::Rename, Ability::Save},
        .packOptions = {{"size", "Atlas size: WxH", Option::Kind::Text, sizesHolding({}, 0)},
                        {"width",
                         "Or a width, with the least height",
                         Option::Kind::Text,
                         {"512", "1024", "2048", "4096", "8192"}}},
        .probe = probeDirectory,
        .open = MtdArchive::open,
        .pack = MtdArchive::pack,
        .gameFileName = "MT_CommandBar.mtd",
        .settingsInManifest = settingsInManifest,
    };
    return row;
}

void Sprite::setName(const std::string& to, Layout layout) {
    record.setName(to, layout);
    name = to;
}

void Sprite::setRect(const Rect& to) {
    record.setRect(to);
    position = to.origin();
    size = to.size();
}

TileSourcePtr Sprite::picture() const {
    if (!canvas)
        fail(ErrorKind::CompanionMissing, "the atlas image was not found");
    if (size.empty())
        fail(ErrorKind::Damaged, "its rectangle has no pixels");
    if (!canvas->bounds().contains(rect()))
        fail(ErrorKind::Damaged, "its rectangle lies outside the {}x{} image", canvas->size().width,
             canvas->size().height);
    return regionOf(canvas, rect());
}

Properties Sprite::properties() const {
    return {{"x", "X", record.rect[0]},
            {"y", "Y", record.rect[1]},
            {"width", "Width", record.rect[2]},
            {"height", "Height", record.rect[3]},
            {"alpha", "Uses alpha", record.flag != 0, true},
            {"crc32", "Name CRC-32", fmt::format("{:08X}", record.crc())}};
}

Settings Sprite::settings() const {
    Settings all;
    if (record.flag != 1)
        all["alpha flag"] = std::to_string(record.flag);
    if (record.trim != std::array{0, 0, size.width, size.height})
        all["trim"] = fmt::format("{}", fmt::join(record.trim, " "));
    return all;
}

void Sprite::setSettings(const Settings& to) {
    record.flag = static_cast<std::uint8_t>(to.contains("alpha flag") ? std::stoi(to.at("alpha flag")) : 1);
    record.trim = {0, 0, size.width, size.height};
    std::istringstream trim(to.contains("trim") ? to.at("trim") : "");
    for (std::int32_t& value : record.trim)
        if (to.contains("trim"))
            trim >> value;
}

std::string Sprite::exportName() const {
    return codecOfSuffix(name) || suffixOf(name) == ".psd" ? withoutSuffix(name) : name;
}

ArchivePtr MtdArchive::open(const OpenRequest& request) {
    Directory directory = readDirectory(*request.bytes);
    auto archive = std::make_shared<MtdArchive>();
    archive->stem_ = withoutSuffix(request.fileName);
    archive->layout_ = directory.layout;
    archive->directoryFile_ = request.bytes;
    archive->trailer_ = std::move(directory.trailer);
    for (const std::string& role : mtd::format().imageSuffixes) {
        if (const ByteSourcePtr bytes = request.companion(role)) {
            archive->imageRole_ = role;
            archive->imageFile_ = openImage(bytes);
            std::vector<Rect> sprites(directory.records.size());
            std::ranges::transform(directory.records, sprites.begin(), &Record::clampedRect);
            archive->takeAsBase(forManySmallReads(archive->imageFile_), std::move(sprites));
            archive->compressedCopy_ = request.companion(compressedRole);
            break;
        }
    }
    for (Record& record : directory.records) {
        auto sprite = std::make_shared<Sprite>();
        sprite->name = fromLatin1(record.rawName());
        sprite->position = record.clampedRect().origin();
        sprite->size = record.clampedRect().size();
        if (directory.layout == Layout::Classic)
            record.trim = {0, 0, sprite->size.width, sprite->size.height};
        sprite->record = std::move(record);
        sprite->canvas = archive->canvas_;
        archive->entries_.push_back(std::move(sprite));
    }
    archive->detectOrder(archive->entries_.size());
    return archive;
}

ArchivePtr MtdArchive::pack(const PackSource& source, const Options& options, Progress& progress) {
    auto archive = std::make_shared<MtdArchive>();
    if (const Json* manifest = manifestFor(source, mtd::format()))
        inManifest(source, [&] {
            const std::string layout = textAt(*manifest, "layout", "classic");
            if (layout != "classic" && layout != "remastered")
                fail(ErrorKind::Damaged, R"("layout" must be "classic" or "remastered")");
            archive->layout_ = layout == "classic" ? Layout::Classic : Layout::Remastered;
        });
    const std::vector<PackItem> items = namedPackItems(source, *archive);
    if (items.empty()) {
        archive->canvas_ = std::make_shared<Canvas>(newAtlasSize);
        return archive;
    }
    Imports imports;
    for (const PackItem& item : items)
        imports.push_back(item.import);
    std::vector<Image> images = archive->loadSprites(imports, progress);

    Placements placements;
    for (const PackItem& item : items) {
        Sprite& sprite = *inFile(item.import.origin(), [&] { return &archive->appendSprite(*item.import.entryName); });
        Image& image = images[placements.size()];
        sprite.setRect(image.bounds());
        if (item.record)
            inManifest(source, [&] { sprite.setSettings(settingsInManifest(*item.record)); });
        placements.emplace_back(placements.size(), std::move(image));
    }
    inFile(source.name, [&] { archive->layOut(std::move(placements), options, progress); });
    archive->detectOrder(std::ranges::count_if(items, [](const PackItem& item) { return item.record != nullptr; }));
    archive->restoreOrder();
    return archive;
}

Properties MtdArchive::properties() const {
    Properties all{{"layout", "Layout", layout_ == Layout::Classic ? "classic" : "remastered"},
                   {"order", "Sorted by",
                    order_ == Order::ByName  ? "name"
                    : order_ == Order::ByCrc ? "crc32"
                                             : "nothing"}};
    if (!canvas_)
        return all;
    double used = 0;
    for (const Rect& rect : rects())
        used += static_cast<double>(footprintOf(rect).intersection(canvas_->bounds()).size().area());
    all.push_back(numberProperty("width", "Width", canvas_->size().width));
    all.push_back(numberProperty("height", "Height", canvas_->size().height));
    all.push_back({"occupancy", "Occupancy, %", 100 * used / static_cast<double>(canvas_->size().area())});
    if (imageFile_)
        all.push_back({"image", "Image", upperAscii(codecName(imageFile_->codec())) + ", " + imageFile_->encoding()});
    return all;
}

std::vector<std::string> MtdArchive::choicesFor(std::string_view key) const {
    if (key != "size")
        return {};
    Size largest;
    std::int64_t area = 0;
    for (const Rect& rect : rects()) {
        const Size size = footprintOf(rect).size();
        largest = {std::max(largest.width, size.width), std::max(largest.height, size.height)};
        area += size.area();
    }
    return sizesHolding(largest, area);
}

std::vector<View> MtdArchive::views() const {
    if (!canvas_)
        return {};
    return {{"atlas", "Atlas", [canvas = canvas_] { return canvas; },
             [self = shared_from_this()](std::size_t i) { return self->entries()[i]->rect(); }, true}};
}

std::optional<std::string> MtdArchive::missingImage() const {
    return canvas_ ? std::nullopt : std::optional(stem_ + imageRole_);
}

namespace {

/// The game draws sprites with their alpha, however little of the image they cover.
Texture textureOfCanvas(TileSourcePtr canvas) {
    Texture texture(std::move(canvas));
    texture.alphaUse = AlphaUse::Transparency;
    return texture;
}

} // namespace

void MtdArchive::writeCompressedCopy(const ByteSourcePtr& model, Sink& sink, Progress& progress) const {
    std::shared_ptr<const DdsFile> dds;
    try {
        dds = std::dynamic_pointer_cast<const DdsFile>(openImage(model));
    } catch (const Error&) {
        // An unreadable copy is replaced by the usual kind.
    }
    const bool reusable = dds && (!dds->blockFormat() || *dds->blockFormat() <= BlockFormat::Bc3 ||
                                  dds->blockFormat() == BlockFormat::Bc7);
    const TextureOptions options{.encoding = {{reusable ? dds->blockFormat() : BlockFormat::Bc3}},
                                 .dropsMips = !dds || dds->levelCount() == 1};
    progress.begin(requireCanvas().size().area());
    Conversion(textureOfCanvas(canvas_), options, {.codec = Codec::Dds}, progress).write(sink, progress);
}

ArchiveFiles MtdArchive::files(const FileTarget& target, const Progress& progress) const {
    std::vector<const Record*> records;
    for (std::size_t i = 0; i < entries_.size(); ++i)
        records.push_back(&sprite(i).record);
    Bytes directory = writeDirectory(layout_, records);
    if (!records.empty())
        appendBytes(directory, trailer_);
    const bool isAsRead = directoryFile_ && sameBytes(*directoryFile_, *borrowedSource(directory));
    ArchiveFiles all{isAsRead ? unchangedFile("", directoryFile_)
                              : ArchiveFile{"", writerOf(memorySource(std::move(directory)))}};
    if (canvas_)
        std::ranges::move(imageFiles(target, progress), std::back_inserter(all));
    if (rebuildCompressedCopy_)
        all.push_back({compressedRole, std::bind_front(&MtdArchive::writeCompressedCopy, this, compressedCopy_)});
    return all;
}

ArchiveFiles MtdArchive::imageFiles(const FileTarget& target, const Progress& progress) const {
    const Codec codec = target.codecFor(imageRole_).value_or(imageFile_ ? imageFile_->codec() : Codec::Tga);
    const bool keepsKind = imageFile_ && imageFile_->codec() == codec;
    if (keepsKind && !imageChanged_)
        return {unchangedFile(imageRole_, imageFile_->bytes())};
    if (const auto areas = keepsKind && target.takesPatches ? canvas_->changesSince(*imageFile_) : std::nullopt)
        return {unchangedFile(imageRole_, imageFile_->bytes()),
                {patchesRole,
                 [this, areas](Sink& sink, Progress& running) { writePatches(*canvas_, *areas, sink, running); }}};
    const TextureTarget place{.codec = codec, .replaced = imageFile_, .isPlain = !keepsKind};
    return {convertedFile(imageRole_, Conversion(textureOfCanvas(canvas_), {}, place, progress))};
}

void MtdArchive::describeIn(Json& manifest, const std::vector<std::string>& files) const {
    startManifest(manifest, *this, files);
    manifest["layout"] = layout_ == Layout::Classic ? "classic" : "remastered";
    Json& records = manifest["entries"];
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const Record& record = sprite(i).record;
        const auto& trim = record.trim;
        records[i]["flag"] = record.flag;
        if (layout_ == Layout::Remastered && trim != std::array{0, 0, sprite(i).size.width, sprite(i).size.height})
            records[i]["trim"] = {{"a", trim[0]}, {"b", trim[1]}, {"c", trim[2]}, {"d", trim[3]}};
    }
}

} // namespace tessera::mtd
