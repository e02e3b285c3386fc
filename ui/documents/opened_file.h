#pragma once

#include "core/store/drafts/draft.h"

namespace tessera::ui {

/// Identifies a document, however its path was spelt.
struct DocumentKey {
    /// With a real path. Empty for what was never saved.
    Location source;
    /// The folder of the mod that takes the edits, when the game or a parent supplies the file. So a parent's atlas
    /// is one document for the parent, and another for its submod.
    Path targetMod;

    bool operator==(const DocumentKey&) const = default;
};

/// Reads from disk.
DocumentKey keyOf(const Location& location, const ModLayersPtr& mod);

/// All that a document is made from.
struct OpenedFile {
    /// Reads from disk.
    OpenedFile(std::shared_ptr<OpenFile> opened, EditedFor purpose);
    OpenedFile(std::shared_ptr<OpenFile> opened, EditedFor purpose, DocumentKey known)
        : file(std::move(opened)), editedFor(std::move(purpose)), key(std::move(known)) {}

    std::shared_ptr<OpenFile> file;
    EditedFor editedFor;
    DocumentKey key;
};

} // namespace tessera::ui
