#pragma once

#include "core/tasks/source_reader.h"
#include "ui/common/disk_watcher.h"
#include "ui/documents/document.h"

namespace tessera::ui {

/// Owns the open documents, apart from the rows that show them, and keeps them in line with the disk.
class Documents : public QObject {
    Q_OBJECT
public:
    Documents(Jobs& jobs, DiskWatcher& disk);

    Document& add(OpenedFile opened);
    /// With whatever edits it has.
    void close(const Document& document);

    /// In the order in which they were opened.
    DocumentList all() const;
    /// Null when that file is not open.
    Document* find(const DocumentKey& key) const;
    bool isAnyModified() const;
    /// Those that have edits, to stand in for their files as `mod` sees them. It may be null. The result is for a
    /// worker to call.
    std::function<UnsavedArchives()> unsaved(const ModLayersPtr& mod) const;

    /// For after this program has written those files, given by their real paths.
    void followWrites(const std::vector<Path>& written, const Document* writer = nullptr);

Q_SIGNALS:
    /// Before anything shows it.
    void added(tessera::ui::Document* document);
    /// The signals of the same names, from every document.
    void statusChanged();
    void problemsChanged(tessera::ui::Document* document);

private:
    Task lookAtDisk() const;

    Jobs& jobs_;
    DiskWatcher& disk_;
    std::vector<std::unique_ptr<Document>> documents_;
};

} // namespace tessera::ui
