#include "core/game/verdicts/near_miss.h"

#include "core/io/text.h"

#include <algorithm>
#include <array>

namespace tessera::game {
namespace {

std::string comparableStem(std::string_view name) {
    const std::string_view base = baseName(name);
    return upperAscii(base.substr(0, base.find('.')));
}

/// A slip adds, drops or changes a letter, or swaps two.
bool isWithinEdits(std::string_view a, std::string_view b, std::size_t edits) {
    if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) > edits)
        return false;
    const auto same = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
    a.remove_prefix(same);
    b.remove_prefix(same);
    if (a.empty() || b.empty())
        return true;
    if (edits == 0)
        return false;
    --edits;
    const bool isSwap = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
    return isWithinEdits(a.substr(1), b.substr(1), edits) || isWithinEdits(a.substr(1), b, edits) ||
           isWithinEdits(a, b.substr(1), edits) || (isSwap && isWithinEdits(a.substr(2), b.substr(2), edits));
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

/// A hash of each way to leave out up to two letters. Two stems that are within two slips have one of these in common.
std::vector<std::uint64_t> hashesOfShortenings(const std::string& stem) {
    // No name of the game is longer, and the number of ways grows with the square of this.
    if (stem.size() > 128)
        return {std::hash<std::string>()(stem)};
    // A hash is a sum of letters that are weighted by their places. Leaving out the padding leaves out nothing.
    const std::string padded = stem + std::string(2, '\0');
    const std::size_t length = padded.size();
    const auto weight = [](std::uint64_t place) {
        const std::uint64_t mixed = (place + 3) * 0x9E3779B97F4A7C15;
        return (mixed ^ mixed >> 31) * 0xBF58476D1CE4E5B9;
    };
    // For letters that have moved 0, 1 or 2 places to the left, the sums up to each place.
    std::array<std::vector<std::uint64_t>, 3> sums{{{0}, {0}, {0}}};
    for (std::size_t moved = 0; moved < sums.size(); ++moved)
        for (std::size_t at = 0; at < length; ++at)
            sums[moved].push_back(sums[moved].back() + static_cast<unsigned char>(padded[at]) * weight(at - moved));
    std::vector<std::uint64_t> hashes;
    hashes.reserve(length * length / 2);
    for (std::size_t first = 0; first < length; ++first)
        for (std::size_t second = first + 1; second < length; ++second)
            hashes.push_back(sums[0][first] + (sums[1][second] - sums[1][first + 1]) +
                             (sums[2][length] - sums[2][second + 1]));
    return hashes;
}

} // namespace

std::vector<std::string> nearMissesOf(const std::vector<std::string>& missing, const std::vector<std::string>& names) {
    struct Search {
        std::string stem;
        /// A better name has fewer slips than this.
        std::size_t editsToBeat = 0;
        const std::string* lastTried = nullptr;
    };
    std::vector<Search> searches;
    std::vector<std::pair<std::uint64_t, std::size_t>> byHash;
    for (const std::string& name : missing) {
        const std::string stem = comparableStem(name);
        for (const std::uint64_t hash : hashesOfShortenings(stem))
            byHash.emplace_back(hash, searches.size());
        // Short names are all near one another.
        searches.push_back({stem, stem.size() < 4 ? 1U : stem.size() < 12 ? 2U : 3U});
    }
    std::sort(byHash.begin(), byHash.end());
    // Nearly every look-up finds nothing, and this says so at once.
    std::vector<bool> mayBeThere(32 * byHash.size() + 1);
    for (const auto& [hash, index] : byHash)
        mayBeThere[hash % mayBeThere.size()] = true;

    std::vector<std::string> found(missing.size());
    const auto tryName = [&](const std::string& name, const std::string& stem, std::size_t index) {
        Search& search = searches[index];
        if (search.lastTried == &name)
            return;
        search.lastTried = &name;
        for (std::size_t edits = 0; edits < search.editsToBeat; ++edits) {
            if (isWithinEdits(search.stem, stem, edits) && !areOfOneSeries(search.stem, stem)) {
                search.editsToBeat = edits;
                found[index] = name;
            }
        }
    };
    for (std::size_t i = 0; i < names.size() && !missing.empty(); ++i) {
        const std::string stem = comparableStem(names[i]);
        for (const std::uint64_t hash : hashesOfShortenings(stem))
            if (mayBeThere[hash % mayBeThere.size()])
                for (auto each = std::lower_bound(byHash.begin(), byHash.end(), std::pair(hash, std::size_t()));
                     each != byHash.end() && each->first == hash; ++each)
                    tryName(names[i], stem, each->second);
    }
    return found;
}

} // namespace tessera::game
