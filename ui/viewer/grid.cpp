#include "ui/viewer/grid.h"

namespace tessera::ui {

Grid::Grid(const Viewport& viewport, int level, Size cell, double closest, QRgb colour) : colour_(colour) {
    const Size full = viewport.picture();
    const double stepX = 1.0 * cell.width * full.width / full.atLevel(level).width;
    const double stepY = 1.0 * cell.height * full.height / full.atLevel(level).height;
    if (std::min(stepX, stepY) * viewport.scale() < closest)
        return;
    const Rect area = viewport.visible();
    box_ = viewport.toDevice(area) & QRect(QPoint(), viewport.device());
    for (int i = static_cast<int>(area.x / stepX) + 1; i * stepX < area.right(); ++i)
        columns_.push_back(qRound(viewport.toDevice(QPointF(i * stepX, 0)).x()));
    std::erase_if(columns_, [&](int x) { return x < 0 || x >= viewport.device().width(); });
    for (int i = static_cast<int>(area.y / stepY) + 1; i * stepY < area.bottom(); ++i)
        rows_.push_back(qRound(viewport.toDevice(QPointF(0, i * stepY)).y()));
}

void Grid::draw(const Strip& strip) const {
    const auto tint = [colour = colour_](QRgb pixel) {
        return ((pixel >> 1 & 0x7F7F7F) + (colour >> 1 & 0x7F7F7F)) | 0xFF000000;
    };
    const int end = std::min(strip.end, box_.bottom() + 1);
    for (int y = std::max(strip.top, box_.top()); y < end; ++y) {
        QRgb* row = strip.row(y);
        if (std::ranges::binary_search(rows_, y))
            std::transform(row + box_.left(), row + box_.right() + 1, row + box_.left(), tint);
        else
            for (const int x : columns_)
                row[x] = tint(row[x]);
    }
}

} // namespace tessera::ui
