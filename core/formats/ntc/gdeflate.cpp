#include "core/formats/ntc/gdeflate.h"

#include "core/io/error.h"

#include <algorithm>
#include <array>

namespace tessera::ntc {
namespace {

constexpr std::size_t tileBytes = 65536;
constexpr int laneCount = 32;
constexpr int endOfBlock = 256;

[[noreturn]] void damaged(std::string_view why) {
    fail(ErrorKind::Damaged, "damaged GDeflate data: {}", why);
}

/// 32 bit queues that all draw on one sequence of words.
class Lanes {
public:
    explicit Lanes(ByteView words) : words_(words) {
        for (int i = 0; i < laneCount; ++i)
            endTurn();
    }

    int current() const { return current_; }
    void restart() { current_ = 0; }
    std::uint32_t peek() const { return static_cast<std::uint32_t>(lanes_[current_].bits); }

    unsigned take(int count) {
        Lane& lane = lanes_[current_];
        if (count > lane.count)
            damaged("a tile reads past its end");
        const auto value = static_cast<unsigned>(lane.bits & ((1U << count) - 1));
        lane.bits >>= count;
        lane.count -= count;
        return value;
    }

    /// Past the last word a lane gets nothing, which is a fault only if it is then read.
    void topUp() {
        if (Lane& lane = lanes_[current_]; lane.count < 32 && words_.size() >= 4) {
            lane.bits |= std::uint64_t{load<std::uint32_t>(words_.data())} << lane.count;
            lane.count += 32;
            words_ = words_.subspan(4);
        }
    }

    void endTurn() {
        topUp();
        current_ = (current_ + 1) % laneCount;
    }

private:
    struct Lane {
        std::uint64_t bits = 0;
        int count = 0;
    };

    ByteView words_;
    std::array<Lane, laneCount> lanes_{};
    int current_ = 0;
};

/// A canonical Huffman code.
class Code {
public:
    explicit Code(ByteView lengths) {
        for (std::size_t length = 1; length < counts_.size(); ++length) {
            for (std::size_t symbol = 0; symbol < lengths.size(); ++symbol) {
                if (lengths[symbol] == length) {
                    symbols_.push_back(static_cast<int>(symbol));
                    ++counts_[length];
                }
            }
        }
    }

    int read(Lanes& lanes) const {
        std::uint32_t bits = lanes.peek();
        // The code read so far, counted from the first code of its length.
        int rank = 0;
        int shorter = 0;
        for (int length = 1; length < std::ssize(counts_); ++length, bits >>= 1) {
            rank = rank << 1 | static_cast<int>(bits & 1);
            if (rank < counts_[length]) {
                lanes.take(length);
                return symbols_[shorter + rank];
            }
            rank -= counts_[length];
            shorter += counts_[length];
        }
        damaged("a code is not in its table");
    }

private:
    std::array<int, 16> counts_{};
    std::vector<int> symbols_;
};

class TileDecoder {
public:
    TileDecoder(ByteView packed, ByteSpan out) : lanes_(packed), out_(out) {}

    void run() {
        for (bool last = false; !last;) {
            lanes_.restart();
            last = lanes_.take(1) != 0;
            const unsigned type = lanes_.take(2);
            lanes_.topUp();
            if (type == 3)
                damaged("a block has the reserved type");
            if (type == 0)
                storedBlock();
            else
                codedBlock(type == 1 ? fixedCodes() : dynamicCodes());
        }
        if (filled_ != out_.size())
            damaged("a tile unpacks to too few bytes");
    }

private:
    struct Codes {
        Code literals;
        Code distances;
    };
    struct Match {
        std::size_t start = 0;
        std::size_t length = 0;
    };

    std::size_t reserve(std::size_t count) {
        if (count > out_.size() - filled_)
            damaged("a tile unpacks to too many bytes");
        filled_ += count;
        return filled_ - count;
    }

    void storedBlock() {
        for (unsigned left = lanes_.take(16); left > 0; --left) {
            out_[reserve(1)] = static_cast<std::uint8_t>(lanes_.take(8));
            lanes_.endTurn();
        }
        for (int i = 0; i < laneCount; ++i)
            lanes_.endTurn();
    }

    static Codes fixedCodes() {
        Bytes lengths(288, 8);
        std::fill(lengths.begin() + 144, lengths.begin() + 256, 9);
        std::fill(lengths.begin() + 256, lengths.begin() + 280, 7);
        return {Code(lengths), Code(Bytes(32, 5))};
    }

    Codes dynamicCodes() {
        const std::size_t literals = lanes_.take(5) + 257;
        const std::size_t total = literals + lanes_.take(5) + 1;
        const unsigned lengthCodes = lanes_.take(4) + 4;
        lanes_.topUp();
        constexpr std::array order{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
        Bytes codeLengths(order.size());
        for (unsigned i = 0; i < lengthCodes; ++i) {
            codeLengths[order[i]] = static_cast<std::uint8_t>(lanes_.take(3));
            lanes_.endTurn();
        }
        const Code lengthCode(codeLengths);
        Bytes lengths;
        for (lanes_.restart(); lengths.size() < total; lanes_.endTurn()) {
            const int symbol = lengthCode.read(lanes_);
            if (symbol == 16 && lengths.empty())
                damaged("a code length repeats nothing");
            const unsigned repeat = symbol < 16    ? 1
                                    : symbol == 16 ? 3 + lanes_.take(2)
                                    : symbol == 17 ? 3 + lanes_.take(3)
                                                   : 11 + lanes_.take(7);
            lengths.insert(lengths.end(), repeat,
                           static_cast<std::uint8_t>(symbol < 16    ? symbol
                                                     : symbol == 16 ? lengths.back()
                                                                    : 0));
        }
        return {Code(ByteView(lengths).first(literals)), Code(ByteView(lengths).subspan(literals, total - literals))};
    }

    std::size_t readLength(int symbol) {
        const int n = symbol - 257;
        if (n > 28)
            damaged("a length symbol is out of range");
        if (n == 28)
            return 3 + lanes_.take(16);
        return n < 8 ? 3 + n : 3 + ((4 + n % 4) << (n / 4 - 1)) + lanes_.take(n / 4 - 1);
    }

    void finishMatch(const Code& distances, Match& match) {
        const int n = distances.read(lanes_);
        const std::size_t distance = n < 4 ? 1 + n : 1 + ((2 + n % 2) << (n / 2 - 1)) + lanes_.take(n / 2 - 1);
        if (distance > match.start)
            damaged("a match copies from before the start of its tile");
        for (std::size_t at = match.start; at < match.start + match.length; ++at)
            out_[at] = out_[at - distance];
        match = {};
    }

    void codedBlock(const Codes& codes) {
        std::array<Match, laneCount> open{};
        for (lanes_.restart();; lanes_.endTurn()) {
            Match& match = open[lanes_.current()];
            if (match.length != 0) {
                finishMatch(codes.distances, match);
                continue;
            }
            const int symbol = codes.literals.read(lanes_);
            if (symbol == endOfBlock)
                break;
            if (symbol < endOfBlock) {
                out_[reserve(1)] = static_cast<std::uint8_t>(symbol);
            } else {
                match.length = readLength(symbol);
                match.start = reserve(match.length);
            }
        }
        for (int i = 0; i < laneCount; ++i, lanes_.endTurn())
            if (Match& match = open[lanes_.current()]; match.length != 0)
                finishMatch(codes.distances, match);
    }

    Lanes lanes_;
    ByteSpan out_;
    std::size_t filled_ = 0;
};

} // namespace

Bytes unpackGDeflate(ByteView stream, std::uint64_t size) {
    const std::size_t tiles = peek<std::uint16_t>(stream, 2);
    const auto fields = peek<std::uint32_t>(stream, 4);
    if (peek<std::uint16_t>(stream, 0) != 0xFB04 || (fields & 3) != 1 || stream.size() < 8 + 4 * tiles)
        damaged("the header is wrong or truncated");
    const std::size_t lastTile = fields >> 2 & 0x3FFFF;
    if (lastTile > tileBytes || tiles == 0 || (tiles - 1) * tileBytes + (lastTile == 0 ? tileBytes : lastTile) != size)
        damaged(fmt::format("it does not hold the declared {} bytes", size));

    const ByteView data = stream.subspan(8 + 4 * tiles);
    // Writers disagree on entry 0, so it is not used.
    const auto startOf = [&](std::size_t tile) -> std::size_t {
        return tile == 0 ? 0 : tile == tiles ? data.size() : peek<std::uint32_t>(stream, 8 + 4 * tile);
    };
    Bytes out;
    for (std::size_t tile = 0; tile < tiles; ++tile) {
        if (startOf(tile) > startOf(tile + 1) || startOf(tile + 1) > data.size())
            damaged("a tile lies outside the stream");
        out.resize(std::min<std::uint64_t>(size, (tile + 1) * tileBytes));
        TileDecoder(data.subspan(startOf(tile), startOf(tile + 1) - startOf(tile)),
                    ByteSpan(out).subspan(tile * tileBytes))
            .run();
    }
    return out;
}

} // namespace tessera::ntc
