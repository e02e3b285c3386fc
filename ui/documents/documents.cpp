#include "ui/documents/documents.h"

#include "core/io/system/system.h"

namespace tessera::ui {
namespace {

Location realDestinationOf(const StoredArchive& stored, const ModLayersPtr& mod) {
    try {
        const Location destination = destinationOf(stored, mod);
        return {os::realPath(destination.file), destination.member};
    } catch (const Error&) {
        // It can be saved only under another name.
        return {};
    }
}

} // namespace

Documents::Documents(Jobs& jobs, DiskWatcher& disk) : jobs_(jobs), disk_(disk) {
    disk.watch(this, [this] { return lookAtDisk(); });
}

void Documents::adopt(Document* document) {
    document->setParent(this);
    connect(document, &Document::statusChanged, this, &Documents::statusChanged);
    connect(document, &Document::saved, this,
            [this, document](const SaveOutcome& outcome) { followWrites(outcome.written, document); });
}

FileDocument& Documents::add(OpenedFile opened) {
    auto* document = new FileDocument(std::move(opened), jobs_);
    adopt(document);
    connect(document, &FileDocument::problemsChanged, this, [this, document] { Q_EMIT problemsChanged(document); });
    Q_EMIT fileAdded(document);
    Q_EMIT added(document);
    return *document;
}

FolderDocument& Documents::add(FolderState state, EditedFor editedFor) {
    auto* document = new FolderDocument(std::move(state), std::move(editedFor), jobs_);
    adopt(document);
    Q_EMIT folderAdded(document);
    Q_EMIT added(document);
    return *document;
}

void Documents::close(Document& document) {
    // It leaves the list before it is destroyed, so that listeners to its destruction no longer find it there.
    document.setParent(nullptr);
    delete &document;
    Q_EMIT statusChanged();
}

DocumentList Documents::all() const {
    const QList<Document*> documents = allOf<Document>();
    return {documents.begin(), documents.end()};
}

FileDocument* Documents::find(const DocumentKey& key) const {
    const QList<FileDocument*> files = allOf<FileDocument>();
    const auto found = std::ranges::find(files, key, &Document::key);
    return found == files.end() || key.source.file.empty() ? nullptr : *found;
}

std::set<Path> Documents::editedFiles(const Document* writer) const {
    std::set<Path> files;
    // Saving one member leaves the others of its MEG as they are.
    const auto isOtherMember = [writer](const Document& other) {
        return writer && writer->location().isMember() && other.location().isMember() &&
               writer->location() != other.location() && !other.formatOf({})->isAtlas();
    };
    for (const FileDocument* file : allOf<FileDocument>())
        if (file != writer && file->hasWork() && file->key().targetMod.empty() && !isOtherMember(*file))
            files.insert(file->key().source.file);
    for (const FolderDocument* folder : allOf<FolderDocument>())
        for (const Path& file : folder != writer && folder->isModified() ? folder->files() : std::vector<Path>())
            files.insert(file);
    return files;
}

bool Documents::isAnyModified() const {
    return std::ranges::any_of(allOf<Document>(), &Document::isModified);
}

std::function<UnsavedArchives()> Documents::unsaved(const ModLayersPtr& mod) const {
    struct Edited {
        UnsavedArchive archive;
        /// Nothing for a member that is saved inside its container, or an inherited container that is not written.
        std::optional<StoredArchive> stored;
        ModLayersPtr mod;
    };
    std::deque<Edited> all;
    for (const FolderDocument* folder : allOf<FolderDocument>())
        if (folder->isModified())
            all.emplace_back().archive.looseFiles = folder->state().unsaved();
    for (const FileDocument* document : allOf<FileDocument>()) {
        if (!document->isModified() || document->location().file.empty())
            continue;
        const Location& source = document->key().source;
        const Path& targetMod = document->key().targetMod;
        const bool isFromOtherLayer = !targetMod.empty();
        const bool standsInForSource = !isFromOtherLayer || (mod && mod->top().folder == targetMod);
        const auto add = [&](EntryId member, bool isSavedItself) {
            const Location location{source.file, document->locationOf(member).member};
            // Where a mod and its parent have both edited the parent's file, the mod's version comes first.
            all.insert(
                isFromOtherLayer ? all.begin() : all.end(),
                {UnsavedArchive{standsInForSource ? location : Location(), Location(), document->snapshot(member)},
                 isSavedItself ? std::optional(document->stored(member)) : std::nullopt, document->mod()});
        };
        const OpenFile& file = document->file();
        add(wholeFile, !isFromOtherLayer || !file.disk().holds(wholeFile, file.state()));
        for (const EntryId member : editedMembers(file.state(), file.disk()))
            add(member, isFromOtherLayer);
    }
    return [all] {
        UnsavedArchives archives;
        for (const Edited& each : all) {
            UnsavedArchive& archive = archives.emplace_back(each.archive);
            if (each.stored) {
                archive.destination = realDestinationOf(*each.stored, each.mod);
                archive.parts = each.stored->parts;
            }
        }
        return archives;
    };
}

void Documents::followWrites(const std::vector<Path>& written, const Document* writer) {
    for (FileDocument* document : allOf<FileDocument>())
        if (document != writer && document->key().targetMod.empty() &&
            std::ranges::count(written, document->key().source.file) > 0)
            document->followDisk();
    disk_.lookNow();
}

Task Documents::lookAtDisk() const {
    std::vector<Task> looks;
    for (FileDocument* document : allOf<FileDocument>())
        if (Task look = document->lookAtDisk())
            looks.push_back(std::move(look));
    if (looks.empty())
        return {};
    return [looks](Progress& progress) -> std::function<void()> {
        std::vector<std::function<void()>> findings;
        findings.reserve(looks.size());
        for (const Task& look : looks)
            findings.push_back(look(progress));
        return [findings] {
            for (const std::function<void()>& take : findings)
                take();
        };
    };
}

} // namespace tessera::ui
