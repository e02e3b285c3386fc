#include "core/image/difference.h"

namespace tessera {
namespace {

int distance(Rgba p, Rgba q) {
    return std::max({std::abs(p.r - q.r), std::abs(p.g - q.g), std::abs(p.b - q.b), std::abs(p.a - q.a)});
}

class DifferencePicture final : public TileSource {
public:
    DifferencePicture(TileSourcePtr a, TileSourcePtr b)
        : TileSource(a->bounds().united(b->bounds()).size()), a_(std::move(a)), b_(std::move(b)) {}

private:
    Image decode(int, const Rect& area, const Progress& progress) const override {
        Image image = a_->read(0, area, progress);
        const Image other = b_->read(0, area, progress);
        const Rect shared = a_->bounds().intersection(b_->bounds()).moved(-area.origin());
        forEachCell(image.bounds(), {1, 1}, [&](int x, int y, const Rect&) {
            const int off = shared.contains(Point{x, y}) ? distance(image.at(x, y), other.at(x, y)) : 255;
            // Even a difference of 1 in 255 must be visible.
            image.at(x, y) =
                off == 0 ? rgba(0, 0, 0)
                         : rgba(std::min(255, 160 + 2 * off), std::min(255, 2 * off), std::max(0, 2 * off - 255));
        });
        return image;
    }

    TileSourcePtr a_;
    TileSourcePtr b_;
};

} // namespace

Loss lossBetween(const Image& a, const Image& b) {
    Loss loss;
    for (std::size_t i = 0; i < a.pixels().size(); ++i) {
        const int off = a.pixels()[i].a == 0 && b.pixels()[i].a == 0 ? 0 : distance(a.pixels()[i], b.pixels()[i]);
        loss.mean += off;
        loss.largest = std::max(loss.largest, off);
    }
    loss.mean /= static_cast<double>(a.pixels().size());
    return loss;
}

TileSourcePtr differencePicture(TileSourcePtr a, TileSourcePtr b) {
    return std::make_shared<DifferencePicture>(std::move(a), std::move(b));
}

} // namespace tessera
