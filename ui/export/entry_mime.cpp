#include "ui/export/entry_mime.h"

#include "core/io/folder.h"
#include "core/tasks/export.h"
#include "ui/common/text.h"

#include <set>

namespace tessera::ui {
namespace {

/// Members keep their folders in an export. Dragged, they should arrive as the rows that were picked:
/// the files or folders just below the deepest folder that holds them all.
std::vector<Path> topmost(const std::vector<Path>& files) {
    Path common = files.empty() ? Path() : files.front().parent_path();
    for (const Path& file : files)
        while (std::mismatch(common.begin(), common.end(), file.begin(), file.end()).first != common.end())
            common = common.parent_path();
    std::vector<Path> tops;
    std::set<Path> seen;
    for (const Path& file : files)
        if (Path top = common / *file.lexically_relative(common).begin(); seen.insert(top).second)
            tops.push_back(std::move(top));
    return tops;
}

} // namespace

Parcel makeParcel(const ArchivePtr& archive, const Entries& entries, const Path& folder, Progress& progress) {
    constexpr std::int64_t mostInlinePixels = 4096LL * 4096;
    ExportResult result = exportToFolder(*archive, entries, folder, {}, progress);
    Parcel parcel{archive, entries};
    parcel.failures = std::move(result.failures);
    for (const Path& top : topmost(result.files))
        parcel.files << QUrl::fromLocalFile(fromPath(top));
    if (entries.size() == 1 && !result.files.empty() && !entries.front()->isFile() &&
        entries.front()->size.area() <= mostInlinePixels) {
        const Image pixels = entries.front()->picture()->readAll(progress);
        parcel.image = QImage(pixels.bytes().data(), pixels.width(), pixels.height(), QImage::Format_RGBA8888)
                           .convertToFormat(QImage::Format_ARGB32);
        const Bytes png = entries.front()->holdsFloats ? encodeImage(*pictureOf(pixels), Codec::Png)
                                                       : openFile(result.files.front())->readAll();
        parcel.png = QByteArray(asText(png).data(), std::ssize(png));
    }
    return parcel;
}

EntryMime::EntryMime(const Parcel& parcel) : archive_(parcel.archive), entries_(parcel.entries) {
    setUrls(parcel.files);
    if (!parcel.image.isNull()) {
        setData("image/png", parcel.png);
        // Windows programs look for alpha under this name.
        setData(R"(application/x-qt-windows-mime;value="PNG")", parcel.png);
        setImageData(parcel.image);
    }
}

std::vector<Path> localFilesIn(const QMimeData& mime) {
    std::vector<Path> paths;
    for (const QUrl& url : mime.urls())
        if (url.isLocalFile())
            paths.push_back(toPath(url.toLocalFile()));
    return paths;
}

} // namespace tessera::ui
