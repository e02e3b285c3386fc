#include "ui/model/changed_rows.h"

#include "ui/common/text.h"

#include <QCoreApplication>

#include <unordered_map>

namespace tessera::ui {
namespace {

using OriginPtr = std::shared_ptr<const FileOrigin>;

std::string rowNameOf(const Path& path, const FolderNode& top) {
    const bool lacksData = top.isMerged && top.mod->top().isDataFolder;
    return (lacksData ? "Data/" : "") + withSlashes(toUtf8(path.native().substr((top.path / "").native().size())));
}

FolderRow rowOf(const Path& path, const LooseFilePtr& file, const FolderNode& top,
                const std::map<Path, os::FileStamp>* stamps, OriginPtr hidden) {
    const bool isSaved = stamps != nullptr;
    FolderRow row{rowNameOf(path, top), FoundFile{path, formatOfSuffix(toUtf8(path))}};
    FileOrigin origin{.place = Location{path},
                      .text = top.mod ? shown(top.mod->top().name) : top.label,
                      .isOwn = true,
                      .hidden = std::move(hidden)};
    if (isSaved && stamps->contains(path))
        row.stamp = stamps->at(path);
    if (!isSaved) {
        origin.text = QCoreApplication::translate("Mod", "%1, unsaved").arg(origin.text);
        origin.unsaved = file;
        origin.read = [file] { return file->bytes(); };
        origin.open = [file, path] {
            return StoredArchive{openArchive({file->bytes(), toUtf8(path.filename())}), {path}};
        };
    }
    if (!isSaved || top.isMerged)
        row.origin = std::make_shared<FileOrigin>(std::move(origin));
    return row;
}

/// Each of `added` goes before the first row of its folder whose name comes later.
FolderRows interleaved(FolderRows rows, FolderRows added) {
    std::ranges::sort(added, [](const FolderRow& a, const FolderRow& b) { return naturalLess(b.name, a.name); });
    std::map<std::string, FolderRows> waiting;
    for (FolderRow& row : added)
        waiting[folderPart(row.name)].push_back(std::move(row));
    FolderRows all;
    for (FolderRow& row : rows) {
        if (const auto siblings = waiting.find(folderPart(row.name)); siblings != waiting.end())
            for (FolderRows& next = siblings->second; !next.empty() && naturalLess(next.back().name, row.name);
                 next.pop_back())
                all.push_back(std::move(next.back()));
        all.push_back(std::move(row));
    }
    for (auto& [folder, rest] : waiting)
        std::move(rest.rbegin(), rest.rend(), std::back_inserter(all));
    return all;
}

} // namespace

FolderRows withChanges(const FolderNode& top, const FileChanges& changes, const std::map<Path, os::FileStamp>* stamps) {
    if (changes.empty())
        return *top.listing;
    const auto keyOf = [&](const std::string& name) { return top.isMerged ? foldCase(name) : name; };
    // The resulting file for each name key. Null for no file.
    std::unordered_map<std::string, const FileChanges::value_type*> outcomes;
    for (const auto& change : changes) {
        if (!isSpeltBelow(change.first, top.path))
            continue;
        auto& outcome = outcomes[keyOf(rowNameOf(change.first, top))];
        outcome = change.second.after ? &change : outcome;
    }

    FolderRows rows;
    for (const FolderRow& row : *top.listing) {
        const auto outcome = outcomes.extract(keyOf(row.name));
        if (!outcome) {
            rows.push_back(row);
            continue;
        }
        const bool isTheLooseFile = !row.origin || (row.origin->isOwn && !row.origin->place.isMember());
        const OriginPtr below = !isTheLooseFile ? row.origin : row.origin ? row.origin->hidden : nullptr;
        if (const auto* change = outcome.mapped())
            rows.push_back(rowOf(change->first, change->second.after, top, stamps, below));
        else if (below)
            rows.push_back(
                {folderPart(row.name) + below->place.fileName(), {below->place.file, row.found.format}, {}, below});
    }
    FolderRows added;
    for (const auto& [key, change] : outcomes)
        if (change)
            added.push_back(rowOf(change->first, change->second.after, top, stamps, nullptr));
    return interleaved(std::move(rows), std::move(added));
}

} // namespace tessera::ui
