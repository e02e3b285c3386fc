#pragma once

#include "core/image/codecs/dds_header.h"

namespace tessera {

/// One surface of a DDS: the first, unless it came from surface().
class DdsFile final : public ImageFile {
public:
    DdsFile(ByteSourcePtr bytes, dds::Header header, int surface = 0)
        : ImageFile(std::move(bytes), header.size), header_(std::move(header)), surface_(surface) {}

    const dds::Header& header() const { return header_; }
    /// Nothing when uncompressed.
    std::optional<BlockFormat> blockFormat() const { return header_.layout.blocks; }
    dds::StoredLevel storedLevel(int level) const { return header_.level(surface_, level); }
    std::uint64_t levelOffset(int level) const { return storedLevel(level).offset; }

    /// The mips of a volume blend its slices, so they are no levels of one.
    int levelCount() const override { return header_.isVolume ? 1 : header_.levels; }
    bool hasAlpha() const override { return header_.layout.hasAlpha(); }
    Precision precision() const override { return header_.layout.precision(); }
    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override;

    Codec codec() const override { return Codec::Dds; }
    std::string encoding() const override;
    bool isLossy() const override { return blockFormat().has_value(); }
    std::vector<ImageNote> notes() const override { return dds::notesOn(header_); }

    int surfaceCount() const override { return header_.surfaces; }
    std::string surfaceName(int index) const override;
    std::string surfaceKey(int index) const override;
    ImageFilePtr surface(int index) const override;

    /// Keeps the encoding and the number of mips. Blocks and pixels that did not change keep their bytes, in the mips
    /// too. An encoding that cannot be written, or lacks a channel that `changed` needs, gives way to a plain one.
    void rewrite(const TileSource& changed, Sink& sink, Progress& progress,
                 const EncodeOptions& options = {}) const override;
    std::vector<std::string> rewriteCautions(const TileSource& changed, const EncodeOptions& options,
                                             const Progress& progress) const override;

private:
    Image decodeFile(int level, const Rect& area, const Progress& progress) const override;

    dds::Header header_;
    int surface_;
};

std::shared_ptr<const DdsFile> openDds(const ByteSourcePtr& bytes);

/// One uncompressed level, of 8-bit or float channels.
std::unique_ptr<ImageWriter> ddsWriter(Sink& sink, Size size, bool floats);

/// BC1 to BC5, or else uncompressed: as floats if the source has them. With `mips`, down to one pixel.
void writeDds(const TileSource& source, std::optional<BlockFormat> format, bool mips, Sink& sink, Progress& progress,
              const EncodeOptions& options = {});
/// What that would lose, and what a game would refuse.
std::vector<std::string> writeDdsCautions(const TileSource& source, std::optional<BlockFormat> format, bool mips,
                                          const EncodeOptions& options, const Progress& progress);

} // namespace tessera
