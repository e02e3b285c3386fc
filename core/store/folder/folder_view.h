#pragma once

#include "core/archive/changes.h"
#include "core/archive/format.h"

namespace tessera {

/// A folder's format, which is not in the format table because no file has it.
const Format& folderFormat();

/// A file of a folder, as an entry.
struct FolderEntry final : Entry {
    /// Empty for content that an edit has just brought in.
    Path source;
    std::function<ByteSourcePtr()> open;

    bool isFile() const override { return true; }
    ByteSourcePtr bytes() const override { return open(); }
    TileSourcePtr picture() const override { return codecOfSuffix(name) ? openImage(open()) : nullptr; }
};

/// The files in and below a folder as an archive, so that they are matched, imported and renamed as members are. The
/// names are relative, with slashes.
class FolderView final : public Archive {
public:
    FolderView(Path folder, Entries files) : Archive(folderFormat(), std::move(files)), folder_(std::move(folder)) {}

    const Path& folder() const { return folder_; }

    std::string pathOf(const std::string& name) const override { return toUtf8(folder_) + "/" + name; }
    std::string entryNameFor(const std::string& fileName) const override;
    /// Adds copies of `files`, of any kind, under their own names. A file whose name is taken is skipped.
    ArchivePtr withCopies(const Entries& files) const;
    ArchivePtr without(const EntryIds& ids, Progress& progress) const override;

private:
    std::string storedName(const std::string& name) const override { return entryNameFor(name); }
    ArchivePtr withNames(const NewNames& names) const override;
    ArchivePtr add(const Imports& imports, const Options& options, Progress& progress) const override;
    ArchivePtr with(Entries files, const Problems& losses = {}) const;

    Path folder_;
};

} // namespace tessera
