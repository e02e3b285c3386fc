#include "core/store/drafts/folder_draft.h"

#include "core/io/files/folder.h"

#include <charconv>
#include <set>

namespace tessera {
namespace {

std::int64_t numberAt(const Json& json, const char* key) {
    return integerAt(json, key, INT64_MIN, INT64_MAX);
}

Json jsonOf(const LooseFile& file) {
    const Digest& digest = file.content->digest();
    Json json{{"id", static_cast<std::int64_t>(file.id)},
              {"size", digest.size},
              {"sums", fmt::format("{:016x}", digest.sums)},
              {"permissions", file.permissions}};
    if (file.isLink())
        json.update({{"link", encodedPath(file.link)}, {"link_target", encodedPath(file.linkTarget)}});
    return json;
}

ContentPtr contentIn(const ByteSourcePtr& data, const Json& json, const Path& path, ContentStore& contents) {
    const ByteSourcePtr bytes =
        slice(data, integerAt(json, "offset", 0, INT64_MAX), integerAt(json, "size", 0, INT64_MAX), toUtf8(path));
    return contents.copyOf(*bytes, Progress::none());
}

/// A save that a crash cut short must be settled before its files are looked at.
void settleFolders(const Json& list) {
    std::set<Path> folders;
    for (const Json& item : list)
        folders.insert(pathAt(item, "file").parent_path());
    for (const Path& folder : folders)
        if (isFolder(folder))
            settledItemsOf(folder);
}

bool hasStamp(const Path& file, const Json& before) {
    const auto stamp = os::stampOf(file);
    return stamp && stamp->size == static_cast<std::uint64_t>(numberAt(before, "size")) &&
           stamp->modified == numberAt(before, "modified") &&
           stamp->identity == static_cast<std::uint64_t>(numberAt(before, "identity"));
}

} // namespace

Json describeChanges(const FolderState& state, Sink& data, const Progress& progress) {
    const FileChanges changes = state.unsaved();
    std::set<ContentPtr> renamed;
    for (const auto& [path, change] : changes)
        if (change.before && !change.before->isLink())
            renamed.insert(change.before->content);
    Json list = Json::array();
    for (const auto& [path, change] : changes) {
        Json& item = list.emplace_back(Json{{"file", encodedPath(path)}});
        if (change.before)
            item.update({{"before", jsonOf(*change.before)}, {"in_doubt", change.isInDoubt}});
        if (!change.after)
            continue;
        item["after"] = jsonOf(*change.after);
        const Content& content = *change.after->content;
        const bool isOnDisk = renamed.contains(change.after->content) && content.bytesOnDisk();
        if (const ByteSourcePtr bytes = isOnDisk ? nullptr : content.bytes()) {
            item["after"]["offset"] = data.size();
            data.copy(*bytes, progress);
        }
    }
    return list;
}

FolderState readChanges(const Path& root, const Json& list, const ByteSourcePtr& data) {
    settleFolders(list);
    FolderState state(root);
    std::map<std::int64_t, EntryId> ids;
    const auto fileOf = [&](const Json* json, const Path& path) -> LooseFilePtr {
        if (!json)
            return nullptr;
        Digest digest{static_cast<std::uint64_t>(integerAt(*json, "size", 0, INT64_MAX))};
        const std::string sums = textAt(*json, "sums");
        std::from_chars(sums.data(), sums.data() + sums.size(), digest.sums, 16);
        LooseFile file{ids.try_emplace(numberAt(*json, "id"), newEntryId()).first->second,
                       state.contents().withDigest(digest), textAt(*json, "permissions")};
        if (findKey(*json, "offset") && contentIn(data, *json, path, state.contents()) != file.content)
            fail(ErrorKind::Damaged, "the kept edit of {} is damaged", toUtf8(path.filename()));
        if (findKey(*json, "link")) {
            file.link = pathAt(*json, "link");
            file.linkTarget = pathAt(*json, "link_target");
        }
        file.content->addPlace(path);
        return std::make_shared<LooseFile>(std::move(file));
    };
    FileChanges changes;
    for (const Json& item : list) {
        const Path path = pathAt(item, "file");
        changes[path] = {fileOf(findKey(item, "before"), path), fileOf(findKey(item, "after"), path),
                         boolAt(item, "in_doubt", false)};
    }
    state.shown = state.stepOf(std::move(changes));
    return state;
}

FolderState readStampedChanges(const Path& root, const Json& list, const ByteSourcePtr& data) {
    settleFolders(list);
    FolderState state(root);
    std::map<Path, Path> newPaths;
    for (const Json& item : list)
        if (findKey(item, "from"))
            newPaths[pathAt(item, "from")] = pathAt(item, "file");
    FileChanges changes;
    for (const Json& item : list) {
        const Path path = pathAt(item, "file");
        FileChange& change = changes[path];
        if (const Json* before = findKey(item, "before")) {
            // The rename may have been saved.
            const auto renamed = newPaths.find(path);
            const Path& place =
                renamed != newPaths.end() && hasStamp(renamed->second, *before) ? renamed->second : path;
            change.before = readLooseFile(place, newEntryId(), state.contents(), Progress::none());
            change.isInDoubt = !hasStamp(place, *before);
            // A missing file gets a digest that no file has.
            if (!change.before)
                change.before =
                    std::make_shared<LooseFile>(LooseFile{newEntryId(), state.contents().withDigest({INT64_MAX})});
        }
        if (findKey(item, "size"))
            change.after = std::make_shared<LooseFile>(LooseFile{change.before ? change.before->id : newEntryId(),
                                                                 contentIn(data, item, path, state.contents())});
    }
    for (const auto& [from, to] : newPaths) {
        if (!changes[from].before)
            fail(ErrorKind::Damaged, "the kept edits are incomplete");
        changes[to].after = changes[from].before;
    }
    state.shown = state.stepOf(std::move(changes));
    return state;
}

bool isSavedAlready(const FolderState& state) {
    return isFolder(state.root()) && std::ranges::all_of(state.unsaved(), [&](const auto& each) {
               const LooseFilePtr now = readLooseFile(each.first, 0, state.contents(), Progress::none());
               const LooseFilePtr& after = each.second.after;
               return now && after ? now->content == after->content : now == after;
           });
}

} // namespace tessera
