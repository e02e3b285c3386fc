#include "ui/export/entry_mime.h"

#include "core/io/files/folder.h"
#include "core/io/files/save_journal.h"
#include "core/io/streams/file_source.h"
#include "ui/common/text.h"
#include "ui/export/virtual_files.h"

#include <set>

namespace tessera::ui {
namespace {

/// Members keep their folders in an export. Dragged, they should arrive as the rows that were picked:
/// the files or folders just below the deepest folder that holds them all, and is not itself picked.
std::vector<Path> topmost(const std::vector<Path>& files, const Path& root, const Picked& picked) {
    Path common = commonFolderOf(files);
    const auto depthOf = [](const Path& path) {
        return static_cast<std::size_t>(std::distance(path.begin(), path.end()));
    };
    while (picked.depthOfFolders() && depthOf(common) > depthOf(root) + *picked.depthOfFolders())
        common = common.parent_path();
    std::vector<Path> tops;
    std::set<Path> seen;
    for (const Path& file : files) {
        Path top = common / *std::next(file.begin(), std::distance(common.begin(), common.end()));
        const bool isNew = seen.insert(top).second;
        if (isNew)
            tops.push_back(std::move(top));
    }
    return tops;
}

template <typename Value>
bool isReady(const std::shared_future<Value>& future) {
    return future.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

constexpr std::int64_t mostInlinePixels = 4096LL * 4096;
constexpr const char* urisFormat = "text/uri-list";
constexpr const char* imageFormat = "application/x-qt-image";
/// Windows programs look for alpha under the bare name. Qt offers a format under the name it is given, and
/// hands one of Windows' over under the long one.
constexpr std::array pngFormats{"image/png", "PNG", R"(application/x-qt-windows-mime;value="PNG")"};

bool goesAsImage(const Picked& picked) {
    const EntryPtr single = picked.single();
    return single && single->size.area() <= mostInlinePixels && (!single->isFile() || codecOfSuffix(single->name));
}

} // namespace

ExportedData exportData(const Picked& picked, const Path& folder, ExportOptions options, const OnPlanned& onPlanned,
                        Progress& progress) {
    ExportedData exported;
    std::vector<Path> files;
    if (picked.pathsOnDisk() && !picked.hasAtlas() && options.keepsFiles()) {
        files = picked.copyFilesTo(folder, progress);
        if (files.empty())
            files = *picked.pathsOnDisk();
    }
    if (files.empty()) {
        // As when it overwrites, each file gets its name only once it is whole, so that no one finds half of one. The
        // folder itself is never renamed, which Windows refuses while a virus scanner reads a file in it.
        options.intent.answers.give(Question::Kind::Exists, Answer::Yes);
        const Path ready = folder / "files";
        std::vector<Path> announced;
        options.onPlanned = [&](const std::vector<std::string>& names) {
            for (const std::string& name : names)
                announced.push_back((ready / tessera::toPath(name)).make_preferred());
            onPlanned(urlsOf(topmost(announced, ready, picked)));
        };
        ExportResult result = picked.exportTo(ready, options, progress);
        closeIdleFiles();
        exported.failures = std::move(result.failures);
        files = topmost(result.files, ready, picked);
    }
    exported.files = urlsOf(files);
    try {
        if (const ImageFilePtr picture =
                goesAsImage(picked) && !files.empty() ? openImage(openFile(files.front())) : nullptr;
            picture && picture->size().area() <= mostInlinePixels) {
            const Image pixels = picture->readAll(progress);
            exported.image = QImage(pixels.bytes().data(), pixels.width(), pixels.height(), QImage::Format_RGBA8888)
                                 .convertToFormat(QImage::Format_ARGB32);
            const Bytes png = picture->codec() == Codec::Png ? picture->bytes()->readAll()
                                                             : encodeImage(*pictureOf(pixels), Codec::Png);
            exported.png = QByteArray(asText(png).data(), std::ssize(png));
        }
    } catch (const Error&) {
        // A damaged picture still goes as a file.
    }
    return exported;
}

EntryMime::EntryMime(Picked picked, std::shared_future<QList<QUrl>> planned, std::shared_future<ExportedData> exported,
                     ProgressPtr work)
    : picked_(std::move(picked)), planned_(std::move(planned)), exported_(std::move(exported)),
      work_(std::move(work)), formats_{urisFormat} {
    if (goesAsImage(picked_))
        formats_ << imageFormat << pngFormats[0] << pngFormats[1];
}

EntryMime::~EntryMime() {
    work_->cancel();
}

QVariant EntryMime::retrieveData(const QString& format, QMetaType) const {
    if (!formats_.contains(format))
        return {};
    try {
        if (isHovering_ && isHovering_() && !isReady(exported_)) {
            if (format != urisFormat)
                return {};
            const QList<QUrl>& files = planned_.get();
            return QVariantList(files.begin(), files.end());
        }
        const ExportedData& exported = exported_.get();
        if (format != urisFormat)
            return format == imageFormat ? QVariant(exported.image) : QVariant(exported.png);
        return QVariantList(exported.files.begin(), exported.files.end());
    } catch (const std::future_error&) {
        // The work failed or was cancelled, and the window has said so.
        return {};
    }
}

QByteArray pngIn(const QMimeData& mime) {
    for (const char* format : pngFormats)
        if (mime.hasFormat(format))
            return mime.data(format);
    return {};
}

QList<QUrl> urlsOf(const std::vector<Path>& files) {
    QList<QUrl> urls;
    for (const Path& file : files)
        urls << QUrl::fromLocalFile(fromPath(file));
    return urls;
}

std::vector<Path> localFilesIn(const QMimeData& mime) {
    std::vector<Path> paths;
    for (const QUrl& url : mime.urls())
        if (url.isLocalFile())
            paths.push_back(toPath(url.toLocalFile()));
    return paths;
}

std::vector<Path> fileNamesIn(const QMimeData& mime) {
    const std::vector<Path> paths = localFilesIn(mime);
    return paths.empty() ? topmostOf(virtualFilesIn(mime)) : paths;
}

bool isOnePicture(const QMimeData& mime) {
    if (const auto* own = qobject_cast<const EntryMime*>(&mime)) {
        const EntryPtr entry = own->picked().single();
        return entry && (!entry->isFile() || codecOfSuffix(entry->name));
    }
    const std::vector<Path> paths = fileNamesIn(mime);
    return paths.empty() ? mime.hasImage() || mime.hasFormat("image/png")
                         : paths.size() == 1 && codecOfSuffix(toUtf8(paths.front()));
}

} // namespace tessera::ui
