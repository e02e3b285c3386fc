#include "ui/documents/quick_checks.h"

#include "core/rules/judging.h"

namespace tessera::ui {

void QuickChecks::check(EntryId member, const StoredArchive& stored) {
    Check& check = checkOf(member);
    if (check.asked.lock() == stored.archive)
        return;
    check.asked = stored.archive;
    const auto show = [this, &check](Problems found) {
        check.problems = std::move(found);
        check.faulty.clear();
        for (const Problem& problem : check.problems)
            if (problem.entry)
                check.faulty.insert(problem.entry->id);
        Q_EMIT finished();
    };
    check.job.run(
        {}, [stored](Progress& progress) { return quickProblems(stored, progress); }, show,
        [show](const Error& error) {
            show({{Severity::Error, "unreadable", describe(error)}});
        });
}

void QuickChecks::outdate(EntryId member, const ArchivePtr& now) {
    if (Check& check = checkOf(member); check.asked.lock() != now) {
        check.asked.reset();
        check.job.cancel();
    }
}

} // namespace tessera::ui
