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
    /// What was left out of it.
    std::vector<std::string> warnings;
    /// Whether it was named by a manifest of another program, which lies among the files under the name of ours.
    bool isOtherManifest = false;
    /// Whether what is built from it will lie where a game seeks its textures.
    bool isForGame = false;
    /// That of a single picture which is built from it.
    TextureRole role = TextureRole::Unknown;
    /// The file that the manifest was read from, if any.
    std::optional<Import> manifestFile;
};

PackSource packSourceOf(const Archive& archive, std::string name);

/// Takes manifest.json out of the files. One that another program uses for something else stays an ordinary file.
void takeManifest(PackSource& source);
/// For files that lie below a manifest of that format, in a folder that it was exported to: gives each its path from
/// there, the name that the manifest has for it, and its previews.
void followManifests(Imports& files, const Format& format);
/// Whether takeManifest() would take it, wherever it lies.
bool isOurManifest(const Import& file);
/// The files that the manifest names.
std::vector<std::string> listedFiles(const PackSource& source);
/// Whether a name that should be relative would lead out of its folder.
bool leadsOutside(const std::string& file);
/// Throws when it does.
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
/// The same, but it does not throw when there are none.
std::vector<PackItem> packItemsOrNone(const PackSource& source, const Format& format);
/// The same as packItems(), with names for all, by the rules of `empty`. Throws when a new file's name is taken.
std::vector<PackItem> namedPackItems(const PackSource& source, const Archive& empty);
/// A warning for each kind of thing that looks meant, and that packItems() leaves out or takes otherwise.
std::vector<std::string> leftOutOfPack(const PackSource& source, const Format& format);
/// The manifest, if it was written for this format.
const nlohmann::ordered_json* manifestFor(const PackSource& source, const Format& format);
/// The only picture of the source; throws when there are more or none.
Import onlyPicture(const PackSource& source, const Format& format);

/// The same, or the faces or slices of one texture, under the names that they are exported with.
Texture onlyTexture(const PackSource& source, const Format& format);

/// Starts a manifest with its version, format and, for each entry, its file and name.
void startManifest(nlohmann::ordered_json& manifest, const Archive& archive, const std::vector<std::string>& files);

/// Runs `work`, naming the source's manifest in its errors.
void inManifest(const PackSource& source, const std::function<void()>& work);

} // namespace tessera
