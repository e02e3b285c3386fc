#include "core/formats/mtx/mtx_archive.h"
#include "core/io/files/folder.h"
#include "tests/bench/core.h"
#include "tests/core/support.h"

#include <png.h>
#include <zlib.h>

namespace tessera::bench {
namespace {

void writePng(const Path& path, Image& image, bool alpha) {
    std::FILE* file = std::fopen(path.c_str(), "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, image.width(), image.height(), 8, alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB, 0, 0,
                 0);
    png_write_info(png, info);
    if (!alpha)
        png_set_filler(png, 0, PNG_FILLER_AFTER);
    for (int y = 0; y < image.height(); ++y)
        png_write_row(png, reinterpret_cast<png_bytep>(image.row(y)));
    png_write_end(png, info);
    png_destroy_write_struct(&png, &info);
    std::fclose(file);
}

Image inflatedWithZlib(const mtx::Tile& tile) {
    Image image(tile.size);
    const Bytes payload = tile.payload()->readAll();
    uLongf size = image.bytes().size();
    uncompress(image.bytes().data(), &size, payload.data(), payload.size());
    return image;
}

} // namespace

void extractWithLibpng(const Path& archive, const Path& folder) {
    std::filesystem::create_directories(folder);
    const StoredArchive stored = openStored({archive});
    for (const EntryPtr& entry : stored.archive->entries()) {
        const auto* tile = dynamic_cast<const mtx::Tile*>(entry.get());
        Image image = tile ? inflatedWithZlib(*tile) : entry->picture()->readAll();
        writePng(folder / (entry->name + ".png"), image, entry->picture()->hasAlpha());
    }
}

void packMtxWithZlib(const Path& folder, const Path& archive) {
    const std::vector<Path> files = listFiles(folder, Progress::none());
    Bytes head = mtx::writeHeader({mtx::Layout::V2, {1024, 1024}}, files.size());
    const std::size_t dataStart = head.size() + 8 * files.size();
    Bytes data;
    Image tile({1024, 1024});
    Bytes packed(compressBound(tile.bytes().size()));
    for (const Path& file : files) {
        png_image png{.version = PNG_IMAGE_VERSION};
        png_image_begin_read_from_file(&png, file.c_str());
        png.format = PNG_FORMAT_RGBA;
        png_image_finish_read(&png, nullptr, tile.row(0), 0, nullptr);
        uLongf size = packed.size();
        compress(packed.data(), &size, tile.bytes().data(), tile.bytes().size());
        append<std::uint64_t>(head, dataStart + data.size());
        append<std::uint32_t>(data, size);
        appendBytes(data, ByteView(packed).first(size));
    }
    appendBytes(head, data);
    test::writeFile(archive, head);
}

} // namespace tessera::bench
