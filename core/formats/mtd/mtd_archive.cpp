#include "core/formats/mtd/mtd_archive.h"

#include "core/archive/pack_source.h"
#include "core/formats/mtd/missing_icons.h"
#include "core/image/codecs/dds.h"
#include "core/image/mosaic.h"
#include "core/io/json.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace tessera::mtd {
namespace {

constexpr Size newAtlasSize{256, 256};

/// Sprites are read far faster from memory, but a huge atlas must open at once.
TileSourcePtr forManySmallReads(const ImageFilePtr& image) {
    constexpr std::int64_t mostPixelsKept = 4096LL * 4096;
    if (image->size().area() > mostPixelsKept)
        return image;
    return keptInBands(image);
}

void writeCompressedCopy(const ByteSourcePtr& old, const Canvas& canvas, Sink& sink, Progress& progress) {
    std::shared_ptr<const DdsFile> model;
    try {
        model = std::dynamic_pointer_cast<const DdsFile>(openImage(old));
    } catch (const Error&) {
        // An unreadable copy is replaced by the usual kind.
    }
    const bool reusable = model && (!model->blockFormat() || *model->blockFormat() <= BlockFormat::Bc3);
    writeDds(canvas, reusable ? model->blockFormat() : BlockFormat::Bc3, model && model->levelCount() > 1, sink,
             progress);
}

} // namespace

const Format& format() {
    static const Format row{
        .id = "mtd",
        .title = "Petroglyph MTD atlas",
        .suffix = ".mtd",
        .imageSuffixes = {".tga", ".dds"},
        .abilities = {Ability::Add, Ability::Remove, Ability::Rename, Ability::Arrange, Ability::Save},
        .packOptions = {{"size", "Atlas size, as WxH", Option::Kind::Text},
                        {"width", "Atlas width, with the least height", Option::Kind::Text}},
        .probe = [](ByteView head,
                    std::uint64_t size) { return looksLikeDirectory(head, size) ? Likelihood::Yes : Likelihood::No; },
        .open = MtdArchive::open,
        .pack = MtdArchive::pack,
        .findMissing = findMissingIcons,
        .gameFileName = "MT_CommandBar.mtd",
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

std::string Sprite::exportName() const {
    return codecOfSuffix(name) || suffixOf(name) == ".psd" ? withoutSuffix(name) : name;
}

ArchivePtr MtdArchive::open(const OpenRequest& request) {
    Directory directory = readDirectory(*request.bytes);
    auto archive = std::make_shared<MtdArchive>();
    archive->stem_ = withoutSuffix(request.fileName);
    archive->layout_ = directory.layout;
    archive->directoryFile_ = request.bytes;
    for (const std::string& role : mtd::format().imageSuffixes) {
        if (const ByteSourcePtr bytes = request.companion(role)) {
            archive->imageRole_ = role;
            archive->imageFile_ = openImage(bytes);
            archive->canvas_ =
                std::make_shared<Canvas>(forManySmallReads(archive->imageFile_), archive->imageFile_->size());
            archive->compressedCopy_ = request.companion(compressedRole);
            break;
        }
    }
    for (Record& record : directory.records) {
        auto sprite = std::make_shared<Sprite>();
        sprite->name = fromLatin1(record.rawName());
        sprite->position = record.clampedRect().origin();
        sprite->size = record.clampedRect().size();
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
        archive->canvas_ = std::make_shared<Canvas>(nullptr, newAtlasSize);
        return archive;
    }
    Imports imports;
    for (const PackItem& item : items)
        imports.push_back(item.import);
    std::vector<Image> images = loadAll(imports, progress);

    Placements placements;
    for (const PackItem& item : items) {
        Sprite& sprite = *inFile(item.import.origin(), [&] { return &archive->appendSprite(*item.import.entryName); });
        Image& image = images[placements.size()];
        sprite.setRect(image.bounds());
        if (item.record)
            inManifest(source, [&] {
                sprite.record.flag = static_cast<std::uint8_t>(integerAt(*item.record, "flag", 0, 255, 1));
                if (const Json* trim = findKey(*item.record, "trim"))
                    for (std::size_t i = 0; i < 4; ++i)
                        sprite.record.trim[i] = static_cast<std::int32_t>(
                            integerAt(*trim, std::array{"a", "b", "c", "d"}[i], INT32_MIN, INT32_MAX));
            });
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

std::vector<View> MtdArchive::views() const {
    if (!canvas_)
        return {};
    return {{"atlas", "Atlas", [canvas = canvas_] { return canvas; },
             [self = shared_from_this()](std::size_t i) { return self->entries()[i]->rect(); }, true}};
}

std::optional<std::string> MtdArchive::missingCompanion() const {
    return canvas_ ? std::nullopt : std::optional(stem_ + imageRole_);
}

std::optional<std::string> MtdArchive::staleCompanion() const {
    return compressedCopy_ && imageChanged_ && !rebuildCompressedCopy_ ? std::optional(stem_ + compressedRole)
                                                                       : std::nullopt;
}

ArchivePtr MtdArchive::withFreshCompanions() const {
    if (!compressedCopy_)
        return shared_from_this();
    const auto next = copy();
    next->rebuildCompressedCopy_ = true;
    return next;
}

std::vector<std::string> MtdArchive::cautions() const {
    std::vector<std::string> cautions;
    if (imageChanged_ && imageFile_ && imageFile_->isLossy())
        cautions.push_back(fmt::format(
            "the atlas is {}: BC1 to BC3 blocks that changed lose some quality, and other kinds are saved uncompressed",
            imageFile_->encoding()));
    if (!overgrown_.empty())
        cautions.push_back(fmt::format("the image has grown under {}, which reached outside it; replace or remove that",
                                       fmt::join(overgrown_, ", ")));
    return cautions;
}

void MtdArchive::write(Output& output, Progress& progress) const {
    std::vector<const Record*> records;
    for (std::size_t i = 0; i < entries_.size(); ++i)
        records.push_back(&sprite(i).record);
    const Bytes directory = writeDirectory(layout_, records);
    if (directoryFile_ && sameBytes(*directoryFile_, *borrowedSource(directory)))
        output.keep("", directoryFile_, progress);
    else
        output.file("").write(directory);

    if (imageFile_ && !imageChanged_)
        output.keep(imageRole_, imageFile_->bytes(), progress);
    else if (imageFile_)
        imageFile_->rewrite(*canvas_, output.file(imageRole_), progress);
    else if (canvas_)
        writeImage(*canvas_, Codec::Tga, output.file(imageRole_), progress);
    if (rebuildCompressedCopy_)
        writeCompressedCopy(compressedCopy_, *canvas_, output.file(compressedRole), progress);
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
