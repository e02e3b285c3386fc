#include "ui/mod/mod.h"

#include "ui/common/text.h"
#include "ui/mod/merged_rows.h"
#include "ui/model/workspace.h"

#include <QTimer>

namespace tessera::ui {
namespace {

/// Starts a job whose result is dropped once another has taken its place.
template <typename Work, typename Done>
void runLatest(LatestJob& latest, Jobs& jobs, const QString& title, QObject* owner, Work work, Done done) {
    latest.replace(jobs.start(title, owner, [work, done](Progress& progress) -> std::function<void()> {
        return [done, &progress, result = work(progress)] {
            if (!progress.cancelled())
                done(result);
        };
    }));
}

} // namespace

Mod::Mod(const Context& context, NodePtr top, game::ChainHints hints, bool isMerged)
    : context_(context), top_(std::move(top)), hints_(std::move(hints)), isMerged_(isMerged) {
    for (const auto signal : {&Workspace::changed, &Workspace::updated})
        connect(&context.workspace, signal, this, &Mod::followEdits, Qt::QueuedConnection);
    auto* timer = new QTimer(this);
    connect(timer, &QTimer::timeout, this, &Mod::lookAtDisk);
    timer->start(1500);
    readInstall();
}

void Mod::setHints(game::ChainHints hints) {
    hints_ = std::move(hints);
    readInstall();
}

void Mod::setMerged(bool merged) {
    if (std::exchange(isMerged_, merged) != merged && install_)
        listRows();
}

void Mod::readInstall() {
    runLatest(
        reading_, context_.jobs, tr("Reading %1").arg(top_->label), this,
        [folder = top_->place.file, hints = hints_](Progress& progress) {
            return std::make_shared<const game::Install>(game::findChain(folder, hints), progress);
        },
        [this](const game::InstallPtr& install) {
            install_ = install;
            signature_ = 0;
            if (isMerged_ || top_->supplied || top_->children.empty())
                listRows();
            readUses();
        });
}

void Mod::listRows() {
    runLatest(
        listing_, context_.jobs, tr("Listing %1").arg(top_->label), this,
        [install = isMerged_ ? install_ : nullptr, folder = top_->place.file](Progress& progress) {
            return std::make_shared<const FolderRows>(install ? mergedRowsOf(install, progress)
                                                              : folderRowsOf(folder, true, progress));
        },
        [this](const std::shared_ptr<const FolderRows>& rows) {
            if (!top_->parent)
                return;
            top_->supplied = isMerged_ ? rows : nullptr;
            context_.workspace.showRows(*top_, *rows);
            Q_EMIT changed();
        });
}

void Mod::readUses() {
    using Read = std::pair<game::UsesPtr, std::map<std::string, Location>>;
    runLatest(
        reading_, context_.jobs, tr("Finding what %1 uses").arg(top_->label), this,
        [install = install_](Progress& progress) {
            Read read{std::make_shared<const game::Uses>(install, progress), {}};
            for (const std::string& name : read.first->atlasNames())
                if (const auto& found = install->atlases(name); !found.empty())
                    read.second[name] = found.front().directory.location;
            return read;
        },
        [this](const Read& read) {
            std::tie(uses_, atlases_) = read;
            judge();
        });
}

NodePtr Mod::atlasRow(const std::string& name) const {
    const auto place = atlases_.find(name);
    return place == atlases_.end() ? nullptr : context_.workspace.nodeAt(place->second);
}

ArchiveRef Mod::commandBar() const {
    const NodePtr row = atlasRow(game::commandBar);
    return row ? row->asArchive() : ArchiveRef();
}

void Mod::followEdits() {
    grantWishes();
    if (const ArchiveRef open = commandBar(); uses_ && (open ? open.archive() : nullptr) != judged_)
        judge();
}

void Mod::judge() {
    const ArchiveRef open = commandBar();
    judged_ = open ? open.archive() : nullptr;
    runLatest(
        judging_, context_.jobs, {}, this,
        [uses = uses_, edited = judged_](Progress&) {
            const game::Judge verdicts(*uses, edited);
            return std::pair(verdicts.problems(), verdicts.unreferenced());
        },
        [this](const std::pair<Problems, game::Unreferenced>& found) {
            std::tie(problems_, unreferenced_) = found;
            // Problems takes no room for notes, so nothing else would say that the mod was checked.
            if (!std::exchange(hasJudged_, true) &&
                std::ranges::count(problems_, Severity::Note, &Problem::severity) == std::ssize(problems_))
                context_.say(tr("No icon or texture of %1 was found missing. View > Panels > Problems has any notes.")
                                 .arg(top_->label));
            Q_EMIT changed();
        });
}

void Mod::lookAtDisk() {
    if (!install_ || std::exchange(isLooking_, true))
        return;
    context_.jobs.run(
        {}, this, [install = install_](Progress&) { return install->signature(); },
        [this, install = install_](std::uint64_t signature) {
            isLooking_ = false;
            if (install == install_ && std::exchange(signature_, signature) != signature)
                readInstall();
        },
        [this](const Error&) { isLooking_ = false; });
}

void Mod::withAtlas(const std::string& name, std::function<void(const ArchiveRef&)> then) {
    wishes_.push_back({name, std::move(then)});
    grantWishes();
}

void Mod::grantWishes() {
    for (Wish& wish : std::exchange(wishes_, {})) {
        const NodePtr row = atlasRow(wish.atlas);
        if (row && row->isOpen()) {
            wish.then(row->asArchive());
        } else if (row ? !row->failure.isEmpty() : top_->supplied != nullptr) {
            context_.say(row ? row->failure : tr("The mod has no atlas %1.").arg(shown(wish.atlas)));
        } else {
            wishes_.push_back(std::move(wish));
            // Only the game's view has a row for an atlas that the game or a parent supplies.
            row ? context_.workspace.load(row) : setMerged(true);
        }
    }
}

} // namespace tessera::ui
