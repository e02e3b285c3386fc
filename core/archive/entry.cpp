#include "core/archive/entry.h"

#include <fmt/format.h>

namespace tessera {

EntryId newEntryId() {
    static std::atomic<EntryId> last{0};
    return ++last;
}

std::string Property::text() const {
    if (const auto* flag = std::get_if<bool>(&value))
        return *flag ? "yes" : "no";
    if (const auto* real = std::get_if<double>(&value))
        return fmt::format("{:.2f}", *real);
    if (const auto* whole = std::get_if<std::int64_t>(&value))
        return std::to_string(*whole);
    return std::get<std::string>(value);
}

Properties allProperties(const Entry& entry) {
    Properties all{{"name", "Name", entry.name},
                   numberProperty("width", "Width", entry.size.width),
                   numberProperty("height", "Height", entry.size.height)};
    if (entry.position) {
        all.push_back(numberProperty("x", "X", entry.position->x));
        all.push_back(numberProperty("y", "Y", entry.position->y));
    }
    for (Property& own : entry.properties()) {
        if (const auto same = std::ranges::find(all, own.key, &Property::key); same != all.end())
            *same = std::move(own);
        else
            all.push_back(std::move(own));
    }
    return all;
}

} // namespace tessera
