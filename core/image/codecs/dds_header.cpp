#include "core/image/codecs/dds_header.h"

#include "core/io/streams/reader.h"

namespace tessera::dds {
namespace {

constexpr std::uint32_t fixedBytes = 124;
constexpr std::uint32_t hasPitch = 8, hasDepth = 0x800000;
constexpr std::uint32_t mostStoredLevels = 31;
constexpr std::uint32_t capsCube = 0x200, capsAllFaces = 0xFC00, capsVolume = 0x200000, dx10Cube = 4, dx10Volume = 4;
/// Direct3D's own limit: an array of 2048 cubes.
constexpr std::uint64_t mostSurfaces = 2048ULL * 6;

std::uint64_t roundedUp(std::uint64_t value, std::uint64_t step) {
    return (value + step - 1) / step * step;
}

std::vector<Rgba> readPalette(Reader& reader) {
    std::vector<Rgba> palette(256);
    std::memcpy(palette.data(), reader.bytes(1024).data(), 1024);
    // To Windows the fourth byte is flags, which some writers leave at zero.
    if (std::ranges::all_of(palette, [](Rgba colour) { return colour.a == 0; }))
        for (Rgba& colour : palette)
            colour.a = 255;
    return palette;
}

/// The bytes of the first `count` levels of everything. Each mip of a volume has half the slices.
std::uint64_t bytesOfAll(const Header& header, int count) {
    std::uint64_t total = 0;
    for (int level = 0; level < count; ++level)
        total += (header.chainBytes(level + 1) - header.chainBytes(level)) *
                 (header.isVolume ? std::max(1, header.surfaces >> level) : header.surfaces);
    return total;
}

/// How many levels make exactly `present` bytes; 0 when no number does.
int levelsThatFill(const Header& header, std::uint64_t present) {
    int count = header.declaredLevels;
    while (count > 0 && bytesOfAll(header, count) != present)
        --count;
    return count;
}

/// Writers put all sorts of things in the pitch field, so it is believed only where the file's length bears it out.
void findPadding(Header& header, std::uint64_t declaredPitch, std::uint64_t present) {
    const std::uint64_t tight = header.pitch(0);
    if (header.layout.blocks || declaredPitch < tight || levelsThatFill(header, present) == header.declaredLevels)
        return;
    Header padded = header;
    padded.paddedPitch = declaredPitch;
    for (padded.rowAlignment = 4; padded.rowAlignment <= 256; padded.rowAlignment *= 2) {
        if (roundedUp(tight, padded.rowAlignment) == declaredPitch &&
            levelsThatFill(padded, present) > levelsThatFill(header, present)) {
            header = padded;
            return;
        }
    }
    // Mips that the header does not mention would also account for the length.
    if (header.chainBytes(header.size.fullLevelCount()) == present)
        return;
    padded.rowAlignment = 4;
    const std::uint64_t lastRowPadding = declaredPitch - tight;
    // A pitch of twice the row or more is more likely the size of the whole picture, so it must fit exactly.
    const bool isPlausible = lastRowPadding < std::max<std::uint64_t>(tight, 4);
    const std::uint64_t needed = bytesOfAll(padded, header.declaredLevels);
    if (lastRowPadding > 0 && (needed == present || (isPlausible && needed <= present + lastRowPadding)))
        header = padded;
}

void findLevels(Header& header, const ByteSource& bytes) {
    const std::uint64_t present = bytes.size() - header.dataOffset;
    // Either every surface is short of the same mips, or the file ends early.
    const int filled = levelsThatFill(header, present);
    header.levels = filled != 0 ? filled : header.declaredLevels;
    header.surfaceBytes = header.chainBytes(header.isVolume ? 1 : header.levels);
    const std::uint64_t beforeLast = header.surfaceBytes * (header.surfaces - 1);
    const std::uint64_t lastRowPadding = header.pitch(0) - header.layout.rowBytes(header.size.width);
    bytes.require(header.dataOffset, beforeLast + header.chainBytes(1) - lastRowPadding, "the pixel data");
    while (header.levels > 1 && present < (header.isVolume ? bytesOfAll(header, header.levels)
                                                           : beforeLast + header.chainBytes(header.levels)))
        --header.levels;
}

std::vector<int> facesIn(std::uint32_t caps) {
    const std::uint32_t listed = caps >> 10 & 63;
    std::vector<int> faces;
    for (int face = 0; face < 6; ++face)
        if (listed == 0 || (listed >> face & 1) != 0)
            faces.push_back(face);
    return faces;
}

} // namespace

std::uint64_t Header::pitch(int level) const {
    return level == 0 && paddedPitch != 0 ? paddedPitch
                                          : roundedUp(layout.rowBytes(size.atLevel(level).width), rowAlignment);
}

std::uint64_t Header::chainBytes(int count) const {
    std::uint64_t total = 0;
    for (int level = 0; level < count; ++level)
        total += pitch(level) * divideUp(size.atLevel(level).height, layout.cell().height);
    return total;
}

Header readHeader(const ByteSource& bytes) {
    Reader reader(bytes, "the DDS header");
    const auto words = load<std::array<std::uint32_t, 32>>(reader.bytes(4 + fixedBytes).data());
    const auto word = [&](std::size_t offset) { return words[offset / 4]; };
    Header header{checkedSize(word(16), word(12)),
                  {word(80), word(84), word(88), {word(92), word(96), word(100), word(104)}}};
    std::uint64_t elements = 1;
    header.isVolume = (word(112) & capsVolume) != 0;
    if (word(112) & capsCube)
        header.faces = facesIn(word(112));
    if (header.declared.isDx10()) {
        header.declared.dxgi = reader.u32();
        header.isVolume = reader.u32() == dx10Volume;
        const std::uint32_t dx10Flags = reader.u32();
        if (dx10Flags & dx10Cube)
            header.faces = facesIn(0);
        elements = std::max(1U, reader.u32());
        header.declared.alphaMode = reader.u32() & 7;
    }
    header.declaredLevels = static_cast<int>(std::clamp<std::uint32_t>(word(28), 1, header.size.fullLevelCount()));
    header.layout = layoutOf(header.declared);
    if (header.layout.packing == Packing::Palette)
        header.layout.palette = readPalette(reader);
    header.dataOffset = reader.position();
    const std::uint64_t present = bytes.size() - header.dataOffset;

    // Direct3D 9 knows a volume by this flag alone. Some writers set it by mistake, so the slices must be there.
    const bool isFlaggedDeep = (word(8) & hasDepth) != 0 && !header.declared.isDx10();
    const bool lacksSlices = isFlaggedDeep && present / header.chainBytes(1) < word(24);
    header.isVolume |= isFlaggedDeep && !lacksSlices && header.faces.empty();
    header.isVolume = header.isVolume && word(24) > 1;
    if (header.isVolume)
        header.faces.clear();
    const std::uint64_t surfaces =
        header.isVolume ? word(24) : elements * std::max<std::size_t>(1, header.faces.size());
    if (surfaces > mostSurfaces)
        fail(ErrorKind::OverLimit, "{} faces or slices are over the limit of {}", surfaces, mostSurfaces);
    header.surfaces = static_cast<int>(surfaces);

    // Mips past the one of 1x1 take room too, between the faces.
    const int storedLevels = static_cast<int>(std::clamp<std::uint32_t>(word(28), 1, mostStoredLevels));
    if ((word(8) & hasPitch) != 0 && bytesOfAll(header, storedLevels) != present)
        findPadding(header, word(20), present);
    findLevels(header, bytes);
    const bool holdsAllLevels = bytesOfAll(header, storedLevels) <= present;
    if (holdsAllLevels && !header.isVolume)
        header.surfaceBytes = header.chainBytes(storedLevels);
    header.irregularities = {
        .hasWrongFormatSize = word(76) != 32,
        .hasWrongDepthFlag = !header.declared.isDx10() && header.surfaces > 1 && isFlaggedDeep != header.isVolume,
        .listsNoFaces = !header.declared.isDx10() && !header.faces.empty() && (word(112) & capsAllFaces) == 0,
        .declaresSurplusMips = storedLevels > header.declaredLevels,
        .isShort = lacksSlices || (!holdsAllLevels && header.paddedPitch == 0)};
    return header;
}

Header newHeader(Size size, int levels, const Declaration& declared) {
    return {checkedSize(size.width, size.height), declared, layoutOf(declared), levels, levels};
}

Bytes headerBytes(const Header& header) {
    constexpr std::uint32_t always = 0x1007, hasMips = 0x20000, hasLinearSize = 0x80000;
    constexpr std::uint32_t isTexture = 0x1000, isComplex = 8, isMipChain = 0x400008, texture2d = 3;
    const Declaration& declared = header.declared;
    const bool blocks = header.layout.blocks.has_value();
    const bool mips = header.levels > 1;
    std::uint32_t shape = header.isVolume ? capsVolume : 0;
    for (const int face : header.faces)
        shape |= capsCube | capsCube << (face + 1);
    Bytes bytes;
    append<std::uint32_t>(bytes, fourCc("DDS "), fixedBytes,
                          always | (blocks ? hasLinearSize : hasPitch) | (mips ? hasMips : 0) |
                              (header.isVolume ? hasDepth : 0),
                          header.size.height, header.size.width, blocks ? header.chainBytes(1) : header.pitch(0),
                          header.isVolume ? header.surfaces : 0, header.levels);
    bytes.resize(76);
    append<std::uint32_t>(bytes, 32, declared.flags, declared.code, declared.bits, declared.masks[0], declared.masks[1],
                          declared.masks[2], declared.masks[3],
                          isTexture | (mips ? isMipChain : 0) | (shape != 0 ? isComplex : 0), shape, 0, 0, 0);
    // The DX10 header's flag means all six faces, so fewer are named only by the older field.
    if (declared.isDx10())
        append<std::uint32_t>(bytes, declared.dxgi, header.isVolume ? dx10Volume : texture2d,
                              header.faces.size() == 6 ? dx10Cube : 0, header.arraySize(), declared.alphaMode);
    return bytes;
}

} // namespace tessera::dds
