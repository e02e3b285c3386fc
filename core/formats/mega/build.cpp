#include "core/formats/mega/stored_pyramid.h"

namespace tessera::mega {
namespace {

/// Takes a picture from the top, a row of tiles at a time, and holds one such row for each level.
class Builder {
public:
    Builder(Size size, Sink& sink)
        : geometry_(size), sink_(sink), levels_(geometry_.levelCount()),
          preview_(size.atLevel(geometry_.previewLevel())) {
        sink.write(geometry_.header());
        for (int level = 1; level < geometry_.levelCount(); ++level)
            levels_[level].band = Image({size.atLevel(level).width, std::min(tileSide, size.atLevel(level).height)});
    }

    void take(int level, const Image& band) {
        const int bandNumber = levels_[level].bandsDone++;
        writeTileRow(level, geometry_.tilesAt(level).height - 1 - bandNumber, band);
        if (level == geometry_.previewLevel())
            preview_.paste(band, {0, bandNumber * tileSide});
        if (level + 1 == geometry_.levelCount())
            return;
        Level& next = levels_[level + 1];
        halveAsTheGame(band, next.band, next.rowsFilled);
        next.rowsFilled = (next.rowsFilled + band.size().atLevel(1).height) % next.band.height();
        if (next.rowsFilled == 0)
            take(level + 1, next.band);
    }

    Image takePreview() {
        preview_.flipVertically();
        return std::move(preview_);
    }

private:
    struct Level {
        Image band;
        int rowsFilled = 0;
        int bandsDone = 0;
    };

    /// What a small level leaves unused stays zero.
    void writeTileRow(int level, int storedRow, const Image& band) {
        constexpr int tilesPerWrite = 8;
        const int across = geometry_.tilesAt(level).width;
        Image tiles({tileSide, tileSide * std::min(across, tilesPerWrite)});
        for (int first = 0; first < across; first += tilesPerWrite) {
            for (int i = 0; i < tiles.height() / tileSide; ++i)
                for (int y = 0; y < band.height(); ++y)
                    std::copy_n(band.row(band.height() - 1 - y) + std::ptrdiff_t{first + i} * tileSide,
                                std::min(tileSide, band.width()), tiles.row(i * tileSide + y));
            sink_.writeAt(geometry_.offsetOf(level, first, storedRow), tiles.bytes());
        }
    }

    Geometry geometry_;
    Sink& sink_;
    std::vector<Level> levels_;
    Image preview_;
};

} // namespace

Image buildPyramid(const TileSource& source, const Rect& area, Sink& sink, Progress& progress) {
    Builder builder(area.size(), sink);
    progress.begin(area.height);
    source.forEachBand(0, area, tileSide, progress, [&](const Image& band) {
        builder.take(0, band);
        progress.advance(tileSide);
    });
    return builder.takePreview();
}

} // namespace tessera::mega
