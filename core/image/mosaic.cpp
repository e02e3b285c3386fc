#include "core/image/mosaic.h"

#include "core/io/lru_cache.h"

namespace tessera {
namespace {

constexpr std::size_t keptBytes = 32 << 20;

class MosaicPicture final : public TileSource {
public:
    MosaicPicture(const Mosaic& mosaic, std::function<Image(std::size_t)> decodeTile,
                  std::vector<Survey::PartPtr> parts)
        : TileSource(mosaic.size()), mosaic_(mosaic), decodeTile_(std::move(decodeTile)), parts_(std::move(parts)) {}

    Size tileSize() const override { return mosaic_.tile; }

    std::optional<std::vector<Rect>> changesSince(const TileSource& earlier) const override {
        const auto* other = dynamic_cast<const MosaicPicture*>(&earlier);
        if (!other || parts_.empty() || other->parts_.empty() || other->mosaic_.tile != mosaic_.tile ||
            other->mosaic_.columns != mosaic_.columns)
            return TileSource::changesSince(earlier);
        std::vector<Rect> changes;
        for (std::size_t i = 0; i < std::max(parts_.size(), other->parts_.size()); ++i)
            if (i >= std::min(parts_.size(), other->parts_.size()) || parts_[i] != other->parts_[i])
                changes.push_back(mosaic_.placeOf(i));
        return changes;
    }

    SurveyPtr survey() const override {
        if (parts_.empty())
            return nullptr;
        return std::make_shared<Survey>(mosaicPicture(mosaic_, decodeTile_, parts_),
                                        Survey::Options{.tileParts = parts_});
    }

private:
    using Slot = std::shared_ptr<const Lazy<Image>>;

    Image decode(int, const Rect& area, const Progress& progress) const override {
        if (const int index = area.y / area.height * mosaic_.columns + area.x / area.width;
            area.size() == mosaic_.tile && index < mosaic_.count && area == mosaic_.placeOf(index))
            return decodeTile_(index);
        Image image(area.size());
        forEachCell(area, mosaic_.tile, [&](int column, int row, const Rect& cell) {
            progress.throwIfCancelled();
            if (const int index = row * mosaic_.columns + column; index < mosaic_.count)
                image.paste(slotFor(index)->get([&] { return decodeTile_(index); }),
                            {cell.x - area.x, cell.y - area.y});
        });
        return image;
    }

    Slot slotFor(int index) const {
        const std::lock_guard lock(mutex_);
        if (!slots_.find(index))
            slots_.insert(index, std::make_shared<Lazy<Image>>(), mosaic_.tile.area() * 4);
        return *slots_.find(index);
    }

    Mosaic mosaic_;
    std::function<Image(std::size_t)> decodeTile_;
    std::vector<Survey::PartPtr> parts_;
    // Guards slots_. Threads that want the same tile wait on its slot, not on this.
    mutable std::mutex mutex_;
    mutable LruCache<int, Slot> slots_{keptBytes};
};

/// All pictures keep their bands in one cache, so that those of old undo states give way to those in use.
class Bands final : public TileSource {
public:
    explicit Bands(TileSourcePtr source) : TileSource(source->size()), source_(std::move(source)) {}

    std::optional<std::vector<Rect>> changesSince(const TileSource& earlier) const override {
        return &earlier == this ? TileSource::changesSince(earlier) : source_->changesSince(earlier);
    }

    RowStorage rowStorage() const override { return source_->rowStorage(); }

    ~Bands() override {
        const std::lock_guard lock(shared().mutex);
        for (int band = 0; band * rows < size().height; ++band)
            shared().slots.erase({this, band});
    }

private:
    static constexpr int rows = 64;
    using Slot = std::shared_ptr<const Lazy<Image>>;

    struct Shared {
        std::mutex mutex;
        /// The least is one whole 4096x4096 picture.
        LruCache<std::pair<const Bands*, int>, Slot> slots{64 << 20, 96 << 20};
    };

    static Shared& shared() {
        // Never destroyed, since a picture may outlive any static.
        static auto* const all = new Shared;
        return *all;
    }

    Slot slotFor(int band) const {
        const std::lock_guard lock(shared().mutex);
        if (!shared().slots.find({this, band}))
            shared().slots.insert({this, band}, std::make_shared<Lazy<Image>>(), std::size_t{4} * rows * size().width);
        return *shared().slots.find({this, band});
    }

    Image decode(int, const Rect& area, const Progress& progress) const override {
        Image image(area.size());
        const int first = area.y / rows;
        const int last = (area.bottom() - 1) / rows;
        for (int i = 0; i <= last - first; ++i) {
            const int band = rowStorage().isBottomUp ? last - i : first + i;
            const Rect cell{0, band * rows, size().width, rows};
            image.paste(slotFor(band)->get([&] { return source_->read(0, cell, progress); }),
                        {-area.x, cell.y - area.y});
        }
        return image;
    }

    TileSourcePtr source_;
};

} // namespace

TileSourcePtr keptInBands(TileSourcePtr source) {
    return std::make_shared<Bands>(std::move(source));
}

Rect Mosaic::placeOf(std::size_t index) const {
    const int i = static_cast<int>(index);
    return Rect::at({i % columns * tile.width, i / columns * tile.height}, tile);
}

TileSourcePtr mosaicPicture(const Mosaic& mosaic, std::function<Image(std::size_t)> decodeTile,
                            std::vector<Survey::PartPtr> parts) {
    return std::make_shared<MosaicPicture>(mosaic, std::move(decodeTile), std::move(parts));
}

} // namespace tessera
