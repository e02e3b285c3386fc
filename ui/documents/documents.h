#pragma once

#include "core/tasks/source_reader.h"
#include "ui/common/disk_watcher.h"
#include "ui/documents/file_document.h"
#include "ui/documents/folder_document.h"

namespace tessera::ui {

/// Owns the open documents, apart from the rows that show them, and keeps them in line with the disk.
class Documents : public QObject {
    Q_OBJECT
public:
    Documents(Jobs& jobs, DiskWatcher& disk);
    ~Documents() override { qDeleteAll(allOf<Document>()); }

    FileDocument& add(OpenedFile opened);
    FolderDocument& add(FolderState state, EditedFor editedFor);
    /// Closes the document and discards its edits.
    void close(Document& document);

    /// In the order in which they were opened.
    DocumentList all() const;
    /// Like all(), but only the documents of one kind.
    template <typename Kind>
    QList<Kind*> allOf() const {
        return findChildren<Kind*>(Qt::FindDirectChildrenOnly);
    }
    /// Null when that file is not open.
    FileDocument* find(const DocumentKey& key) const;
    bool isAnyModified() const;
    /// A function for a worker that gives the edited documents, to stand in for their files as `mod` sees them. `mod`
    /// may be null.
    std::function<UnsavedArchives()> unsaved(const ModLayersPtr& mod) const;

    /// The real paths of the files that have edits, apart from those of `writer`.
    std::set<Path> editedFiles(const Document* writer = nullptr) const;
    /// Call after this program has written the files, given by their real paths.
    void followWrites(const std::vector<Path>& written, const Document* writer = nullptr);

Q_SIGNALS:
    /// Emitted before any row shows the document.
    void added(tessera::ui::Document* document);
    void fileAdded(tessera::ui::FileDocument* document);
    void folderAdded(tessera::ui::FolderDocument* document);
    /// The signals of the same names, from every document.
    void statusChanged();
    void problemsChanged(tessera::ui::Document* document);

private:
    void adopt(Document* document);
    Task lookAtDisk() const;

    Jobs& jobs_;
    DiskWatcher& disk_;
};

} // namespace tessera::ui
