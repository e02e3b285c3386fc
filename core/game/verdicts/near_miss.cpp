#include "core/game/verdicts/near_miss.h"

#include "core/io/text.h"

#include <algorithm>

namespace tessera::game {
namespace {

std::string comparableStem(std::string_view name) {
    const std::string_view base = baseName(name);
    return upperAscii(base.substr(0, base.find('.')));
}

/// A slip adds, drops or changes a letter, or swaps two.
bool isWithinSlips(std::string_view a, std::string_view b, std::size_t slips) {
    if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) > slips)
        return false;
    const auto same = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
    a.remove_prefix(same);
    b.remove_prefix(same);
    if (a.empty() || b.empty())
        return true;
    if (slips == 0)
        return false;
    --slips;
    const bool isSwap = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
    return isWithinSlips(a.substr(1), b.substr(1), slips) || isWithinSlips(a.substr(1), b, slips) ||
           isWithinSlips(a, b.substr(1), slips) || (isSwap && isWithinSlips(a.substr(2), b.substr(2), slips));
}

/// Level 2 is another picture than level 1, and no typo of it. Level 02 is.
bool areOfOneSeries(std::string a, std::string b) {
    const auto dropDigits = [](std::string& text) {
        std::string number;
        std::erase_if(text, [&](char c) {
            const bool isDigit = c >= '0' && c <= '9';
            if (isDigit && (c != '0' || !number.empty()))
                number += c;
            return isDigit;
        });
        return number;
    };
    return dropDigits(a) != dropDigits(b) && a == b;
}

} // namespace

NearMisses::NearMisses(std::vector<std::string> names) : names_(std::move(names)) {
    for (const std::string& name : names_)
        stems_.push_back(comparableStem(name));
}

std::string NearMisses::nearestTo(const std::string& name) const {
    const std::string stem = comparableStem(name);
    // Short names are all near one another.
    const std::size_t mostSlips = stem.size() < 4 ? 0 : stem.size() < 12 ? 1 : 2;
    for (std::size_t slips = 0; slips <= mostSlips; ++slips)
        for (std::size_t i = 0; i < stems_.size(); ++i)
            if (isWithinSlips(stem, stems_[i], slips) && !areOfOneSeries(stem, stems_[i]))
                return names_[i];
    return {};
}

} // namespace tessera::game
