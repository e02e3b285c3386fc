#pragma once

#include "core/image/codecs/dds_game_limits.h"

namespace tessera {

/// One surface of a DDS: the first, unless it came from surface().
class DdsFile final : public ImageFile, public StoredPixels {
public:
    DdsFile(ByteSourcePtr bytes, dds::Header header, std::optional<int> surface = {})
        : ImageFile(std::move(bytes), header.size), header_(std::move(header)), surface_(surface) {}

    const dds::Header& header() const { return header_; }
    /// Nothing when uncompressed.
    std::optional<BlockFormat> blockFormat() const { return header_.layout.blocks; }
    dds::StoredLevel storedLevel(int level) const { return header_.level(surface_.value_or(0), level); }
    std::uint64_t levelOffset(int level) const { return storedLevel(level).offset; }

    /// The mips of a volume blend its slices, so they are no levels of one.
    int levelCount() const override { return header_.isVolume ? 1 : header_.levels; }
    bool hasAlpha() const override { return header_.layout.hasAlpha(); }
    Precision precision() const override { return header_.layout.precision(); }
    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override;

    RowStorage rowStorage() const override { return {.isSeekable = true}; }
    bool isSrgb() const override { return header_.declared.isSrgb(); }
    bool hasTwoChannels() const override { return header_.layout.hasTwoChannels(); }
    std::optional<StoredValue> storedValue(int level, Point at, const Progress& progress) const override;

    Codec codec() const override { return Codec::Dds; }
    std::string encoding() const override;
    bool isLossy() const override { return blockFormat().has_value(); }
    Problems problems() const override { return dds::problemsOf(header_); }

    int surfaceCount() const override { return header_.surfaces; }
    std::string surfaceName(int index) const override;
    std::string surfaceKey(int index) const override;
    ImageFilePtr surface(int index) const override;
    bool standsForWholeFile() const override { return !surface_ || header_.surfaces == 1; }

private:
    Image decodeFile(int level, const Rect& area, const Progress& progress) const override;

    dds::Header header_;
    std::optional<int> surface_;
};

using DdsFilePtr = std::shared_ptr<const DdsFile>;

DdsFilePtr openDds(const ByteSourcePtr& bytes);

/// One uncompressed level, of 8-bit or float channels.
std::unique_ptr<ImageWriter> ddsWriter(Sink& sink, Size size, bool floats);

} // namespace tessera
