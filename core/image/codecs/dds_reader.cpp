#include "core/image/codecs/dds.h"
#include "core/image/codecs/raw_rows.h"
#include "core/io/reader.h"

namespace tessera {
namespace {

using dds::fourCc;
using Masks = std::array<std::uint32_t, 4>;
constexpr int floatPixelBytes = 16;

struct PixelFormat {
    std::optional<BlockFormat> blocks;
    int bytesPerPixel = 0;
    Masks masks{};
};

PixelFormat fromDxgi(std::uint32_t code) {
    constexpr std::array<std::pair<std::uint32_t, BlockFormat>, 6> families{{{70, BlockFormat::Bc1},
                                                                             {73, BlockFormat::Bc2},
                                                                             {76, BlockFormat::Bc3},
                                                                             {79, BlockFormat::Bc4},
                                                                             {82, BlockFormat::Bc5},
                                                                             {97, BlockFormat::Bc7}}};
    if (code == 81 || code == 84)
        return {code == 81 ? BlockFormat::Bc4Signed : BlockFormat::Bc5Signed};
    // Each comes as typeless, UNORM and sRGB.
    for (const auto& [first, format] : families)
        if (code >= first && code < first + 3)
            return {format};
    switch (code) {
    case dds::dxgiFloatRgba:
        return {{}, floatPixelBytes};
    case 24:
        return {{}, 4, {0x3FF, 0xFFC00, 0x3FF00000, 0xC0000000}};
    case 27:
    case 28:
    case 29:
        return {{}, 4, {0xFF, 0xFF00, 0xFF0000, 0xFF000000}};
    case 49:
        return {{}, 2, {0xFF, 0xFF00, 0, 0}};
    case 61:
        return {{}, 1, {0xFF, 0xFF, 0xFF, 0}};
    case 65:
        return {{}, 1, {0, 0, 0, 0xFF}};
    case 85:
        return {{}, 2, {0xF800, 0x7E0, 0x1F, 0}};
    case 86:
        return {{}, 2, {0x7C00, 0x3E0, 0x1F, 0x8000}};
    case 87:
    case 90:
    case 91:
        return {{}, 4, bgraMasks};
    case 88:
    case 92:
    case 93:
        return {{}, 4, bgrMasks};
    case 94:
    case 95:
    case 96:
        fail(ErrorKind::Unsupported, "BC6H compression is not supported");
    default:
        fail(ErrorKind::Unsupported, "DXGI format {} is not supported", code);
    }
}

PixelFormat fromFourCc(std::uint32_t code) {
    switch (code) {
    case fourCc("DXT1"):
        return {BlockFormat::Bc1};
    case fourCc("DXT3"):
        return {BlockFormat::Bc2};
    case fourCc("DXT5"):
        return {BlockFormat::Bc3};
    case fourCc("ATI1"):
    case fourCc("BC4U"):
        return {BlockFormat::Bc4};
    case fourCc("BC4S"):
        return {BlockFormat::Bc4Signed};
    case fourCc("ATI2"):
    case fourCc("BC5U"):
        return {BlockFormat::Bc5};
    case fourCc("BC5S"):
        return {BlockFormat::Bc5Signed};
    case 116:
        return {{}, floatPixelBytes};
    default:
        break;
    }
    const std::string_view letters(reinterpret_cast<const char*>(&code), 4);
    fail(ErrorKind::Unsupported, "DDS format {} is not supported",
         isPrintableAscii(letters) ? std::string(letters) : std::to_string(code));
}

PixelFormat fromMasks(std::uint32_t flags, std::uint32_t bits, Masks masks) {
    if ((flags & (dds::isRgb | dds::isLuminance | dds::alphaOnly)) == 0 || bits == 0 || bits > 32 || bits % 8 != 0)
        fail(ErrorKind::Unsupported, "a DDS of {} bits with pixel flags 0x{:X} is not supported", bits, flags);
    const bool alpha = (flags & (dds::hasAlpha | dds::alphaOnly)) != 0;
    if (flags & dds::isLuminance) {
        // Some writers give grey pictures masks that lie outside the pixel.
        if (bits <= 16 && (masks[0] == 0 || masks[0] >> bits != 0))
            masks = {alpha || bits == 8 ? 0xFFU : 0xFFFFU, 0, 0, bits == 16 ? 0xFF00U : 0};
        masks[1] = masks[2] = masks[0];
    }
    if (!alpha)
        masks[3] = 0;
    return {{}, static_cast<int>(bits / 8), masks};
}

struct DdsHeader {
    Size size;
    int levels = 1;
    /// Cube faces, array elements or volume slices.
    std::uint64_t surfaces = 1;
    PixelFormat format;
    std::uint64_t dataOffset = 0;
};

DdsHeader readHeader(const ByteSource& bytes) {
    Reader reader(bytes, "the DDS header");
    const ByteView fixed = reader.bytes(4 + dds::headerBytes);
    const auto word = [&](std::size_t offset) { return peek<std::uint32_t>(fixed, offset); };
    DdsHeader header{checkedSize(word(16), word(12))};
    const auto fullChain = std::bit_width(std::max(word(16), word(12)));
    header.levels = static_cast<int>(std::clamp<std::uint32_t>(word(28), 1, fullChain));
    if (word(112) & 0x200)
        header.surfaces = 6;
    if ((word(112) & 0x200000) && word(24) > 1) {
        // A volume's mips follow all its slices.
        header.surfaces = word(24);
        header.levels = 1;
    }
    if ((word(80) & dds::hasFourCc) == 0) {
        header.format = fromMasks(word(80), word(88), {word(92), word(96), word(100), word(104)});
    } else if (word(84) != fourCc("DX10")) {
        header.format = fromFourCc(word(84));
    } else {
        header.format = fromDxgi(reader.u32());
        reader.skip(8);
        header.surfaces *= std::max(1U, reader.u32());
        reader.skip(4);
    }
    header.dataOffset = reader.position();
    return header;
}

class StoredDds final : public DdsFile {
public:
    StoredDds(const ByteSourcePtr& bytes, const DdsHeader& header) : DdsFile(bytes, header.size), header_(header) {
        bytes->require(header.dataOffset, levelOffset(header.levels) - header.dataOffset, "the pixel data");
    }

    int levelCount() const override { return header_.levels; }
    Precision precision() const override { return isFloat() ? Precision::Float : Precision::Byte; }
    std::optional<BlockFormat> blockFormat() const override { return header_.format.blocks; }

    std::uint64_t levelOffset(int level) const override {
        std::uint64_t offset = header_.dataOffset;
        for (int i = 0; i < level; ++i)
            offset += pitch(i) * divideUp(bounds(i).height, header_.format.blocks ? 4 : 1);
        return offset;
    }

    std::string encoding() const override {
        const PixelFormat& format = header_.format;
        std::string words = format.blocks ? std::string(blockFormatName(*format.blocks))
                            : isFloat()   ? "32-bit float RGBA"
                                          : fmt::format("{}-bit, uncompressed", format.bytesPerPixel * 8);
        if (header_.surfaces > 1)
            words += fmt::format("; only the first of its {} faces or slices is read", header_.surfaces);
        return words;
    }

    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override {
        if (!isFloat())
            return TileSource::readFloats(level, area, progress);
        std::vector<float> values(area.size().area() * 4);
        const std::size_t rowBytes = std::size_t{floatPixelBytes} * area.width;
        for (int y = 0; y < area.height; ++y)
            bytes()->read(levelOffset(level) + pitch(level) * (area.y + y) + std::uint64_t{floatPixelBytes} * area.x,
                          {reinterpret_cast<std::uint8_t*>(values.data()) + y * rowBytes, rowBytes});
        return values;
    }

private:
    bool isFloat() const { return header_.format.bytesPerPixel == floatPixelBytes; }

    std::uint64_t pitch(int level) const {
        const PixelFormat& format = header_.format;
        return format.blocks ? blockRowBytes(*format.blocks, bounds(level).width)
                             : std::uint64_t{1} * format.bytesPerPixel * bounds(level).width;
    }

    Image decodeFile(int level, const Rect& area, const Progress& progress) const override {
        const PixelFormat& format = header_.format;
        if (format.blocks)
            return readBlocks(*bytes(), levelOffset(level), pitch(level), *format.blocks, area);
        if (isFloat())
            return imageFromFloats(area.size(), readFloats(level, area, progress));
        return readRows(*bytes(), {levelOffset(level), pitch(level), format.bytesPerPixel}, area,
                        maskDecoder(format.bytesPerPixel, format.masks));
    }

    DdsHeader header_;
};

} // namespace

std::shared_ptr<const DdsFile> openDds(const ByteSourcePtr& bytes) {
    return std::make_shared<StoredDds>(bytes, readHeader(*bytes));
}

} // namespace tessera
