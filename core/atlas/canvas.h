#pragma once

#include "core/image/survey.h"
#include "core/io/memory_budget.h"

#include <map>

namespace tessera {

/// A picture with changes laid over it in small tiles. Copies share all that neither has painted since,
/// so an undo step costs what it changed. Paint only a copy that no other thread has seen yet.
class Canvas final : public TileSource {
public:
    /// All clear.
    explicit Canvas(Size size) : TileSource(size) {}
    /// Over the picture of that survey, and clear beyond it once it has grown.
    explicit Canvas(SurveyPtr base) : TileSource(base->source()->size()), base_(std::move(base)) {}
    /// A copy to paint on, perhaps larger.
    Canvas(const Canvas& original, Size size);

    void paint(const Image& image, Point at);
    /// Whether all of `area` is still that of the surveyed picture.
    bool showsBaseAt(const Rect& area) const;

    std::optional<std::vector<Rect>> changesSince(const TileSource& earlier) const override;
    SurveyPtr survey() const override { return base_; }

private:
    struct CountedImage : Image {
        explicit CountedImage(Image image) : Image(std::move(image)) {}
        memory::Claim claim{bytes().size()};
    };

    struct Tile {
        std::shared_ptr<CountedImage> pixels;
        bool isOwn;
    };

    Image decode(int level, const Rect& area, const Progress& progress) const override;

    /// May be null.
    SurveyPtr base_;
    std::map<Point, Tile> tiles_;
};

using CanvasPtr = std::shared_ptr<const Canvas>;

} // namespace tessera
