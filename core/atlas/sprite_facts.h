#pragma once

#include "core/atlas/ring.h"

#include <atomic>

namespace tessera {

/// What a check needs to know of a sprite's pixels.
struct SpriteFacts {
    bool hasRightRing = true;
    bool isOpaque = true;
};

/// Gathers those of all the sprites of one image from its bands, so that the check needs no pass of its own. Safe from
/// any thread.
class SpriteInspector {
public:
    explicit SpriteInspector(std::vector<Rect> sprites) : sprites_(std::move(sprites)), faults_(sprites_.size()) {}

    /// For a Survey.
    void inspect(const Image& band, int top);
    /// True only once every band has been seen. Nothing when no sprite lay just there.
    std::optional<SpriteFacts> factsOf(const Rect& sprite) const;

private:
    enum Fault : std::uint8_t { WrongRing = 1, Transparent = 2 };
    const RectIndex& index() const;

    std::vector<Rect> sprites_;
    std::vector<std::atomic<std::uint8_t>> faults_;
    Lazy<RectIndex> index_;
};

} // namespace tessera
