#pragma once

#include "core/archive/archive.h"

namespace tessera {

enum class Side { Ours, Theirs };

/// Brings the changes of one atlas into another, by name, pixels and settings.
/// Without a base, nothing counts as removed, and a name with two pictures is a conflict.
class Merge {
public:
    /// Either entry is null where that side has none.
    struct Change {
        EntryPtr ours;
        EntryPtr theirs;
        std::string reason;
        std::optional<Side> choice;
        /// Whether only its settings or the spelling of its name change.
        bool keepsPixels = false;
        /// What the entry ends up with when their side is taken.
        Settings settings;

        const std::string& name() const { return (ours ? ours : theirs)->name; }
    };

    /// `theirFile` is for messages.
    Merge(ArchivePtr ours, const Archive& theirs, std::string theirFile, const Archive* base, Progress& progress);

    /// Turns entries that only one side has into conflicts. Without the base, the other side may have removed them.
    void doubtAdditions();

    std::vector<Change>& conflicts() { return conflicts_; }
    /// Their changes that do not conflict.
    const std::vector<Change>& cleanChanges() const { return clean_; }
    /// Our atlas with their changes; our sprites stay where they are. Throws while a conflict has no choice.
    ArchivePtr result(Progress& progress) const;

private:
    ArchivePtr ours_;
    std::string theirFile_;
    std::vector<Change> clean_;
    std::vector<Change> conflicts_;
    Entries onlyOurs_;
};

} // namespace tessera
