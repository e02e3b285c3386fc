#include "ui/model/opener.h"

#include "core/archive/format.h"
#include "core/io/system/paths.h"
#include "core/store/neighbourhood.h"
#include "ui/common/text.h"

#include <QDir>
#include <QFileInfo>

namespace tessera::ui {
namespace {

/// What a path leads to. A member comes with its container, which is the thing that opens.
struct Opening {
    StoredArchive stored;
    std::string member;
};

Opening openingOf(const Path& path) {
    Location location = locate(path);
    location.file = os::realPath(os::absolutePath(location.file).parent_path()) / location.file.filename();
    if (os::namesIgnoreCase() && !os::isLink(location.file))
        location.file = os::followLinks(location.file);
    if (!location.isMember())
        return {openStored(location)};
    Neighbourhood around(location);
    // Throws when there is no such member.
    around.readOwn(location);
    location = around.archiveOfImage().value_or(around.own(location.fileName()).value_or(location));
    return {openStored({location.file}), location.member};
}

/// A large file is held open only where it is likely to be deleted, as when it comes out of a ZIP.
void keepReadableAfterDeletion(const StoredArchive& stored) {
    constexpr std::uint64_t largestCopied = 64 << 20;
    for (const StoredArchive::Part& part : stored.parts) {
        if (part.bytes->size() <= largestCopied)
            part.bytes->keepCopy();
        else if (isInside(part.location.file, toPath(QDir::tempPath())))
            part.bytes->keepOpen();
    }
}

StoredArchive openListed(const FileOrigin& origin) {
    if (origin.open)
        return origin.open();
    // The images that belong to archives have no rows.
    return codecOfSuffix(origin.place.fileName()) ? openAlone(origin.place) : openStored(origin.place);
}

} // namespace

Opener::Opener(Jobs& jobs, Documents& documents, RowTree& tree, Workspace& workspace)
    : jobs_(jobs), documents_(documents), tree_(tree), workspace_(workspace) {
    connect(&tree, &RowTree::filterChanged, this, [this] {
        if (!tree_.filter().isEmpty())
            loadAll();
    });
    connect(&tree, &RowTree::changed, this, &Opener::reopenOutdated);
}

QString Opener::titleOpening(const Path& path) {
    return tr("Opening %1").arg(shown(toUtf8(path.filename())));
}

Task Opener::taskOpening(const Path& path, bool isDropped, const std::function<void()>& then) {
    return [this, path, isDropped, then](Progress& progress) -> std::function<void()> {
        if (isFolder(path)) {
            const Path folder = os::realPath(path);
            const auto rows = std::make_shared<FolderRows>(folderRowsOf(folder, false, progress));
            return [this, folder, rows, then] {
                showFolder(folder, std::move(*rows));
                if (then)
                    then();
            };
        }
        if (suffixOf(toUtf8(path)) == ".alo" && isFile(path)) {
            return [this, then, file = os::realPath(path)] {
                Q_EMIT workspace_.opened(workspace_.rowForPlainFile(file).shared_from_this());
                if (then)
                    then();
            };
        }
        const Opening opening = openingOf(path);
        if (isDropped)
            keepReadableAfterDeletion(opening.stored);
        progress.throwIfCancelled();
        return
            [this, then, opened = OpenedFile(std::make_shared<OpenFile>(opening.stored), {}), member = opening.member] {
                showFile(opened, member);
                if (then)
                    then();
            };
    };
}

void Opener::open(const Path& path, const std::function<void()>& then) {
    jobs_.start(titleOpening(path), this, taskOpening(path, false, then));
}

void Opener::openDropped(const std::vector<Path>& paths) {
    for (const Path& path : paths) {
        // A folder's files are read as they are looked at, so waiting would not make them safe.
        if (QFileInfo(fromPath(path)).isDir()) {
            open(path);
            continue;
        }
        const bool goesOn = jobs_.runAndWait(titleOpening(path), taskOpening(path, true));
        if (!goesOn)
            return;
    }
}

void Opener::showFolder(const Path& folder, FolderRows rows) {
    FolderNode& top = workspace_.topRowFor(folder);
    if (top.listing->empty() && !top.isMerged)
        workspace_.showRows(top, std::make_shared<FolderRows>(std::move(rows)), false);
    Q_EMIT workspace_.opened(top.shared_from_this());
}

FileNode* Opener::freeRowFor(const OpenedFile& opened) const {
    FileNode* found = nullptr;
    tree_.root().forEach([&](Node& node) {
        auto* file = node.as<FileNode>();
        if (found || !file || file->document || file->place != opened.file->disk().file.location)
            return;
        // A row that shows a parent's file inside a submod saves into the submod, so it cannot stand for the file
        // itself.
        const bool isFromOtherLayer = file->source && !file->source->isOwn;
        if (opened.key.targetMod == (isFromOtherLayer ? file->top().location().file : Path()))
            found = file;
    });
    return found;
}

void Opener::showFile(const OpenedFile& opened, const std::string& member) {
    FileDocument* document = documents_.find(opened.key);
    NodePtr file = workspace_.nodeOf({document});
    if (FileNode* listed = file ? nullptr : freeRowFor(opened)) {
        file = listed->shared_from_this();
        // Where the game's view knows better how to open it, the row does so once it is shown.
        if (document || !listed->source || !listed->source->open)
            workspace_.attach(*listed, document ? *document : documents_.add(opened));
        tree_.change(*listed, [&] { expandChain(*listed); });
    }
    if (!file)
        file = workspace_.addRowFor(document ? *document : documents_.add(opened)).shared_from_this();

    for (EntryNode* row : file->as<FileNode>()->entryRows)
        if (!member.empty() && row->shownEntry->name == member)
            return Q_EMIT workspace_.opened(row->shared_from_this());
    Q_EMIT workspace_.opened(file);
}

FolderDocument& Opener::add(const FolderState& state, const EditedFor& editedFor) {
    FolderNode* top = &workspace_.topRowFor(state.root());
    if (top->files && !top->files->isPristine())
        top = &workspace_.addTopRow(top->path);
    FolderDocument& document = documents_.add(state, editedFor);
    workspace_.attach(*top, document);
    if (editedFor.mod && editedFor.mod->top().folder == top->path)
        Q_EMIT modWanted(*top, editedFor.mod, false);
    // A folder that has been moved since keeps its row, so that the edits can be saved where it is now.
    if (QFileInfo(fromPath(top->path)).isDir())
        open(top->path);
    else
        Q_EMIT workspace_.opened(top->shared_from_this());
    return document;
}

void Opener::reopenOutdated() {
    if (const FileRows rows = workspace_.outdatedRows(); !rows.empty())
        loadFiles(rows, {}, [](bool) {});
}

FileDocument& Opener::add(OpenedFile opened) {
    const ModLayersPtr mod = opened.editedFor.mod;
    const bool isFromOtherLayer = !opened.key.targetMod.empty();
    FileDocument* known = documents_.find(opened.key);
    const NodePtr knownRow = workspace_.nodeOf({known});
    const bool isTaken = known && (known->hasWork() || known->isBusy());
    FileNode* row = isTaken ? nullptr : knownRow ? knownRow->as<FileNode>() : freeRowFor(opened);
    const bool liesInMod = mod && (isFromOtherLayer || isSpeltBelow(opened.key.source.file, mod->top().folder));
    FileDocument& document = documents_.add(std::move(opened));

    if (liesInMod) {
        FolderNode& top = workspace_.topRowFor(mod->top().folder);
        if (!isTaken && (!row || !row->isWithin(top))) {
            // The mod's listing will put it in its folder.
            tree_.change(top, [&] {
                row = &addChild<FileNode>(top, document.location());
                top.isExpanded = true;
            });
        }
        Q_EMIT modWanted(top, mod, isFromOtherLayer);
    }
    if (row) {
        workspace_.attach(*row, document);
        tree_.change(*row, [&] { expandChain(*row); });
    }
    Q_EMIT workspace_.opened((row ? *row : workspace_.addRowFor(document)).shared_from_this());
    return document;
}

void Opener::loadFiles(const FileRows& rows, const QString& title, const std::function<void(bool)>& then) {
    struct Wanted {
        FileOrigin origin;
        ModLayersPtr mod;
    };
    struct Outcome {
        Location place;
        LooseFilePtr unsaved;
        std::optional<OpenedFile> opened;
        QString failure;
    };
    std::vector<Wanted> files;
    for (const auto& row : rows) {
        row->isLoading = true;
        const auto* top = row->top().as<FolderNode>();
        files.push_back({row->source ? *row->source : FileOrigin{row->place}, top ? top->mod : nullptr});
    }
    const auto work = [files](Progress& progress) {
        std::vector<Outcome> outcomes;
        progress.begin(files.size());
        for (const auto& [origin, mod] : files) {
            Outcome& outcome = outcomes.emplace_back(Outcome{origin.place, origin.unsaved});
            try {
                outcome.opened.emplace(std::make_shared<OpenFile>(openListed(origin)), EditedFor{mod});
                // An unsaved picture must not be taken for the file on disk. Nor must a link be taken for its target,
                // since the folder renames and deletes each by itself.
                if (origin.unsaved || (codecOfSuffix(origin.place.fileName()) && os::isLink(origin.place.file)))
                    outcome.opened->key = {};
            } catch (...) {
                outcome.failure = errorText(currentError());
            }
            progress.advance();
        }
        return outcomes;
    };
    const auto take = [this](FileNode& row, const Outcome& outcome) {
        row.isLoading = false;
        if (!row.parent || (row.document && !row.isOutdated))
            return;
        if (row.place != outcome.place || row.unsaved() != outcome.unsaved.get())
            return load(row.shared_from_this());
        if (!outcome.opened)
            return tree_.change(row, [&] {
                row.dismantle();
                row.failure = outcome.failure;
            });
        FileDocument* known = documents_.find(outcome.opened->key);
        workspace_.attach(row, known ? *known : documents_.add(*outcome.opened));
    };
    jobs_.run(
        title, this, work,
        [this, rows, take, then](const std::vector<Outcome>& outcomes) {
            tree_.change(rows.size() == 1 ? static_cast<Node&>(*rows.front()) : tree_.root(), [&] {
                for (std::size_t i = 0; i < rows.size(); ++i)
                    take(*rows[i], outcomes[i]);
            });
            then(true);
            workspace_.closeSparePictures();
        },
        [rows, then](const Error&) {
            for (const auto& row : rows)
                row->isLoading = false;
            then(false);
        });
}

void Opener::loadMember(EntryNode& row) {
    row.isLoading = true;
    row.owningArchive().document->openMember(
        row.shownEntry->id, std::nullopt, [member = shared(row)] { member->isLoading = false; },
        [this, member = shared(row)](const Error& error) {
            member->isLoading = false;
            if (member->parent)
                tree_.change(*member, [&] { member->failure = errorText(error); });
        });
}

void Opener::load(const NodePtr& node) {
    if (!node->isUnopened() || node->isOpening() || !node->parent)
        return;
    if (auto* member = node->as<EntryNode>())
        loadMember(*member);
    else
        loadFiles({shared(*node->as<FileNode>())}, tr("Opening %1").arg(node->label), [](bool) {});
}

void Opener::load(const Nodes& files, const std::function<void()>& then) {
    FileRows rows;
    for (const NodePtr& file : files)
        rows.push_back(shared(*file->as<FileNode>()));
    loadFiles(rows, tr("Reading files"), [then](bool isDone) {
        if (isDone)
            then();
    });
}

void Opener::loadAll() {
    constexpr std::size_t batch = 64;
    FileRows files;
    Nodes members;
    tree_.root().forEach([&](Node& node) {
        if (!node.isUnopened() || !node.holdsEntries() || node.isOpening())
            return;
        if (node.entry())
            members.push_back(node.shared_from_this());
        else if (files.size() < batch)
            files.push_back(shared(*node.as<FileNode>()));
    });
    for (const NodePtr& member : members)
        load(member);
    if (files.empty() || isLoadingAll_)
        return;
    isLoadingAll_ = true;
    loadFiles(files, tr("Reading archives"), [this](bool isDone) {
        isLoadingAll_ = false;
        if (isDone)
            loadAll();
    });
}

} // namespace tessera::ui
