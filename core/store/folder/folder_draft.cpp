#include "core/store/folder/folder_draft.h"

namespace tessera {
namespace {

std::string encodedPath(const Path& path) {
    return toBase64(asBytes(toUtf8(path)));
}

Path encodedPathAt(const Json& json, const char* key) {
    return toPath(asText(fromBase64(textAt(json, key))));
}

std::int64_t numberAt(const Json& json, const char* key) {
    return integerAt(json, key, INT64_MIN, INT64_MAX);
}

} // namespace

Json describeChanges(const FileChanges& changes, Sink& data, const Progress& progress) {
    const auto oldPaths = pathsBefore(changes);
    Json list = Json::array();
    for (const auto& [path, change] : changes) {
        Json& item = list.emplace_back(Json{{"file", encodedPath(path)}});
        if (change.before) {
            const os::FileStamp stamp = change.before->place().value_or(LooseFile::Place()).stamp;
            item["before"] = {{"size", stamp.size},
                              {"modified", stamp.modified},
                              {"identity", static_cast<std::int64_t>(stamp.identity)}};
        }
        if (const auto old = oldPaths.find(change.after.get()); old != oldPaths.end()) {
            item["from"] = encodedPath(old->second);
        } else if (change.after) {
            const ByteSourcePtr bytes = change.after->bytes();
            item.update({{"offset", data.size()}, {"size", bytes->size()}});
            data.copy(*bytes, progress);
        }
    }
    return list;
}

FileChanges readChanges(const Json& list, const ByteSourcePtr& data) {
    FileChanges changes;
    Stash stash;
    for (const Json& item : list) {
        const Path path = encodedPathAt(item, "file");
        FileChange& change = changes[path];
        if (const Json* before = findKey(item, "before")) {
            const os::FileStamp stamp{static_cast<std::uint64_t>(numberAt(*before, "size")),
                                      numberAt(*before, "modified"),
                                      static_cast<std::uint64_t>(numberAt(*before, "identity"))};
            change.before = std::make_shared<LooseFile>(LooseFile::Place{path, stamp});
        }
        if (findKey(item, "size")) {
            const ByteSourcePtr bytes = slice(data, integerAt(item, "offset", 0, INT64_MAX),
                                              integerAt(item, "size", 0, INT64_MAX), toUtf8(path));
            change.after = std::make_shared<LooseFile>(stashed(*bytes, stash));
        }
    }
    for (const Json& item : list) {
        if (!findKey(item, "from"))
            continue;
        const auto old = changes.find(encodedPathAt(item, "from"));
        if (old == changes.end() || !old->second.before)
            fail(ErrorKind::Damaged, "the kept edits are incomplete");
        changes[encodedPathAt(item, "file")].after = old->second.before;
    }
    return changes;
}

} // namespace tessera
