#pragma once

#include "ui/model/picked.h"

#include <QImage>
#include <QMimeData>
#include <QUrl>

#include <future>

namespace tessera::ui {

/// Picked rows, made ready for a drag or the clipboard.
struct ExportedData {
    QList<QUrl> files;
    /// For a single picture of moderate size.
    QImage image;
    QByteArray png;
    std::vector<Error> failures;
};

/// Called with the files that the exported data will have, before they are written.
using OnPlanned = std::function<void(const QList<QUrl>&)>;

/// Writes what is picked into `folder`. For a worker.
ExportedData exportData(const Picked& picked, const Path& folder, ExportOptions options, const OnPlanned& onPlanned,
                        Progress& progress);

/// To other programs, files and an image. Within Tessera, the entries themselves, so that names and pixels stay exact.
/// A drag starts while the files are still being written, and only a program that asks for them waits.
class EntryMime : public QMimeData {
    Q_OBJECT

public:
    EntryMime(Picked picked, std::shared_future<QList<QUrl>> planned, std::shared_future<ExportedData> exported,
              ProgressPtr work);
    /// Cancels the work.
    ~EntryMime() override;

    /// Windows fetches the data of a drag to answer a target that only asks what is on offer. While `isHovering`
    /// holds, nothing is waited for: the answer is the names that the files will have.
    void setHoverTest(std::function<bool()> isHovering) { isHovering_ = std::move(isHovering); }

    const Picked& picked() const { return picked_; }
    void setPicked(Picked picked) { picked_ = std::move(picked); }
    QStringList formats() const override { return formats_; }

protected:
    QVariant retrieveData(const QString& format, QMetaType type) const override;

private:
    Picked picked_;
    std::shared_future<QList<QUrl>> planned_;
    std::shared_future<ExportedData> exported_;
    ProgressPtr work_;
    QStringList formats_;
    std::function<bool()> isHovering_;
};

QList<QUrl> urlsOf(const std::vector<Path>& files);
std::vector<Path> localFilesIn(const QMimeData& mime);
/// The paths of the files, or the names of the topmost virtual files. For deciding whether to accept a drop.
std::vector<Path> fileNamesIn(const QMimeData& mime);
bool isOnePicture(const QMimeData& mime);
/// The PNG data, under any system's name for that format; empty when there is none.
QByteArray pngIn(const QMimeData& mime);

} // namespace tessera::ui
