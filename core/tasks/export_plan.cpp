#include "core/tasks/export_plan.h"

#include "core/archive/atlas.h"
#include "core/archive/export_names.h"
#include "core/archive/picture_file.h"
#include "core/io/streams/json.h"

#include <set>

namespace tessera {
namespace {

/// A file already in the requested format keeps its bytes, and so its compression and mips.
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
    const std::vector<View> views = options.encodesDds() ? std::vector<View>() : entry.otherViews();
    if (std::ranges::count(views, options.view, &View::key) > 0)
        return {};
    Entries surfaces;
    for (const View& view : views)
        if (view.isSurface)
            surfaces.push_back(entryOfView(view, entry.exportName() + "." + view.key));
    return surfaces;
}

/// One item for each entry, then the further faces and slices. With `isToBePacked`, a file with faces or slices also
/// keeps its bytes, for pack to put them back into; so does a JPEG, which cannot be written again.
ExportPlan planFor(const PlacedEntries& entries, const ExportOptions& options, bool isToBePacked, Progress& progress) {
    ExportPlan plan(entries.size());
    progress.begin(entries.size());
    parallelFor(entries.size(), [&](std::size_t i) {
        plan[i].entry = entryToWrite(entries[i].entry, options);
        progress.advance();
    });
    Entries named;
    std::vector<std::string> folders;
    std::vector<std::optional<Codec>> conversions;
    const auto name = [&](const EntryPtr& entry, const std::string& folder, std::optional<Codec> conversion) {
        named.push_back(entry);
        folders.push_back(folder);
        conversions.push_back(conversion);
        return named.size() - 1;
    };
    // For each item, its place among the names. A converted file takes its name even where it keeps its bytes, so
    // that the names of the others do not depend on that.
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const Codec codec = options.codec.value_or(plan[i].entry->holdsFloats ? Codec::Dds : Codec::Png);
        places.push_back(name(entries[i].entry, entries[i].folder,
                              plan[i].entry != entries[i].entry ? std::optional(codec) : std::nullopt));
    }
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const auto& [entry, folder] = entries[i];
        const EntryPtr picture = plan[i].entry;
        const Entries surfaces = surfacesOf(*picture, options);
        const bool isJpeg = picture != entry && codecOfSuffix(entry->name) == Codec::Jpeg;
        const bool keepsBytes = isToBePacked && entry->isFile() && (isJpeg || !surfaces.empty());
        const std::string path = entry->isFile() ? entry->exportName() : "";
        const std::string beside = path == baseName(path) ? folder : folder + "/" + folderPart(path);
        for (std::size_t surface = keepsBytes ? 0 : 1; surface < surfaces.size(); ++surface) {
            plan.push_back({.entry = surfaces[surface], .surfaceOf = i, .isPreview = keepsBytes});
            places.push_back(name(surfaces[surface], beside, {}));
        }
        if (keepsBytes && isJpeg) {
            plan.push_back({.entry = picture, .surfaceOf = i});
            places.push_back(places[i]);
        }
        plan[i].isFirstSurface = !surfaces.empty() && !keepsBytes;
        if (keepsBytes) {
            plan[i].entry = entry;
            // A file that keeps its bytes gets its own suffix back, unless the conversion would have given the same.
            if (conversions[i] != codecOfSuffix(entry->name))
                places[i] = name(entry, folder, {});
        }
    }
    const std::vector<std::string> files = exportFileNames(named, options.codec, folders, conversions);
    for (std::size_t i = 0; i < plan.size(); ++i)
        plan[i].file = files[places[i]];
    return plan;
}

} // namespace

ExportPlan planExport(const PlacedEntries& entries, const ExportOptions& options, Progress& progress) {
    return planFor(entries, options, false, progress);
}

ExportPlan planExport(const Archive& archive, const Entries& chosen, const ExportOptions& options, Progress& progress) {
    requirePixels(archive);
    PlacedEntries all;
    std::map<EntryId, std::size_t> indices;
    for (const Entries* entries : {&archive.entries(), &chosen}) {
        for (const EntryPtr& entry : *entries) {
            const bool isNew = indices.emplace(entry->id, all.size()).second;
            if (isNew)
                all.push_back({entry});
        }
    }
    const bool isWhole = options.level == 0 && !options.region && !isSurfaceKey(options.view);
    ExportPlan plan = planFor(all, options, chosen.empty() && isWhole, progress);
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
    if (!isWhole)
        return plan;
    std::vector<std::string> files;
    for (const ExportItem& item : plan)
        files.push_back(item.file);
    Json manifest;
    archive.describeIn(manifest, files);
    if (!manifest.is_null()) {
        for (const ExportItem& item : plan)
            if (item.surfaceOf)
                manifest["previews"].push_back(
                    {{"file", item.file},
                     {"of", plan[*item.surfaceOf].file},
                     {"surface", item.isPreview ? splitSurfaceKey(item.entry->name).second : ""}});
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
        entry->views = file->isFrame() ? file->otherViews() : viewsOfFile(*picture);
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
