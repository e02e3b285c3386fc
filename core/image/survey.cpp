#include "core/image/survey.h"

#include "core/image/halving.h"

namespace tessera {
namespace {

/// A whole 4K screen.
constexpr std::int64_t mostPixelsKept = 4096LL * 2048;
/// A band of this many pixels stays near the processor, and its reads are long enough.
constexpr int bandPixels = 1 << 19;
constexpr int leastBandRows = 32;
constexpr int leastTileSide = 512;
/// A smaller picture is read whole in about the time of a sample.
constexpr std::int64_t leastSampledPixels = 4096LL * 4096;
constexpr Size sampleSize{512, 192};

} // namespace

Survey::Survey(TileSourcePtr source, Options options) : source_(std::move(source)), options_(std::move(options)) {
    const Size full = source_->bounds(options_.from).size();
    while (full.atLevel(depth_).area() > mostPixelsKept)
        ++depth_;
    const Size size = full.atLevel(depth_);
    const Size tile = options_.from == 0 ? source_->tileSize() : Size();
    const int step = 1 << depth_;
    const bool keepsInTiles = !options_.tileParts.empty() && tile.width % step == 0 && tile.height % step == 0;
    if (tile.empty())
        cell_ = {size.width, divideUp(std::max(leastBandRows, bandPixels / full.width), step)};
    else if (keepsInTiles)
        cell_ = tile.atLevel(depth_);
    else
        cell_ = {divideUp(tile.width * divideUp(leastTileSide, tile.width), step),
                 divideUp(tile.height * divideUp(leastTileSide, tile.height), step)};
    columns_ = divideUp(size.width, cell_.width);
    if (keepsInTiles)
        parts_ = std::move(options_.tileParts);
    while (std::ssize(parts_) < std::int64_t{columns_} * divideUp(size.height, cell_.height))
        parts_.push_back(std::make_shared<Part>());
}

bool Survey::canServe(Size size) const {
    // Halving a part gives the same pixels as halving the whole only if no side is odd at any step.
    const auto halvesEvenly = [step = 1 << level()](Size each) {
        return each.width % step == 0 && each.height % step == 0;
    };
    return size == source_->size() || (halvesEvenly(size) && halvesEvenly(source_->size()));
}

std::vector<Survey::Cell> Survey::cellsIn(const Rect& area) const {
    const Rect bounds = source_->bounds(level());
    std::vector<Cell> cells;
    forEachCell(area.intersection(bounds), cell_, [&](int column, int row, const Rect& cell) {
        cells.push_back({parts_[std::size_t{1} * row * columns_ + column].get(), cell.intersection(bounds)});
    });
    if (source_->rowStorage().isBottomUp)
        std::ranges::reverse(cells);
    return cells;
}

std::shared_ptr<const Image> Survey::pixelsOf(const Cell& cell, std::unique_lock<std::mutex>,
                                              const Progress& progress) const {
    Part& part = *cell.part;
    if (part.pixels_ && part.depth_ == depth_)
        return part.pixels_;
    progress.throwIfCancelled();
    const Size full = source_->bounds(options_.from).size();
    Rect under = areaUnder(cell.area, full, depth_);
    if (options_.inspector && under.bottom() < full.height)
        ++under.height;
    Image pixels = source_->read(options_.from, under, progress);
    if (options_.inspector)
        options_.inspector(pixels, under.y);
    part.pixels_ = std::make_shared<Image>(reducedPart(std::move(pixels), full, depth_, cell.area, options_.maskAlpha));
    part.depth_ = depth_;
    part.claim_.resize(part.pixels_->bytes().size());
    return part.pixels_;
}

void Survey::forEachPart(const Rect& area, const Progress& progress,
                         const std::function<void(const Image&, const Rect&)>& take) const {
    if (const TileSource::RowStorage storage = source_->rowStorage(); storage.isSequential) {
        // The rows before the area must be read to find it, so they are kept too.
        const Rect all = source_->bounds(level());
        for (const Cell& cell : cellsIn(storage.isBottomUp ? Rect{0, area.y, all.width, all.height - area.y}
                                                           : Rect{0, 0, all.width, area.bottom()}))
            take(*pixelsOf(cell, std::unique_lock(cell.part->mutex_), progress), cell.area);
        return;
    }
    // A part that another thread is working on waits until there is nothing else to do.
    std::vector<Cell> busy;
    for (const Cell& cell : cellsIn(area)) {
        if (std::unique_lock lock(cell.part->mutex_, std::try_to_lock); lock)
            take(*pixelsOf(cell, std::move(lock), progress), cell.area);
        else
            busy.push_back(cell);
    }
    for (const Cell& cell : busy)
        take(*pixelsOf(cell, std::unique_lock(cell.part->mutex_), progress), cell.area);
}

Image Survey::read(const Rect& area, const Progress& progress) const {
    Image image(area.size());
    forEachPart(area, progress, [&](const Image& pixels, const Rect& cell) {
        image.paste(pixels, {cell.x - area.x, cell.y - area.y});
    });
    return image;
}

void Survey::complete(const Progress& progress) const {
    forEachPart(source_->bounds(level()), progress, [](const Image&, const Rect&) {});
}

bool Survey::canBeSampled() const {
    return source_->rowStorage().isSeekable && source_->bounds(options_.from).size().area() > leastSampledPixels;
}

Image Survey::sample(const Progress& progress) const {
    const Size full = source_->bounds(options_.from).size();
    Image image({std::min(sampleSize.width, full.width), std::min(sampleSize.height, full.height)});
    for (int y = 0; y < image.height(); ++y) {
        progress.throwIfCancelled();
        const auto middle = static_cast<int>((2LL * y + 1) * full.height / (2LL * image.height()));
        const Image row = source_->read(options_.from, {0, middle, full.width, 1}, progress);
        for (int x = 0; x < image.width(); ++x)
            image.at(x, y) = row.at(static_cast<int>(std::int64_t{x} * full.width / image.width()), 0);
    }
    return image;
}

std::optional<Survey::RoughView> Survey::roughView(int level, const Rect& area, std::optional<std::size_t> partsBefore,
                                                   const Progress& progress) const {
    const int shift = level - this->level();
    std::vector<std::pair<std::shared_ptr<const Image>, Rect>> done;
    const std::vector<Cell> cells =
        cellsIn({area.x << shift, area.y << shift, area.width << shift, area.height << shift});
    for (const Cell& cell : cells)
        if (const std::unique_lock lock(cell.part->mutex_, std::try_to_lock);
            lock && cell.part->pixels_ && cell.part->depth_ == depth_)
            done.emplace_back(cell.part->pixels_, cell.area);
    if (partsBefore ? done.size() <= *partsBefore : done.empty() && !canBeSampled())
        return std::nullopt;

    RoughView seen{Image(area.size()), done.size()};
    if (done.size() < cells.size() && canBeSampled()) {
        const Image& sampled = sample_.get([&] { return sample(progress); });
        const Size size = source_->bounds(level).size();
        for (int y = 0; y < area.height; ++y) {
            const Rgba* row = sampled.row(static_cast<int>(std::int64_t{area.y + y} * sampled.height() / size.height));
            for (int x = 0; x < area.width; ++x)
                seen.pixels.at(x, y) = row[std::int64_t{area.x + x} * sampled.width() / size.width];
        }
    }
    const int step = 1 << shift;
    for (const auto& [pixels, cell] : done)
        for (int y = std::max(area.y, divideUp(cell.y, step)); y < area.bottom() && y << shift < cell.bottom(); ++y)
            for (int x = std::max(area.x, divideUp(cell.x, step)); x < area.right() && x << shift < cell.right(); ++x)
                seen.pixels.at(x - area.x, y - area.y) = pixels->at((x << shift) - cell.x, (y << shift) - cell.y);
    return seen;
}

} // namespace tessera
