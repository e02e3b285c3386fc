#include "ui/saving/draft_keeper.h"

#include "core/store/drafts/draft.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/model/opener.h"

#include <QDir>
#include <QLockFile>
#include <QStandardPaths>
#include <QTimer>

namespace tessera::ui {
namespace fs = std::filesystem;
namespace {

std::unique_ptr<QLockFile> lockOf(const Path& session) {
    auto lock = std::make_unique<QLockFile>(fromPath(session / "lock"));
    // The lock counts as stale only when its process has ended, however old it is.
    lock->setStaleLockTime(0);
    return lock->tryLock() ? std::move(lock) : nullptr;
}

using Leftovers = std::vector<std::pair<Path, Draft>>;

Leftovers findLeftovers(const Path& own) {
    Leftovers found;
    std::error_code ignored;
    for (const fs::directory_entry& session : fs::directory_iterator(own.parent_path(), ignored)) {
        if (session.path() == own || !lockOf(session.path()))
            continue;
        bool keep = false;
        for (const fs::directory_entry& draft : fs::directory_iterator(session, ignored)) {
            try {
                if (const auto head = peekAtDraft(draft)) {
                    found.emplace_back(draft, *head);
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
    std::ranges::sort(found, [](const auto& a, const auto& b) {
        return naturalLess(toUtf8(a.first.filename()), toUtf8(b.first.filename()));
    });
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
    });
}

DraftKeeper::~DraftKeeper() {
    jobs_.reset();
    lock_.reset();
    std::error_code ignored;
    fs::remove_all(session_, ignored);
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
    // The draft of a large file refers to the file, and must now hold what it needs itself.
    connect(document, &Document::outsideChangeSeen, this, outdate);
    connect(document, &Document::modChanged, this, outdate);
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
                     [folder = kept.folder, then, state = document.file().state(), disk = document.file().disk(),
                      editedFor = document.editedFor()](Progress& progress) {
                         writeDraft(folder, state, disk, editedFor, progress);
                         return then;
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
            if (leftovers.empty())
                return;
            QStringList names;
            for (const auto& [folder, draft] : leftovers) {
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
            for (const auto& [folder, draft] : leftovers)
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
        std::vector<OpenedFile> files;
        for (RestoredFile& restored : restoreDrafts(std::move(contents)))
            files.emplace_back(std::move(restored.file), std::move(restored.editedFor));
        return [this, files, read, failures] {
            // The old drafts go only once this run has all of its own.
            const auto left = std::make_shared<std::size_t>(files.size());
            for (const OpenedFile& file : files) {
                update(context_.opener.add(file), [this, left, read] {
                    --*left;
                    if (*left == 0)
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
