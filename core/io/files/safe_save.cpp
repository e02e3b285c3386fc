#include "core/io/files/safe_save.h"

#include "core/io/error.h"
#include "core/io/system/paths.h"

namespace tessera {

class SafeSave::StagedFile final : public Sink {
public:
    explicit StagedFile(const SaveJournal& journal)
        : target_(journal.target()), file_(journal.newFile(), os::File::Mode::CreateNew) {
        file_.setPermissions(os::permissionsOf(target_));
    }

    void flush() {
        namingTarget(target_, [&] {
            saveStep("flush");
            file_.flush();
        });
    }

private:
    void put(std::uint64_t offset, ByteView bytes) override {
        namingTarget(target_, [&] {
            saveStep("write");
            file_.writeAt(offset, bytes);
        });
        unflushed_ += bytes.size();
        if (unflushed_ >= 4 << 20) {
            file_.startFlush();
            unflushed_ = 0;
        }
    }

    Path target_;
    os::File file_;
    std::uint64_t unflushed_ = 0;
};

SafeSave::SafeSave() = default;

SafeSave::~SafeSave() {
    files_.clear();
    try {
        if (!journals_.empty())
            settleSave(journals_);
    } catch (...) {
        // The journals stay, and the next open finishes the job.
    }
}

Sink& SafeSave::stage(const Path& path) {
    const Path target = os::followLinks(path);
    namingTarget(path, [&] {
        std::unique_ptr<SaveJournal> journal;
        const bool isLocked = lockWithRetries([&] {
            const bool isSettled = recoverSave(target);
            if (isSettled)
                journal = SaveJournal::acquire(target);
            return journal != nullptr;
        });
        if (!isLocked)
            fail(ErrorKind::Io, "another program is saving this file right now");
        journals_.push_back(std::move(journal));
        if (os::statusOf(target) && !isFile(target))
            fail(ErrorKind::Io, "cannot save: this is not a file");
        if (isFile(target) && !os::isWritable(target))
            fail(ErrorKind::Io, "cannot save: the file is read-only");
        os::removeFile(journals_.back()->newFile());
        saveStep("create");
        files_.push_back(std::make_unique<StagedFile>(*journals_.back()));
    });
    return *files_.back();
}

void SafeSave::commit(const std::function<void()>& lastCheck) {
    for (const auto& file : files_)
        file->flush();
    files_.clear();
    if (lastCheck)
        lastCheck();
    if (journals_.empty())
        return;
    const bool isReplaced = replaceInOneStep();
    if (!isReplaced)
        swapAll();
}

bool SafeSave::replaceInOneStep() {
    if (journals_.size() != 1)
        return false;
    const SaveJournal& journal = *journals_.front();
    try {
        saveStep("rename");
        os::renameFile(journal.newFile(), journal.target());
    } catch (const Error&) {
        // Windows will not replace a file that is open, but lets it be moved aside.
        return false;
    }
    os::flushFolder(journal.target().parent_path());
    return true;
}

void SafeSave::swapAll() {
    SaveJournal::Plan plan{randomToken()};
    for (const auto& journal : journals_)
        plan.files.push_back(
            {journal->target(), isFile(journal->target()), SaveJournal::fingerprint(journal->newFile())});
    for (auto journal = journals_.rbegin(); journal != journals_.rend(); ++journal)
        namingTarget((*journal)->target(), [&] { (*journal)->writePlan(plan); });

    for (std::size_t i = 0; i < journals_.size(); ++i) {
        const SaveJournal& journal = *journals_[i];
        namingTarget(journal.target(), [&] {
            if (plan.files[i].existed)
                renameWithRetries(journal.target(), journal.oldFile(plan));
            renameWithRetries(journal.newFile(), journal.target());
        });
        os::flushFolder(journal.target().parent_path());
    }
    SaveJournal& first = *journals_.front();
    namingTarget(first.target(), [&] {
        try {
            first.markDone();
        } catch (const Error&) {
            // What the caller hears must match what the journal says. If the mark cannot be taken back, it stands.
            try {
                first.unmarkDone();
            } catch (const Error&) {
                if (first.isDone())
                    return;
            }
            throw;
        }
    });
}

} // namespace tessera
