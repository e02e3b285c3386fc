#include "app/cli/commands.h"
#include "core/io/error.h"

#include <charconv>

namespace tessera::cli {

std::optional<Location> Arguments::imageLocation() const {
    return image.empty() ? std::nullopt : std::optional(locate(toPath(image)));
}

StoredArchive Arguments::open() const {
    return openStored(locate(toPath(file)), imageLocation());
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
