#include "core/io/streams/compression.h"

#include "core/io/error.h"

#include <libdeflate.h>

#include <memory>

namespace tessera {
namespace {

auto newDecompressor() {
    std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> made(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!made)
        throw std::bad_alloc();
    return made;
}

void requireUnpacked(libdeflate_result result, std::string_view kind, std::size_t size) {
    if (result == LIBDEFLATE_BAD_DATA)
        fail(ErrorKind::Damaged, "the {} stream is damaged", kind);
    if (result != LIBDEFLATE_SUCCESS)
        fail(ErrorKind::Damaged, "the {} stream does not unpack to the expected {} bytes", kind, size);
}

} // namespace

std::uint32_t crc32Of(ByteView bytes, std::uint32_t crc) {
    // libdeflate takes a null pointer to mean "start again".
    return bytes.empty() ? crc : libdeflate_crc32(crc, bytes.data(), bytes.size());
}

std::uint32_t adler32Of(ByteView bytes, std::uint32_t sum) {
    return bytes.empty() ? sum : libdeflate_adler32(sum, bytes.data(), bytes.size());
}

Bytes deflateZlib(ByteView bytes, int level) {
    const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
        libdeflate_alloc_compressor(level), libdeflate_free_compressor);
    if (!compressor)
        throw std::bad_alloc();
    const std::size_t bound = libdeflate_zlib_compress_bound(compressor.get(), bytes.size());
    const auto room = std::make_unique_for_overwrite<std::uint8_t[]>(bound);
    const std::size_t size = libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(), room.get(), bound);
    return {room.get(), room.get() + size};
}

void inflateZlib(ByteView stream, ByteSpan into) {
    const libdeflate_result result = libdeflate_zlib_decompress(newDecompressor().get(), stream.data(), stream.size(),
                                                                into.data(), into.size(), nullptr);
    requireUnpacked(result, "zlib", into.size());
}

Bytes inflateRaw(ByteView stream, std::size_t size) {
    Bytes bytes(size);
    const libdeflate_result result = libdeflate_deflate_decompress(newDecompressor().get(), stream.data(),
                                                                   stream.size(), bytes.data(), size, nullptr);
    requireUnpacked(result, "deflate", size);
    return bytes;
}

} // namespace tessera
