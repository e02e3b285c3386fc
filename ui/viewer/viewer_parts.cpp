// What a ViewerPanel hands to Copy, drag and Export.
#include "core/archive/region_names.h"
#include "core/image/halving.h"
#include "core/image/pyramid.h"
#include "core/tasks/export_plan.h"
#include "ui/viewer/viewer_panel.h"

namespace tessera::ui {
namespace {

/// Null unless the picture is a file with several faces or slices.
const ImageFile* fileWithSurfaces(const TileSourcePtr& picture) {
    const auto* file = dynamic_cast<const ImageFile*>(picture.get());
    return file && file->surfaceCount() > 1 ? file : nullptr;
}

} // namespace

EntryPtr ViewerPanel::wholeInView() const {
    if (!shownPicture())
        return nullptr;
    if (TileSourcePtr other = view_->otherInView())
        return entryOfView({.open = [&] { return other; }}, "compared");
    const EntryPtr& entry = shown_.entry;
    std::string name = isComparing_      ? "compared"
                       : !entry          ? withoutSuffix(shown_.source.name().toStdString())
                       : entry->isFile() ? withoutSuffix(baseName(entry->name))
                                         : entry->exportName();
    const ImageFile* file = fileWithSurfaces(picture_);
    if (shown_.viewKey == "entry" && file)
        name += "." + file->surfaceKey(0);
    else if (!isComparing_ && shown_.viewKey != "entry" && !isEditable_)
        name += "." + shown_.viewKey;
    // As a plain picture, since the file that it came from would bring its other faces along.
    TileSourcePtr plain = file && file->standsForWholeFile() ? file->surface(0) : picture_;
    return entryOfView({.open = [plain] { return plain; }}, name);
}

EntryPtr ViewerPanel::partInView(bool isAimedAtView) const {
    const EntryPtr whole = wholeInView();
    if (!whole)
        return nullptr;
    const Rect region = view_->region().intersection(Rect::of(whole->size));
    const bool meansRow = !isAimedAtView && region.empty() && !showsOtherView();
    const int level = meansRow ? 0 : view_->look().level.value_or(0);
    if (region.empty() && level == 0) {
        const bool differsFromFile = fileWithSurfaces(picture_) || showsFrame();
        return showsOtherView() || isComparing_ || (isAimedAtView && differsFromFile) ? whole : nullptr;
    }
    const TileSourcePtr picture = whole->picture();
    const auto made = std::make_shared<SimpleEntry>();
    const Rect area = region.empty() ? picture->bounds(level) : areaOver(region, picture->size(), level);
    made->name = level == 0 ? regionStem(whole->name, region.origin()) : fmt::format("{}.mip-{}", whole->name, level);
    made->size = area.size();
    made->holdsFloats = whole->holdsFloats;
    made->openPicture = [picture, area, level, isMask = alphaUse() == AlphaUse::Mask] {
        return regionOf(level == 0 ? picture : withAllLevels(picture, isMask), area, level);
    };
    return made;
}

} // namespace tessera::ui
