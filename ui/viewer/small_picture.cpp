#include "ui/viewer/small_picture.h"

#include "core/image/pyramid.h"

namespace tessera::ui {

QImage smallPicture(const TileSourcePtr& picture, int side, const Progress& progress) {
    const Image small = thumbnailOf(*withAllLevels(picture), 2 * side - 1, progress);
    QImage image = QImage(small.bytes().data(), small.width(), small.height(), QImage::Format_RGBA8888)
                       .convertToFormat(QImage::Format_ARGB32_Premultiplied);
    if (std::max(image.width(), image.height()) <= side)
        return image;
    return image.scaled(image.size().scaled(side, side, Qt::KeepAspectRatio).expandedTo({1, 1}), Qt::IgnoreAspectRatio,
                        Qt::SmoothTransformation);
}

} // namespace tessera::ui
