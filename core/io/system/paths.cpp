#include "core/io/system/paths.h"

#include <algorithm>

namespace tessera {
namespace {

std::vector<std::string> partsOf(const Path& path) {
    std::vector<std::string> parts;
    for (const Path& part : path)
        if (std::string name = toUtf8(part); !name.empty() && name != ".")
            parts.push_back(name == "\\" ? "/" : std::move(name));
    return parts;
}

} // namespace

bool isFile(const Path& path) {
    const auto status = os::statusOf(path);
    return status && status->kind == os::FileKind::File;
}

bool isFolder(const Path& path) {
    const auto status = os::statusOf(path);
    return status && status->kind == os::FileKind::Folder;
}

bool somethingIsAt(const Path& path) {
    return os::statusOf(path) || os::isLink(path);
}

bool isSameFile(const Path& a, const Path& b) {
    const auto first = os::statusOf(a);
    const auto second = first ? os::statusOf(b) : std::nullopt;
    return second && first->id == second->id && (first->id.isMeaningful() || os::realPath(a) == os::realPath(b));
}

bool isSamePlace(const Path& a, const Path& b) {
    if (a.empty() || b.empty() || a == b)
        return !a.empty() && a == b;
    const Path first = os::followLinks(a);
    const Path second = os::followLinks(b);
    if (first == second || isFolder(first))
        return first == second || isSameFile(first, second);
    const std::string name = toUtf8(first.filename());
    const std::string other = toUtf8(second.filename());
    // A drive may ignore case on a system that does not, and a folder may heed it on one that does.
    const bool isOneName =
        name == other ||
        (equalsIgnoringCase(name, other) &&
         (os::statusOf(first) || os::statusOf(second) ? isSameFile(first, second) : os::namesIgnoreCase()));
    return isOneName && first.has_relative_path() && isSamePlace(first.parent_path(), second.parent_path());
}

bool isInside(const Path& path, const Path& folder) {
    for (Path above = os::realPath(path); !isSameFile(above, folder); above = above.parent_path())
        if (!above.has_relative_path())
            return false;
    return true;
}

bool isSpeltBelow(const Path& path, const Path& folder) {
    return path.native().starts_with((folder / "").native());
}

std::string relativeName(const Path& file, const Path& folder) {
    const std::vector<std::string> to = partsOf(file);
    const std::vector<std::string> from = partsOf(folder);
    auto [next, left] = std::mismatch(to.begin(), to.end(), from.begin(), from.end());
    std::string name;
    for (; left != from.end(); ++left)
        name += "../";
    for (; next != to.end(); ++next)
        name += *next + "/";
    return name.empty() ? "." : name.substr(0, name.size() - 1);
}

Path pathFrom(const Path& folder, const Path& file) {
    const Path relative = toPath(relativeName(file, folder));
    return os::tidyPath(folder / relative) == file ? relative : file;
}

bool makeFolders(const Path& folder) {
    if (folder.empty() || isFolder(folder))
        return false;
    if (folder.has_relative_path())
        makeFolders(folder.parent_path());
    return os::makeFolder(folder) || !folder.has_filename();
}

} // namespace tessera
