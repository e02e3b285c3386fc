#include "core/store/location.h"

#include "core/io/files/save_journal.h"

namespace tessera {

std::string Location::text() const {
    return isMember() ? toUtf8(file) + "/" + withSlashes(member) : toUtf8(file);
}

std::string Location::fileName() const {
    return isMember() ? std::string(baseName(member)) : toUtf8(file.filename());
}

Location Location::beside(const std::string& name) const {
    if (!isMember())
        return {file.parent_path() / toPath(name)};
    return {file, folderPart(member) + name};
}

bool Location::isSameAs(const Location& other) const {
    return nameKey(member) == nameKey(other.member) && isSamePlace(file, other.file);
}

Location locate(const Path& path) {
    for (Path outer = path; outer.has_relative_path(); outer = outer.parent_path()) {
        // A crash in the middle of a save can leave the file aside, under another name.
        recoverSave(outer);
        if (isFile(outer))
            return {outer, outer == path ? "" : relativeName(path, outer)};
        if (os::statusOf(outer))
            break;
    }
    return {path};
}

} // namespace tessera
