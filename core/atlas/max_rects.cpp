#include "core/atlas/max_rects.h"

namespace tessera {

std::optional<Point> MaxRects::find(Size size, Rule rule) const {
    const auto pair = [](std::int64_t major, std::int64_t minor) { return major << 32 | minor; };
    std::optional<Point> best;
    std::int64_t bestScore = INT64_MAX;
    for (const Rect& rect : free_) {
        const int spareX = rect.width - size.width;
        const int spareY = rect.height - size.height;
        if ((spareX | spareY) < 0)
            continue;
        const std::int64_t score =
            rule == Rule::TopLeft ? pair(rect.y, rect.x) : pair(std::min(spareX, spareY), std::max(spareX, spareY));
        if (score < bestScore) {
            bestScore = score;
            best = rect.origin();
        }
    }
    return best;
}

void MaxRects::occupy(const Rect& used) {
    pieces_.clear();
    neighbours_.clear();
    for (std::size_t i = 0; i < free_.size();) {
        const Rect rect = free_[i];
        const int overlap =
            std::min({used.right() - rect.x, rect.right() - used.x, used.bottom() - rect.y, rect.bottom() - used.y});
        if (overlap <= 0 && isUseful(rect)) {
            // Each new piece touches `used`, so only a rectangle that touches it too can contain one.
            if (overlap == 0)
                neighbours_.push_back(rect);
            ++i;
            continue;
        }
        free_[i] = free_.back();
        free_.pop_back();
        if (overlap <= 0)
            continue;
        for (const Rect& piece : {Rect{rect.x, rect.y, used.x - rect.x, rect.height},
                                  Rect{used.right(), rect.y, rect.right() - used.right(), rect.height},
                                  Rect{rect.x, rect.y, rect.width, used.y - rect.y},
                                  Rect{rect.x, used.bottom(), rect.width, rect.bottom() - used.bottom()}})
            if (isUseful(piece))
                pieces_.push_back(piece);
    }
    for (auto piece = pieces_.begin(); piece != pieces_.end(); ++piece) {
        const auto holdsPiece = [&](const Rect& other) { return other.contains(*piece); };
        if (std::any_of(piece + 1, pieces_.end(), holdsPiece) || std::ranges::any_of(neighbours_, holdsPiece))
            continue;
        free_.push_back(*piece);
        neighbours_.push_back(*piece);
    }
}

} // namespace tessera
