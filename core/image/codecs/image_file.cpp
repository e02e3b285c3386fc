#include "core/image/codecs/image_file.h"

#include "core/image/codecs/bmp.h"
#include "core/image/codecs/dds.h"
#include "core/image/codecs/jpeg.h"
#include "core/image/codecs/png.h"
#include "core/image/codecs/tga.h"
#include "core/io/error.h"
#include "core/io/text.h"

#include <array>

namespace tessera {
namespace {

constexpr std::array<std::string_view, 5> codecNames{"png", "tga", "bmp", "dds", "jpeg"};

/// Kinds of picture that people try, and that are not read. Empty for anything else.
std::string_view foreignKindOf(std::string_view head) {
    using namespace std::string_view_literals;
    if (head.starts_with("8BPS"))
        return "a Photoshop document";
    if (head.starts_with("gimp xcf "))
        return "a GIMP document";
    if (head.starts_with("RIFF") && head.size() >= 12 && head.substr(8, 4) == "WEBP")
        return "a WebP image";
    if (head.starts_with("GIF87a") || head.starts_with("GIF89a"))
        return "a GIF image";
    return head.starts_with("II*\0"sv) || head.starts_with("MM\0*"sv) ? "a TIFF image" : "";
}

bool keepsPrecision(const ImageOutput& output) {
    const Precision precision = output.source->precision();
    return precision != Precision::Byte && (output.codec == Codec::Dds || output.codec == Codec::Png);
}

std::unique_ptr<ImageWriter> makeWriter(const ImageOutput& output, Size size) {
    switch (output.codec) {
    case Codec::Png:
        return pngWriter(*output.sink, size, output.source->hasAlpha(), keepsPrecision(output) ? 16 : 8);
    case Codec::Tga:
        return tgaWriter(*output.sink, size);
    case Codec::Bmp:
        return bmpWriter(*output.sink, size);
    case Codec::Jpeg:
        refuseToWriteJpeg();
    case Codec::Dds:
        break;
    }
    return ddsWriter(*output.sink, size, keepsPrecision(output));
}

} // namespace

std::string_view codecName(Codec codec) {
    return codecNames[static_cast<std::size_t>(codec)];
}

std::optional<Codec> codecNamed(std::string_view name) {
    const auto index = static_cast<std::size_t>(std::ranges::find(codecNames, name) - codecNames.begin());
    return index < codecNames.size() ? std::optional(static_cast<Codec>(index)) : std::nullopt;
}

std::optional<Codec> codecOfSuffix(std::string_view fileName) {
    const std::string suffix = suffixOf(fileName);
    if (suffix == ".jpg")
        return Codec::Jpeg;
    return suffix.empty() ? std::nullopt : codecNamed(suffix.substr(1));
}

bool hasUnsupportedImageSuffix(std::string_view fileName) {
    constexpr std::array<std::string_view, 6> suffixes{".jpg", ".jpeg", ".gif", ".webp", ".tif", ".tiff"};
    return std::ranges::count(suffixes, suffixOf(fileName)) > 0;
}

bool hasUnreadImageSuffix(std::string_view fileName) {
    constexpr std::array<std::string_view, 21> suffixes{".astc", ".avif", ".blp", ".exr",  ".gif",  ".hdr",  ".heic",
                                                        ".ico",  ".jxl",  ".kra", ".ktx",  ".ktx2", ".pcx",  ".pdn",
                                                        ".psd",  ".pvr",  ".tif", ".tiff", ".vtf",  ".webp", ".xcf"};
    return std::ranges::count(suffixes, suffixOf(fileName)) > 0;
}

std::optional<Codec> recogniseImage(ByteView head) {
    if (asText(head).starts_with("\x89PNG"))
        return Codec::Png;
    if (asText(head).starts_with("DDS "))
        return Codec::Dds;
    if (asText(head).starts_with("\xFF\xD8\xFF"))
        return Codec::Jpeg;
    if (looksLikeBmp(head))
        return Codec::Bmp;
    return looksLikeTga(head) ? std::optional(Codec::Tga) : std::nullopt;
}

void ImageFile::requireSurface(int index) const {
    if (index < 0 || index >= surfaceCount())
        fail(ErrorKind::Refused, "there is no face or slice {}; they are 0 to {}", index, surfaceCount() - 1);
}

std::string ImageFile::surfaceName(int index) const {
    requireSurface(index);
    return "slice 0";
}

std::string ImageFile::surfaceKey(int index) const {
    requireSurface(index);
    return "slice-0";
}

ImageFilePtr ImageFile::surface(int index) const {
    requireSurface(index);
    return openImage(bytes_);
}

void ImageFile::rewrite(const TileSource& changed, Sink& sink, Progress& progress) const {
    writeImage(changed, codec(), sink, progress);
}

Image ImageFile::decode(int level, const Rect& area, const Progress& progress) const {
    return inFile(bytes_->name(), [&] { return decodeFile(level, area, progress); });
}

void refusePlaceholder(const ByteSource& bytes) {
    inFile(bytes.name(), [&] {
        if (bytes.size() == 0)
            fail(ErrorKind::Damaged, "the file is empty");
        const Bytes head = bytes.head(imageHeadBytes);
        if (const std::string_view kind = foreignKindOf(asText(head)); !kind.empty())
            fail(ErrorKind::Unsupported, "this is {}, which Tessera does not read; export it as PNG or 32-bit TGA",
                 kind);
        if (bytes.size() < 1024 && asText(head).starts_with("version https://git-lfs"))
            fail(ErrorKind::Damaged,
                 "this is a Git LFS pointer, not the file itself; run \"git lfs pull\" to fetch it");
    });
}

ImageFilePtr openImage(ByteSourcePtr bytes) {
    return inFile(bytes->name(), [&]() -> ImageFilePtr {
        const std::optional<Codec> codec = recogniseImage(bytes->head(imageHeadBytes));
        if (codec == Codec::Png)
            return openPng(bytes);
        if (codec == Codec::Tga)
            return openTga(bytes);
        if (codec == Codec::Bmp)
            return openBmp(bytes);
        if (codec == Codec::Dds)
            return openDds(bytes);
        if (codec == Codec::Jpeg)
            return openJpeg(bytes);
        refusePlaceholder(*bytes);
        if (codecOfSuffix(bytes->name()))
            bytes->require(0, 18, "an image header");
        fail(ErrorKind::NotThisFormat, "this is not a PNG, TGA, BMP, DDS or JPEG image");
    });
}

void ImageWriter::writeFloats(std::span<const float>) {
    fail(ErrorKind::Unsupported, "this image format holds only 8 bits a channel");
}

int bandRows(int width) {
    // A power of two, so that bands start on the tile rows of the formats that have them.
    return static_cast<int>(std::bit_floor(static_cast<unsigned>(std::max(1, (4 << 20) / width))));
}

void writeImages(std::span<const ImageOutput> outputs, Progress& progress) {
    const Rect area = outputs.front().source->bounds();
    const Size size = checkedSize(area.width, area.height);
    std::vector<std::unique_ptr<ImageWriter>> writers;
    for (const ImageOutput& output : outputs)
        writers.push_back(makeWriter(output, size));

    if (outputs.size() == 1 && !keepsPrecision(outputs[0])) {
        // Only PNG gains from large bands, which it compresses in one piece.
        const int rows = std::max(1, bandRows(size.width) / (outputs[0].codec == Codec::Png ? 1 : 16));
        return outputs[0].source->forEachBand(0, area, rows, progress, [&](const Image& band) {
            writers[0]->write(band);
            progress.advance(band.size().area());
        });
    }

    const int rows = std::max(1, bandRows(size.width) / 4);
    for (int y = area.y; y < area.bottom(); y += rows) {
        const Rect band{area.x, y, area.width, std::min(rows, area.bottom() - y)};
        for (std::size_t i = 0; i < outputs.size(); ++i) {
            if (keepsPrecision(outputs[i]))
                writers[i]->writeFloats(outputs[i].source->readFloats(0, band, progress));
            else
                writers[i]->write(outputs[i].source->read(0, band, progress));
            progress.advance(band.size().area());
        }
    }
}

void writeImage(const TileSource& source, Codec codec, Sink& sink, Progress& progress) {
    const ImageOutput output{&source, &sink, codec};
    progress.begin(source.size().area());
    writeImages({&output, 1}, progress);
}

Bytes encodeImage(const TileSource& source, Codec codec) {
    MemorySink sink;
    Progress progress;
    writeImage(source, codec, sink, progress);
    return sink.take();
}

} // namespace tessera
