#include "ui/viewer/outlines.h"

namespace tessera::ui {

Outlines::Outlines(QSize frame)
    : height_(frame.height()), stripHeight_(Strip::heightFor(frame.width())), ofStrips_(height_ / stripHeight_ + 1) {}

void Outlines::add(const QRect& inner, int thickness, QRgb colour) {
    for (int i = 1; i <= thickness; ++i) {
        const QRect line = inner.adjusted(-i, -i, i, i);
        const int last = std::min(line.bottom(), height_ - 1);
        for (int strip = std::max(line.top(), 0) / stripHeight_; strip * stripHeight_ <= last; ++strip)
            ofStrips_[strip].push_back({line, colour});
    }
}

void Outlines::draw(const Strip& strip) const {
    // A copy, which the compiler knows that no pixel overwrites.
    const Strip into = strip;
    for (const auto [line, colour] : ofStrips_[into.top / stripHeight_]) {
        const int first = std::max(line.left(), 0);
        const int count = std::min(line.right() + 1, into.width) - first;
        for (const int y : {line.top(), line.bottom()})
            if (y >= into.top && y < into.end && count > 0)
                std::fill_n(into.row(y) + first, count, colour);
        const int end = std::min(line.bottom(), into.end);
        for (const int x : {line.left(), line.right()})
            if (x >= 0 && x < into.width)
                for (int y = std::max(line.top() + 1, into.top); y < end; ++y)
                    into.row(y)[x] = colour;
    }
}

} // namespace tessera::ui
