#include "core/image/codecs/dds.h"
#include "core/image/codecs/raw_rows.h"

namespace tessera {
namespace {

Bytes headerFor(Size size, int levels, std::optional<BlockFormat> format, bool floats) {
    constexpr std::uint32_t always = 0x1007, hasPitch = 8, hasMips = 0x20000, hasLinearSize = 0x80000;
    constexpr std::uint32_t isTexture = 0x1000, isMipChain = 0x400008;
    const std::uint64_t pitchOrSize =
        format ? blockRowBytes(*format, size.width) * divideUp(size.height, 4) : size.width * (floats ? 16ULL : 4ULL);
    Bytes header;
    append<std::uint32_t>(header, dds::fourCc("DDS "), dds::headerBytes,
                          always | (format ? hasLinearSize : hasPitch) | (levels > 1 ? hasMips : 0), size.height,
                          size.width, pitchOrSize, 0, levels);
    header.resize(76);
    if (format || floats) {
        const std::string_view code = floats                       ? "DX10"
                                      : format == BlockFormat::Bc1 ? "DXT1"
                                      : format == BlockFormat::Bc2 ? "DXT3"
                                                                   : "DXT5";
        append<std::uint32_t>(header, 32, dds::hasFourCc, dds::fourCc(code), 0, 0, 0, 0, 0);
    } else {
        append<std::uint32_t>(header, 32, dds::isRgb | dds::hasAlpha, 0, 32, bgraMasks[0], bgraMasks[1], bgraMasks[2],
                              bgraMasks[3]);
    }
    append<std::uint32_t>(header, isTexture | (levels > 1 ? isMipChain : 0), 0, 0, 0, 0);
    if (floats) {
        constexpr int texture2d = 3;
        append<std::uint32_t>(header, dds::dxgiFloatRgba, texture2d, 0, 1, 0);
    }
    return header;
}

class FloatWriter final : public ImageWriter {
public:
    explicit FloatWriter(Sink& sink) : sink_(sink) {}
    void write(const Image& band) override {
        writeFloats(pictureOf(band)->readFloats(0, band.bounds(), Progress::none()));
    }
    void writeFloats(std::span<const float> band) override {
        sink_.write({reinterpret_cast<const std::uint8_t*>(band.data()), band.size_bytes()});
    }

private:
    Sink& sink_;
};

/// Past the edge of the image, the edge repeats.
Block blockAt(const Image& image, int column, int row) {
    Block block{};
    for (int i = 0; i < 16; ++i)
        block[i] =
            image.at(std::min(column * 4 + i % 4, image.width() - 1), std::min(row * 4 + i / 4, image.height() - 1));
    return block;
}

/// Which blocks of an old file still stand for the new picture.
class ReusableBlocks {
public:
    ReusableBlocks(const DdsFile& old, const Image& changed, const Progress& progress)
        : old_(old), columns_(divideUp(changed.width(), 4)), rows_(divideUp(changed.height(), 4)),
          same_(std::size_t{1} * columns_ * rows_) {
        parallelFor(rows_, [&](std::size_t row) {
            const int top = static_cast<int>(row) * 4;
            const Image before = old.read(0, {0, top, changed.width(), std::min(4, changed.height() - top)}, progress);
            for (int column = 0; column < columns_; ++column) {
                const Rect block = Rect{column * 4, top, 4, 4}.intersection(changed.bounds());
                same_[row * columns_ + column] =
                    old.bounds().contains(block) && blockAt(before, column, 0) == blockAt(changed, column, top / 4);
            }
        });
    }

    /// The old bytes of a row of blocks; empty where the old file has none.
    Bytes oldRow(BlockFormat format, int level, int row) const {
        if (level >= old_.levelCount() || row * 4 >= old_.bounds(level).height)
            return {};
        const std::uint64_t pitch = blockRowBytes(format, old_.bounds(level).width);
        return old_.bytes()->read(old_.levelOffset(level) + pitch * row, pitch);
    }

    bool isUntouched(int level, int column, int row) const {
        for (int y = row << level; y < std::min((row + 1) << level, rows_); ++y)
            for (int x = column << level; x < std::min((column + 1) << level, columns_); ++x)
                if (!same_[std::size_t{1} * y * columns_ + x])
                    return false;
        return true;
    }

private:
    const DdsFile& old_;
    int columns_;
    int rows_;
    Bytes same_;
};

Bytes encodeLevel(const Image& image, int level, BlockFormat format, const ReusableBlocks* reusable,
                  Progress& progress) {
    const std::size_t pitch = blockRowBytes(format, image.width());
    const std::size_t bytesEach = blockBytes(format);
    Bytes stored(pitch * divideUp(image.height(), 4));
    parallelFor(stored.size() / pitch, [&](std::size_t index) {
        const int row = static_cast<int>(index);
        const Bytes old = reusable ? reusable->oldRow(format, level, row) : Bytes();
        for (int column = 0; column * 4 < image.width(); ++column) {
            std::uint8_t* out = &stored[index * pitch + column * bytesEach];
            if (reusable && column * bytesEach < old.size() && reusable->isUntouched(level, column, row))
                std::memcpy(out, &old[column * bytesEach], bytesEach);
            else
                encodeBlock(format, blockAt(image, column, row), out);
        }
        progress.advance(std::uint64_t{4} * image.width());
    });
    return stored;
}

void writeLevels(Image image, std::optional<BlockFormat> format, bool mips, const ReusableBlocks* reusable, Sink& sink,
                 Progress& progress) {
    const int levels =
        mips ? static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(image.width(), image.height())))) : 1;
    sink.write(headerFor(image.size(), levels, format, false));
    progress.begin(image.size().area() * (mips ? 4 : 3) / 3);
    for (int level = 0; level < levels; ++level) {
        if (level > 0)
            image = halved(image);
        if (format)
            sink.write(encodeLevel(image, level, *format, reusable, progress));
        else
            bgraWriter(sink, image.size(), false)->write(image);
    }
}

} // namespace

void DdsFile::rewrite(const TileSource& changed, Sink& sink, Progress& progress) const {
    const std::optional<BlockFormat> format = blockFormat();
    if (!format || *format > BlockFormat::Bc3)
        return writeDds(changed, std::nullopt, levelCount() > 1, sink, progress);
    Image image = changed.readAll(progress);
    const ReusableBlocks reusable(*this, image, progress);
    writeLevels(std::move(image), format, levelCount() > 1, &reusable, sink, progress);
}

std::unique_ptr<ImageWriter> ddsWriter(Sink& sink, Size size, bool floats) {
    sink.write(headerFor(size, 1, std::nullopt, floats));
    return floats ? std::make_unique<FloatWriter>(sink) : bgraWriter(sink, size, false);
}

void writeDds(const TileSource& source, std::optional<BlockFormat> format, bool mips, Sink& sink, Progress& progress) {
    writeLevels(source.readAll(progress), format, mips, nullptr, sink, progress);
}

} // namespace tessera
