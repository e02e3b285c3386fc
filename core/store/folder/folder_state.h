#pragma once

#include "core/archive/archive.h"
#include "core/store/folder/loose_file.h"
#include "core/store/mod_layers.h"

namespace tessera {

/// The part of a folder that an edit applies to.
struct FolderScope {
    /// A file that the game or a parent supplies. Replacing it adds a file.
    struct Inherited {
        EntryId id;
        std::function<ByteSourcePtr()> open;
    };

    /// Below the root, with slashes, in any letter case. It need not exist yet.
    std::string folder;
    /// By their file names.
    std::map<std::string, Inherited> inherited;
};

/// One edit of a folder, after those before it. It never changes.
struct FolderStep;
using FolderStepPtr = std::shared_ptr<const FolderStep>;

/// The loose files below a folder, with the user's edits. Files that no edit touched are whatever the disk has, so
/// other programs may go on working in the folder. A copy is a snapshot for a worker.
class FolderState {
public:
    /// `root` is a real path.
    explicit FolderState(Path root);

    const Path& root() const { return root_; }
    ContentStore& contents() const;
    /// The id of the file that lies there on disk.
    EntryId idOf(const Path& path) const;

    /// Undo and redo set `shown`, and a save sets `saved`.
    FolderStepPtr shown;
    FolderStepPtr saved;

    /// The changes that lead from step `other` to the shown step.
    FileChanges changesFrom(const FolderStepPtr& other) const;
    FileChanges unsaved() const { return changesFrom(saved); }
    /// Like changesFrom(), but as entries named relative to the root.
    Changes changesSince(const FolderStepPtr& other) const;

    /// The files in and below the scope, as an archive to edit. Reads from disk.
    ArchivePtr view(const FolderScope& scope, const Progress& progress) const;
    /// The step from `view`, as returned by view(), to `result`; the shown step if they are equal. `mod` may be null.
    FolderStepPtr stepFor(const Archive& view, const Archive& result, const ModLayersPtr& mod,
                          Progress& progress) const;
    FolderStepPtr stepOf(FileChanges changes) const;
    /// Records the files' new locations for all states, after the unsaved changes are written.
    void noteSaved() const;

private:
    struct Shared;

    Path root_;
    std::shared_ptr<Shared> shared_;
};

} // namespace tessera
