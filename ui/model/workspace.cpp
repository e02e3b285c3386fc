#include "ui/model/workspace.h"

#include "core/archive/format.h"
#include "core/store/neighbourhood.h"
#include "ui/common/text.h"

#include <QCoreApplication>
#include <QThread>

namespace tessera::ui {
namespace {

constexpr const char* hasProblems = "has:problems";

bool isFaulty(const Node& node) {
    const ArchiveRef owner = node.owner();
    const ArchiveRef own = node.asArchive();
    return !node.failure.isEmpty() || (node.facts && node.facts->isAmiss) ||
           (own && !own.document->problems(own.member).empty()) ||
           (node.entry && owner.document->hasProblem(owner.member, node.entry->id));
}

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

} // namespace

void expandChain(Node& node) {
    node.isExpanded = true;
    if (node.children.size() == 1 && !node.children.front()->canOpen)
        expandChain(*node.children.front());
}

Workspace::Workspace(Jobs& jobs) : jobs_(jobs), marks_{{hasProblems, isFaulty}} {}

void Workspace::change(const std::function<void()>& mutate) {
    Q_EMIT aboutToChange();
    mutate();
    std::erase_if(homes_, [](const auto& home) { return !home.first; });
    filter_.apply(*root_, marks_);
    Q_EMIT changed();
    serveConditions();
}

void Workspace::setFilter(const QString& text) {
    if (text == filter_.text())
        return;
    change([&] { filter_ = Filter(text); });
    if (!filter_.isEmpty())
        loadAll();
}

void Workspace::setMark(const QString& condition, std::function<bool(const Node&)> meets) {
    marks_[condition] = std::move(meets);
    if (filter_.has(condition))
        refilterSoon();
}

void Workspace::refilterSoon() {
    if (std::exchange(isRefilterDue_, true))
        return;
    QMetaObject::invokeMethod(
        this, [this] { change([this] { isRefilterDue_ = false; }); }, Qt::QueuedConnection);
}

void Workspace::serveConditions() {
    if (!filter_.hasConditions())
        return;
    Nodes files;
    root_->forEach([&](Node& node) {
        if (const ArchiveRef archive = filter_.has(hasProblems) ? node.asArchive() : ArchiveRef())
            archive.document->findProblems(archive.member);
        if (!node.facts && !node.isContainer() && !(node.entry && node.entry->position))
            files.push_back(node.shared_from_this());
    });
    fetchFacts(files);
}

void Workspace::fetchFacts(const Nodes& nodes) {
    std::vector<std::weak_ptr<Node>> waiting;
    Entries entries;
    for (const NodePtr& node : nodes) {
        if (EntryPtr entry = node->facts ? nullptr : node->content(); entry && fetching_.insert(entry.get()).second) {
            waiting.push_back(node);
            entries.push_back(std::move(entry));
        }
    }
    if (entries.empty())
        return;
    const auto work = [entries](Progress& progress) {
        std::vector<PictureFacts> facts(entries.size());
        parallelFor(entries.size(), [&](std::size_t i) {
            progress.throwIfCancelled();
            try {
                facts[i] = factsOf(*entries[i]);
            } catch (const Error&) {
                facts[i].isAmiss = true;
            }
        });
        return facts;
    };
    jobs_.run({}, this, work, [this, waiting, entries](std::vector<PictureFacts> facts) {
        for (std::size_t i = 0; i < entries.size(); ++i) {
            fetching_.erase(entries[i].get());
            if (const NodePtr node = waiting[i].lock(); node && node->parent && node->content() == entries[i])
                node->facts = std::move(facts[i]);
        }
        Q_EMIT factsArrived();
        if (filter_.hasConditions())
            refilterSoon();
    });
}

void Workspace::open(const Path& path) {
    jobs_.start(tr("Opening %1").arg(shown(toUtf8(path.filename()))), this,
                [this, path, token = openings_](Progress& progress) mutable -> std::function<void()> {
                    std::shared_ptr<int> untilOpen = std::move(token);
                    if (isFolder(path)) {
                        // Its files are read as they are looked at.
                        untilOpen.reset();
                        const Path folder = os::realPath(path);
                        return
                            [this, folder,
                             rows = std::make_shared<std::vector<FolderRow>>(folderRowsOf(folder, false, progress))] {
                                addFolder(folder, std::move(*rows));
                            };
                    }
                    const Opening opening = openingOf(path);
                    return [this, opening, realPath = os::realPath(opening.stored.location.file)] {
                        const NodePtr file = addFile(opening.stored, realPath);
                        const auto member = std::ranges::find_if(file->rows, [&](const Node* row) {
                            return !opening.member.empty() && row->entry->name == opening.member;
                        });
                        Q_EMIT opened(member == file->rows.end() ? file : (*member)->shared_from_this());
                    };
                });
}

void Workspace::waitForOpening() const {
    while (openings_.use_count() > 1) {
        QCoreApplication::processEvents(QEventLoop::ExcludeUserInputEvents);
        QThread::msleep(1);
    }
}

void Workspace::addFolder(const Path& folder, FolderRows rows) {
    NodePtr top = nodeAt({folder});
    if (!top)
        change([&] {
            top = addChild(*root_, Node::Kind::Folder, {folder}).shared_from_this();
            syncWithFolder(*top, std::move(rows));
            expandChain(*top);
        });
    Q_EMIT opened(top);
}

NodePtr Workspace::topRowFor(const Path& realFolder) {
    for (const NodePtr& top : root_->children)
        if (top->kind == Node::Kind::Folder && top->place.file == realFolder)
            return top;
    change([&] { addChild(*root_, Node::Kind::Folder, {realFolder}); });
    return root_->children.back();
}

void Workspace::showRows(Node& top, const FolderRows& rows) {
    std::vector<Document*> changed;
    change([&] {
        const bool wasEmpty = top.children.empty();
        changed = syncWithFolder(top, rows);
        if (wasEmpty)
            expandChain(top);
    });
    // One with a history keeps it, and the banner says what has happened.
    for (Document* document : changed)
        if (document->file().stepCount() == 1)
            document->followDisk();
}

NodePtr Workspace::addFile(const StoredArchive& stored, const Path& realPath) {
    if (Document* known = documentAt(realPath))
        return nodeOf({known});
    NodePtr row = nodeAt(stored.location);
    change([&] {
        row = row && !row->document ? row : addChild(*root_, Node::Kind::File, stored.location).shared_from_this();
        adopt(*row, std::make_shared<OpenFile>(stored), realPath);
        expandChain(*row);
    });
    return row;
}

NodePtr Workspace::add(std::shared_ptr<OpenFile> file, const Path& realPath) {
    const Location location = file->disk().file.location;
    Document* known = location.isMember() ? nullptr : documentAt(realPath);
    NodePtr row = known ? nodeOf({known}) : location.file.empty() ? nullptr : nodeAt(location);
    change([&] {
        if (!row || row->kind != Node::Kind::File ||
            (row->document && (row->document->hasWork() || row->document->isBusy())))
            row = addChild(*root_, Node::Kind::File, location).shared_from_this();
        dismantle(*row);
        adopt(*row, std::move(file), realPath);
        expandChain(*row);
    });
    Q_EMIT opened(row);
    return row;
}

void Workspace::adopt(Node& node, std::shared_ptr<OpenFile> file, const Path& realPath) {
    node.failure.clear();
    node.document = std::make_unique<Document>(std::move(file), realPath, jobs_);
    syncWithDocument(node);
    Document* document = node.document.get();
    homes_.emplace_back(document, node.shared_from_this());
    connect(document, &Document::archiveChanged, this, [this, document] { follow(*document); });
    connect(document, &Document::saved, this,
            [this, document](const std::vector<Path>& written) { followSave(*document, written); });
    connect(document, &Document::problemsChanged, this, [this] {
        if (filter_.has(hasProblems))
            refilterSoon();
    });
    Q_EMIT documentAdded(document);
}

void Workspace::takeOver(Node& node, const StoredArchive& stored, const Path& realPath) {
    Document* known = stored.location.isMember() ? nullptr : documentAt(realPath);
    const NodePtr other = known ? nodeOf({known}) : nullptr;
    if (!other)
        return adopt(node, std::make_shared<OpenFile>(stored), realPath);
    if (other->parent != root_.get()) {
        node.failure = tr("This is the same file as %1, which is open already.").arg(shown(known->location().text()));
        return;
    }
    node.document = std::move(other->document);
    std::ranges::find(homes_, known, [](const auto& home) { return home.first.data(); })->second =
        node.shared_from_this();
    dismantle(*other);
    other->parent = nullptr;
    std::erase(root_->children, other);
    syncWithDocument(node);
}

void Workspace::follow(Document& document) {
    Node& node = *nodeOf({&document});
    if (!keepsItsRows(node) || !filter_.isEmpty())
        return change([&] { syncWithDocument(node); });
    syncWithDocument(node);
    Q_EMIT updated();
}

void Workspace::followSave(Document& document, const std::vector<Path>& written) {
    for (Document* other : documents()) {
        if (other == &document || std::ranges::count(written, other->realPath()) == 0)
            continue;
        if (other->realPath() == document.realPath() && other->location().member == document.location().member &&
            !other->hasWork() && !other->isBusy())
            close(nodeOf({other}));
        else
            other->followDisk();
    }
    const NodePtr node = nodeOf({&document});
    const Location before = std::exchange(node->place, document.location());

    node->setFile(nullptr);
    node->stamp.reset();
    // What the game or a parent supplied is now the mod's own, under the same path.
    const bool staysInMod = std::exchange(node->supply, nullptr) && before.fileName() == node->place.fileName() &&
                            node->place.file.native().starts_with((node->top().place.file / "").native());
    if (node->parent == root_.get() || before == node->place || staysInMod) {
        Q_EMIT updated();
        return;
    }
    // Saved under another name, it is no longer the row that it was opened from.
    change([&] {
        addChild(*node->parent, node->kind, before).holdsEntries = node->holdsEntries;
        Nodes& siblings = node->parent->children;
        *std::ranges::find(siblings, node) = siblings.back();
        siblings.pop_back();
        node->parent = root_.get();
        root_->children.push_back(node);
    });
    Q_EMIT opened(node);
}

void Workspace::loadFiles(const Nodes& nodes, const QString& title, const std::function<void()>& then) {
    struct Outcome {
        StoredArchive stored;
        Path realPath;
        std::optional<Error> error;
    };
    std::vector<Supply> places;
    for (const NodePtr& node : nodes) {
        node->isOpening = true;
        places.push_back(node->supply ? *node->supply : Supply{node->place});
    }
    const auto work = [places](Progress& progress) {
        std::vector<Outcome> outcomes;
        progress.begin(places.size());
        for (const Supply& each : places) {
            const Location& place = each.place;
            try {
                // The images that belong to archives have no rows.
                outcomes.push_back({each.open                         ? each.open()
                                    : codecOfSuffix(place.fileName()) ? openAlone(place)
                                                                      : openStored(place),
                                    os::realPath(place.file)});
            } catch (...) {
                outcomes.push_back({.error = currentError()});
            }
            progress.advance();
        }
        return outcomes;
    };
    const auto finish = [this, waiting = std::vector<std::weak_ptr<Node>>(nodes.begin(), nodes.end())](
                            const std::vector<Outcome>& outcomes) {
        const auto take = [&] {
            for (std::size_t i = 0; i < waiting.size(); ++i) {
                const NodePtr node = waiting[i].lock();
                if (!node || !std::exchange(node->isOpening, false) || !node->parent || node->document ||
                    outcomes.empty())
                    continue;
                if (outcomes[i].error)
                    node->failure = errorText(*outcomes[i].error);
                else
                    takeOver(*node, outcomes[i].stored, outcomes[i].realPath);
            }
        };
        // A picture brings no rows, so stepping through a folder costs no new layout.
        if (outcomes.size() != 1 || (outcomes[0].stored.archive && (!outcomes[0].stored.archive->format().isPicture() ||
                                                                    documentAt(outcomes[0].realPath))))
            return change(take);
        take();
        closeSparePictures();
        Q_EMIT updated();
    };
    jobs_.run(
        title, this, work,
        [finish, then](const std::vector<Outcome>& outcomes) {
            finish(outcomes);
            then();
        },
        [this, finish](const Error&) {
            isLoadingAll_ = false;
            finish({});
        });
}

void Workspace::closeSparePictures() {
    constexpr std::size_t mostKept = 16;
    std::erase_if(homes_, [](const auto& home) { return !home.first; });
    for (std::size_t i = 0; i + mostKept < homes_.size(); ++i) {
        const NodePtr node = homes_[i].second.lock();
        const Document& document = *node->document;
        if (!node->holdsEntries && node->parent != root_.get() && !document.isBusy() && !document.isModified() &&
            document.file().stepCount() == 1 && !document.isWatched())
            dismantle(*node);
    }
}

void Workspace::loadMember(const NodePtr& node) {
    node->isOpening = true;
    const std::weak_ptr<Node> waiting = node;
    const auto finish = [waiting](const QString& failure) {
        if (const NodePtr row = waiting.lock()) {
            row->isOpening = false;
            row->failure = failure;
        }
    };
    node->owner().document->openMember(
        node->entry->id, std::nullopt, [finish] { finish({}); },
        [this, finish](const Error& error) {
            finish(errorText(error));
            Q_EMIT updated();
        });
}

void Workspace::load(const NodePtr& node) {
    if (!node->isUnopened() || node->isOpening || !node->parent)
        return;
    if (node->entry)
        loadMember(node);
    else
        loadFiles({node}, tr("Opening %1").arg(node->label), [] {});
}

void Workspace::loadAll() {
    constexpr std::size_t batch = 64;
    Nodes files;
    Nodes members;
    root_->forEach([&](Node& node) {
        if (node.isUnopened() && node.holdsEntries && !node.isOpening && (node.entry || files.size() < batch))
            (node.entry ? members : files).push_back(node.shared_from_this());
    });
    for (const NodePtr& member : members)
        loadMember(member);
    if (files.empty() || std::exchange(isLoadingAll_, true))
        return;
    loadFiles(files, tr("Reading archives"), [this] {
        isLoadingAll_ = false;
        loadAll();
    });
}

void Workspace::close(const NodePtr& node) {
    if (!node->parent)
        return;
    change([&] {
        dismantle(*node);
        node->isExpanded = false;
        if (node->parent == root_.get()) {
            node->parent = nullptr;
            std::erase(root_->children, node);
        }
    });
}

std::vector<Document*> Workspace::documentsIn(Node& node) {
    std::vector<Document*> documents;
    node.forEach([&](Node& each) {
        if (each.document)
            documents.push_back(each.document.get());
    });
    return documents;
}

std::vector<Document*> Workspace::documents() const {
    std::vector<Document*> all;
    for (const auto& [document, node] : homes_)
        if (document)
            all.push_back(document);
    return all;
}

Document* Workspace::documentAt(const Path& realPath) const {
    for (Document* document : documents())
        if (!realPath.empty() && document->realPath() == realPath && !document->location().isMember())
            return document;
    return nullptr;
}

NodePtr Workspace::nodeOf(const ArchiveRef& archive) const {
    const auto home = std::ranges::find(homes_, archive.document, [](const auto& each) { return each.first; });
    NodePtr file = archive.document && home != homes_.end() ? home->second.lock() : nullptr;
    if (!file || archive.member == wholeFile)
        return file;
    const auto row = std::ranges::find(file->rows, archive.member, [](const Node* each) { return each->entry->id; });
    return row == file->rows.end() ? nullptr : (*row)->shared_from_this();
}

NodePtr Workspace::nodeAt(const Location& location) const {
    NodePtr found;
    root_->forEach([&](Node& node) {
        if ((node.canOpen || node.kind == Node::Kind::Folder) && node.parent && (!found || node.isOpen()) &&
            node.location() == location)
            found = node.shared_from_this();
    });
    return found;
}

} // namespace tessera::ui
