#pragma once

#include "core/formats/mega/geometry.h"
#include "core/image/tile_source.h"
#include "core/io/memory_budget.h"
#include "core/io/streams/sink.h"

#include <map>

namespace tessera::mega {

/// A .mega in its stored row order, with any tiles that were repainted since it was opened.
class StoredPyramid final : public TileSource {
public:
    StoredPyramid(ByteSourcePtr bytes, Geometry geometry)
        : TileSource(geometry.size()), bytes_(std::move(bytes)), geometry_(std::move(geometry)) {}

    int levelCount() const override { return geometry_.levelCount(); }
    Size tileSize() const override { return tileSides; }
    std::optional<std::vector<Rect>> changesSince(const TileSource& earlier) const override;
    const Geometry& geometry() const { return geometry_; }
    /// Null once repainted.
    ByteSourcePtr untouchedBytes() const { return repainted_.empty() ? bytes_ : nullptr; }

    /// With `patch`, which must lie inside, at level 0, and the levels above made to match.
    std::shared_ptr<const StoredPyramid> painted(Image patch, Point at, const Progress& progress) const;
    void write(Sink& sink, Progress& progress) const;

private:
    struct Repainted {
        Image pixels;
        memory::Claim claim{tileBytes};
    };

    Image decode(int level, const Rect& area, const Progress& progress) const override;
    Image tileAt(std::uint64_t offset) const;

    ByteSourcePtr bytes_;
    Geometry geometry_;
    /// By file offset.
    std::map<std::uint64_t, std::shared_ptr<const Repainted>> repainted_;
};

/// The picture the right way up: the usual bottom-up source is stored upside down.
TileSourcePtr upright(TileSourcePtr stored);

/// Streams `area` of `source`, whose sides are powers of two, into a new .mega. Returns the preview level in stored
/// order.
Image buildPyramid(const TileSource& source, const Rect& area, Sink& sink, Progress& progress);

} // namespace tessera::mega
