#include "core/archive/export_names.h"

#include "core/io/limits.h"

#include <fmt/format.h>

#include <unordered_map>
#include <unordered_set>

namespace tessera {
namespace {

/// Leaves room, within the usual 255 bytes, for a number and a suffix.
constexpr std::size_t longestName = 200;

bool isWindowsDevice(std::string_view name) {
    std::string stem = upperAscii(name.substr(0, name.find('.')));
    stem.erase(stem.find_last_not_of(' ') + 1);
    if (stem.starts_with("COM") || stem.starts_with("LPT")) {
        const std::string number = stem.substr(3);
        return (number.size() == 1 && number[0] >= '0' && number[0] <= '9') || number == "¹" || number == "²" ||
               number == "³";
    }
    return stem == "CON" || stem == "PRN" || stem == "AUX" || stem == "NUL" || stem == "CONIN$" || stem == "CONOUT$";
}

std::string safePath(std::string_view name) {
    std::string path;
    for (int depth = 1; !name.empty(); ++depth) {
        const std::string_view part = depth < limits::folderDepth ? name.substr(0, name.find_first_of("/\\")) : name;
        name.remove_prefix(std::min(name.size(), part.size() + 1));
        if (!part.empty() && part != ".")
            path += (path.empty() ? "" : "/") + safeFileName(part);
    }
    return path.empty() ? "_" : path;
}

/// A picture must not turn into a hidden file, which `pack` and file managers pass over.
std::string safeStem(std::string_view name) {
    std::string stem = safeFileName(name);
    if (stem.front() == '.')
        stem.front() = '_';
    return stem;
}

class UniqueNames {
public:
    /// Folders take their names first, and keep the letter case in which they were first seen.
    void claimFolders(std::string& path) {
        for (std::size_t slash = path.find('/'); slash != std::string::npos; slash = path.find('/', slash + 1)) {
            if (slash == std::strlen(manifestName) && equalsIgnoringCase(path.substr(0, slash), manifestName))
                path.insert(slash++, "_");
            const std::string folder = path.substr(0, slash);
            path.replace(0, slash, folders_.emplace(foldCase(folder), folder).first->second);
            taken_.insert(foldCase(folder));
        }
    }

    bool claim(const std::string& path) { return taken_.insert(foldCase(path)).second; }

    std::string claimNumbered(const std::string& name, const std::string& suffix) {
        const std::string stem = withoutSuffix(name);
        int& number = repeats_[foldCase(name + suffix)];
        while (true) {
            ++number;
            std::string path = fmt::format("{}-{}{}{}", stem, number, name.substr(stem.size()), suffix);
            const bool wasFree = claim(path);
            if (wasFree)
                return path;
        }
    }

private:
    std::unordered_set<std::string> taken_{manifestName};
    std::unordered_map<std::string, std::string> folders_;
    std::unordered_map<std::string, int> repeats_;
};

} // namespace

std::string safeFileName(std::string_view name) {
    std::size_t length = std::min(name.size(), longestName);
    while (length > 0 && length < name.size() && (name[length] & 0xC0) == 0x80)
        --length;
    std::string safe(name.substr(0, length));
    constexpr std::string_view forbidden = "<>:\"/\\|?*\x7F";
    for (char& c : safe)
        if (static_cast<unsigned char>(c) < 0x20 || forbidden.find(c) != std::string_view::npos)
            c = '_';
    for (auto c = safe.rbegin(); c != safe.rend() && (*c == '.' || *c == ' '); ++c)
        *c = '_';
    return safe.empty() || isWindowsDevice(safe) ? "_" + safe : safe;
}

std::vector<std::string> exportFileNames(const Entries& entries, std::optional<Codec> codec,
                                         const std::vector<std::string>& folders,
                                         const std::vector<std::optional<Codec>>& conversions) {
    UniqueNames unique;
    std::vector<std::string> names(entries.size());
    std::vector<std::string> suffixes(entries.size());
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const Entry& entry = *entries[i];
        const std::string name = entry.exportName();
        const bool isConverted = !conversions.empty() && conversions[i] && conversions[i] != codecOfSuffix(name);
        std::string folder = folders.empty() ? "" : folders[i];
        if (!entry.isFile()) {
            names[i] = safeStem(name);
            suffixes[i] = fmt::format(".{}", codecName(codec.value_or(entry.holdsFloats ? Codec::Dds : Codec::Png)));
        } else if (isConverted) {
            folder += baseName(name) == name ? "" : "/" + folderPart(name);
            names[i] = safeStem(withoutSuffix(baseName(name)));
            suffixes[i] = fmt::format(".{}", codecName(*conversions[i]));
        } else {
            names[i] = safePath(name);
        }
        names[i].insert(0, folder.empty() ? "" : safePath(folder) + "/");
        unique.claimFolders(names[i]);
    }
    // Files come first, so that each has one name in every kind of export. No entry is exported under the very name of
    // another, and repeats are numbered last.
    std::vector<std::string> files(entries.size());
    for (const bool isFile : {true, false}) {
        const auto isDue = [&](std::size_t i) { return files[i].empty() && suffixes[i].empty() == isFile; };
        for (const bool ownNamesOnly : {true, false}) {
            for (std::size_t i = 0; i < files.size(); ++i) {
                std::string file = isDue(i) ? names[i] + suffixes[i] : "";
                if (!isDue(i) || (ownNamesOnly && nameKey(file) != nameKey(entries[i]->name)))
                    continue;
                const bool wasFree = unique.claim(file);
                if (wasFree)
                    files[i] = std::move(file);
            }
        }
        for (std::size_t i = 0; i < files.size(); ++i)
            if (isDue(i))
                files[i] = unique.claimNumbered(names[i], suffixes[i]);
    }
    for (std::size_t i = 0; i < conversions.size(); ++i)
        if (conversions[i] && suffixes[i].empty())
            files[i] = fmt::format("{}.{}", withoutSuffix(files[i]), codecName(*conversions[i]));
    return files;
}

} // namespace tessera
