#include "core/tasks/repaint.h"

#include "core/archive/export_names.h"
#include "core/archive/picture_file.h"
#include "core/tasks/export.h"

namespace tessera {
namespace {

/// Null for a file that is not written here, or is damaged. The paint program may still make something of it.
TileSourcePtr paintablePictureOf(const Entry& entry) {
    if (!entry.isFile())
        return entry.picture();
    try {
        return canWrite(codecOfSuffix(entry.name).value_or(Codec::Jpeg)) ? entry.pictureToPaint() : nullptr;
    } catch (const Error&) {
        return nullptr;
    }
}

Codec codecThatHolds(Precision precision, Codec wanted) {
    return precision == Precision::Float ? Codec::Dds : precision == Precision::Word ? Codec::Png : wanted;
}

} // namespace

Repaint::Repaint(const EntryPtr& entry, const Path& folder, RepaintChoices choices, Progress& progress)
    : roles_(std::move(choices.roles)) {
    TileSourcePtr picture = paintablePictureOf(*entry);
    const auto file = std::dynamic_pointer_cast<const ImageFile>(entry->bytes() ? picture : nullptr);
    ExportOptions options;
    const bool goesAsItIs = !choices.codec && !choices.isOfAlpha && choices.surface.empty();
    if (!picture || (file && goesAsItIs)) {
        importName_ = entry->isFile() ? baseName(exportFileNames({entry}, std::nullopt).front())
                                      : baseName(exportFileNames({entry}, file->codec()).front());
        file_ = folder / toPath(importName_);
        exportToFile(entry, file_, options, progress);
        return;
    }
    View view{.open = [&picture] { return picture; }};
    if (file && file->surfaceCount() > 1) {
        const int surface = surfaceWithKey(*file, choices.surface).value_or(0);
        picture = file->surface(surface);
        view.key = file->surfaceKey(surface);
    }
    if (choices.isOfAlpha) {
        picture = alphaAsGrey(picture);
        options_["as-alpha"] = "yes";
    } else if (file && alphaUseFor(roleOf(roles_, entry->name), alphaUseOf(*picture, progress)) == AlphaUse::Mask) {
        picture = withoutAlpha(picture);
        options_["keep-alpha"] = "yes";
    }
    const EntryPtr source = !view.key.empty() ? entryOfSurface(*entry, view)
                                              : entryOfView(view, entry->isFile() ? withoutSuffix(baseName(entry->name))
                                                                                  : entry->exportName());
    options.codec = codecThatHolds(picture->precision(), choices.codec.value_or(file ? file->codec() : Codec::Png));
    importName_ = baseName(exportFileNames({source}, options.codec).front());
    file_ = folder /
            toPath(choices.isOfAlpha ? withoutSuffix(importName_) + " (alpha)" + suffixOf(importName_) : importName_);
    exportToFile(source, file_, options, progress);
}

ArchivePtr Repaint::appliedTo(const Archive& archive, EntryId entry, Progress& progress) const {
    const Import painted{.fileName = importName_,
                         .bytes = memorySource(openFile(file_)->readAll(), toUtf8(file_)),
                         .replaces = entry,
                         .keepsMask = true,
                         .isRepaint = true,
                         .roles = roles_};
    return archive.withImports({painted}, options_, progress);
}

} // namespace tessera
