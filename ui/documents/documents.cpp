#include "ui/documents/documents.h"

#include "core/io/system/system.h"

namespace tessera::ui {
namespace {

Location realHomeOf(const StoredArchive& stored, const ModLayersPtr& mod) {
    try {
        const Location home = homeOf(stored, mod);
        return {os::realPath(home.file), home.member};
    } catch (const Error&) {
        // It can be saved only under another name.
        return {};
    }
}

} // namespace

Documents::Documents(Jobs& jobs, DiskWatcher& disk) : jobs_(jobs), disk_(disk) {
    disk.watch(this, [this] { return lookAtDisk(); });
}

Document& Documents::add(OpenedFile opened) {
    Document* document = documents_.emplace_back(std::make_unique<Document>(std::move(opened), jobs_)).get();
    connect(document, &Document::statusChanged, this, &Documents::statusChanged);
    connect(document, &Document::problemsChanged, this, [this, document] { Q_EMIT problemsChanged(document); });
    connect(document, &Document::saved, this,
            [this, document](const SaveOutcome& outcome) { followWrites(outcome.written, document); });
    Q_EMIT added(document);
    return *document;
}

void Documents::close(const Document& document) {
    const auto found = std::ranges::find(documents_, &document, &std::unique_ptr<Document>::get);
    // It leaves the list before it is destroyed, so that listeners to its destruction no longer find it there.
    std::unique_ptr<Document> closing = std::move(*found);
    documents_.erase(found);
    closing.reset();
    Q_EMIT statusChanged();
}

DocumentList Documents::all() const {
    DocumentList list;
    for (const std::unique_ptr<Document>& document : documents_)
        list.emplace_back(document.get());
    return list;
}

Document* Documents::find(const DocumentKey& key) const {
    const auto found = std::ranges::find(documents_, key, &Document::key);
    return found == documents_.end() || key.source.file.empty() ? nullptr : found->get();
}

bool Documents::isAnyModified() const {
    return std::ranges::any_of(documents_, &Document::isModified);
}

std::function<UnsavedArchives()> Documents::unsaved(const ModLayersPtr& mod) const {
    struct Edited {
        UnsavedArchive archive;
        /// Nothing where a save leaves it to another to write.
        std::optional<StoredArchive> stored;
        ModLayersPtr mod;
    };
    std::deque<Edited> all;
    for (const std::unique_ptr<Document>& document : documents_) {
        if (!document->isModified() || document->location().file.empty())
            continue;
        if (document->isFolder()) {
            all.push_back({{.looseFiles = document->unsavedFiles()}});
            continue;
        }
        const Location& source = document->key().source;
        const Path& borrower = document->key().borrower;
        const bool isBorrowed = !borrower.empty();
        const bool standsInForSource = !isBorrowed || (mod && mod->top().folder == borrower);
        const auto add = [&](EntryId member, bool isSavedItself) {
            const Location location{source.file, document->location(member).member};
            // Where a mod and its parent have both edited the parent's file, the mod's version comes first.
            all.insert(isBorrowed ? all.begin() : all.end(),
                       {{standsInForSource ? location : Location(), {}, document->snapshot(member)},
                        isSavedItself ? std::optional(document->stored(member)) : std::nullopt,
                        document->mod()});
        };
        const OpenFile& file = document->file();
        add(wholeFile, !isBorrowed || !file.disk().holds(wholeFile, file.state()));
        for (const EntryId member : editedMembers(file.state(), file.disk()))
            add(member, isBorrowed);
    }
    return [all] {
        UnsavedArchives archives;
        for (const Edited& each : all)
            archives.emplace_back(each.archive).home = each.stored ? realHomeOf(*each.stored, each.mod) : Location();
        return archives;
    };
}

void Documents::followWrites(const std::vector<Path>& written, const Document* writer) {
    for (const std::unique_ptr<Document>& document : documents_)
        if (document.get() != writer && document->key().borrower.empty() &&
            std::ranges::count(written, document->key().source.file) > 0)
            document->followDisk();
    disk_.lookNow();
}

Task Documents::lookAtDisk() const {
    std::vector<Task> looks;
    for (const std::unique_ptr<Document>& document : documents_)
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
