#pragma once

#include "core/image/tile_source.h"
#include "core/io/memory_budget.h"

namespace tessera {

/// The finest level of a picture that is small enough to keep. It is filled part by part, in the order of the file, by
/// whichever threads need it, and no part is read twice. Safe from any thread.
class Survey {
public:
    /// What is kept of one band or tile.
    class Part {
        friend Survey;
        std::mutex mutex_;
        int depth_ = 0;
        std::shared_ptr<const Image> pixels_;
        memory::Claim claim_;
    };
    using PartPtr = std::shared_ptr<Part>;
    /// Sees each band of whole rows once, from any thread. Each overlaps the next by a row or more.
    using Inspector = std::function<void(const Image& band, int top)>;

    struct Options {
        /// The stored level that it is made from.
        int from = 0;
        bool maskAlpha = false;
        Inspector inspector;
        /// One for each of the source's tiles, where those keep their own.
        std::vector<PartPtr> tileParts;
    };
    Survey(TileSourcePtr source, Options options);

    const TileSourcePtr& source() const { return source_; }
    int level() const { return options_.from + depth_; }

    /// Whether its level is the same for the picture when that has grown to `size`.
    bool canServe(Size size) const;

    /// Parts of `area` outside the level come out as zero.
    Image read(const Rect& area, const Progress& progress) const;
    void complete(const Progress& progress) const;

    /// What can be shown at once: the parts that are there, and a sample of the others or nothing.
    struct RoughView {
        Image pixels;
        std::size_t partsDone = 0;
    };
    /// Of this level or a coarser one. Nothing when it would show no more than one with `partsBefore` did.
    std::optional<RoughView> roughView(int level, const Rect& area, std::optional<std::size_t> partsBefore,
                                       const Progress& progress) const;

private:
    struct Cell {
        Part* part;
        Rect area;
    };
    /// In the order of the file.
    std::vector<Cell> cellsIn(const Rect& area) const;
    std::shared_ptr<const Image> pixelsOf(const Cell& cell, std::unique_lock<std::mutex> lock,
                                          const Progress& progress) const;
    void forEachPart(const Rect& area, const Progress& progress,
                     const std::function<void(const Image&, const Rect&)>& take) const;
    bool canBeSampled() const;
    Image sample(const Progress& progress) const;

    TileSourcePtr source_;
    Options options_;
    int depth_ = 1;
    Size cell_;
    int columns_ = 1;
    std::vector<PartPtr> parts_;
    Lazy<Image> sample_;
};
using SurveyPtr = std::shared_ptr<const Survey>;

} // namespace tessera
