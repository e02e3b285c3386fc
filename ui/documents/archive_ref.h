#pragma once

#include "core/archive/format.h"
#include "ui/documents/file_document.h"

namespace tessera::ui {

/// The destination of an edit: an open archive, or the files of a folder. It turns false when the destination closes,
/// so a dialog may keep it.
struct EditTarget {
    QPointer<Document> document;
    EditScope scope;

    explicit operator bool() const { return document && document->formatOf(scope); }
    bool operator==(const EditTarget& other) const {
        return document == other.document && scope.member == other.scope.member &&
               (!scope.folder || scope.folder->folder == other.scope.folder->folder);
    }

    const Format& format() const { return *document->formatOf(scope); }
    QString name() const { return document->nameOf(scope); }
    /// The content that an edit made now would start from.
    Snapshot content() const { return document->contentOf(scope); }
    /// Does nothing once the document is gone.
    void edit(EditRequest request) const {
        if (document)
            document->edit(scope, std::move(request));
    }
};

/// An open archive: a file's own, or one of its members. It turns false when that closes.
struct ArchiveRef {
    QPointer<FileDocument> document;
    EntryId member = wholeFile;

    explicit operator bool() const { return document && archive(); }
    bool operator==(const ArchiveRef&) const = default;
    EditTarget target() const { return {document.get(), {member}}; }

    ArchivePtr archive() const { return document->archive(member); }
    const Format& format() const { return archive()->format(); }
    Location location() const { return document->locationOf(member); }
    QString name() const { return target().name(); }
    void edit(EditRequest request) const { target().edit(std::move(request)); }
};

/// An entry of an archive, or a file of a folder. Its id stays with it when it is renamed.
struct EntryRef {
    EditTarget target;
    EntryId id = 0;

    explicit operator bool() const { return static_cast<bool>(target); }
};

} // namespace tessera::ui
