#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

/// The installed interface of tessera::core: reading every format that Tessera knows. All text is UTF-8.
namespace tessera {

/// Thrown by everything below. what() names the file and the cause.
class ReadError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct EntryInfo {
    /// Names may repeat; an entry is known by its index.
    std::string name;
    /// Both are 0 for a member of a MEG, which is a file and not a picture.
    int width = 0;
    int height = 0;
};

/// R, G, B, A bytes with straight alpha, top row first, without padding.
struct Pixels {
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> rgba;
};

/// An open archive. Opening reads only its index. Copies are cheap, and any thread may use one.
class ArchiveReader {
public:
    /// A file, or a member such as "Textures.meg/DATA/ART/TEXTURES/MT_COMMANDBAR.MTD". Companions are found beside it.
    static ArchiveReader open(const std::filesystem::path& path);
    /// `bytes` must outlive the reader and its copies. The suffix of `name` is a hint for formats without a magic
    /// number.
    static ArchiveReader openMemory(std::span<const std::byte> bytes, const std::string& name);

    /// "mtd", "meg", "zip", "zbd", "mtx", "mega", "ntc", "png", "tga", "bmp", "dds" or "jpeg".
    std::string format() const;
    std::size_t entryCount() const;
    EntryInfo entry(std::size_t index) const;

    /// Level k measures max(1, width >> k) by max(1, height >> k). Levels that the file lacks are synthesised.
    Pixels decode(std::size_t index, int level = 0) const;
    /// A rectangle of a level, which must lie inside it. Only that part is decoded where the format allows.
    Pixels decode(std::size_t index, int level, int x, int y, int width, int height) const;
    /// The content of a MEG's member.
    std::vector<std::uint8_t> readFile(std::size_t index) const;

private:
    struct State;
    explicit ArchiveReader(std::shared_ptr<const State> state);

    std::shared_ptr<const State> state_;
};

} // namespace tessera
