#pragma once

#include "core/archive/archive.h"

namespace tessera {

enum class Side { Ours, Theirs };

/// Brings the changes of one atlas into another, by name and pixels.
/// Without a base, nothing counts as removed, and a name with two pictures is a conflict.
class Merge {
public:
    /// Either entry is null where that side has none.
    struct Change {
        EntryPtr ours;
        EntryPtr theirs;
        std::string reason;
        std::optional<Side> choice;

        const std::string& name() const { return (ours ? ours : theirs)->name; }
    };

    /// `theirFile` is for messages.
    Merge(ArchivePtr ours, const Archive& theirs, std::string theirFile, const Archive* base, Progress& progress);

    std::vector<Change>& conflicts() { return conflicts_; }
    /// How many of their changes go in without a choice.
    std::size_t cleanChangeCount() const { return clean_.size() + properties_.size(); }
    /// Our atlas with their changes; our sprites stay where they are. Throws while a conflict has no choice.
    ArchivePtr result(Progress& progress) const;

private:
    void mergeProperties(const EntryPtr& ours, const Entry& theirs, const Entry* base);

    ArchivePtr ours_;
    std::string theirFile_;
    std::vector<Change> clean_;
    std::vector<Change> conflicts_;
    std::vector<std::pair<EntryPtr, Property>> properties_;
};

} // namespace tessera
