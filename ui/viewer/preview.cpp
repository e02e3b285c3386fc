#include "ui/viewer/preview.h"

#include "core/archive/picture_file.h"

namespace tessera::ui {

std::vector<ViewChoice> viewChoices(const Archive& archive, const EntryPtr& entry) {
    std::vector<ViewChoice> choices;
    for (View& view : archive.views())
        choices.push_back({std::move(view), true});
    if (entry) {
        choices.push_back(
            {{"entry", choices.empty() ? "Picture" : "Selected entry", [entry] { return entry->picture(); }}});
        for (View& view : entry->otherViews())
            choices.push_back({std::move(view)});
    }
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
    if (const auto* file = dynamic_cast<const ImageFile*>(preview.picture.get()); file && entry->isFile())
        preview.surfaces = viewsOfFile(*file);
    return preview;
}

AlphaUse alphaUseIn(const Entry& entry, const TileSource& picture, const Progress& progress) {
    const AlphaUse use = alphaUseOf(picture, progress);
    // The game draws sprites with their alpha, whatever lies under it.
    return use == AlphaUse::Mask && entry.position ? AlphaUse::Transparency : use;
}

} // namespace tessera::ui
