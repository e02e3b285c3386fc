#pragma once

#include "core/archive/format.h"
#include "core/image/texture/texture.h"

namespace tessera {

/// What an archive is built from: files, and perhaps the manifest that came with them.
struct PackSource {
    /// For messages.
    std::string name;
    Imports files;
    std::shared_ptr<const nlohmann::ordered_json> manifest;
    /// One image was given, not a collection.
    bool isOneImage = false;
    /// Warnings about files that were left out.
    std::vector<std::string> warnings;
    /// Whether the source was given as another program's manifest, which is then in `files` under our manifest's name.
    bool isOtherManifest = false;
    /// Whether the destination is in a game's texture folder.
    bool isForGame = false;
    /// The texture role, when a single picture is built.
    TextureRole role = TextureRole::Unknown;
    /// The file that the manifest was read from, if any.
    std::optional<Import> manifestFile;
};

PackSource packSourceOf(const Archive& archive, std::string name);

/// Takes manifest.json out of the files. An unrelated manifest.json of another program stays an ordinary file.
void takeManifest(PackSource& source);
/// For files in an exported folder with a manifest of that format: gives each file its path relative to the manifest,
/// its name from the manifest, and its previews.
void followManifests(Imports& files, const Format& format);
/// Whether takeManifest() would accept the file, whatever folder it is in.
bool isOurManifest(const Import& file);
/// The files that the manifest names.
std::vector<std::string> listedFiles(const PackSource& source);
/// Whether a name that should be relative would lead out of its folder.
bool leadsOutside(const std::string& file);
/// Throws when leadsOutside() is true.
void requireInside(const std::string& file);

/// A file to pack, and what the manifest says of it.
struct PackItem {
    Import import;
    /// Null for a file that the manifest does not list.
    const nlohmann::ordered_json* record = nullptr;
};

/// The manifest's entries in its order, without those whose files are gone; then the other files.
/// A picture may have changed its suffix. Entry names are set only where the manifest gives them.
std::vector<PackItem> packItems(const PackSource& source, const Format& format);
/// Like packItems(), but does not throw when there are no items.
std::vector<PackItem> packItemsOrNone(const PackSource& source, const Format& format);
/// Like packItems(), but names every item by the rules of `empty`. Throws when a new file's name is taken.
std::vector<PackItem> namedPackItems(const PackSource& source, const Archive& empty);
/// Warnings about files that the user probably meant to pack, but that packItems() skips or treats differently.
std::vector<std::string> leftOutOfPack(const PackSource& source, const Format& format);
/// The manifest, if it was written for this format.
const nlohmann::ordered_json* manifestFor(const PackSource& source, const Format& format);
/// The only picture of the source; throws when there are more or none.
Import onlyPicture(const PackSource& source, const Format& format);

/// Like onlyPicture(), but also accepts the faces or slices of one texture under their export names.
Texture onlyTexture(const PackSource& source, const Format& format);

/// Starts a manifest with its version, format and, for each entry, its file and name.
void startManifest(nlohmann::ordered_json& manifest, const Archive& archive, const std::vector<std::string>& files);

/// Runs `work`, naming the source's manifest in its errors.
void inManifest(const PackSource& source, const std::function<void()>& work);

} // namespace tessera
