#include "ui/model/workspace.h"

#include "ui/model/changed_rows.h"
#include "ui/model/entry_rows.h"

namespace tessera::ui {
namespace {

ModLayersPtr modAbove(const Node& node) {
    const auto* top = node.top().as<FolderNode>();
    return top ? top->mod : nullptr;
}

/// A document that is edited for another mod stays that mod's.
void offerMod(Document& document, const ModLayersPtr& mod) {
    if (mod && (!document.mod() || document.mod()->top().folder == mod->top().folder))
        document.setMod(mod);
}

} // namespace

Workspace::Workspace(Documents& documents, RowTree& tree) : documents_(documents), tree_(tree) {
    connect(&documents, &Documents::fileAdded, this, &Workspace::followFile);
    connect(&documents, &Documents::folderAdded, this, &Workspace::followFolder);
    connect(&documents, &Documents::statusChanged, this, &Workspace::tidySoon);
    connect(&tree, &RowTree::changed, this, &Workspace::tidySoon);
}

void Workspace::followFolder(FolderDocument* document) {
    // What was just saved shows at once, and need not wait for the next look at the disk.
    connect(document, &FolderDocument::written, this, [this, document](const WrittenFiles& files) {
        if (FolderNode* top = topRowOf(*document))
            top->listing = std::make_shared<FolderRows>(withChanges(*top, files.changes, &files.stamps));
    });
    connect(document, &Document::contentChanged, this, [this, document] {
        if (FolderNode* top = topRowOf(*document))
            tree_.change(*top, [&] { syncWithFolder(*top); });
    });
    connect(document, &Document::edited, this, [this, document] {
        if (const FolderNode* top = topRowOf(*document))
            historyOf(*top).forgetRedo();
    });
}

void Workspace::followFile(FileDocument* document) {
    connect(document, &Document::contentChanged, this, [this, document] {
        for (const auto& row : rowsOf(*document))
            tree_.change(*row, [&] { syncWithDocument(*row); });
    });
    connect(document, &Document::edited, this, [this, document] {
        for (const auto& row : rowsOf(*document))
            historyOf(*row).forgetRedo();
    });
    connect(document, &FileDocument::reloaded, this, [this, document] {
        for (const auto& row : rowsOf(*document))
            tree_.change(*row, [&] { row->forgetContent(); });
    });
    connect(document, &Document::saved, this,
            [this, document](const SaveOutcome& outcome) { followSave(*document, outcome); });
}

Workspace::FileRows Workspace::openRows() const {
    FileRows rows;
    for (const std::weak_ptr<FileNode>& known : attached_)
        if (auto row = known.lock(); row && row->parent && row->document)
            rows.push_back(std::move(row));
    return rows;
}

Workspace::FileRows Workspace::rowsOf(const Document& document) const {
    FileRows rows = openRows();
    std::erase_if(rows, [&](const auto& row) { return row->document != &document; });
    return rows;
}

void Workspace::attach(FileNode& row, FileDocument& document) {
    const FileRows others = rowsOf(document);
    std::erase_if(attached_, [&](const std::weak_ptr<FileNode>& known) {
        const auto other = known.lock();
        return !other || !other->document || other.get() == &row;
    });
    attached_.emplace_back(shared(row));
    offerMod(document, modAbove(row));
    tree_.change(row, [&] {
        row.failure.clear();
        row.isOutdated = false;
        row.document = &document;
        syncWithDocument(row);
    });
    // A file that was opened by itself needs no row of its own once a folder shows it.
    for (const auto& other : others)
        if (other->isTopLevel() && !row.isTopLevel())
            removeTopRow(*other);
}

FileNode& Workspace::addRowFor(FileDocument& document) {
    const auto row = std::make_shared<FileNode>(document.location());
    attached_.emplace_back(row);
    tree_.change(tree_.root(), [&] {
        tree_.root().adopt(row);
        row->document = &document;
        syncWithDocument(*row);
        expandChain(*row);
    });
    return *row;
}

FileNode& Workspace::rowForPlainFile(const Path& realFile) {
    FileNode* row = nullptr;
    tree_.root().forEach([&](Node& node) {
        if (!row && node.as<FileNode>() && node.location() == Location{realFile})
            row = node.as<FileNode>();
    });
    if (!row)
        tree_.change(tree_.root(), [&] { row = &addChild<FileNode>(tree_.root(), Location{realFile}); });
    return *row;
}

FolderNode& Workspace::topRowFor(const Path& realFolder) {
    for (const NodePtr& top : tree_.root().children)
        if (auto* folder = top->as<FolderNode>(); folder && folder->path == realFolder)
            return *folder;
    return addTopRow(realFolder);
}

FolderNode& Workspace::addTopRow(const Path& realFolder) {
    const auto folder = std::make_shared<FolderNode>(realFolder);
    tree_.change(tree_.root(), [&] { tree_.root().adopt(folder); });
    return *folder;
}

void Workspace::showRows(FolderNode& top, std::shared_ptr<const FolderRows> listing, bool isMerged) {
    top.listing = std::move(listing);
    top.isMerged = isMerged;
    tree_.change(top, [&] { syncWithFolder(top); });
}

FolderDocument& Workspace::filesOf(FolderNode& top) {
    if (!top.files)
        attach(top, documents_.add(FolderState(top.path), {top.mod}));
    return *top.files;
}

void Workspace::attach(FolderNode& top, FolderDocument& files) {
    top.files = &files;
    if (files.isModified())
        tree_.change(top, [&] { syncWithFolder(top); });
}

FolderNode* Workspace::topRowOf(const Document& files) const {
    for (const NodePtr& top : tree_.root().children)
        if (auto* folder = top->as<FolderNode>(); folder && folder->files == &files)
            return folder;
    return nullptr;
}

Workspace::FileRows Workspace::outdatedRows() const {
    FileRows rows = openRows();
    std::erase_if(rows, [](const auto& row) { return !row->isOutdated || row->isLoading; });
    return rows;
}

void Workspace::setMod(FolderNode& top, const ModLayersPtr& mod) {
    top.mod = mod;
    if (top.files && !mod->top().isGame())
        offerMod(*top.files, mod);
    for (const auto& row : openRows())
        if (row->isWithin(top))
            offerMod(*row->document, mod);
}

void Workspace::followSave(FileDocument& document, const SaveOutcome& outcome) {
    if (outcome.member != wholeFile)
        return;
    for (const auto& row : rowsOf(document)) {
        const bool isInItsMod = document.mod() && document.mod()->top().folder == row->top().location().file;
        const bool stays = row->isTopLevel() || row->place == document.location() || (!outcome.wasNamed && isInItsMod);
        tree_.change(*row, [&] {
            row->forgetContent();
            row->stamp.reset();
            if (row->isTopLevel())
                row->place = document.location();
            if (stays)
                return;
            // Saved under another name, it is no longer the file that this row was listed for.
            row->dismantle();
            row->label = FileNode(row->place).label;
            row->isExpanded = false;
        });
    }
    if (rowsOf(document).empty())
        Q_EMIT opened(addRowFor(document).shared_from_this());

    // The file that it replaced may have been open too.
    for (Document* other : documents_.all())
        if (other != &document && other->key() == document.key() && !other->hasWork()) {
            for (const auto& row : rowsOf(*other))
                if (row->isTopLevel())
                    removeTopRow(*row);
                else
                    tree_.change(*row, [&] { row->dismantle(); });
        }
}

DocumentList Workspace::documentsOnlyIn(const Node& scope) const {
    DocumentList found = documents_.all();
    std::erase_if(found, [&](const Document* document) {
        if (const FolderNode* top = topRowOf(*document))
            return top != &scope;
        const FileRows rows = rowsOf(*document);
        return rows.empty() || !std::ranges::all_of(rows, [&](const auto& row) { return row->isWithin(scope); });
    });
    return found;
}

void Workspace::removeTopRow(Node& row) {
    const NodePtr kept = row.shared_from_this();
    tree_.change(tree_.root(), [&] {
        row.dismantle();
        row.parent = nullptr;
        std::erase(tree_.root().children, kept);
    });
}

void Workspace::close(const NodePtr& node) {
    if (!node->parent)
        return;
    const DocumentList closing = documentsOnlyIn(*node);
    if (node->isTopLevel())
        removeTopRow(*node);
    else
        tree_.change(*node, [&] {
            node->dismantle();
            node->isExpanded = false;
        });
    for (Document* document : closing)
        if (document)
            documents_.close(*document);
}

void Workspace::closeSparePictures() {
    constexpr std::size_t mostKept = 16;
    const FileRows rows = openRows();
    for (std::size_t i = 0; i + mostKept < rows.size(); ++i) {
        FileNode& row = *rows[i];
        const Document& document = *row.document;
        if (!row.holdsEntries() && !row.isTopLevel() && document.isPristine() && !document.isBusy() &&
            !document.isWatched())
            tree_.change(row, [&] { row.dismantle(); });
    }
}

void Workspace::tidySoon() {
    if (isTidyingDue_)
        return;
    isTidyingDue_ = true;
    QMetaObject::invokeMethod(this, &Workspace::tidy, Qt::QueuedConnection);
}

void Workspace::tidy() {
    isTidyingDue_ = false;
    std::unordered_set<const Document*> shownOnes;
    for (const auto& row : openRows())
        shownOnes.insert(row->document);
    for (Document* document : documents_.all()) {
        if (!document || shownOnes.contains(document) || topRowOf(*document))
            continue;
        if (auto* file = qobject_cast<FileDocument*>(document); file && file->hasWork())
            addRowFor(*file);
        else if (!document->isBusy())
            documents_.close(*document);
    }
}

History Workspace::historyOf(const Node& node) const {
    DocumentList documents;
    if (const auto* top = node.top().as<FolderNode>(); top && top->files)
        documents.emplace_back(top->files);
    for (const auto& row : openRows())
        if (&row->top() == &node.top() &&
            std::ranges::count(documents, row->document.get(), &QPointer<Document>::get) == 0)
            documents.emplace_back(row->document);
    return History(std::move(documents));
}

NodePtr Workspace::nodeOf(const ArchiveRef& archive, const Node* near) const {

    const FileRows rows = archive.document ? rowsOf(*archive.document) : FileRows();
    if (rows.empty())
        return nullptr;
    const auto nearest =
        std::ranges::find_if(rows, [&](const auto& row) { return near && &row->top() == &near->top(); });
    const std::shared_ptr<FileNode>& file = nearest != rows.end() ? *nearest : rows.front();
    if (archive.member == wholeFile)
        return file;
    const auto member =
        std::ranges::find(file->entryRows, archive.member, [](const EntryNode* row) { return row->shownEntry->id; });
    return member == file->entryRows.end() ? nullptr : (*member)->shared_from_this();
}

} // namespace tessera::ui
