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
        for (int& number = repeats_[foldCase(name + suffix)];;)
            if (std::string path = fmt::format("{}-{}{}{}", stem, ++number, name.substr(stem.size()), suffix);
                claim(path))
                return path;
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
                                         const std::vector<std::string>& folders) {
    UniqueNames unique;
    std::vector<std::string> names;
    for (const EntryPtr& entry : entries) {
        const std::string folder =
            folders.empty() || folders[names.size()].empty() ? "" : safePath(folders[names.size()]) + "/";
        names.push_back(folder + (entry->isFile() ? safePath(entry->exportName()) : safeStem(entry->exportName())));
        unique.claimFolders(names.back());
    }
    const auto suffixFor = [&](const Entry& entry) {
        return entry.isFile()
                   ? ""
                   : "." + std::string(codecName(codec.value_or(entry.holdsFloats ? Codec::Dds : Codec::Png)));
    };
    // Repeats are numbered last, so that they never take another entry's own name.
    std::vector<std::string> files(entries.size());
    for (std::size_t i = 0; i < files.size(); ++i)
        if (std::string file = names[i] + suffixFor(*entries[i]); unique.claim(file))
            files[i] = std::move(file);
    for (std::size_t i = 0; i < files.size(); ++i)
        if (files[i].empty())
            files[i] = unique.claimNumbered(names[i], suffixFor(*entries[i]));
    return files;
}

} // namespace tessera
