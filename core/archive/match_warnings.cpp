#include "core/archive/match_warnings.h"

#include "core/archive/entry_matcher.h"
#include "core/archive/format.h"
#include "core/image/texture/texture.h"

#include <set>

namespace tessera {
namespace {

/// Entries with one key differ, once exported as pictures, only by a number.
std::string stemKey(const Entry& entry) {
    return nameKey(entry.isFile() && codecOfSuffix(entry.name) ? withoutSuffix(entry.name) : entry.exportName());
}

/// For a plain picture that comes alone, and replaces a texture with faces or slices.
std::vector<std::string> firstSurfacesTaken(const Archive& archive, const Imports& imports) {
    std::set<EntryId> withNamedSurface;
    for (const Import& import : imports)
        if (import.surface)
            withNamedSurface.insert(import.replaces.value_or(0));
    std::vector<std::string> lines;
    for (const Import& import : imports) {
        if (!import.replaces || withNamedSurface.contains(*import.replaces) || !import.previews.empty() ||
            !isPicture(import))
            continue;
        const Entry& entry = *archive.entries()[archive.indexOf(*import.replaces)];
        try {
            const auto old = std::dynamic_pointer_cast<const ImageFile>(entry.picture());
            if (old && old->surfaceCount() > 1 && Texture(import.picture()).surfaces.size() == 1)
                lines.push_back(fmt::format("{} goes into {} of {}; for another, give it a name such as {}.{}.png",
                                            baseName(import.fileName), old->surfaceName(0), entry.name,
                                            withoutSuffix(baseName(entry.name)), old->surfaceKey(1)));
        } catch (const Error&) {
            // A damaged texture is replaced whole.
        }
    }
    return lines;
}

} // namespace

std::string unusedDdsFormatWarning(const Imports& imports, const Options& options) {
    const auto becomesDds = [](const Import& each) {
        return suffixOf(each.entryName.value_or(each.fileName)) == ".dds";
    };
    if (!isSet(options, "dds-format") || std::ranges::any_of(imports, becomesDds))
        return {};
    return "the DDS format has no effect, since none of these files is stored under the suffix .dds";
}

std::vector<std::string> matchWarnings(const Archive& archive, const Imports& imports, const Options& options) {
    std::vector<std::string> lines;
    Imports foreign;
    std::ranges::copy_if(imports, std::back_inserter(foreign), [&](const Import& import) {
        return import.original && !archive.takesSettingsOf(*import.original);
    });
    if (std::string dropped = droppedSettings(foreign); !dropped.empty())
        lines.push_back(std::move(dropped));
    const EntryMatcher matcher(archive);
    std::map<std::string, Entries> byStem;
    std::set<std::string> folders;
    const auto folderKey = [](const std::string& name) { return nameKey(folderPart(name)); };
    for (const EntryPtr& entry : archive.entries()) {
        byStem[stemKey(*entry)].push_back(entry);
        folders.insert(folderKey(entry->name));
    }
    for (const Import& import : imports) {
        if (import.replaces) {
            const EntryPtr& entry = archive.entries()[archive.indexOf(*import.replaces)];
            const Entries& alike = byStem[stemKey(*entry)];
            const bool isByName = nameKey(baseName(import.fileName)) == nameKey(baseName(entry->name)) &&
                                  matcher.named(entry->name).size() == 1;
            if (alike.size() > 1 && !isByName && !import.original)
                lines.push_back(fmt::format("{} share a stem; {} goes into {}", listText(namesOf(alike)),
                                            import.fileName, entry->name));
        } else if (archive.format().holdsFiles()) {
            const std::string name = import.entryName.value_or("");
            if (codecOfSuffix(import.fileName) && suffixOf(name).empty())
                lines.push_back(fmt::format("{} has no suffix, so no game takes it for a picture", name));
            const bool isAtTop = baseName(name) == name;
            if (const Entries namesakes = matcher.namesakesOf(baseName(name));
                !namesakes.empty() && (isAtTop || !folders.contains(folderKey(name))))
                lines.push_back(fmt::format(
                    "{} goes {} of the {}, and does not replace {}", name, isAtTop ? "to the top" : "into a new folder",
                    archive.as<Container>() ? "archive" : "folder", listText(namesOf(namesakes), 8)));
        }
    }
    if (archive.format().keepsPictureFiles)
        std::ranges::move(firstSurfacesTaken(archive, imports), std::back_inserter(lines));
    if (const std::string unused = unusedDdsFormatWarning(imports, options);
        archive.format().holdsFiles() && !unused.empty())
        lines.push_back(unused);
    return lines;
}

} // namespace tessera
