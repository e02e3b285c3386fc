#pragma once

#include "core/io/safe_save.h"
#include "core/io/spool.h"
#include "core/store/stored_archive.h"

#include <list>

namespace tessera {

struct SaveOptions {
    /// What becomes of an atlas's compressed copy that this save outdates. Ask refuses, with a remedy.
    enum class StaleCopy { Leave, Ask, Rebuild };

    bool overwrite = false;
    StaleCopy staleCopy = StaleCopy::Leave;
    /// The container that a member's companions go into, chosen by the user where that was in doubt.
    std::optional<Path> companionHome;
    /// Every file goes beside the target, and none back to where it was read.
    bool standsAlone = false;
};

struct SaveReport {
    std::vector<Location> written;
    std::vector<std::string> cautions;
    /// What is wrong with a compressed copy that was left.
    std::optional<std::string> staleCopy;
};

/// Writes archives, and the containers that they lie in, all together or not at all.
class Transaction {
public:
    /// Where `target` is the place that `origin` was read from, unchanged files are left alone. Elsewhere, existing
    /// files are refused without `overwrite`, and a companion never replaces a part of `origin`. `container` stands in
    /// for what a member's file holds on disk; its members must be taken before the commit.
    void add(const Archive& archive, const StoredArchive& origin, const Location& target, const SaveOptions& options,
             Progress& progress, const ArchivePtr& container = nullptr);
    /// The commit is refused if another program has changed one of these. So is this call.
    void expect(const StoredArchive::Parts& parts);
    /// `container` with the members that were written for `file`, which the commit then leaves alone.
    ArchivePtr takeMembers(const Path& file, const ArchivePtr& container, Progress& progress);
    SaveReport commit(Progress& progress);

private:
    class ArchiveOutput;

    Sink& stage(const Location& place);
    void stageContainer(const Path& file, Progress& progress);

    SafeSave save_;
    std::list<std::pair<Location, Spool>> members_;
    StoredArchive::Parts expected_;
    SaveReport report_;
};

/// One archive, as a transaction of its own.
SaveReport saveArchive(const Archive& archive, const StoredArchive& origin, const Location& target,
                       const SaveOptions& options, Progress& progress);

} // namespace tessera
