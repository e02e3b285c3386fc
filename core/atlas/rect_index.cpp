#include "core/atlas/rect_index.h"

namespace tessera {
namespace {
constexpr int mostCellsASide = 256;
constexpr int mostCellsARect = 64;
} // namespace

RectIndex::RectIndex(std::vector<Rect> rects) : rects_(std::move(rects)) {
    // The grid spans most corners; a few far-off ones must not stretch it, and share its last cells.
    const auto usualEnd = [&](int Rect::*coordinate) {
        std::vector<int> values{0};
        for (const Rect& rect : rects_)
            values.push_back(std::max(0, rect.*coordinate));
        const auto most = values.begin() + std::ssize(values) * 99 / 100;
        std::ranges::nth_element(values, most);
        return *most + 1;
    };
    const Size extent{usualEnd(&Rect::x), usualEnd(&Rect::y)};
    cell_ = {std::max(cell_.width, divideUp(extent.width, mostCellsASide)),
             std::max(cell_.height, divideUp(extent.height, mostCellsASide))};
    grid_ = {divideUp(extent.width, cell_.width), divideUp(extent.height, cell_.height)};
    cells_.resize(grid_.area());
    for (std::uint32_t i = 0; i < rects_.size(); ++i) {
        if (rects_[i].empty())
            continue;
        if (const Rect cells = cellsOf(rects_[i]); cells.size().area() > mostCellsARect)
            large_.push_back(i);
        else
            forEachCell(cells, {1, 1}, [&](int x, int y, const Rect&) { cells_[y * grid_.width + x].push_back(i); });
    }
}

Rect RectIndex::cellsOf(const Rect& rect) const {
    const auto column = [&](int x) { return std::clamp(x / cell_.width, 0, grid_.width - 1); };
    const auto row = [&](int y) { return std::clamp(y / cell_.height, 0, grid_.height - 1); };
    return {column(rect.x), row(rect.y), column(rect.right() - 1) - column(rect.x) + 1,
            row(rect.bottom() - 1) - row(rect.y) + 1};
}

std::optional<std::size_t> RectIndex::firstTouching(const Rect& area,
                                                    const std::function<bool(std::size_t)>& accept) const {
    const auto search = [&](const std::vector<std::uint32_t>& indices) -> std::optional<std::size_t> {
        for (const std::uint32_t i : indices)
            if (rects_[i].intersects(area) && accept(i))
                return i;
        return std::nullopt;
    };
    std::optional<std::size_t> found = search(large_);
    const Rect cells = cellsOf(area);
    for (int y = cells.y; y < cells.bottom() && !found; ++y)
        for (int x = cells.x; x < cells.right() && !found; ++x)
            found = search(cells_[y * grid_.width + x]);
    return found;
}

std::vector<std::size_t> RectIndex::touching(const Rect& area) const {
    std::vector<std::size_t> found;
    firstTouching(area, [&](std::size_t i) {
        found.push_back(i);
        return false;
    });
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

} // namespace tessera
