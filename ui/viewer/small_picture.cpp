#include "ui/viewer/small_picture.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "core/image/pyramid.h"
#include "core/image/stored_value.h"

namespace tessera::ui {

EntryPtr coverOf(const ArchivePtr& archive) {
    if (missingImageOf(*archive))
        return nullptr;
    // A sheet of pictures that are stored one by one costs the decoding of them all.
    constexpr std::size_t mostDecoded = 64;
    if (const std::vector<View> views = archive->views();
        !views.empty() && !archive->format().isPicture() &&
        (archive->format().isAtlas() || archive->entries().size() <= mostDecoded)) {
        const auto sheet = std::make_shared<SimpleEntry>();
        sheet->openPicture = [archive, open = views.front().open] { return open(); };
        return sheet;
    }
    const auto first = std::ranges::find_if(
        archive->entries(), [](const EntryPtr& entry) { return !entry->isFile() || codecOfSuffix(entry->name); });
    return first == archive->entries().end() ? nullptr : *first;
}

QImage premultipliedImage(const Image& pixels) {
    return QImage(pixels.bytes().data(), pixels.width(), pixels.height(), QImage::Format_RGBA8888_Premultiplied)
        .convertToFormat(QImage::Format_ARGB32_Premultiplied);
}

QImage smallPicture(const TileSourcePtr& stored, int side, const Progress& progress) {
    const TileSourcePtr picture = asShown(stored);
    const Image small = thumbnailOf(*withAllLevels(picture), 2 * side - 1, progress);
    QImage image = QImage(small.bytes().data(), small.width(), small.height(), QImage::Format_RGBA8888)
                       .convertToFormat(QImage::Format_ARGB32_Premultiplied);
    if (std::max(image.width(), image.height()) <= side)
        return image;
    return image.scaled(image.size().scaled(side, side, Qt::KeepAspectRatio).expandedTo({1, 1}), Qt::IgnoreAspectRatio,
                        Qt::SmoothTransformation);
}

} // namespace tessera::ui
