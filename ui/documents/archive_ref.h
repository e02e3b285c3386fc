#pragma once

#include "ui/documents/document.h"

namespace tessera::ui {

/// An open archive: a document's own, or one of its members, or one folder of a folder's document. It turns false
/// when that closes, so a dialog may keep it.
struct ArchiveRef {
    QPointer<Document> document;
    EntryId member = wholeFile;
    std::shared_ptr<const FolderScope> folder;

    explicit operator bool() const { return document && archive(); }
    bool operator==(const ArchiveRef& other) const { return document == other.document && member == other.member; }
    /// That of a folder has no entries, since only the disk knows those.
    ArchivePtr archive() const { return document->archive(member); }
    /// What an edit made now would be given.
    Snapshot content() const;
    const Format& format() const { return archive()->format(); }
    Location location() const { return document->location(member); }
    QString name() const;
    /// Does nothing once the document is gone.
    void edit(EditRequest request) const;
};

/// An entry of an archive, or a file of a folder.
struct EntryRef {
    ArchiveRef archive;
    EntryId id = 0;
    /// A file has no id until a worker has listed its folder.
    std::string name;

    explicit operator bool() const { return static_cast<bool>(archive); }
    /// `content` is what the archive's content() gave, or what an edit is given. Throws when the file is gone.
    EntryId idIn(const Archive& content) const;
};

} // namespace tessera::ui
