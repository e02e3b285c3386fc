#pragma once

#include "core/io/files/safe_save.h"
#include "core/io/streams/spool.h"
#include "core/store/mod_layers.h"
#include "core/store/stored_archive.h"

#include <list>

namespace tessera {

/// Sees each place before it is written, and throws to stop the save.
using WriteCheck = std::function<void(const Location&)>;

struct SaveOptions {
    /// What becomes of an atlas's compressed copy that this save outdates. Ask refuses, with a remedy.
    enum class StaleCopy { Leave, Ask, Rebuild };

    bool overwrite = false;
    StaleCopy staleCopy = StaleCopy::Leave;
    /// The container that a member's companions go into, chosen by the user where that was in doubt.
    std::optional<Path> companionHome;
    /// Every file goes beside the target, and none back to where it was read.
    bool standsAlone = false;
    /// The mod that the save is for. Nothing is written into its game or its parents.
    ModLayersPtr mod;
    bool makesFolders = false;
    /// Files that are copied, as they are on disk now, to a free name beside themselves.
    std::vector<Path> keptBeside;
    WriteCheck check;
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
    /// With `mod`, any write into its game or its parents is refused before it begins.
    explicit Transaction(ModLayersPtr mod = nullptr, WriteCheck check = {})
        : mod_(std::move(mod)), check_(std::move(check)) {}
    /// Where `target` is the place that `origin` was read from, unchanged files are left alone. Elsewhere, existing
    /// files are refused without `overwrite`, and a companion never replaces a part of `origin`. `container` stands in
    /// for what a member's file holds on disk; its members must be taken before the commit.
    void add(const Archive& archive, const StoredArchive& origin, const Location& target, const SaveOptions& options,
             Progress& progress, const ArchivePtr& container = nullptr);
    /// Copies the files to names such as "STEM (other version).SUFFIX", the same for all, so that a pair stays a pair.
    void keepBeside(const std::vector<Path>& files, const Progress& progress);
    /// The commit is refused if another program has changed one of these. So is this call. A change to one that the
    /// game or a parent supplies gives only a caution.
    void expect(const StoredArchive::Parts& parts);
    /// `container` with the members that were written for `file`, which the commit then leaves alone.
    ArchivePtr takeMembers(const Path& file, const ArchivePtr& container, Progress& progress);
    SaveReport commit(Progress& progress);

private:
    class ArchiveOutput;

    Sink& stage(const Location& place, bool makesFolders);
    void stageContainer(const Path& file, Progress& progress);

    ModLayersPtr mod_;
    WriteCheck check_;
    SafeSave save_;
    std::list<std::pair<Location, Spool>> members_;
    StoredArchive::Parts expected_;
    SaveReport report_;
};

/// Such as "STEM (other version 2).SUFFIX". The first has no number.
Path otherVersionOf(const Path& file, int number);

/// Where Save puts an edit of `stored`: in its place, or among the loose files of `mod` if the game or a parent
/// supplies any of its files. Throws when it can go nowhere.
Location homeOf(const StoredArchive& stored, const ModLayersPtr& mod);

/// Those that a save for `mod` could replace, and that must therefore be unchanged.
StoredArchive::Parts partsAtStake(StoredArchive::Parts parts, const ModLayersPtr& mod);

struct Destination {
    Location target;
    SaveOptions options;
};
/// That place for the mod of `options`, with the options that a save there needs.
Destination destinationOf(const StoredArchive& stored, SaveOptions options);
/// Saves there.
SaveReport saveAtHome(const Archive& archive, const StoredArchive& origin, const SaveOptions& options,
                      Progress& progress);

/// One archive, as a transaction of its own.
SaveReport saveArchive(const Archive& archive, const StoredArchive& origin, const Location& target,
                       const SaveOptions& options, Progress& progress);

} // namespace tessera
