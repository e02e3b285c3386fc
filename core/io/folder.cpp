#include "core/io/folder.h"

#include "core/io/error.h"
#include "core/io/limits.h"
#include "core/io/save_journal.h"

#include <algorithm>

namespace tessera {
namespace fs = std::filesystem;
namespace {

using OnUnreadable = std::function<void(const Path&, const std::string&)>;

struct Child {
    std::string name;
    fs::directory_entry entry;
};

std::vector<Child> childrenOf(const Path& folder) {
    std::vector<Child> children;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder))
        children.push_back({toUtf8(entry.path().filename()), entry});
    return children;
}

std::vector<Child> settledChildrenOf(const Path& folder) {
    std::vector<Child> children = childrenOf(folder);
    bool recovered = false;
    for (const Child& child : children)
        if (const auto target = child.name.starts_with('.') ? targetOfJournal(child.entry.path()) : std::nullopt)
            recovered |= recoverSave(*target);
    return recovered ? childrenOf(folder) : children;
}

void collect(const Path& folder, int depth, const Progress& progress, const OnUnreadable& onUnreadable,
             std::vector<Path>& files) {
    progress.throwIfCancelled();
    std::vector<Child> children;
    try {
        if (depth > limits::folderDepth)
            fail(ErrorKind::OverLimit, "folders nest deeper than the limit of {}", limits::folderDepth);
        children = settledChildrenOf(folder);
    } catch (...) {
        if (!onUnreadable)
            throw;
        onUnreadable(folder, currentError().what());
    }
    std::ranges::sort(children, naturalLess, &Child::name);
    for (const Child& child : children) {
        std::error_code ignored;
        if (isClutter(child.name))
            continue;
        if (!child.entry.is_directory(ignored))
            files.push_back(child.entry.path());
        else if (!child.entry.is_symlink(ignored))
            collect(child.entry.path(), depth + 1, progress, onUnreadable, files);
    }
}

} // namespace

bool isClutter(std::string_view fileName) {
    const std::string name = foldCase(fileName);
    return name.starts_with('.') || name.ends_with('~') || name == "thumbs.db" || name == "desktop.ini" ||
           name == "__macosx";
}

std::vector<Path> listFiles(const Path& folder, const Progress& progress, const OnUnreadable& onUnreadable) {
    std::vector<Path> files;
    inFile(toUtf8(folder), [&] { collect(folder, 0, progress, onUnreadable, files); });
    return files;
}

std::optional<Path> findIgnoringCase(const Path& folder, std::string_view name) {
    std::error_code ignored;
    if (Path exact = folder / toPath(name); fs::is_regular_file(exact, ignored))
        return exact;
    std::optional<Path> found;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder.empty() ? "." : folder, ignored)) {
        if (!equalsIgnoringCase(toUtf8(entry.path().filename()), name) || !entry.is_regular_file(ignored))
            continue;
        if (const Path candidate = folder / entry.path().filename(); !found || candidate < *found)
            found = candidate;
    }
    return found;
}

std::string relativeName(const Path& file, const Path& folder) {
    const std::u8string name = file.lexically_relative(folder).generic_u8string();
    return {name.begin(), name.end()};
}

} // namespace tessera
