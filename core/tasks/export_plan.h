#pragma once

#include "core/archive/archive.h"
#include "core/image/texture/conversion.h"
#include "core/write/intent.h"

/// Which files an export writes, under which names.
namespace tessera {

struct ExportOptions {
    /// Without one: PNG, or DDS for floats.
    std::optional<Codec> codec;
    /// Whether files that are pictures are converted. Else they keep their bytes.
    bool convertsFiles = false;
    int level = 0;
    /// In the pixels of that level.
    std::optional<Rect> region;
    /// The key of one of the entries' other views, where they have it.
    std::string view;
    /// Without an encoding, a `codec` of DDS gives one uncompressed level.
    TextureOptions texture;
    Intent intent;
    /// Without them, those of the mods that the target and the first source lie in are read, if they matter.
    TextureRoles roles;
    /// Told the files of an export into a folder, relative to it, before any is written.
    std::function<void(const std::vector<std::string>&)> onPlanned;

    bool changesPixels() const {
        return level != 0 || region || !view.empty() || texture.isOpaque || texture.changesSize();
    }
    bool keepsFiles() const { return !convertsFiles && !changesPixels(); }
    /// Whether a DDS is written with its faces and with mips.
    bool encodesDds() const { return texture.encoding.has_value(); }
};

struct ExportItem {
    /// A file is copied; anything else is written as the picture that `file` promises.
    EntryPtr entry;
    /// Relative, safe, and unlike any other of the plan.
    std::string file;
    /// For a face or slice, the index of the item that it is one of.
    std::optional<std::size_t> surfaceOf;
    /// Whether its further faces or slices are items too.
    bool isFirstSurface = false;
    /// Whether the file that it shows a part of is exported whole too, so that nothing is lost.
    bool isPreview = false;
};
using ExportPlan = std::vector<ExportItem>;

/// An entry of any archive, or a loose file, with the folder that it goes into.
struct PlacedEntry {
    EntryPtr entry;
    std::string folder;
};
using PlacedEntries = std::vector<PlacedEntry>;

/// `chosen`, each under the name that it has in an export of everything. With nothing chosen, every entry and the
/// manifest.
ExportPlan planExport(const Archive& archive, const Entries& chosen, const ExportOptions& options, Progress& progress);
ExportPlan planExport(const PlacedEntries& entries, const ExportOptions& options, Progress& progress);

/// A file that is a picture, as that picture under its stem. Reads its header; a fault is thrown when its pixels are
/// asked for.
EntryPtr pictureEntryOf(const EntryPtr& file);
/// One of the archive's own views, as an entry that can be exported.
EntryPtr entryOfView(const View& view, std::string name);
/// A face or slice of `whole`, under the name that takes it back to its place.
EntryPtr entryOfSurface(const Entry& whole, const View& surface);

} // namespace tessera
