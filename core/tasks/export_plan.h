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
    /// If empty, the roles are read when needed from the mods that hold the target and the first source.
    TextureRoles roles;
    /// Called with the relative paths of a folder export's files, before any is written.
    std::function<void(const std::vector<std::string>&)> onPlanned;

    bool changesPixels() const {
        return level != 0 || region || !view.empty() || texture.isOpaque || texture.changesSize();
    }
    bool keepsFiles() const { return !convertsFiles && !changesPixels(); }
    /// Whether a DDS is written with its faces and with mips.
    bool encodesDds() const { return texture.encoding.has_value(); }
};

struct ExportItem {
    /// A file is copied; anything else is written as a picture in the format that the suffix of `file` names.
    EntryPtr entry;
    /// Relative, safe, and unique within the plan.
    std::string file;
    /// For a face or slice, the index of the item that it belongs to.
    std::optional<std::size_t> surfaceOf;
    /// Whether its further faces or slices are items too.
    bool isFirstSurface = false;
    /// Whether this is a preview of a file that is also exported whole, so that nothing is lost.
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

/// A picture file as a picture entry named by its stem. Reads the header, but throws only when the pixels are
/// requested.
EntryPtr pictureEntryOf(const EntryPtr& file);
/// One of the archive's own views, as an entry that can be exported.
EntryPtr entryOfView(const View& view, std::string name);
/// A face or slice of `whole`, named so that an import puts it back in the same position.
EntryPtr entryOfSurface(const Entry& whole, const View& surface);

} // namespace tessera
