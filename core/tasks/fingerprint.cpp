#include "core/tasks/fingerprint.h"

#include "core/image/texture/texture.h"
#include "core/io/error.h"

namespace tessera {
namespace {

class Hasher {
public:
    void add(std::uint64_t word) {
        state_ = (state_ ^ word) * 0x9E3779B97F4A7C15;
        state_ ^= state_ >> 32;
    }

    /// Only the last bytes may end short of a whole word.
    void add(ByteView bytes) {
        const std::size_t whole = bytes.size() / 4 * 4;
        for (std::size_t at = 0; at < whole; at += 4)
            add(load<std::uint32_t>(&bytes[at]));
        for (const std::uint8_t byte : bytes.subspan(whole))
            add(byte);
    }

    std::uint64_t value() const { return state_; }

private:
    std::uint64_t state_ = 0x5465737365726121;
};

std::uint64_t hashOfFile(const ByteSource& bytes, const Progress& progress) {
    constexpr std::uint64_t chunk = 1 << 20;
    Hasher hasher;
    hasher.add(bytes.size());
    for (std::uint64_t at = 0; at < bytes.size() && !progress.cancelled(); at += chunk)
        hasher.add(bytes.read(at, std::min(chunk, bytes.size() - at)));
    return hasher.value();
}

std::uint64_t hashOfLevel(const TileSource& picture, int level, Precision precision, const Progress& progress) {
    const Rect bounds = picture.bounds(level);
    const int rows = bandRows(bounds.width);
    Hasher hasher;
    hasher.add(bounds.width);
    hasher.add(bounds.height);
    if (precision == Precision::Byte)
        picture.forEachBand(level, bounds, rows, progress, [&](const Image& band) { hasher.add(band.bytes()); });
    for (int y = 0; y < bounds.height && precision != Precision::Byte; y += rows)
        for (const float value :
             picture.readFloats(level, Rect{0, y, bounds.width, rows}.intersection(bounds), progress))
            hasher.add(precision == Precision::Word ? unitToWord(value) : std::bit_cast<std::uint32_t>(value));
    return hasher.value();
}

std::uint64_t contentHash(const Entry& entry, const Progress& progress) {
    if (entry.isFile())
        return hashOfFile(*entry.bytes(), progress);
    return entry.size.empty() ? Hasher().value() : hashOfLevel(*entry.picture(), 0, Precision::Byte, progress);
}

/// A damaged or unsupported entry keeps the default value.
template <typename Value, typename Find>
std::vector<Value> forEachReadable(const Entries& entries, Progress& progress, const Find& find) {
    std::vector<Value> values(entries.size());
    progress.begin(entries.size());
    parallelFor(entries.size(), [&](std::size_t i) {
        try {
            values[i] = inEntry(entries[i]->name, [&] { return find(*entries[i]); });
        } catch (const Error& error) {
            if (error.kind != ErrorKind::Damaged && error.kind != ErrorKind::Unsupported)
                throw;
        }
        progress.advance();
    });
    return values;
}

} // namespace

Fingerprint::Fingerprint(const TileSourcePtr& picture, const Progress& progress)
    : size(picture->size()), precision(picture->precision()) {
    const Texture texture(picture);
    const DdsFilePtr dds = texture.dds();
    isFile = texture.file != nullptr;
    if (dds)
        encoding = fmt::format("{} {} {}", dds->encoding(), dds->header().levels, dds->isSrgb());
    for (const TileSourcePtr& each : texture.surfaces) {
        Surface& surface = surfaces.emplace_back();
        surface.bytes = hashOfLevel(*each, 0, Precision::Byte, progress);
        surface.precise = precision == Precision::Byte ? 0 : hashOfLevel(*each, 0, precision, progress);

        for (int level = 1; dds && level < each->levelCount(); ++level)
            surface.mips = std::rotl(surface.mips, 1) ^ hashOfLevel(*each, level, precision, progress);
    }
    for (int level = 1; !isFile && level < picture->levelCount(); ++level)
        storedLevels.push_back(hashOfLevel(*picture, level, precision, progress));
    // A volume's mips belong to no one slice, and follow the last.
    if (dds && dds->header().isVolume && dds->header().levels > 1) {
        const ByteSourcePtr& bytes = dds->bytes();
        const std::uint64_t start =
            std::min(bytes->size(), dds->levelOffset(0) + dds->header().chainBytes(1) * surfaces.size());
        surfaces.front().mips = slice(bytes, start, bytes->size() - start)->checksum(progress);
    }
}

std::uint64_t Fingerprint::hash() const {
    if (surfaces.size() == 1 && surfaces.front().precise == 0 && surfaces.front().mips == 0)
        return surfaces.front().bytes;
    Hasher hasher;
    for (const Surface& surface : surfaces)
        for (const std::uint64_t part : {surface.bytes, surface.precise, surface.mips})
            hasher.add(part);
    return hasher.value();
}

std::vector<std::optional<Fingerprint>> fingerprintsOf(const Entries& entries, Progress& progress) {
    return forEachReadable<std::optional<Fingerprint>>(entries, progress, [&](const Entry& entry) {
        if (!entry.isFile() && !entry.size.empty())
            return Fingerprint(entry.picture(), progress);
        Fingerprint print;
        print.surfaces = {{contentHash(entry, progress)}};
        return print;
    });
}

std::vector<std::uint64_t> contentHashes(const Entries& entries, Progress& progress) {
    static_assert(unreadableHash == std::uint64_t());
    return forEachReadable<std::uint64_t>(entries, progress,
                                          [&](const Entry& entry) { return contentHash(entry, progress); });
}

std::vector<std::uint64_t> fullHashes(const Entries& entries, Progress& progress) {
    std::vector<std::uint64_t> hashes;
    for (const std::optional<Fingerprint>& print : fingerprintsOf(entries, progress))
        hashes.push_back(print ? print->hash() : unreadableHash);
    return hashes;
}

} // namespace tessera
