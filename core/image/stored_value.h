#pragma once

#include "core/image/tile_source.h"

namespace tessera {

/// One pixel as its file has it.
struct StoredValue {
    struct Channel {
        char letter;
        double value;
        int bits;
        /// The bits as they are stored.
        std::uint32_t code;
        bool isFloat = false;

        /// Such as "R 27.4", with as many digits as tell it from its neighbours.
        std::string text() const;
    };

    std::vector<Channel> channels;
    std::optional<int> paletteIndex;

    static Channel whole(char letter, std::uint32_t code, int bits) { return {letter, 1.0 * code, bits, code}; }
    static StoredValue of(Rgba pixel, bool hasAlpha, std::optional<int> paletteIndex = {});
    /// Such as "R 255  G 128  B 0  A 255  #FF8000FF".
    std::string text() const;
};

/// For a picture that knows more of how it is stored than its decoded pixels say.
class StoredPixels {
public:
    virtual ~StoredPixels() = default;

    /// Nothing where the decoded pixel says it all.
    virtual std::optional<StoredValue> storedValue(int /*level*/, Point /*at*/, const Progress& /*progress*/) const {
        return std::nullopt;
    }
    /// For one whose floats are otherwise had only by holding them all: hands over each row of `area`, and returns
    /// true.
    virtual bool forEachFloatRow(const Rect& /*area*/, const Progress& /*progress*/,
                                 const std::function<void(std::span<const float>)>& /*take*/) const {
        return false;
    }
    /// Whether all that it holds is decoded into red.
    virtual bool hasOnlyRed() const { return false; }
    /// For one that is no file: its encoding in words, and its bytes.
    virtual std::pair<std::string, std::uint64_t> storage() const { return {}; }
};

/// `at` is inside that stored level.
StoredValue storedValueAt(const TileSource& picture, int level, Point at, const Progress& progress);

/// With a lone channel as grey. `picture` may be null.
TileSourcePtr asShown(TileSourcePtr picture);
/// The same for two that are compared, of which one may be an export of the other's lone channel.
std::array<TileSourcePtr, 2> asShown(const TileSourcePtr& a, const TileSourcePtr& b);

} // namespace tessera
