#include "core/tasks/export_plan.h"

#include "core/archive/atlas.h"
#include "core/archive/export_names.h"
#include "core/archive/picture_file.h"
#include "core/io/json.h"

#include <set>

namespace tessera {
namespace {

/// A file that is what was asked for already keeps its bytes, and so its compression and mips.
EntryPtr entryToWrite(const EntryPtr& entry, const ExportOptions& options) {
    const std::optional<Codec> promised = entry->isFile() ? codecOfSuffix(entry->name) : std::nullopt;
    if (!promised || (!options.convertsFiles && !options.changesPixels()))
        return entry;
    try {
        if (promised == options.codec.value_or(Codec::Png) && !options.changesPixels() && !options.encodesDds() &&
            recogniseImage(entry->bytes()->head(imageHeadBytes)) == promised)
            return entry;
    } catch (const Error&) {
        // It is reported when it is written.
    }
    return pictureEntryOf(entry);
}

Entries surfacesOf(const Entry& entry, const ExportOptions& options) {
    Entries surfaces;
    for (const View& view : options.view.empty() && !options.encodesDds() ? entry.otherViews() : std::vector<View>())
        if (view.isSurface)
            surfaces.push_back(entryOfView(view, entry.exportName() + "." + view.key));
    return surfaces;
}

/// One item for each entry, and then the further faces and slices. With `isToBePacked`, a file that has those keeps
/// its bytes too, for pack to put them into; and so does a JPEG, which cannot be written again.
ExportPlan planFor(const PlacedEntries& entries, const ExportOptions& options, bool isToBePacked, Progress& progress) {
    Entries written(entries.size());
    std::vector<std::string> folders(entries.size());
    progress.begin(entries.size());
    parallelFor(entries.size(), [&](std::size_t i) {
        written[i] = entryToWrite(entries[i].entry, options);
        folders[i] = entries[i].folder;
        if (const std::string path = entries[i].entry->exportName();
            written[i] != entries[i].entry && baseName(path) != path)
            folders[i] += "/" + path.substr(0, path.size() - baseName(path).size());
        progress.advance();
    });
    ExportPlan plan(entries.size());
    for (std::size_t i = 0; i < entries.size(); ++i) {
        Entries surfaces = surfacesOf(*written[i], options);
        if (isToBePacked && written[i] != entries[i].entry && codecOfSuffix(entries[i].entry->name) == Codec::Jpeg)
            surfaces = {written[i]};
        const bool keepsBytes = isToBePacked && !surfaces.empty() && entries[i].entry->isFile();
        for (std::size_t surface = keepsBytes ? 0 : 1; surface < surfaces.size(); ++surface) {
            written.push_back(surfaces[surface]);
            folders.push_back(std::string(folders[i]));
            plan.push_back({.surfaceOf = i});
        }
        plan[i].isFirstSurface = !surfaces.empty() && !keepsBytes;
        if (keepsBytes) {
            written[i] = entries[i].entry;
            folders[i] = entries[i].folder;
        }
    }
    std::vector<std::string> files = exportFileNames(written, options.codec, folders);
    for (std::size_t i = 0; i < plan.size(); ++i)
        plan[i] = {written[i], std::move(files[i]), plan[i].surfaceOf, plan[i].isFirstSurface};
    return plan;
}

} // namespace

ExportPlan planExport(const PlacedEntries& entries, const ExportOptions& options, Progress& progress) {
    return planFor(entries, options, false, progress);
}

ExportPlan planExport(const Archive& archive, const Entries& chosen, const ExportOptions& options, Progress& progress) {
    requirePixels(archive);
    PlacedEntries all;
    for (const EntryPtr& entry : archive.entries())
        all.push_back({entry});
    std::map<EntryId, std::size_t> indices = indexById(archive.entries());
    for (const EntryPtr& entry : chosen)
        if (indices.emplace(entry->id, all.size()).second)
            all.push_back({entry});
    ExportPlan plan = planFor(all, options, chosen.empty(), progress);
    if (!chosen.empty()) {
        ExportPlan part;
        std::set<std::size_t> wanted;
        for (const EntryPtr& entry : chosen)
            part.push_back(plan[*wanted.insert(indices[entry->id]).first]);
        std::ranges::copy_if(plan, std::back_inserter(part), [&](const ExportItem& item) {
            return item.surfaceOf && wanted.contains(*item.surfaceOf);
        });
        return part;
    }
    if (options.level != 0 || options.region)
        return plan;
    std::vector<std::string> files;
    for (const ExportItem& item : plan)
        files.push_back(item.file);
    Json manifest;
    archive.describeIn(manifest, files);
    if (!manifest.is_null()) {
        for (const ExportItem& item : plan)
            if (item.surfaceOf)
                manifest["previews"].push_back({{"file", item.file}});
        auto entry = std::make_shared<SimpleEntry>();
        entry->openBytes = [text = jsonText(manifest)] { return memorySource({text.begin(), text.end()}); };
        plan.push_back({entry, manifestName});
    }
    return plan;
}

EntryPtr pictureEntryOf(const EntryPtr& file) {
    auto entry = std::make_shared<SimpleEntry>();
    entry->name = withoutSuffix(baseName(file->name));
    entry->openPicture = [file] { return openImage(file->bytes()); };
    try {
        const ImageFilePtr picture = openImage(file->bytes());
        entry->views = viewsOfFile(*picture);
        entry->size = picture->size();
        entry->holdsFloats = picture->precision() == Precision::Float;
    } catch (const Error&) {
        // One bad file stops no other.
    }
    return entry;
}

EntryPtr entryOfView(const View& view, std::string name) {
    auto entry = std::make_shared<SimpleEntry>();
    TileSourcePtr picture = view.open();
    entry->name = std::move(name);
    entry->size = picture->size();
    entry->holdsFloats = picture->precision() == Precision::Float;
    entry->openPicture = [picture] { return picture; };
    return entry;
}

EntryPtr entryOfSurface(const Entry& whole, const View& surface) {
    return entryOfView(surface,
                       (whole.isFile() ? withoutSuffix(baseName(whole.name)) : whole.exportName()) + "." + surface.key);
}

} // namespace tessera
