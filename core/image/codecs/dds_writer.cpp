#include "core/image/codecs/dds_writer.h"

#include "core/image/adjust.h"
#include "core/image/codecs/dds_pixels.h"
#include "core/image/codecs/raw_rows.h"
#include "core/image/halving.h"

#include <cstring>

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

/// Writes the levels of one surface, one after another.
class LevelWriter {
public:
    LevelWriter(const dds::Plan& plan, dds::SurfacePlan surface, Progress& progress)
        : plan_(plan), layout_(plan.header.layout), surface_(std::move(surface)), progress_(progress) {
        dds::readSurface(surface_, plan, progress);
        pixels_ = surface_.pixels;
        if (surface_.changes)
            changes_ = *surface_.changes;
    }

    void writeChain(int levels, Sink& sink) {
        writeLevel(sink);
        if (levels == 1)
            return;
        const double coverage = surface_.isCutOut ? coverageOf(pixels_->bytes) : 0;
        const auto plain = std::make_shared<dds::LevelPixels>(*pixels_);
        for (level_ = 1; level_ < levels; ++level_) {
            const bool isStored = surface_.hasOwnMips && level_ < surface_.picture->levelCount();
            if (isStored)
                *plain = readLevel(*surface_.picture, level_, plan_, progress_);
            else
                plain->halve(plan_.maskAlpha, plan_.space);
            pixels_ = surface_.isCutOut ? withShare(*plain, coverage) : withPartKept(plain);
            if (changes_ && (isStored || surface_.isCutOut || surface_.remakesMips))
                changes_.emplace(*surface_.model, level_, *pixels_, surface_.picture->precision(), progress_);
            else if (changes_)
                changes_->halve(oldBounds().size());
            writeLevel(sink);
        }
    }

    static dds::LevelPixels readLevel(const TileSource& picture, int level, const dds::Plan& plan,
                                      const Progress& progress) {
        return {picture, level, plan.header.layout.precision() != Precision::Byte, progress};
    }

private:
    static std::shared_ptr<const dds::LevelPixels> withShare(dds::LevelPixels level, double coverage) {
        level.bytes = withCoverage(std::move(level.bytes), coverage);
        for (std::size_t i = 0; level.floats && i < level.bytes.pixels().size(); ++i)
            level.floats->pixels()[i][3] = floatsOf(level.bytes.pixels()[i])[3];
        return std::make_shared<dds::LevelPixels>(std::move(level));
    }

    std::shared_ptr<const dds::LevelPixels> withPartKept(const std::shared_ptr<const dds::LevelPixels>& level) const {
        if (surface_.kept == Kept::Nothing || level->floats || oldBounds().empty())
            return level;
        const auto mixed = std::make_shared<dds::LevelPixels>(*level);
        const Image old = surface_.model->read(level_, oldBounds(), progress_);
        std::ranges::transform(level->bytes.pixels(), old.pixels(), mixed->bytes.pixels().begin(),
                               [&](Rgba made, Rgba kept) {
                                   return surface_.kept == Kept::Alpha ? Rgba{made.r, made.g, made.b, kept.a}
                                                                       : Rgba{kept.r, kept.g, kept.b, made.a};
                               });
        return mixed;
    }

    /// Empty where the old file has no such level.
    Rect oldBounds() const {
        return surface_.model && level_ < surface_.model->levelCount() ? surface_.model->bounds(level_) : Rect();
    }

    void writeLevel(Sink& sink) {
        const Size size = pixels_->bytes.size();
        const bool counts = level_ == 0 && plan_.surfaces.size() == 1;
        if (!surface_.model && plan_.header.declared == dds::declarationFor(std::nullopt, false)) {
            bgraWriter(sink, size, false)->write(pixels_->bytes);
            return progress_.advance(counts ? size.area() : 0);
        }
        const std::size_t pitch = layout_.rowBytes(size.width);
        Bytes stored(pitch * divideUp(size.height, layout_.cell().height));
        parallelFor(stored.size() / pitch, [&](std::size_t row) {
            const ByteSpan out = ByteSpan(stored).subspan(row * pitch, pitch);
            copyOldRow(static_cast<int>(row), out);
            if (layout_.blocks)
                encodeBlockRow(static_cast<int>(row) * 4, out.data());
            else
                encodePixelRow(static_cast<int>(row), out.data());
            progress_.advance(counts ? std::uint64_t{1} * size.width * layout_.cell().height : 0);
        });
        sink.write(stored);
    }

    void copyOldRow(int row, ByteSpan out) const {
        if (row * layout_.cell().height >= oldBounds().height)
            return;
        const dds::StoredLevel old = surface_.model->storedLevel(level_);
        surface_.model->bytes()->read(
            old.offset + old.pitch * row,
            out.first(std::min<std::size_t>(out.size(), layout_.rowBytes(oldBounds().width))));
    }

    void encodePixelRow(int y, std::uint8_t* out) const {
        for (int x = 0; x < pixels_->bytes.width(); ++x, out += layout_.cellBytes)
            if (!changes_ || changes_->at(x, y))
                dds::encodePixel(layout_,
                                 pixels_->floats ? pixels_->floats->at(x, y) : floatsOf(pixels_->bytes.at(x, y)), out);
    }

    void encodeBlockRow(int top, std::uint8_t* out) const {
        struct Place {
            std::uint8_t* out;
            std::size_t offset;
            std::size_t bytes;
        };
        const Image& image = pixels_->bytes;
        std::vector<Block> blocks;
        std::vector<Place> places;
        blocks.reserve(divideUp(image.width(), 4));
        places.reserve(blocks.capacity());
        for (int left = 0; left < image.width(); left += 4, out += layout_.cellBytes) {
            const Rect cell = Rect{left, top, 4, 4}.intersection(image.bounds());
            const int changed = changes_ ? changes_->countIn(cell) : cell.width * cell.height;
            if (changed == 0)
                continue;
            Block block = level_ > 0 && changed < cell.width * cell.height ? patchedOldBlock(cell)
                                                                           : blockAt(image, cell.origin());
            if (layout_.blocks == BlockFormat::Bc1 && plan_.maskAlpha)
                for (Rgba& pixel : block)
                    pixel.a = 255;
            // The empty parts of an atlas are long runs of one block.
            if (blocks.empty() || std::memcmp(&block, &blocks.back(), sizeof block) != 0)
                blocks.push_back(block);
            const auto [start, end] = changedBytes(block, cell, out);
            places.push_back({out + start, (blocks.size() - 1) * layout_.cellBytes + start, end - start});
        }
        const Bytes made = dds::encodeCells(layout_, std::move(blocks), plan_.isFast);
        for (const Place& place : places)
            std::memcpy(place.out, &made[place.offset], place.bytes);
    }

    /// Where only alpha or only colour has changed, the other half of the block keeps its bytes and so loses nothing.
    std::pair<std::size_t, std::size_t> changedBytes(const Block& block, const Rect& cell,
                                                     const std::uint8_t* stored) const {
        const bool hasHalves = layout_.blocks == BlockFormat::Bc2 || layout_.blocks == BlockFormat::Bc3;
        if (!hasHalves || layout_.alpha != dds::Alpha::Straight || !surface_.model || !oldBounds().contains(cell))
            return {0, layout_.cellBytes};
        const Block old = decodeBlock(*layout_.blocks, stored);
        bool keepsAlpha = true, keepsColours = true;
        for (int y = 0; y < cell.height; ++y) {
            for (int x = 0; x < cell.width; ++x) {
                const Rgba before = old[4 * y + x], after = block[4 * y + x];
                keepsAlpha &= before.a == after.a;
                keepsColours &= rgba(before.r, before.g, before.b) == rgba(after.r, after.g, after.b);
            }
        }
        return {keepsAlpha ? 8 : 0, keepsColours ? 8 : 16};
    }

    /// The old mips may come from another filter or from an artist, so they are kept wherever the edit does not reach.
    Block patchedOldBlock(const Rect& cell) const {
        Image patched = surface_.model->read(level_, cell, progress_);
        for (int y = 0; y < cell.height; ++y)
            for (int x = 0; x < cell.width; ++x)
                if (changes_->at(cell.x + x, cell.y + y))
                    patched.at(x, y) = pixels_->bytes.at(cell.x + x, cell.y + y);
        return blockAt(patched, {});
    }

    const dds::Plan& plan_;
    const dds::Layout& layout_;
    dds::SurfacePlan surface_;
    std::shared_ptr<const dds::LevelPixels> pixels_;
    std::optional<dds::Changes> changes_;
    int level_ = 0;
    Progress& progress_;
};

/// Each mip of a volume has half the slices, and comes after all the slices of the one before.
void writeVolumeMips(const dds::Plan& plan, Sink& sink, Progress& progress) {
    std::vector<FloatImage> slices;
    for (const dds::SurfacePlan& slice : plan.surfaces)
        slices.push_back(
            halved(slice.picture->readPrecisely(0, slice.picture->bounds(), progress), plan.maskAlpha, plan.space));
    for (int level = 1; level < plan.header.levels; ++level) {
        std::vector<FloatImage> next;
        for (int index = 0; index < std::max<int>(1, static_cast<int>(slices.size()) / 2); ++index) {
            const Footprint under(index, static_cast<int>(slices.size()));
            FloatImage blend(slices.front().size());
            for (int i = 0; i < under.count; ++i)
                std::ranges::transform(slices[under.first + i].values(), blend.values(), blend.values().begin(),
                                       [&](float value, float sum) { return sum + under.weights[i] * value; });
            next.push_back(halved(blend, plan.maskAlpha, plan.space));
            LevelWriter(plan, {pictureOf(std::move(blend), Precision::Float)}, progress).writeChain(1, sink);
        }
        slices = std::move(next);
    }
}

/// An old file's header stays as it is while it is true, with whatever its writer put in the spare fields.
Bytes headerFor(const dds::Plan& plan) {
    const DdsFilePtr& model = plan.surfaces.front().model;
    Bytes made = dds::headerBytes(plan.header);
    if (!model)
        return made;
    const dds::Header& old = model->header();
    // A deep volume may declare more mips than its sides allow.
    const bool isTrue = dds::headerBytes(old) == made && !old.isVolume && old.declaredLevels == old.levels &&
                        old.paddedPitch == 0 && old.irregularities == dds::Header::Irregularities();
    return isTrue ? model->bytes()->head(old.dataOffset) : made;
}

} // namespace

void dds::readSurface(SurfacePlan& surface, const Plan& plan, const Progress& progress) {
    if (surface.pixels)
        return;
    surface.pixels = std::make_shared<LevelPixels>(LevelWriter::readLevel(*surface.picture, 0, plan, progress));
    if (surface.model)
        surface.changes =
            std::make_shared<Changes>(*surface.model, 0, *surface.pixels, surface.picture->precision(), progress);
}

void dds::write(const Plan& plan, Sink& sink, Progress& progress) {
    sink.write(headerFor(plan));
    for (const SurfacePlan& surface : plan.surfaces)
        LevelWriter(plan, surface, progress).writeChain(plan.header.isVolume ? 1 : plan.header.levels, sink);
    if (plan.header.isVolume && plan.header.levels > 1)
        writeVolumeMips(plan, sink, progress);
    if (plan.surfaces.size() > 1)
        progress.advance(plan.header.size.area());
}

std::unique_ptr<ImageWriter> ddsWriter(Sink& sink, Size size, bool floats) {
    sink.write(dds::headerBytes(dds::newHeader(size, 1, dds::declarationFor(std::nullopt, floats))));
    return floats ? std::make_unique<FloatWriter>(sink) : bgraWriter(sink, size, false);
}

} // namespace tessera
