#pragma once

#include "core/io/streams/json.h"
#include "tests/core/support.h"

namespace tessera::test {

inline Path filesOfRelease(const std::string& release) {
    return toPath(__FILE__).parent_path().parent_path() / ("release-" + release);
}

inline void copyFolder(const Path& from, const Path& to) {
    for (const auto& [name, bytes] : snapshot(from))
        writeFile(to / toPath(name), bytes);
}

/// A stored draft names its files by full paths below /mod. Its copy names them below `mod`.
inline void copyDraft(const Path& from, const Path& to, const Path& mod,
                      const std::function<void(Json&)>& adjust = {}) {
    copyFolder(from, to);
    Json index = parseJson(*memorySource(readFile(to / "draft.json")));
    const std::function<void(Json&)> relocate = [&](Json& json) {
        for (const char* key : {"file", "from", "folder"})
            if (json.is_object() && json.contains(key) && toUtf8(pathAt(json, key)).starts_with("/mod"))
                json[key] = encodedPath(os::tidyPath(toPath(toUtf8(mod) + toUtf8(pathAt(json, key)).substr(4))));
        if (json.is_structured())
            std::for_each(json.begin(), json.end(), relocate);
    };
    relocate(index);
    if (adjust)
        adjust(index);
    writeFile(to / "draft.json", asBytes(jsonText(index)));
}

} // namespace tessera::test
