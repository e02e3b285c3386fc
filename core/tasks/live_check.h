#pragma once

#include "core/rules/judging.h"
#include "core/tasks/check.h"
#include "core/tasks/source_reader.h"

namespace tessera {

/// Checks the files below a folder again and again, as they will be once the edits are saved. It reads only what has
/// changed since the last time. Safe from any thread.
class LiveCheck {
public:
    /// `folder` is a real path.
    explicit LiveCheck(Path folder) : folder_(std::move(folder)) {}

    /// The result of checkPath() for each file, without the report on the mod as a whole.
    std::vector<CheckedFile> run(const UnsavedArchives& unsaved, Progress& progress);
    /// Updates a report on the files on disk to reflect the unsaved edits.
    std::vector<CheckedFile> withEdits(std::vector<CheckedFile> report, const UnsavedArchives& unsaved,
                                       Progress& progress);
    /// Whether a file has come, gone or changed since the last run began. It opens none.
    bool isOutdated(const Progress& progress) const;

private:
    /// For each file that a check opens, a hash of its stamp, and for an archive also of its neighbours' stamps.
    using Versions = std::map<Path, std::uint64_t>;
    struct Checked {
        std::uint64_t version = 0;
        std::vector<CheckedFile> report;
    };

    Versions versionsOnDisk(const Progress& progress) const;
    void checkEdited(const Location& location, const std::function<StoredArchive()>& open,
                     std::vector<CheckedFile>& report, Progress& progress);

    Path folder_;
    std::atomic<std::uint64_t> signature_ = 0;
    /// Guards all below.
    std::mutex mutex_;
    std::map<Path, Checked> onDisk_;
    std::map<LooseFilePtr, std::vector<CheckedFile>> looseEdits_;
    /// By the text of their locations.
    std::map<std::string, KnownContents> editedArchives_;
};

} // namespace tessera
