#pragma once

#include "core/io/system/save_step.h"
#include "core/io/system/system.h"

#include <memory>

namespace tessera {

/// The file `.NAME.tessera-save` that stands beside a file while it is saved. docs/dev/stored-formats.md gives its
/// format. It is locked while its save lives, so one that can be locked marks a save that was cut short.
class SaveJournal {
public:
    /// What one save replaces. Every file in it gets a journal with the same plan.
    struct Plan {
        struct File {
            Path target;
            bool existed = false;
            std::string newFingerprint;
        };
        std::string id;
        std::vector<File> files;
    };

    /// Null when a running save holds it.
    static std::unique_ptr<SaveJournal> acquire(const Path& target);
    static Path pathFor(const Path& target);
    static std::string fingerprint(const Path& file);

    const Path& target() const { return target_; }
    Path newFile() const;
    Path oldFile(const Plan& plan) const;

    void writePlan(const Plan& plan);
    /// In the journal of the plan's first file, this is the moment at which the save has happened.
    void markDone();
    void unmarkDone();
    std::optional<Plan> plan() const;
    bool isDone() const;

private:
    explicit SaveJournal(Path target);
    std::string text() const;
    void writeState(char state);

    Path target_;
    os::File file_;
};

using SaveJournals = std::vector<std::unique_ptr<SaveJournal>>;

/// Ends the save that the journals, given in plan order, belong to: rolls it back unless it is done, and cleans up.
void settleSave(const SaveJournals& journals);

/// Settles a save of `path` that a crash cut short. Returns false while another save of it is running.
bool recoverSave(const Path& path);
/// The file that a journal's name refers to; nothing for any other name.
std::optional<Path> targetOfJournal(const Path& path);

} // namespace tessera
