#pragma once

#include <cstdint>

/// What Tessera refuses to go beyond. docs/safety.md lists these for users.
namespace tessera::limits {

constexpr std::uint64_t entries = 1'000'000;
constexpr std::uint64_t imageSide = 65'536;
/// Pixels of one picture held in memory. Streamed pictures may be larger.
constexpr std::uint64_t pixelsInMemory = 16'384ULL * 16'384;
constexpr int atlasSide = 16'384;
constexpr std::uint64_t jsonBytes = 64ULL << 20;
constexpr int jsonDepth = 32;
/// One file read whole, or one ZIP or compressed view once unpacked.
constexpr std::uint64_t unpackedBytes = 1ULL << 30;
/// A ZIP may unpack to more than that, up to this many times its own size.
constexpr std::uint64_t zipGrowth = 50;
constexpr int folderDepth = 64;
constexpr std::uint64_t memberNameBytes = 1024;

/// A larger file gets no safety copy when it is edited.
constexpr std::uint64_t copiedFileBytes = 512ULL << 20;

} // namespace tessera::limits
