#pragma once

#include "core/tasks/export.h"
#include "ui/model/node.h"

namespace tessera::ui {

/// A snapshot of the content of some rows, across loose files, folders and archives. Made on the GUI thread, for
/// workers.
class Picked {
public:
    /// Rows that the filter hides inside a picked folder are left out.
    explicit Picked(const Nodes& nodes);
    /// A picture that the window has drawn, which no row stands for.
    explicit Picked(EntryPtr picture) : items_{{std::move(picture)}}, paths_(std::nullopt) {}

    bool isDrawing() const { return owners_.empty() && sources_.empty(); }

    bool isEmpty() const { return items_.empty(); }
    /// How many pictures, files and whole archives there are.
    std::size_t count() const { return items_.size(); }
    /// Null unless it is one picture or file.
    EntryPtr single() const;
    bool hasFiles() const;
    /// Their paths, when all the rows are files or folders that lie on disk as they are shown.
    const std::optional<std::vector<Path>>& pathsOnDisk() const { return paths_; }
    /// How many folders of an export lie above the highest folder that was picked. Nothing when none was.
    std::optional<std::size_t> depthOfFolders() const { return depthOfFolders_; }
    /// Whether an atlas is among them, whose image must go with it.
    bool hasAtlas() const { return hasAtlas_; }
    /// Whether all are entries of that archive.
    bool isFrom(const ArchiveRef& archive) const;

    /// A copy with a picture in place of each model file that was picked by itself.
    Picked drawn() const;
    /// A copy for later use, which keeps the files' current content whatever happens to them. For a worker.
    Picked pinned(const Progress& progress) const;
    /// Copies the files of pathsOnDisk() below `folder`, and returns their new paths. Nothing unless they are pinned
    /// files of moderate size.
    std::vector<Path> copyFilesTo(const Path& folder, const Progress& progress) const;

    /// The one picture or file, with any edits in it.
    EntryPtr resolveSingle(Progress& progress) const;
    /// The files that are read, which an export must not overwrite.
    const std::vector<Path>& sources() const { return sources_; }
    ExportResult exportTo(const Path& folder, ExportOptions options, Progress& progress) const;
    Imports importsFor(const Format& target, Progress& progress) const;

private:
    struct Owner {
        /// Only for comparing; the pointer is never followed.
        std::pair<const Document*, EntryId> key;
        Snapshot archive;
        Location location;
    };

    struct Item {
        /// Null for a whole archive.
        EntryPtr entry;
        /// An index of owners_, unless it is a file that is not open.
        std::optional<std::size_t> owner;
        Path file;
        std::string folder;
        /// What a file that is not open held when it was pinned.
        ByteSourcePtr pinned;
        /// For an archive that is not open, where its place does not say which files it has.
        std::function<StoredArchive()> open;
        /// For a model file.
        EntryPtr drawing;
    };

    void add(const Node& node, const std::string& folder);
    /// Adds the image of an atlas that is a member, and so is picked as a file.
    void addImageOf(const Node& atlas, const Nodes& picked);
    /// The files of a whole archive, with its edits.
    Entries filesOf(const Item& item, const std::vector<ArchivePtr>& archives, Progress& progress) const;
    /// Like filesOf(), but an archive that does not open is added to `failures`, and gives only its own file.
    Entries filesOrOwnBytes(const Item& item, const std::vector<ArchivePtr>& archives, std::vector<Error>& failures,
                            Progress& progress) const;
    std::size_t indexOfOwner(const ArchiveRef& archive);
    /// The archives of owners_, and each item's entry as they hold it.
    std::pair<std::vector<ArchivePtr>, Entries> resolve(Progress& progress) const;

    std::vector<Owner> owners_;
    std::vector<Item> items_;
    std::vector<Path> sources_;
    std::optional<std::size_t> depthOfFolders_;
    bool hasAtlas_ = false;
    std::optional<std::vector<Path>> paths_{std::in_place};
};

} // namespace tessera::ui
