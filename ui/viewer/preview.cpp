#include "ui/viewer/preview.h"

#include "core/archive/picture_file.h"
#include "core/image/texture/layouts.h"

namespace tessera::ui {

std::vector<ViewChoice> viewChoices(const Archive& archive, const EntryPtr& entry, const std::vector<View>& found) {
    std::vector<ViewChoice> choices;
    for (View& view : archive.views())
        choices.push_back({std::move(view), true});
    if (!entry)
        return choices;
    const std::size_t own = choices.size();
    if (entry->isFrame())
        return {{{"entry", "On its canvas", [entry] { return entry->shownPicture(); }}},
                {{"cropped", "Cropped, as stored", [entry] { return entry->picture(); }}},
                {{"repeated", "Repeated, 3 × 3", [entry] { return repeated(entry->shownPicture()); }}}};
    choices.push_back(
        {{"entry", choices.empty() ? "Picture" : "Selected entry", [entry] { return entry->picture(); }}});
    for (const std::vector<View>& views : {entry->otherViews(), found}) {
        for (const View& view : views) {
            if (view.isSurface && !choices[own].view.isSurface) {
                choices[own].view.label = view.label;
                choices[own].view.isSurface = true;
            } else {
                choices.push_back({view});
            }
        }
    }
    if (entry->isFile() ? codecOfSuffix(entry->name).has_value()
                        : !entry->size.empty() && !archive.format().can(Ability::Paint))
        choices.push_back({{"repeated", "Repeated, 3 × 3", [entry] { return repeated(entry->picture()); }}});
    return choices;
}

Preview makePreview(const Archive& archive, const EntryPtr& entry, const ViewChoice& choice, const Progress& progress) {
    Preview preview{choice.view.open()};
    preview.isEditable = choice.view.editable;
    if (choice.view.placeOf)
        preview.places = std::make_shared<Places>(archive, choice.view);
    if (!preview.picture)
        preview.text = textContentOf(*entry->bytes());
    else if (!choice.isWhole)
        preview.alphaUse = alphaUseIn(*entry, *preview.picture, progress);
    if (!preview.picture || choice.isWhole || archive.format().can(Ability::Paint))
        return preview;
    const TileSourcePtr own = choice.view.key == "entry" ? preview.picture : entry->picture();
    const auto file = std::dynamic_pointer_cast<const ImageFile>(own);
    if (file && entry->isFile())
        preview.foundViews = viewsOfFile(*file);
    if (file && file->surfaceCount() > 1)
        preview.foundViews.push_back({"all-faces", "All faces or slices", [file] { return allSurfacesOf(*file); }});
    if (own && own->levelCount() > 1)
        preview.foundViews.push_back({"all-mips", "All mips", [own] { return levelsInRow(own); }});
    return preview;
}

AlphaUse alphaUseIn(const Entry& entry, const TileSource& picture, const Progress& progress) {
    const AlphaUse use = alphaUseOf(picture, progress);
    // The game draws sprites and frames with their alpha, whatever lies under it.
    return use == AlphaUse::Mask && (entry.position || entry.isFrame()) ? AlphaUse::Transparency : use;
}

} // namespace tessera::ui
