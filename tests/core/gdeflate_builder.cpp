#include "tests/core/gdeflate_builder.h"

namespace tessera::test {

GDeflateBuilder::GDeflateBuilder() {
    for (int i = 0; i < 32; ++i)
        endTurn();
}

void GDeflateBuilder::put(unsigned value, int count) {
    for (int i = 0; i < count; ++i)
        bits_[lane_].push_back((value >> i & 1) != 0);
}

void GDeflateBuilder::putCode(unsigned code, int length) {
    for (int i = length - 1; i >= 0; --i)
        put(code >> i, 1);
}

void GDeflateBuilder::topUp() {
    if (granted_[lane_] - bits_[lane_].size() < 32) {
        granted_[lane_] += 32;
        owners_.push_back(lane_);
    }
}

void GDeflateBuilder::endTurn() {
    topUp();
    lane_ = (lane_ + 1) % 32;
}

void GDeflateBuilder::startBlock(unsigned type) {
    put(1 | type << 1, 3);
    topUp();
}

void GDeflateBuilder::storedBlock(std::string_view text) {
    startBlock(0);
    put(static_cast<unsigned>(text.size()), 16);
    for (const char c : text) {
        put(static_cast<std::uint8_t>(c), 8);
        endTurn();
    }
}

void GDeflateBuilder::fixedBlock(std::string_view literals, int length, int distance) {
    startBlock(1);
    for (const char c : literals) {
        putCode(0x30 + c, 8);
        endTurn();
    }
    const int matchLane = lane_;
    putCode(length - 2, 7);
    endTurn();
    putCode(0, 7);
    for (int i = 0; i < 32; ++i, endTurn())
        if (lane_ == matchLane)
            putCode(distance - 1, 5);
}

void GDeflateBuilder::dynamicBlock(std::string_view literals) {
    startBlock(2);
    put(3 << 10, 14);
    topUp();
    // Length 9 is the seventh in the order of the code-length alphabet, and the only one in use.
    for (int i = 0; i < 7; ++i, endTurn())
        put(i == 6 ? 1 : 0, 3);
    lane_ = 0;
    for (int i = 0; i < 258; ++i, endTurn())
        putCode(0, 1);
    lane_ = 0;
    for (const char c : literals) {
        putCode(static_cast<std::uint8_t>(c), 9);
        endTurn();
    }
    putCode(256, 9);
}

Bytes GDeflateBuilder::finish(std::size_t unpackedSize) const {
    Bytes stream{0x04, 0xFB, 1, 0};
    append<std::uint32_t>(stream, 1 | unpackedSize << 2, 0);
    std::array<std::size_t, 32> taken{};
    for (const int lane : owners_) {
        std::uint32_t word = 0;
        for (int bit = 0; bit < 32; ++bit, ++taken[lane])
            word |= taken[lane] < bits_[lane].size() && bits_[lane][taken[lane]] ? 1U << bit : 0;
        append<std::uint32_t>(stream, word);
    }
    return stream;
}

} // namespace tessera::test
