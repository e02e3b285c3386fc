#pragma once

#include "core/image/float_image.h"
#include "core/image/image.h"
#include "core/io/progress.h"

#include <memory>
#include <mutex>
#include <optional>

namespace tessera {

/// How much a source knows beyond 8 bits a channel.
enum class Precision { Byte, Word, Float };

class Survey;

/// Anything that can be seen: a size, levels, and the pixels of a rectangle. Immutable, and safe from any thread.
class TileSource {
public:
    explicit TileSource(Size size) : size_(size) {}
    virtual ~TileSource() = default;

    Size size() const { return size_; }
    Rect bounds(int level = 0) const { return Rect::of(size_.atLevel(level)); }
    virtual int levelCount() const { return 1; }
    /// The format's own tiles at level 0, or empty.
    virtual Size tileSize() const { return {}; }
    virtual bool hasAlpha() const { return true; }
    virtual Precision precision() const { return Precision::Byte; }
    /// Whether it is marked as sRGB. Its values are passed on as they are in either case.
    virtual bool isSrgb() const { return false; }

    struct RowStorage {
        bool isBottomUp = false;
        /// Whether one row can be had without those before it.
        bool isSeekable = false;
        /// Whether a row is found only by reading all those before it.
        bool isSequential = false;
    };
    virtual RowStorage rowStorage() const { return {}; }
    /// Where it may differ from `earlier`, within the bounds that both have. Nothing when that is not known.
    virtual std::optional<std::vector<Rect>> changesSince(const TileSource& earlier) const;
    /// One that outlives edits: of this picture, or of one that changesSince() knows. May be null.
    virtual std::shared_ptr<const Survey> survey() const { return nullptr; }

    /// Parts of `area` outside the level come out as zero.
    Image read(int level, const Rect& area, const Progress& progress = Progress::none()) const;
    Image readAll(const Progress& progress = Progress::none()) const { return read(0, bounds(), progress); }
    /// R, G, B, A for each pixel of an area inside the level, with 1 as full scale.
    virtual std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const;

    FloatImage readPrecisely(int level, const Rect& area, const Progress& progress) const {
        return {area.size(), readFloats(level, area, progress)};
    }
    /// Hands over `area` from the top in bands of `rows`, for work that must not hold it all. Bands may be changed.
    virtual void forEachBand(int level, const Rect& area, int rows, const Progress& progress,
                             const std::function<void(Image& band)>& take) const;

protected:
    /// `area` is inside the level and not empty.
    virtual Image decode(int level, const Rect& area, const Progress& progress) const = 0;

private:
    Size size_;
};

using TileSourcePtr = std::shared_ptr<const TileSource>;

/// A value made on first use. Unlike std::call_once, it is portably safe when making it throws.
template <typename T>
class Lazy {
public:
    template <typename Make>
    const T& get(Make&& make) const {
        const std::lock_guard lock(mutex_);
        if (!value_)
            value_.emplace(make());
        return *value_;
    }

private:
    mutable std::mutex mutex_;
    mutable std::optional<T> value_;
};

/// Rows of `width` pixels for a pass that may hold them as floats: whole rows of blocks, of about 250,000 pixels.
inline int smallBandRows(int width) {
    return 4 * std::max(1, (1 << 16) / width);
}

TileSourcePtr pictureOf(Image image);
TileSourcePtr pictureOf(FloatImage image, Precision precision);
/// `area` of that level, as a picture of one level. In a source of 8 bits, it may reach outside.
TileSourcePtr regionOf(TileSourcePtr source, const Rect& area, int level = 0);

} // namespace tessera
