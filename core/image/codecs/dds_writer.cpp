#include "core/image/codecs/dds_plan.h"
#include "core/image/codecs/raw_rows.h"

namespace tessera {
namespace {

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

/// A level for the layouts of more than 8 bits a channel.
struct FloatLevel {
    Size size;
    std::vector<float> values;

    std::array<float, 4> at(int x, int y) const {
        const std::size_t index =
            std::size_t{1} * std::min(y, size.height - 1) * size.width + std::min(x, size.width - 1);
        return {values[4 * index], values[4 * index + 1], values[4 * index + 2], values[4 * index + 3]};
    }
};

FloatLevel halvedFloats(const FloatLevel& level, bool maskAlpha) {
    FloatLevel half{level.size.atLevel(1)};
    half.values.reserve(half.size.area() * 4);
    forEachCell(Rect::of(half.size), {1, 1}, [&](int x, int y, const Rect&) {
        const std::array corners{level.at(2 * x, 2 * y), level.at(2 * x + 1, 2 * y), level.at(2 * x, 2 * y + 1),
                                 level.at(2 * x + 1, 2 * y + 1)};
        const float alpha = corners[0][3] + corners[1][3] + corners[2][3] + corners[3][3];
        const bool weighted = !maskAlpha && alpha > 0;
        for (std::size_t channel = 0; channel < 3; ++channel) {
            float mean = 0;
            for (const auto& corner : corners)
                mean += corner[channel] * (weighted ? corner[3] / alpha : 0.25F);
            half.values.push_back(mean);
        }
        half.values.push_back(alpha / 4);
    });
    return half;
}

/// Past the edge of the image, the edge repeats.
Block blockAt(const Image& image, Point origin) {
    Block block;
    for (std::ptrdiff_t y = 0; y < 4; ++y) {
        const Rgba* row = image.row(std::min(origin.y + static_cast<int>(y), image.height() - 1));
        if (origin.x + 4 <= image.width())
            std::memcpy(&block[4 * y], row + origin.x, 16);
        else
            for (int x = 0; x < 4; ++x)
                block[4 * y + x] = row[std::min(origin.x + x, image.width() - 1)];
    }
    return block;
}

/// Writes a picture and its mips as a plan says.
class ChainWriter {
public:
    ChainWriter(dds::Plan plan, const TileSource& source, Image pixels, Progress& progress)
        : plan_(std::move(plan)), layout_(plan_.header.layout), pixels_(std::move(pixels)), progress_(progress) {
        if (plan_.model)
            changes_.emplace(*plan_.model, source, pixels_, progress);
        if (layout_.precision() != Precision::Byte) {
            pixels_ = {};
            floats_ = {source.size(), source.readFloats(0, source.bounds(), progress)};
        } else if (layout_.blocks == BlockFormat::Bc1 && plan_.options.maskAlpha) {
            pixels_.makeOpaque();
        }
    }

    void write(Sink& sink) {
        const dds::Header& header = plan_.header;
        sink.write(dds::headerBytes(header));
        progress_.begin(header.chainBytes(header.levels));
        for (; level_ < header.levels; ++level_) {
            if (level_ > 0)
                halve();
            writeLevel(sink);
        }
    }

private:
    Rect bounds() const { return Rect::of(plan_.header.size.atLevel(level_)); }

    /// Empty where the old file has no such level.
    Rect oldBounds() const {
        return plan_.model && level_ < plan_.model->levelCount() ? plan_.model->bounds(level_) : Rect();
    }

    void halve() {
        if (floats_)
            floats_ = halvedFloats(*floats_, plan_.options.maskAlpha);
        else
            pixels_ = halved(pixels_, plan_.options.maskAlpha);
        if (changes_)
            changes_->halve(oldBounds().size());
    }

    void writeLevel(Sink& sink) {
        const std::size_t pitch = plan_.header.pitch(level_);
        if (!plan_.model && !layout_.blocks && !floats_) {
            bgraWriter(sink, pixels_.size(), false)->write(pixels_);
            return progress_.advance(pixels_.bytes().size());
        }
        Bytes stored(pitch * divideUp(bounds().height, layout_.cell().height));
        parallelFor(stored.size() / pitch, [&](std::size_t row) {
            const ByteSpan out = ByteSpan(stored).subspan(row * pitch, pitch);
            copyOldRow(static_cast<int>(row), out);
            if (layout_.blocks)
                encodeBlockRow(static_cast<int>(row) * 4, out.data());
            else
                encodePixelRow(static_cast<int>(row), out.data());
            progress_.advance(pitch);
        });
        sink.write(stored);
    }

    void copyOldRow(int row, ByteSpan out) const {
        if (row * layout_.cell().height >= oldBounds().height)
            return;
        const dds::StoredLevel old = plan_.model->storedLevel(level_);
        plan_.model->bytes()->read(old.offset + old.pitch * row,
                                   out.first(std::min<std::size_t>(out.size(), layout_.rowBytes(oldBounds().width))));
    }

    void encodePixelRow(int y, std::uint8_t* out) const {
        for (int x = 0; x < bounds().width; ++x, out += layout_.cellBytes)
            if (!changes_ || changes_->at(x, y))
                dds::encodePixel(layout_, floats_ ? floats_->at(x, y) : floatsOf(pixels_.at(x, y)), out);
    }

    void encodeBlockRow(int top, std::uint8_t* out) const {
        Block previous{};
        const std::uint8_t* previousOut = nullptr;
        for (int left = 0; left < pixels_.width(); left += 4, out += layout_.cellBytes) {
            const Rect cell = Rect{left, top, 4, 4}.intersection(pixels_.bounds());
            const int changed = changes_ ? changes_->countIn(cell) : cell.width * cell.height;
            if (changed == 0)
                continue;
            const Block block = level_ > 0 && changed < cell.width * cell.height ? patchedOldBlock(cell)
                                                                                 : blockAt(pixels_, cell.origin());
            // The empty parts of an atlas are long runs of one block.
            if (previousOut && std::memcmp(&block, &previous, sizeof block) == 0)
                std::memcpy(out, previousOut, layout_.cellBytes);
            else
                dds::encodeCell(layout_, block, plan_.options.fast, out);
            previous = block;
            previousOut = out;
        }
    }

    /// The old mips may come from another filter or from an artist, so all that an edit does not reach stays theirs.
    Block patchedOldBlock(const Rect& cell) const {
        Image patched = plan_.model->read(level_, cell, progress_);
        for (int y = 0; y < cell.height; ++y)
            for (int x = 0; x < cell.width; ++x)
                if (changes_->at(cell.x + x, cell.y + y))
                    patched.at(x, y) = pixels_.at(cell.x + x, cell.y + y);
        return blockAt(patched, {});
    }

    const dds::Plan plan_;
    const dds::Layout& layout_;
    Image pixels_;
    std::optional<FloatLevel> floats_;
    std::optional<dds::Changes> changes_;
    int level_ = 0;
    Progress& progress_;
};

} // namespace

void DdsFile::rewrite(const TileSource& changed, Sink& sink, Progress& progress, const EncodeOptions& options) const {
    Image pixels = changed.readAll(progress);
    dds::Plan plan = dds::planRewrite(*this, changed, pixels, options, progress);
    ChainWriter(std::move(plan), changed, std::move(pixels), progress).write(sink);
}

std::unique_ptr<ImageWriter> ddsWriter(Sink& sink, Size size, bool floats) {
    sink.write(dds::headerBytes(dds::newHeader(size, 1, dds::declarationFor(std::nullopt, floats))));
    return floats ? std::make_unique<FloatWriter>(sink) : bgraWriter(sink, size, false);
}

void writeDds(const TileSource& source, std::optional<BlockFormat> format, bool mips, Sink& sink, Progress& progress,
              const EncodeOptions& options) {
    ChainWriter(dds::planNew(source, format, mips, options), source, source.readAll(progress), progress).write(sink);
}

} // namespace tessera
