#include "core/archive/region_names.h"

#include "core/io/text.h"

#include <fmt/format.h>

#include <charconv>

namespace tessera {

std::string regionStem(const std::string& stem, Point origin) {
    return fmt::format("{}.at-{}-{}", stem, origin.x, origin.y);
}

std::optional<Point> originInName(std::string_view fileName, std::string_view stem) {
    const std::string name = foldCase(baseName(fileName)), start = foldCase(stem) + ".at-";
    if (!name.starts_with(start))
        return std::nullopt;
    Point origin;
    const char* const end = name.data() + name.size();
    const auto [dash, fault] = std::from_chars(name.data() + start.size(), end, origin.x);
    if (fault != std::errc() || dash == end || *dash != '-' ||
        std::from_chars(dash + 1, end, origin.y).ec != std::errc())
        return std::nullopt;
    return origin;
}

} // namespace tessera
