#include "core/image/codecs/dds.h"
#include "core/io/error.h"

namespace tessera {
namespace {

/// The name of a surface, and its key.
std::pair<std::string, std::string> surfaceWords(const dds::Header& header, int index) {
    const int faces = static_cast<int>(header.faces.size());
    if (faces == 0)
        return {fmt::format("slice {}", index), fmt::format("slice-{}", index)};
    const int face = header.faces[index % faces];
    const std::string name{"+-"[face % 2], "XYZ"[face / 2]};
    const std::string key = fmt::format("face-{}{}", "pn"[face % 2], "xyz"[face / 2]);
    if (header.surfaces == faces)
        return {name, key};
    return {fmt::format("cube {} {}", index / faces, name), fmt::format("cube-{}-{}", index / faces, key)};
}

} // namespace

std::string DdsFile::encoding() const {
    if (header_.surfaces == 1)
        return header_.layout.name();
    const bool isCube = !header_.faces.empty();
    return fmt::format("{}; {} of {} {}", header_.layout.name(),
                       isCube             ? "cube map"
                       : header_.isVolume ? "volume"
                                          : "array",
                       header_.surfaces, isCube ? "faces" : "slices");
}

std::string DdsFile::surfaceName(int index) const {
    requireSurface(index);
    return surfaceWords(header_, index).first;
}

std::string DdsFile::surfaceKey(int index) const {
    requireSurface(index);
    return surfaceWords(header_, index).second;
}

ImageFilePtr DdsFile::surface(int index) const {
    requireSurface(index);
    return std::make_shared<DdsFile>(bytes(), header_, index);
}

std::vector<float> DdsFile::readFloats(int level, const Rect& area, const Progress& progress) const {
    if (precision() == Precision::Byte || level < 0 || level >= levelCount())
        return TileSource::readFloats(level, area, progress);
    progress.throwIfCancelled();
    const Rect inside = area.intersection(bounds(level));
    std::vector<float> values;
    if (!inside.empty())
        values = inFile(bytes()->name(),
                        [&] { return dds::readFloatPixels(*bytes(), header_.layout, storedLevel(level), inside); });
    if (inside == area)
        return values;
    requireFitsInMemory(area.size());
    std::vector<float> padded(area.size().area() * 4);
    for (std::ptrdiff_t y = 0; y < inside.height && !inside.empty(); ++y)
        std::copy_n(&values[y * inside.width * 4], inside.width * 4,
                    &padded[((y + inside.y - area.y) * area.width + inside.x - area.x) * 4]);
    return padded;
}

std::optional<StoredValue> DdsFile::storedValue(int level, Point at, const Progress&) const {
    return dds::readStoredValue(*bytes(), header_.layout, storedLevel(level), at);
}

Image DdsFile::decodeFile(int level, const Rect& area, const Progress&) const {
    return dds::readPixels(*bytes(), header_.layout, storedLevel(level), area);
}

std::shared_ptr<const DdsFile> openDds(const ByteSourcePtr& bytes) {
    return std::make_shared<DdsFile>(bytes, dds::readHeader(*bytes));
}

} // namespace tessera
