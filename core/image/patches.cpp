#include "core/image/patches.h"

#include "core/io/streams/reader.h"

namespace tessera {

void writePatches(const TileSource& picture, const std::vector<Rect>& areas, Sink& sink, const Progress& progress) {
    Bytes header;
    append<std::uint32_t>(header, picture.size().width, picture.size().height, areas.size());
    sink.write(header);
    for (const Rect& area : areas) {
        header.clear();
        append<std::uint32_t>(header, area.x, area.y, area.width, area.height);
        sink.write(header);
        sink.write(picture.read(0, area, progress).bytes());
    }
}

Patches readPatches(const ByteSource& bytes) {
    Reader reader(bytes, "the kept pixels");
    const auto readSize = [&] {
        const std::uint32_t width = reader.u32();
        return checkedSize(width, reader.u32());
    };
    Patches patches{readSize()};
    for (std::uint32_t left = reader.u32(); left > 0; --left) {
        const Point at{reader.i32(), reader.i32()};
        const Size size = readSize();
        if (at.x < 0 || at.y < 0 || at.x > patches.size.width - size.width || at.y > patches.size.height - size.height)
            fail(ErrorKind::Damaged, "kept pixels lie outside their picture");
        const ByteView stored = reader.bytes(size.area() * sizeof(Rgba));
        patches.all.push_back({at, Image(size)});
        std::ranges::copy(stored, patches.all.back().pixels.bytes().begin());
    }
    return patches;
}

} // namespace tessera
