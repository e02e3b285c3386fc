#pragma once

#include <QRgb>

#include <algorithm>
#include <cstddef>

namespace tessera::ui {

/// Some whole rows of a frame, in device pixels. A frame is made and shown a strip at a time, so that all the layers
/// are drawn while the pixels are in the processor's cache. A whole frame would go out to memory after each.
struct Strip {
    static int heightFor(int width) { return std::max(8, 32768 / width); }

    QRgb* row(int y) const { return bits + std::ptrdiff_t{y - top} * width; }

    QRgb* bits;
    int width;
    int top;
    int end;
};

} // namespace tessera::ui
