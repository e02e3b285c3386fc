#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <vector>

namespace tessera {

static_assert(std::endian::native == std::endian::little, "every format here is little-endian, and so is the code");

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;
using ByteSpan = std::span<std::uint8_t>;

inline ByteView asBytes(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string_view asText(ByteView bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// The text before the first NUL of a fixed-size field.
inline std::string_view untilNul(ByteView field) {
    const std::string_view text = asText(field);
    return text.substr(0, text.find('\0'));
}

template <typename T>
T load(const std::uint8_t* at) {
    T value;
    std::memcpy(&value, at, sizeof value);
    return value;
}

template <typename T>
void store(std::uint8_t* at, T value) {
    std::memcpy(at, &value, sizeof value);
}

/// The value at `offset`, or zero where the bytes end before it. For probing.
template <typename T>
T peek(ByteView bytes, std::size_t offset) {
    return offset + sizeof(T) <= bytes.size() ? load<T>(bytes.data() + offset) : T{};
}

/// Appends each value as a little-endian T.
template <typename T, typename... Values>
void append(Bytes& bytes, Values... values) {
    std::size_t at = bytes.size();
    bytes.resize(at + sizeof(T) * sizeof...(values));
    ((store(bytes.data() + at, static_cast<T>(values)), at += sizeof(T)), ...);
}

inline void appendBytes(Bytes& bytes, ByteView more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
}

} // namespace tessera
