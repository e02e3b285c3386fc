#pragma once

#include "core/store/file_state.h"
#include "ui/common/jobs.h"

#include <unordered_set>

namespace tessera::ui {

/// The problems of a document's open archives that can be found without decoding every entry.
class QuickChecks : public QObject {
    Q_OBJECT
public:
    explicit QuickChecks(Jobs& jobs) : jobs_(jobs) {}

    /// Starts the check, unless this state has been checked.
    void check(EntryId member, const StoredArchive& stored);
    /// Drops a running check of any state other than `now`.
    void outdate(EntryId member, const ArchivePtr& now);
    /// The problems that the last check found.
    const Problems& problems(EntryId member) { return checkOf(member).problems; }
    bool hasProblem(EntryId member, EntryId entry) { return checkOf(member).faulty.contains(entry); }

Q_SIGNALS:
    void finished();

private:
    struct Check {
        explicit Check(Jobs& jobs) : job(jobs) {}

        std::weak_ptr<const Archive> asked;
        Problems problems;
        std::unordered_set<EntryId> faulty;
        LatestJob job;
    };

    Check& checkOf(EntryId member) { return checks_.try_emplace(member, jobs_).first->second; }

    Jobs& jobs_;
    std::map<EntryId, Check> checks_;
};

} // namespace tessera::ui
