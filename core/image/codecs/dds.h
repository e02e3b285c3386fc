#pragma once

#include "core/image/codecs/block_compression.h"
#include "core/image/codecs/image_file.h"

namespace tessera {

class DdsFile : public ImageFile {
public:
    using ImageFile::ImageFile;

    /// Nothing when uncompressed.
    virtual std::optional<BlockFormat> blockFormat() const = 0;
    virtual std::uint64_t levelOffset(int level) const = 0;

    Codec codec() const override { return Codec::Dds; }
    bool isLossy() const override { return blockFormat().has_value(); }
    /// Blocks whose pixels did not change keep their bytes. What cannot be encoded (BC4 up) is written uncompressed.
    void rewrite(const TileSource& changed, Sink& sink, Progress& progress) const override;
};

std::shared_ptr<const DdsFile> openDds(const ByteSourcePtr& bytes);

/// One uncompressed level, of 8-bit or float channels.
std::unique_ptr<ImageWriter> ddsWriter(Sink& sink, Size size, bool floats);

/// BC1 to BC3, or uncompressed; with `mips`, down to one pixel.
void writeDds(const TileSource& source, std::optional<BlockFormat> format, bool mips, Sink& sink, Progress& progress);

/// What the reader and the writer both know of the header.
namespace dds {
constexpr std::uint32_t headerBytes = 124;
constexpr std::uint32_t hasAlpha = 1, alphaOnly = 2, hasFourCc = 4, isRgb = 0x40, isLuminance = 0x20000;
constexpr std::uint32_t dxgiFloatRgba = 2;

constexpr std::uint32_t fourCc(std::string_view code) {
    return code[0] | code[1] << 8 | code[2] << 16 | code[3] << 24;
}
} // namespace dds

} // namespace tessera
