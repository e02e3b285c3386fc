#include "ui/saving/draft_keeper.h"

#include "core/store/draft.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/model/workspace.h"

#include <QDir>
#include <QLockFile>
#include <QStandardPaths>
#include <QTimer>

namespace tessera::ui {
namespace fs = std::filesystem;
namespace {

std::unique_ptr<QLockFile> lockOf(const Path& session) {
    auto lock = std::make_unique<QLockFile>(fromPath(session / "lock"));
    // Only a dead owner makes it stale, never its age.
    lock->setStaleLockTime(0);
    return lock->tryLock() ? std::move(lock) : nullptr;
}

using Leftovers = std::vector<std::pair<Path, Location>>;

Leftovers findLeftovers(const Path& own) {
    Leftovers found;
    std::error_code ignored;
    for (const fs::directory_entry& session : fs::directory_iterator(own.parent_path(), ignored)) {
        if (session.path() == own || !lockOf(session.path()))
            continue;
        bool keep = false;
        for (const fs::directory_entry& draft : fs::directory_iterator(session, ignored)) {
            try {
                if (const auto location = draftLocation(draft)) {
                    found.emplace_back(draft, *location);
                    keep = true;
                }
            } catch (const Error&) {
                // Perhaps a newer version's: not ours to offer, nor to delete.
                keep = true;
            }
        }
        if (!keep)
            fs::remove_all(session, ignored);
    }
    return found;
}

} // namespace

DraftKeeper::DraftKeeper(const Context& context)
    : context_(context), session_(toPath(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation)) /
                                  "drafts" / randomToken()),
      jobs_(std::make_unique<Jobs>(1)) {
    QDir().mkpath(fromPath(session_));
    QFile::setPermissions(fromPath(session_), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
    lock_ = lockOf(session_);
    connect(&context.workspace, &Workspace::documentAdded, this, &DraftKeeper::watch);
    connect(jobs_.get(), &Jobs::failed, this, [this](const Error& error) {
        context_.say(tr("Unsaved edits are not protected against a crash: %1").arg(errorText(error)));
    });
}

DraftKeeper::~DraftKeeper() {
    jobs_.reset();
    lock_.reset();
    std::error_code ignored;
    fs::remove_all(session_, ignored);
}

void DraftKeeper::watch(Document* document) {
    const Path folder = folders_[document] = session_ / std::to_string(++lastNumber_);
    auto* pause = new QTimer(document);
    pause->setSingleShot(true);
    pause->setInterval(1500);
    const auto update = [this, document, folder] {
        if (document->isModified())
            write(*document, folder);
        else
            discard(folder);
    };
    connect(pause, &QTimer::timeout, this, [this, pause, update] {
        // A large draft takes a while, and only the newest matters.
        if (jobs_->running().empty())
            update();
        else
            pause->start();
    });
    // Not restarted, so that steady editing does not put the draft off for ever.
    connect(document, &Document::archiveChanged, pause, [pause] {
        if (!pause->isActive())
            pause->start();
    });
    connect(document, &Document::saved, this, update);
    connect(document, &QObject::destroyed, this, [this, document, folder] {
        folders_.erase(document);
        discard(folder);
    });
}

void DraftKeeper::write(Document& document, const Path& folder, const std::function<void()>& then) {
    jobs_->start({}, &document,
                 [folder, then, state = document.file().state(), disk = document.file().disk()](Progress& progress) {
                     writeDraft(folder, state, disk, progress);
                     return then;
                 });
}

void DraftKeeper::discard(const Path& folder) {
    jobs_->start({}, this, [folder](Progress&) {
        std::error_code ignored;
        fs::remove_all(folder, ignored);
        return nullptr;
    });
}

void DraftKeeper::offerLeftovers() {
    context_.jobs.run(
        {}, this, [own = session_](Progress&) { return findLeftovers(own); },
        [this](const Leftovers& leftovers) {
            if (leftovers.empty())
                return;
            QStringList names;
            for (const auto& [draft, location] : leftovers)
                names << (location.file.empty() ? tr("An untitled archive") : shown(location.text()));
            const int answer = Dialogs::ask(
                context_.window,
                tr("Tessera did not close properly, and kept unsaved edits to:\n\n%1").arg(names.join('\n')),
                {tr("Restore"), tr("Discard"), tr("Ask Next Time")}, 0);
            std::vector<Path> drafts;
            for (const auto& [draft, location] : leftovers)
                drafts.push_back(draft);
            if (answer == 0)
                restore(drafts);
            else if (answer == 1)
                std::ranges::for_each(drafts, [this](const Path& draft) { discard(draft); });
        });
}

void DraftKeeper::restore(const std::vector<Path>& drafts) {
    context_.jobs.start(tr("Restoring edits"), this, [this, drafts](Progress&) -> std::function<void()> {
        std::vector<StoredArchive> archives;
        std::vector<Path> read;
        QStringList failures;
        for (const Path& draft : drafts) {
            try {
                std::ranges::move(readDraft(draft), std::back_inserter(archives));
                read.push_back(draft);
            } catch (const Error& error) {
                failures << errorText(error);
            }
        }
        std::vector<std::pair<std::shared_ptr<OpenFile>, Path>> files;
        for (std::shared_ptr<OpenFile>& file : restoreDrafts(std::move(archives))) {
            const Path& path = file->disk().file.location.file;
            files.emplace_back(file, path.empty() ? path : os::realPath(path));
        }
        return [this, files, read, failures] {
            // The old drafts go only once this run has all of its own.
            const auto left = std::make_shared<std::size_t>(files.size());
            for (const auto& [file, realPath] : files) {
                Document& document = *context_.workspace.add(file, realPath)->document;
                write(document, folders_[&document], [this, left, read] {
                    if (--*left == 0)
                        std::ranges::for_each(read, [this](const Path& draft) { discard(draft); });
                });
            }
            if (!failures.isEmpty())
                Dialogs::tell(context_.window, tr("These edits could not be restored, and are kept for next time:"),
                              failures);
        };
    });
}

} // namespace tessera::ui
