#include "ui/model/picked.h"

#include "core/archive/format.h"
#include "core/io/streams/file_source.h"
#include "core/io/streams/spool.h"
#include "core/store/folder/content.h"
#include "core/tasks/edit.h"
#include "ui/model/art_source.h"
#include "ui/model/node_kinds.h"

#include <unordered_set>

namespace tessera::ui {

namespace {

/// Past this much, a pinned file is not copied, and can be read only while it is unchanged.
constexpr std::uint64_t mostCopiedBytes = 256 << 20;

/// Whether the row is a file or folder that lies on disk just as it is shown.
bool liesOnDisk(const Node& node) {
    const Location place = node.location();
    if (place.isMember() || place.file.empty() || node.holdsHidden())
        return false;
    if (const auto* file = node.as<FileNode>())
        return !file->unsaved() && (!file->document || !file->document->isModified());
    const auto* top = node.top().as<FolderNode>();
    return node.as<FolderNode>() && !top->isMerged && !(top->files && top->files->isModified());
}

Imports importsOfFiles(const Entries& files) {
    Imports imports;
    for (const EntryPtr& file : files)
        imports.push_back({file->name, file->bytes()});
    return imports;
}

/// In an export, members keep their folders, and a folder on disk starts at the top.
std::size_t foldersAbove(const Node& folder) {
    std::size_t count = 0;
    for (const Node* group = &folder; group->kind == Node::Kind::Group; group = group->parent)
        count += group->title().count('/') + 1;
    return std::max<std::size_t>(count, 1) - 1;
}

} // namespace

Picked::Picked(const Nodes& nodes) {
    std::unordered_set<const Node*> containers;
    for (const NodePtr& node : nodes)
        if (node->isContainer() && !node->entry())
            containers.insert(node.get());
    for (const NodePtr& node : nodes) {
        const Node* above = node->parent;
        while (above && !containers.contains(above))
            above = above->parent;
        if (!node->parent || above)
            continue;
        if (!liesOnDisk(*node))
            paths_.reset();
        else if (paths_)
            paths_->push_back(node->location().file);
        add(*node, {});
        if (node->kind == Node::Kind::Folder || node->kind == Node::Kind::Group)
            depthOfFolders_ = std::min(depthOfFolders_.value_or(SIZE_MAX), foldersAbove(*node));
        if (node->holdsEntries() && node->as<OpenableNode>()->format->isAtlas()) {
            hasAtlas_ = true;
            addImageOf(*node, nodes);
        }
    }
}

void Picked::addImageOf(const Node& atlas, const Nodes& picked) {
    if (!atlas.entry())
        return;
    for (const NodePtr& sibling : atlas.parent->children)
        for (const std::string& suffix : atlas.as<OpenableNode>()->format->imageSuffixes)
            if (sibling->entry() &&
                equalsIgnoringCase(sibling->entry()->name, withoutSuffix(atlas.entry()->name) + suffix) &&
                std::ranges::count(picked, sibling) == 0)
                add(*sibling, {});
}

std::size_t Picked::indexOfOwner(const ArchiveRef& archive) {
    const std::pair<const Document*, EntryId> key(archive.document, archive.member);
    const auto known = std::ranges::find(owners_, key, &Owner::key);
    if (known != owners_.end())
        return static_cast<std::size_t>(known - owners_.begin());
    owners_.push_back({key, archive.document->snapshot(archive.member), archive.location()});
    for (const StoredArchive::Part& part : archive.document->file().disk().allParts())
        sources_.push_back(part.location.file);
    return owners_.size() - 1;
}

void Picked::add(const Node& node, const std::string& folder) {
    const bool isPartly = node.holdsHidden() && !node.shown.empty();
    const std::optional<ModelSubject> model = ModelSubject::of(node);
    if (node.kind == Node::Kind::Units) {
        // Units are not part of a mod's folder.
        for (const NodePtr& unit : folder.empty() ? node.shown : Nodes())
            add(*unit, folder);
    } else if (node.kind == Node::Kind::Unit) {
        if (model)
            items_.push_back({model->drawing()});
    } else if (node.kind == Node::Kind::Folder || node.kind == Node::Kind::Group || isPartly) {
        // Below a picked folder, one row may stand for a chain of folders.
        const bool isChain = node.kind == Node::Kind::Folder && !folder.empty();
        const std::string name = node.canOpen() ? withoutSuffix(node.location().fileName())
                                 : isChain      ? relativeName(node.location().file, node.parent->location().file)
                                                : node.location().fileName();
        const std::string below = node.kind == Node::Kind::Group ? folder : folder + "/" + name;
        for (const NodePtr& child : node.shown)
            add(*child, below);
    } else if (node.entry()) {
        items_.push_back({node.entry(), indexOfOwner(node.owningArchive()), {}, folder});
    } else if (node.isOpen() && (node.holdsEntries() || node.content() == node.subject())) {
        items_.push_back({node.subject(), indexOfOwner(node.ownArchive()), {}, folder});
    } else {
        const auto open = node.holdsEntries() && node.origin() ? node.origin()->open : nullptr;
        const bool isOneFile =
            !open && (codecOfSuffix(node.location().fileName()) || node.location().isMember() || !node.canOpen());
        items_.push_back(
            {isOneFile ? node.content() : nullptr, std::nullopt, node.location().file, folder, nullptr, open});
        sources_.push_back(node.location().file);
    }
    if (model && model->file && folder.empty())
        items_.back().drawing = model->drawing();
}

Picked Picked::drawn() const {
    Picked result = *this;
    for (Item& item : result.items_)
        if (item.drawing)
            item = {item.drawing};
    return result;
}

EntryPtr Picked::single() const {
    return items_.size() == 1 && items_.front().folder.empty() ? items_.front().entry : nullptr;
}

bool Picked::hasFiles() const {
    return std::ranges::any_of(items_, [](const Item& item) { return !item.entry || item.entry->isFile(); });
}

bool Picked::isFrom(const ArchiveRef& archive) const {
    return owners_.size() == 1 &&
           owners_.front().key == std::pair<const Document*, EntryId>(archive.document, archive.member) &&
           std::ranges::all_of(items_, [](const Item& item) { return item.owner.has_value(); });
}

Picked Picked::pinned(const Progress& progress) const {
    Picked result = *this;
    Stash stash;
    std::uint64_t total = 0;
    for (Item& item : result.items_) {
        progress.throwIfCancelled();
        if (item.owner || item.open || (item.entry && !item.entry->isFile()))
            continue;
        try {
            const ByteSourcePtr bytes = item.entry ? item.entry->bytes() : referToFile(item.file);
            total += bytes->size();
            item.pinned = total <= mostCopiedBytes ? stashed(*bytes, stash) : bytes;
        } catch (const Error&) {
            // It is reported when it is pasted.
            continue;
        }
        if (item.entry)
            item.entry = entryOfFile(item.entry->name, [bytes = item.pinned] { return bytes; });
    }
    return result;
}

std::vector<Path> Picked::copyFilesTo(const Path& folder, const Progress& progress) const {
    const auto isCopied = [](const Item& item) { return item.pinned && item.folder.empty() && !item.pinned->extent(); };
    if (!paths_ || paths_->size() != items_.size() || !std::ranges::all_of(items_, isCopied))
        return {};
    std::vector<Path> copies;
    std::map<std::string, int> namesakes;
    for (const Item& item : items_) {
        const Path place = folder / std::to_string(namesakes[foldCase(toUtf8(item.file.filename()))]++);
        makeFolders(place);
        PlainFileSink copy(copies.emplace_back(place / item.file.filename()), false);
        copy.copy(*item.pinned, progress);
        copy.finish();
    }
    return copies;
}

std::pair<std::vector<ArchivePtr>, Entries> Picked::resolve(Progress& progress) const {
    std::vector<ArchivePtr> archives;
    std::unordered_map<EntryId, EntryPtr> members;
    for (const Owner& owner : owners_) {
        archives.push_back(owner.archive(progress));
        for (const EntryPtr& entry : archives.back()->format().holdsFiles() ? archives.back()->entries() : Entries())
            members.emplace(entry->id, entry);
    }
    Entries entries;
    for (const Item& item : items_)
        entries.push_back(item.entry && members.contains(item.entry->id) ? members[item.entry->id] : item.entry);
    return {std::move(archives), std::move(entries)};
}

EntryPtr Picked::resolveSingle(Progress& progress) const {
    return resolve(progress).second.at(0);
}

Entries Picked::filesOf(const Item& item, const std::vector<ArchivePtr>& archives, Progress& progress) const {
    Entries files;
    const auto addFile = [&](const std::string& name, const ByteSourcePtr& bytes) {
        files.push_back(entryOfFile(name, [bytes] { return bytes; }));
    };
    const bool hasImage = item.owner || item.open || formatOfSuffix(toUtf8(item.file))->isAtlas();
    if (!hasImage)
        return {entryOfFile(item.file)};
    const StoredArchive stored = item.owner  ? StoredArchive{archives[*item.owner], owners_[*item.owner].location}
                                 : item.open ? item.open()
                                             : openStored({item.file});
    const std::string name =
        stored.location.fileName().empty() ? "Untitled" + stored.archive->format().suffix : stored.location.fileName();
    if (!stored.archive->format().can(Ability::Save))
        return {entryOfFile(name, [place = stored.location] { return readAt(place); })};
    for (const ArchiveFile& file : stored.archive->files({}, progress)) {
        Spool written;
        if (!file.unchanged)
            file.write(written, progress);
        const std::string own = file.role.empty() ? name : withoutSuffix(name) + file.role;
        addFile(own, file.unchanged ? file.unchanged : written.take(own));
    }
    return files;
}

Entries Picked::filesOrOwnBytes(const Item& item, const std::vector<ArchivePtr>& archives, std::vector<Error>& failures,
                                Progress& progress) const {
    try {
        return filesOf(item, archives, progress);
    } catch (const Error& error) {
        progress.throwIfCancelled();
        failures.push_back(error);
        const bool isLoose =
            !item.owner && formatOfSuffix(toUtf8(item.file)) && formatOfSuffix(toUtf8(item.file))->isAtlas();
        return isLoose ? Entries{entryOfFile(item.file)} : Entries();
    }
}

ExportResult Picked::exportTo(const Path& folder, ExportOptions options, Progress& progress) const {
    const auto [archives, entries] = resolve(progress);
    options.intent.sources = sources_;
    // Entries of one archive get the names that they have in an export of all of it, so that they can come back.
    if (archives.size() == 1 && !items_.empty() &&
        std::ranges::all_of(items_, [](const Item& item) { return item.owner && item.entry && item.folder.empty(); }))
        return exportToFolder(*archives.front(), entries, folder, options, progress);
    PictureCollection all;
    all.sources = sources_;
    for (std::size_t i = 0; i < items_.size(); ++i) {
        const Item& item = items_[i];
        const Location owner = item.owner ? owners_[*item.owner].location : Location{item.file};
        // Non-pictures in a picked folder are skipped when pictures are converted.
        if (item.entry && item.entry->isFile() && !codecOfSuffix(item.entry->name) && !item.owner &&
            !item.folder.empty() && !options.keepsFiles())
            continue;
        if (item.entry || options.keepsFiles()) {
            for (const EntryPtr& file :
                 item.entry ? Entries{entries[i]} : filesOrOwnBytes(item, archives, all.failures, progress)) {
                all.pictures.push_back({file, item.folder});
                all.locations.push_back(owner);
            }
        } else if (item.open) {
            try {
                const StoredArchive stored = item.open();
                all.addArchive(stored.archive, stored.location, item.folder, progress);
            } catch (const Error& error) {
                progress.throwIfCancelled();
                all.failures.push_back(error);
            }
        } else if (item.owner) {
            all.addArchive(archives[*item.owner], owners_[*item.owner].location, item.folder, progress);
        } else {
            all.addFile(item.file, item.folder, progress);
        }
    }
    all.leaveOutEarlierOutput(folder, options);
    options.intent.sources = all.sources;
    ExportResult result = exportToFolder(planExport(all.pictures, options, progress), folder, options, progress);
    result.failures.insert(result.failures.begin(), all.failures.begin(), all.failures.end());
    return result;
}

Imports Picked::importsFor(const Format& target, Progress& progress) const {
    const auto [archives, entries] = resolve(progress);
    Imports imports;
    for (std::size_t i = 0; i < items_.size(); ++i) {
        const Item& item = items_[i];
        Imports more;
        if (item.owner)
            more = importsOfEntries(item.entry ? Entries{entries[i]} : archives[*item.owner]->entries(),
                                    archives[*item.owner]->format(), target);
        else if (item.entry && !item.entry->isFile())
            more = {{item.entry->name + ".png", nullptr, item.entry->picture()}};
        else if (item.entry)
            more = {{.fileName = item.entry->name, .bytes = item.entry->bytes(), .isFromFolder = !item.folder.empty()}};
        else if (item.open)
            more = importsOfFiles(filesOf(item, archives, progress));
        else
            more = {{toUtf8(item.file.filename()), item.pinned ? item.pinned : referToFile(item.file)}};
        for (Import& each : more) {
            if (!item.folder.empty())
                each.fileName.insert(0, item.folder.substr(1) + "/");
            imports.push_back(std::move(each));
        }
    }
    return imports;
}

} // namespace tessera::ui
