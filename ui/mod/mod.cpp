#include "ui/mod/mod.h"

#include "ui/common/text.h"
#include "ui/documents/documents.h"
#include "ui/mod/merged_rows.h"
#include "ui/mod/unit_rows.h"
#include "ui/model/opener.h"

namespace tessera::ui {

namespace {

/// One without edits gives way to what another program has written since.
bool isWhatWillBeSaved(const ArchiveRef& open) {
    return open && (open.document->isModified() || !open.document->outsideChange());
}

} // namespace

Mod::Mod(const Context& context, FolderNode& top, game::ChainHints hints, bool isMerged)
    : context_(context), top_(shared(top)), hints_(std::move(hints)), isMerged_(isMerged), reading_(context.jobs),
      listing_(context.jobs), judging_(context.jobs), checking_(context.jobs) {
    connect(&context.tree, &RowTree::changed, this, [this](const Node& scope) {
        if (scope.isWithin(*top_) || !scope.parent)
            QMetaObject::invokeMethod(this, &Mod::followEdits, Qt::QueuedConnection);
    });
    connect(&context.documents, &Documents::statusChanged, this, &Mod::followEdits, Qt::QueuedConnection);
    context.disk.watch(this, [this] { return lookAtDisk(); });
    readAgain();
}

void Mod::readAgain() {
    check_ = std::make_shared<LiveCheck>(top_->path);
    readInstall();
}

void Mod::setHints(game::ChainHints hints) {
    hints_ = std::move(hints);
    readInstall();
}

void Mod::setMerged(bool merged) {
    if (merged == isMerged_)
        return;
    isMerged_ = merged;
    if (install_)
        listRows();
}

void Mod::readInstall() {
    reading_.run(
        tr("Reading %1").arg(top_->label),
        [folder = top_->path, hints = hints_](Progress& progress) {
            return std::make_shared<const game::Install>(game::findChain(folder, hints), progress);
        },
        [this](const game::InstallPtr& install) {
            install_ = install;
            signature_ = 0;
            top_->caption = shown(install->chain().layers.front().name);
            context_.workspace.setMod(*top_, install->layers());
            if (isMerged_ || top_->isMerged || !hasListed_)
                listRows();
            readUses();
        },
        // A mod that another program has moved needs no dialog before there is something to save.
        install_ ? OnError([this](const Error& error) { context_.say(errorText(error)); }) : OnError());
}

void Mod::listRows() {
    listing_.run(
        tr("Listing %1").arg(top_->label),
        [install = isMerged_ ? install_ : nullptr, folder = top_->path](Progress& progress) {
            return std::make_shared<const FolderRows>(install ? mergedRowsOf(install, progress)
                                                              : folderRowsOf(folder, true, progress));
        },
        [this](const std::shared_ptr<const FolderRows>& rows) {
            if (!top_->parent)
                return;
            hasListed_ = true;
            context_.workspace.showRows(*top_, rows, isMerged_);
            listUnits();
            Q_EMIT changed();
        });
}

void Mod::listUnits() {
    if (uses_ && top_->parent)
        showUnits(context_.tree, *top_, uses_->units(), isMerged_);
}

void Mod::readUses() {
    using Read = std::pair<game::UsesPtr, std::map<std::string, Location>>;
    reading_.run(
        tr("Finding what %1 uses").arg(top_->label),
        [onDisk = install_, megs = readMegs_ = editedStates().megs](Progress& progress) {
            const auto install =
                megs.empty() ? onDisk : std::make_shared<const game::Install>(onDisk->chain(), progress, megs);
            Read read{std::make_shared<const game::Uses>(install, progress), {}};
            // Read here, so that the GUI thread can ask for them.
            read.first->units();
            for (const std::string& name : read.first->atlasNames())
                if (const auto& found = install->atlases(name); !found.empty())
                    read.second[name] = found.front().directory.location;
            return read;
        },
        [this](const Read& read) {
            std::tie(uses_, atlases_) = read;
            top_->roles = [uses = uses_](const std::string& name) { return uses->roleOf(name); };
            listUnits();
            if (editedStates().megs == readMegs_)
                judge();
            else
                readUses();
        });
}

NodePtr Mod::atlasRow(const std::string& name) const {
    const auto place = atlases_.find(name);
    return place == atlases_.end() ? nullptr : rowAt(*top_, place->second);
}

ArchiveRef Mod::commandBar() const {
    const NodePtr row = atlasRow(game::commandBar);
    return row ? row->ownArchive() : ArchiveRef();
}

void Mod::followEdits() {
    serveAtlasRequests();
    if (!uses_ || reading_.isRunning())
        return;
    if (const EditedStates now = editedStates(); now.megs != readMegs_)
        readUses();
    else if (now != judged_)
        judge();
}

Mod::EditedStates Mod::editedStates() const {
    EditedStates states{.files = top_->files ? top_->files->state().shown : nullptr};
    for (const auto& [name, place] : atlases_)
        if (const NodePtr row = atlasRow(name); row && isWhatWillBeSaved(row->ownArchive()))
            states.atlases[name] = row->ownArchive().archive();
    for (const FileDocument* document : context_.documents.allOf<FileDocument>()) {
        if (!document->isModified() || !document->mod() || document->mod()->top().folder != top_->path)
            continue;
        states.revisions.emplace_back(document, document->revision());
        if (const OpenFile& file = document->file();
            document->archive()->as<Container>() && !file.disk().holds(wholeFile, file.state()))
            states.megs[document->key().source.file] = document->archive();
    }
    return states;
}

FileChanges Mod::unsavedFiles() const {
    return top_->files ? top_->files->state().unsaved() : FileChanges();
}

void Mod::judge() {
    judged_ = editedStates();
    checkFiles();
    judging_.run(
        {},
        [uses = uses_, atlases = judged_.atlases, files = unsavedFiles()](Progress&) {
            const game::Judge verdicts(*uses, atlases, files);
            return std::pair(verdicts.problems(), verdicts.unreferenced());
        },
        [this](const std::pair<Problems, game::Unreferenced>& found) {
            std::tie(problems_, unreferenced_) = found;
            top_->ignored.clear();
            for (const Problem& problem : problems_)
                if (problem.code == "texture-twins" || problem.code == "not-loaded")
                    top_->ignored.insert(problem.file);
            Q_EMIT changed();
        });
}

void Mod::checkFiles() {
    // The game's own files are not the user's to mend, and are gigabytes.
    if (install_->chain().layers.front().isGame())
        return;
    checking_.run(
        {},
        [check = check_, unsaved = context_.documents.unsaved(install_->layers())](Progress& progress) {
            return check->run(unsaved(), progress);
        },
        [this](std::vector<CheckedFile> files) {
            files_ = std::move(files);
            Q_EMIT checked();
        },
        [this](const Error& error) { context_.say(errorText(error)); });
}

Task Mod::lookAtDisk() {
    // Meanwhile, the uses are still those of the last install.
    if (!install_ || reading_.isRunning())
        return {};
    return [this, install = install_, uses = uses_, check = check_](Progress& progress) -> std::function<void()> {
        // Uses that were read over edited MEGs have an install of their own.
        const bool hasOwnInstall = uses && &uses->install() != install.get();
        const std::uint64_t signature = install->signature() + (hasOwnInstall ? uses->install().signature() : 0);
        return [this, install, uses, signature, isOutdated = check->isOutdated(progress)] {
            if (install != install_ || uses != uses_ || reading_.isRunning())
                return;
            if (signature != signature_) {
                signature_ = signature;
                readInstall();
            } else if (isOutdated && !checking_.isRunning()) {
                checkFiles();
            }
        };
    };
}

void Mod::withAtlas(const std::string& name, std::function<void(const ArchiveRef&)> then) {
    atlasRequests_.push_back({name, std::move(then)});
    serveAtlasRequests();
}

void Mod::serveAtlasRequests() {
    for (AtlasRequest& request : std::exchange(atlasRequests_, {})) {
        const NodePtr row = atlasRow(request.atlas);
        if (row && row->isOpen()) {
            request.then(row->ownArchive());
        } else if (row ? !row->failure.isEmpty() : top_->isMerged) {
            context_.say(row ? row->failure : tr("The mod has no atlas %1.").arg(shown(request.atlas)));
        } else {
            atlasRequests_.push_back(std::move(request));
            // Only the game's view has a row for an atlas that the game or a parent supplies.
            if (row)
                context_.opener.load(row);
            else
                setMerged(true);
        }
    }
}

} // namespace tessera::ui
