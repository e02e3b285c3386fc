#pragma once

#include "core/archive/archive.h"
#include "core/io/error.h"

#include <QImage>
#include <QMimeData>
#include <QUrl>

namespace tessera::ui {

/// Entries made ready for a drag or the clipboard.
struct Parcel {
    ArchivePtr archive;
    Entries entries;
    QList<QUrl> files;
    /// For a single picture of moderate size.
    QImage image;
    QByteArray png;
    std::vector<Error> failures;
};

/// Writes the entries into `folder`. For a worker.
Parcel makeParcel(const ArchivePtr& archive, const Entries& entries, const Path& folder, Progress& progress);

/// To other programs, files and an image. Within Tessera, the entries themselves, so that names and pixels stay exact.
class EntryMime : public QMimeData {
    Q_OBJECT

public:
    explicit EntryMime(const Parcel& parcel);

    const ArchivePtr& archive() const { return archive_; }
    const Entries& entries() const { return entries_; }

private:
    ArchivePtr archive_;
    Entries entries_;
};

std::vector<Path> localFilesIn(const QMimeData& mime);

} // namespace tessera::ui
