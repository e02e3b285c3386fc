#include "core/image/codecs/block_compression.h"
#include "tests/core/catch.h"

#include <hwy/targets.h>

#include <random>

using namespace tessera;

namespace {

/// Noise, gradients and flat colours, with alpha that is often 0 or 255.
std::vector<Block> variedBlocks(std::size_t count) {
    std::mt19937 random(5);
    std::vector<Block> blocks(count);
    for (Block& block : blocks) {
        const unsigned spread = std::array{1U, 3U, 30U, 256U}[random() % 4];
        const std::array base{random(), random(), random()};
        const bool isOpaque = random() % 3 == 0;
        for (Rgba& pixel : block) {
            const auto near = [&](std::size_t c) { return static_cast<int>((base[c] + random() % spread) % 256); };
            const int alpha = std::clamp(static_cast<int>(random() % 512) - 128, 0, 255);
            pixel = rgba(near(0), near(1), near(2), isOpaque ? 255 : alpha);
        }
    }
    return blocks;
}

} // namespace

TEST_CASE("a block's bytes depend neither on the processor nor on the blocks beside it") {
    using enum BlockFormat;
    const BlockFormat format = GENERATE(Bc1, Bc2, Bc3, Bc4, Bc4Signed, Bc5, Bc7);
    const bool fast = GENERATE(false, true);
    const std::vector<Block> blocks = variedBlocks(101);
    Bytes singly;
    for (const Block& block : blocks)
        appendBytes(singly, encodeBlocks(format, {&block, 1}, fast));
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target | HWY_STATIC_TARGET);
        INFO(hwy::TargetName(target));
        CHECK(encodeBlocks(format, blocks, fast) == singly);
    }
    hwy::SetSupportedTargetsForTest(0);
}

TEST_CASE("alpha 0 and 255 stay exact") {
    using enum BlockFormat;
    const BlockFormat format = GENERATE(Bc1, Bc2, Bc3, Bc7);
    const std::vector<Block> blocks = variedBlocks(300);
    const Bytes stored = encodeBlocks(format, blocks, GENERATE(false, true));
    int spoilt = 0;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const Block decoded = decodeBlock(format, &stored[i * blockBytes(format)]);
        for (std::size_t pixel = 0; pixel < 16; ++pixel)
            spoilt += blocks[i][pixel].a % 255 == 0 && decoded[pixel].a != blocks[i][pixel].a ? 1 : 0;
    }
    CHECK(spoilt == 0);
}

TEST_CASE("DXT holds every flat grey to within 1, and two colours of 5, 6 and 5 bits exactly") {
    const BlockFormat format = GENERATE(BlockFormat::Bc1, BlockFormat::Bc3);
    const bool fast = GENERATE(false, true);
    const auto roundTrip = [&](const Block& block) {
        return decodeBlock(format, encodeBlocks(format, {&block, 1}, fast).data());
    };
    Block block;
    int furthest = 0;
    for (int value = 0; value < 256; ++value) {
        block.fill(rgba(value, value, value));
        for (const Rgba pixel : roundTrip(block))
            furthest = std::max({furthest, std::abs(pixel.r - value), std::abs(pixel.g - value), 255 - pixel.a});
    }
    CHECK(furthest <= 1);
    block.fill(rgba(255, 0, 66));
    block[5] = block[6] = rgba(8, 130, 255);
    CHECK(roundTrip(block) == block);
}
