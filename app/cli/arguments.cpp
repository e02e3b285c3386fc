#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/archive/format.h"
#include "core/io/error.h"
#include "core/io/files/folder.h"
#include "core/write/owners.h"

#include <charconv>
#include <set>

namespace tessera::cli {

std::optional<Location> Arguments::imageLocation() const {
    return image.empty() ? std::nullopt : std::optional(locate(toPath(image)));
}

StoredArchive Arguments::open() const {
    StoredArchive stored = openStored(locate(toPath(file)), imageLocation());
    // The game would take the loose copy too.
    if (stored.location.isMember() && !loose.empty())
        if (const Location copy = looseLocation(stored.location, toPath(loose)); isFile(copy.file))
            stored = openStored(copy);
    for (const Problem& problem : stored.placeProblems())
        if (problem.severity == Severity::Warning)
            warn(problem.message + "; name the right one with --image");

    return stored;
}

void Arguments::warnOfUnusedImage() const {
    if (!image.empty())
        warn("--image has no effect, since it is for one atlas");
}

void Arguments::warnOfUnusedRefresh(const SaveReport& report) const {
    const auto isCopy = [](const Location& written) {
        return std::ranges::any_of(formats(), [&](const Format* format) {
            return format->isAtlas() && foldCase(written.fileName()).ends_with(foldCase(format->compressedCopyRole));
        });
    };
    if (refresh && std::ranges::none_of(report.written, isCopy))
        warn("--refresh-dds had no effect, since there is no atlas with a compressed copy here");
}

Intent Arguments::intent() const {
    using enum Question::Kind;
    // A command writes where it is told to.
    Intent intent{.answers = {{InGame, Answer::YesWithWarning},
                              {InParent, Answer::YesWithWarning},
                              {StaleCopy, refresh ? Answer::Yes : Answer::No}}};
    if (force)
        intent.answers.give(Exists, Answer::Yes);
    return intent;
}

std::vector<Path> pathsFrom(const std::vector<std::string>& words) {
    std::vector<Path> paths;
    for (const std::string& word : words) {
        const Path path = toPath(word);
        std::set<Path> matches;
        if (baseName(word).find_first_of("*?") != std::string_view::npos && !os::statusOf(path) &&
            isFolder(os::absolutePath(path.parent_path())))
            for (const os::FolderItem& item : os::listFolder(path.parent_path()))
                if (globMatches(baseName(word), item.name) && !item.isHidden && !isClutter(item.name) &&
                    !isBackup(item.name))
                    matches.insert(path.parent_path() / toPath(item.name));
        if (matches.empty())
            paths.push_back(path);
        paths.insert(paths.end(), matches.begin(), matches.end());
    }
    return paths;
}

Size sizeFrom(const std::string& text, std::string_view flag) {
    Size size;
    const char* end = text.data() + text.size();
    const char* cross = std::from_chars(text.data(), end, size.width).ptr;
    const bool isWellFormed =
        cross != end && (*cross == 'x' || *cross == 'X') && std::from_chars(cross + 1, end, size.height).ptr == end;
    if (!isWellFormed)
        fail(ErrorKind::Usage, "{} takes WxH, such as 1920x1080, and not {}", flag, text);
    return size;
}

std::vector<int> numbersFrom(const std::string& text, std::size_t count, std::string_view flag) {
    std::vector<int> numbers(count);
    const char* at = text.data();
    const char* const end = at + text.size();
    for (int& number : numbers) {
        const auto [next, error] = std::from_chars(at, end, number);
        const bool isLast = &number == &numbers.back();
        if (error != std::errc() || number > Rect::reach || number < -Rect::reach ||
            (isLast ? next != end : *next != ','))
            fail(ErrorKind::Usage, "{} takes {} numbers between commas, not \"{}\"", flag, count, text);
        at = next + 1;
    }
    return numbers;
}

} // namespace tessera::cli
