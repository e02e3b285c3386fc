#include "ui/saving/draft_keeper.h"

#include "core/io/system/save_step.h"
#include "core/store/drafts/draft.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/model/opener.h"

#include <QFile>
#include <QStandardPaths>
#include <QTimer>

namespace tessera::ui {
namespace fs = std::filesystem;
namespace {

/// It writes nothing, so it works on a full disk too.
bool isRunning(const Path& session) {
    try {
        return isFile(session / "lock") && !os::File(session / "lock", os::File::Mode::Read).tryLock();
    } catch (const Error&) {
        // On Windows, release 1.2 lets no one open its lock while it runs.
        return true;
    }
}

struct Leftovers {
    std::vector<std::pair<Path, Draft>> drafts;
    /// The errors of the drafts that cannot be read now. Those drafts are kept.
    QStringList failures;
};

Leftovers findLeftovers(const Path& own) {
    Leftovers found;
    std::error_code ignored;
    for (const fs::directory_entry& session : fs::directory_iterator(own.parent_path(), ignored)) {
        if (session.path() == own || isRunning(session.path()))
            continue;
        bool keep = false;
        for (const fs::directory_entry& draft : fs::directory_iterator(session, ignored)) {
            try {
                const auto head = peekAtDraft(draft);
                if (head)
                    found.drafts.emplace_back(draft, *head);
                else if (draft.is_directory(ignored))
                    fs::remove_all(draft, ignored);
                keep |= head.has_value();
            } catch (const Error& error) {
                found.failures << errorText(error);
                keep = true;
            }
        }
        if (!keep)
            fs::remove_all(session, ignored);
    }
    std::ranges::sort(found.drafts, [](const auto& a, const auto& b) {
        return naturalLess(toUtf8(a.first.filename()), toUtf8(b.first.filename()));
    });
    return found;
}

} // namespace

DraftKeeper::DraftKeeper(const Context& context)
    : context_(context), session_(toPath(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation)) /
                                  "drafts" / randomToken()),
      jobs_(std::make_unique<Jobs>(1)) {
    pause_.setSingleShot(true);
    pause_.setInterval(1500);
    connect(&pause_, &QTimer::timeout, this, [this] {
        // A large draft takes a while, and only the newest matters.
        if (isWriting())
            pause_.start();
        else
            writeDue();
    });
    connect(&context.documents, &Documents::added, this, &DraftKeeper::watch);
    connect(jobs_.get(), &Jobs::failed, this, [this](const Error& error) {
        context_.say(tr("Unsaved edits are not protected against a crash: %1").arg(errorText(error)));
        Q_EMIT failingChanged(true);
    });
}

DraftKeeper::~DraftKeeper() {
    jobs_.reset();
    lock_.reset();
    std::error_code ignored;
    fs::remove_all(session_, ignored);
}

void DraftKeeper::takeSession() {
    if (lock_)
        return;
    makeFolders(session_);
    QFile::setPermissions(fromPath(session_), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
    auto lock = std::make_unique<os::File>(session_ / "lock", os::File::Mode::OpenOrCreate);
    const bool isLocked = lockWithRetries([&] { return lock->tryLock(); });
    if (!isLocked || !isFile(session_ / "lock"))
        failIn(toUtf8(session_), ErrorKind::Io, "another Tessera is using this folder");
    lock_ = std::move(lock);
}

void DraftKeeper::watch(Document* document) {
    kept_[document].folder = session_ / std::to_string(++lastNumber_);
    const auto outdate = [this, document] {
        kept_[document].isDue = true;
        // Not restarted, so that steady editing does not put the draft off for ever.
        if (!pause_.isActive())
            pause_.start();
    };
    connect(document, &Document::contentChanged, this, outdate);
    connect(document, &Document::draftOutdated, this, outdate);
    connect(document, &Document::saved, this, [this, document] { update(*document); });
    connect(document, &QObject::destroyed, this, [this, document] {
        if (const auto kept = kept_.extract(document); kept.mapped().isOnDisk)
            discard(kept.mapped().folder);
    });
}

void DraftKeeper::writeDue() {
    for (const auto& [document, kept] : kept_)
        if (kept.isDue)
            update(*document);
}

void DraftKeeper::update(Document& document, const std::function<void()>& then) {
    Kept& kept = kept_[&document];
    kept.isDue = false;
    const bool wasOnDisk = std::exchange(kept.isOnDisk, document.isModified());
    if (kept.isOnDisk)
        jobs_->start({}, &document,
                     [this, folder = kept.folder, then, write = document.draftWriter()](Progress& progress) {
                         takeSession();
                         write(folder, progress);
                         return [this, then] {
                             Q_EMIT failingChanged(false);
                             if (then)
                                 then();
                         };
                     });
    else if (wasOnDisk)
        discard(kept.folder);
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
            if (!leftovers.failures.isEmpty())
                context_.warn({tr("Unsaved edits from before a crash cannot be read now, and are kept: %1")
                                   .arg(leftovers.failures.join("; "))});
            if (leftovers.drafts.empty())
                return;
            QStringList names;
            for (const auto& [folder, draft] : leftovers.drafts) {
                const QString name =
                    draft.location.file.empty() ? tr("An untitled archive") : shown(draft.location.text());
                const ModLayersPtr& mod = draft.editedFor.mod;
                names << (mod ? tr("%1, for %2").arg(name, shown(mod->top().name)) : name);
            }
            const int answer = Dialogs::ask(
                context_.window,
                tr("Tessera did not close properly, and kept unsaved edits to:\n\n• %1").arg(names.join("\n• ")),
                {tr("Restore"), tr("Discard"), tr("Ask Next Time")}, 0);
            std::vector<Path> drafts;
            for (const auto& [folder, draft] : leftovers.drafts)
                drafts.push_back(folder);
            if (answer == 0)
                restore(drafts);
            else if (answer == 1)
                std::ranges::for_each(drafts, [this](const Path& draft) { discard(draft); });
        });
}

void DraftKeeper::restore(const std::vector<Path>& drafts) {
    context_.jobs.start(tr("Restoring edits"), this, [this, drafts](Progress&) -> std::function<void()> {
        std::vector<Draft> contents;
        std::vector<Path> read;
        QStringList failures;
        for (const Path& draft : drafts) {
            try {
                contents.push_back(readDraft(draft));
                read.push_back(draft);
            } catch (const Error& error) {
                failures << errorText(error);
            }
        }
        std::vector<Draft> folders;
        std::ranges::copy_if(contents, std::back_inserter(folders),
                             [](const Draft& each) { return each.folder.has_value(); });
        std::vector<OpenedFile> files;
        for (RestoredFile& restored : restoreDrafts(std::move(contents)))
            files.emplace_back(std::move(restored.file), std::move(restored.editedFor));
        return [this, files, folders, read, failures] {
            // The old drafts are removed only once this run has written all of its own.
            const auto countDown = [this, left = std::make_shared<std::size_t>(files.size() + folders.size()), read] {
                --*left;
                if (*left == 0)
                    std::ranges::for_each(read, [this](const Path& draft) { discard(draft); });
            };
            for (const Draft& draft : folders)
                update(context_.opener.add(*draft.folder, draft.editedFor), countDown);
            for (const OpenedFile& file : files)
                update(context_.opener.add(file), countDown);
            if (!failures.isEmpty())
                Dialogs::showWarning(context_.window,
                                     tr("These edits could not be restored, and are kept for next time:"), failures);
        };
    });
}

} // namespace tessera::ui
