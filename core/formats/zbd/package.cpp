#include "core/formats/zbd/package.h"

#include "core/io/streams/reader.h"

namespace tessera::zbd {
namespace {

constexpr std::uint64_t headerBytes = 24;
constexpr std::uint64_t nameBytes = 32;
constexpr std::uint64_t tableEntryBytes = 40;
constexpr std::uint64_t globalPaletteBytes = 512;
constexpr std::uint64_t imageHeaderBytes = 16;

bool hasPackageHeader(ByteView head) {
    return head.size() >= headerBytes && peek<std::uint64_t>(head, 0) == 1ULL << 32 &&
           peek<std::uint64_t>(head, 16) == 0;
}

std::uint64_t tablesEnd(std::uint64_t palettes, std::uint64_t images) {
    return headerBytes + images * tableEntryBytes + palettes * globalPaletteBytes;
}

bool endsLikeFileArchive(const ByteSource& bytes) {
    constexpr std::uint64_t entryBytes = 148;
    for (const std::uint32_t version : {1, 2}) {
        const std::uint64_t footerBytes = version == 1 ? 8 : 12;
        const Bytes footer =
            bytes.size() >= footerBytes ? bytes.read(bytes.size() - footerBytes, footerBytes) : Bytes();
        if (peek<std::uint32_t>(footer, 0) == version &&
            peek<std::uint32_t>(footer, 4) * entryBytes + footerBytes <= bytes.size())
            return true;
    }
    return false;
}

[[noreturn]] void refuseOtherKind(const ByteSource& bytes, ByteView head) {
    const auto signature = peek<std::uint32_t>(head, 0);
    const char* kind = signature == 0x08971119       ? "interpreter scripts"
                       : signature == 0x02971222     ? "a game world"
                       : signature == 0x08170616     ? "animations"
                       : untilNul(head) == "RCLRGBA" ? "a zStudio 32-bit pack"
                       : endsLikeFileArchive(bytes)  ? "sounds, readers, mech models or motions"
                                                     : nullptr;
    if (kind)
        fail(ErrorKind::Unsupported, "this .zbd holds {}; Tessera opens only texture packages", kind);
    bytes.require(0, headerBytes, "the header");
    fail(ErrorKind::NotThisFormat, "this is not a texture package, nor any other known kind of .zbd");
}

void readImage(Texture& texture, const ByteSourcePtr& bytes, std::uint64_t offset,
               const std::vector<PalettePtr>& palettes) {
    Reader reader(*bytes, "the image header", offset);
    texture.flags = reader.u32();
    texture.size = {reader.u16(), reader.u16()};
    texture.unknown = reader.u32();
    texture.paletteCount = reader.u16();
    texture.stretch = reader.u16();
    checkedSize(texture.size.width, texture.size.height);
    if (texture.paletteCount > fullPalette)
        fail(ErrorKind::Damaged, "its palette claims {} colours, but 256 is the most", texture.paletteCount);
    if (texture.globalIndex >= std::ssize(palettes) || texture.globalIndex < -1)
        fail(ErrorKind::Damaged, "it uses global palette {}, but the package has {}", texture.globalIndex,
             palettes.size());
    if (texture.globalIndex >= 0)
        texture.globalPalette = palettes[texture.globalIndex];
    bytes->require(reader.position(), texture.dataBytes(), "the image");
    texture.data = slice(bytes, reader.position(), texture.dataBytes());
}

} // namespace

bool looksLikePackage(ByteView head, std::uint64_t size) {
    return hasPackageHeader(head) && tablesEnd(peek<std::uint32_t>(head, 8), peek<std::uint32_t>(head, 12)) <= size;
}

Package readPackage(const ByteSourcePtr& bytes) {
    if (const Bytes head = bytes->head(headerBytes); !hasPackageHeader(head))
        refuseOtherKind(*bytes, head);
    Reader table(*bytes, "the table of contents", 8);
    const std::uint32_t paletteCount = table.u32();
    const std::uint32_t imageCount = table.u32();
    table.skip(8);
    table.requireRecords(imageCount, tableEntryBytes);

    Package package;
    Reader palettes(*bytes, "the table of global palettes", tablesEnd(0, imageCount));
    palettes.requireRecords(paletteCount, globalPaletteBytes);
    while (package.globalPalettes.size() < paletteCount) {
        Palette palette(fullPalette);
        std::ranges::generate(palette, [&] { return palettes.u16(); });
        package.globalPalettes.push_back(std::make_shared<Palette>(std::move(palette)));
    }
    std::uint64_t end = tablesEnd(paletteCount, imageCount);
    while (package.textures.size() < imageCount) {
        const auto texture = std::make_shared<Texture>();
        const ByteView field = table.bytes(nameBytes);
        texture->name = fromLatin1(untilNul(field));
        package.hasSlack |= asText(field).find_first_not_of('\0', untilNul(field).size()) != std::string_view::npos;
        const std::uint32_t offset = table.u32();
        texture->globalIndex = table.i32();
        try {
            inFile(bytes->name(), [&] { readImage(*texture, bytes, offset, package.globalPalettes); });
        } catch (const Error& error) {
            texture->damage = error;
        }
        package.hasSlack |= offset != end;
        end = offset + imageHeaderBytes + texture->dataBytes();
        package.textures.push_back(texture);
    }
    package.hasSlack |= end != bytes->size();
    return package;
}

Bytes nameField(const std::string& name) {
    const std::optional<std::string> raw = toLatin1(name);
    if (!raw || raw->find('\0') != std::string::npos)
        fail(ErrorKind::Refused, "the name \"{}\" has characters outside ASCII, which a ZBD cannot hold", name);
    if (raw->size() >= nameBytes)
        fail(ErrorKind::Refused, "the name \"{}\" has {} characters, but a ZBD holds at most {}", name, raw->size(),
             nameBytes - 1);
    Bytes field(raw->begin(), raw->end());
    field.resize(nameBytes);
    return field;
}

void writePackage(const Package& package, Sink& sink, Progress& progress) {
    Bytes tables;
    append<std::uint32_t>(tables, 0, 1, package.globalPalettes.size(), package.textures.size(), 0, 0);
    std::uint64_t offset = tablesEnd(package.globalPalettes.size(), package.textures.size());
    for (const EntryPtr& entry : package.textures) {
        const Texture& texture = textureOf(entry);
        if (texture.damage)
            fail(ErrorKind::Refused, "the image {} is damaged; replace or remove it before saving", texture.name);
        if (offset > UINT32_MAX)
            fail(ErrorKind::OverLimit, "a ZBD is limited to 4 GiB");
        appendBytes(tables, nameField(texture.name));
        append<std::uint32_t>(tables, offset, texture.globalIndex);
        offset += imageHeaderBytes + texture.data->size();
    }
    for (const PalettePtr& palette : package.globalPalettes)
        for (const Colour colour : *palette)
            append<Colour>(tables, colour);
    sink.write(tables);

    progress.begin(package.textures.size());
    for (const EntryPtr& entry : package.textures) {
        const Texture& texture = textureOf(entry);
        Bytes header;
        append<std::uint32_t>(header, texture.flags);
        append<std::uint16_t>(header, texture.size.width, texture.size.height);
        append<std::uint32_t>(header, texture.unknown);
        append<std::uint16_t>(header, texture.paletteCount, texture.stretch);
        sink.write(header);
        sink.copy(*texture.data, progress);
        progress.advance();
    }
}

} // namespace tessera::zbd
