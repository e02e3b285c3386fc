#pragma once

#include "core/io/bytes.h"

#include <array>

namespace tessera::test {

/// Lays out one GDeflate tile, turn by turn, as the format's description has a decoder read it.
class GDeflateBuilder {
public:
    GDeflateBuilder();

    void storedBlock(std::string_view text);
    /// With the fixed codes: the literals, then one match of 3 to 10 bytes from 1 to 4 bytes back.
    void fixedBlock(std::string_view literals, int length, int distance);
    /// With a code of 9 bits for every literal.
    void dynamicBlock(std::string_view literals);
    /// Each block above is a last one, so call exactly one of them first.
    Bytes finish(std::size_t unpackedSize) const;

private:
    void startBlock(unsigned type);
    void put(unsigned value, int count);
    void putCode(unsigned code, int length);
    void topUp();
    void endTurn();

    std::array<std::vector<bool>, 32> bits_;
    std::array<std::size_t, 32> granted_{};
    /// The lane that each word goes to.
    std::vector<int> owners_;
    int lane_ = 0;
};

} // namespace tessera::test
