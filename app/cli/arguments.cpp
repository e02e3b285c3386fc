#include "app/cli/commands.h"
#include "core/io/error.h"
#include "core/io/folder.h"

#include <charconv>
#include <set>

namespace tessera::cli {

std::optional<Location> Arguments::imageLocation() const {
    return image.empty() ? std::nullopt : std::optional(locate(toPath(image)));
}

StoredArchive Arguments::open() const {
    StoredArchive stored = openStored(locate(toPath(file)), imageLocation());
    if (!stored.location.member.empty() && std::filesystem::is_directory(toPath(loose)))
        if (const Location copy = looseLocation(stored.location, toPath(loose)); std::filesystem::exists(copy.file))
            return openStored(copy);
    return stored;
}

std::vector<Path> pathsFrom(const std::vector<std::string>& words) {
    std::vector<Path> paths;
    for (const std::string& word : words) {
        const Path path = toPath(word);
        std::set<Path> matches;
        std::error_code ignored;
        if (baseName(word).find_first_of("*?") != std::string_view::npos && !std::filesystem::exists(path, ignored))
            for (const auto& entry :
                 std::filesystem::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", ignored))
                if (const std::string name = toUtf8(entry.path().filename());
                    globMatches(baseName(word), name) && !isClutter(name))
                    matches.insert(path.parent_path() / entry.path().filename());
        if (matches.empty())
            paths.push_back(path);
        paths.insert(paths.end(), matches.begin(), matches.end());
    }
    return paths;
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
