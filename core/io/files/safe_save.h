#pragma once

#include "core/io/files/save_journal.h"
#include "core/io/streams/sink.h"

namespace tessera {

/// Replaces several files together or not at all. Without commit(), nothing changes and nothing is left behind.
class SafeSave {
public:
    SafeSave();
    ~SafeSave();

    /// The new content of `path`, which is locked from now on. Symbolic links are followed and permissions kept.
    Sink& stage(const Path& path);
    /// `lastCheck` runs once the new files are on disk, and may throw to call the save off.
    void commit(const std::function<void()>& lastCheck = {});

private:
    class StagedFile;
    bool replaceInOneStep();
    void swapAll();

    SaveJournals journals_;
    std::vector<std::unique_ptr<StagedFile>> files_;
};

} // namespace tessera
