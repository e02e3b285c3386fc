#pragma once

#include "core/store/folder/folder_view.h"
#include "core/store/folder/loose_file.h"
#include "core/store/stored_archive.h"

namespace tessera {

/// The folder that an edit is about.
struct FolderScope {
    Path root;
    /// Below that, with slashes, in any letter case. It need not exist yet.
    std::string folder;
    /// Files that the game or a parent supplies there, each with a way to read it. Replacing one adds a file.
    std::map<std::string, std::function<ByteSourcePtr()>> lent;
};

/// One undo state of the loose files below a folder: a step of changes, after the steps before it. Files that no step
/// touched are whatever the disk has, so other programs may go on working in the folder.
class FolderState final : public Archive {
public:
    /// The folder as it is on disk.
    static StoredArchive open(const Path& folder);
    ~FolderState() override;

    /// What takes the folder from `other` to this state. Nothing unless both come from one open().
    FileChanges changesFrom(const Archive& other) const;
    /// Its entries are FolderEntry objects with bare names, and their paths as their sources.
    Changes changesSince(const Archive& other) const override;

    /// Reads from disk.
    std::shared_ptr<const FolderView> view(const FolderScope& scope, const Progress& progress) const;
    /// `edit` is given that view. Returns this very state when it changes nothing.
    ArchivePtr edited(const FolderScope& scope, const std::function<ArchivePtr(const Archive&, Progress&)>& edit,
                      Progress& progress) const;
    /// Each `before` of the step must know its path and stamp on disk.
    ArchivePtr after(FileChanges step, std::vector<std::string> cautions = {}) const;

    /// For the save that makes the disk hold this state.
    void keepCopy(LooseFile& file) const;
    void markSaved(const FileChanges& written) const;

private:
    struct Home;

    FolderState(std::shared_ptr<Home> home, std::shared_ptr<const FolderState> parent);
    std::vector<std::string> ownCautions() const override { return cautions_; }
    FileChanges unsavedChanges() const;

    std::shared_ptr<Home> home_;
    mutable std::shared_ptr<const FolderState> parent_;
    std::size_t depth_;
    FileChanges step_;
    std::vector<std::string> cautions_;
};

} // namespace tessera
