#pragma once

#include "core/archive/archive.h"

namespace tessera {

struct PackSource;

/// What kind of thing a file of a format is.
enum class ArchiveKind {
    /// A single picture, whose entry needs no row of its own.
    Picture,
    /// Pictures, each stored by itself.
    Collection,
    /// Rectangles of one image. Its archives offer the Atlas interface.
    Atlas,
    /// Files, which may open as archives themselves.
    Container,
};

/// Which edits its archives allow. Add includes Replace.
enum class Ability { Add, Replace, Remove, Rename, Reorder, Paint, Save };

/// Something that the user may choose, as `--KEY` or in a dialog.
struct Option {
    enum class Kind { Switch, Choice, Text };
    std::string key;
    std::string label;
    Kind kind = Kind::Switch;
    /// For Text, only suggestions.
    std::vector<std::string> choices;
};

/// For a picture whose size does not suit: the option "fit".
inline Remedy fitRemedy(bool canCrop) {
    return {Remedy::Kind::SetOption, "fit",
            canCrop ? std::vector<std::string>{"crop", "pad"} : std::vector<std::string>{"pad"}};
}

struct OpenRequest {
    ByteSourcePtr bytes;
    std::string fileName;
    /// The companion in that role, in any letter case, or null.
    std::function<ByteSourcePtr(const std::string& role)> companion = [](const std::string&) { return nullptr; };
    /// Whether the file is in a game's texture folder.
    bool isForGame = false;
};

/// Maybe: the size fits. Likely: there is also a name at the expected offset. Yes: it has the magic number.
enum class Likelihood { No = 0, Maybe = 1, Likely = 4, Yes = 7 };

/// One row of the format table. Detection, file dialogs, help and enabled actions all come from these.
struct Format {
    std::string id;
    std::string title;
    std::string suffix;
    std::vector<std::string> otherSuffixes;
    ArchiveKind kind = ArchiveKind::Collection;
    /// Whether the format belongs to no particular game, like a ZIP or a folder.
    bool isGeneralPurpose = false;
    /// The suffixes of an image that opens the archive beside it, in the order that they are looked for.
    std::vector<std::string> imageSuffixes;
    /// The role of the image's lossy copy, which goes stale when the image changes.
    std::string compressedCopyRole;
    std::vector<Ability> abilities;
    std::vector<Option> packOptions;
    std::vector<Option> importOptions;
    /// Whether imports can lose colour, and so are worth a preview.
    bool importsLoseColour = false;
    /// Whether its entries are picture files, with encodings, mips and faces. Else they hold pixels of `precision`.
    bool keepsPictureFiles = false;
    Precision precision = Precision::Byte;
    /// Whether another program's manifest can be the source of a build.
    bool followsOtherManifest = false;
    /// Whether building it loses a little every time.
    bool isTrained = false;

    /// Given the first bytes and the size of a file.
    std::function<Likelihood(ByteView head, std::uint64_t size)> probe;
    std::function<ArchivePtr(const OpenRequest&)> open;
    /// Null when the format cannot be written.
    std::function<ArchivePtr(const PackSource&, const Options&, Progress&)> pack;
    /// The name that a game expects such an archive to have.
    std::string gameFileName;
    /// Only for a format that uses another program's manifest, which names no format: the key of the manifest's entry
    /// list, and the file that a record in that list refers to.
    std::string manifestList;
    std::function<std::string(const nlohmann::ordered_json& record)> manifestFile;

    /// What Entry::settings() would give for the entry of that record of its manifest. May be null.
    std::function<Settings(const nlohmann::ordered_json& record)> settingsInManifest;

    bool canReplace() const { return can(Ability::Add) || can(Ability::Replace); }
    bool isPicture() const { return kind == ArchiveKind::Picture; }
    bool isAtlas() const { return kind == ArchiveKind::Atlas; }
    bool holdsFiles() const { return kind == ArchiveKind::Container; }
    bool can(Ability ability) const { return std::ranges::find(abilities, ability) != abilities.end(); }
};

/// Defined in formats/format_table.cpp.
const std::vector<const Format*>& formats();

const Format* formatOfSuffix(std::string_view fileName);
/// Whether the name has a suffix of the ZIP format, the only general-purpose row of the format table.
bool isZipName(std::string_view fileName);
/// Detects the format by content, with the suffix as a hint, and reads the index.
ArchivePtr openArchive(const OpenRequest& request);

/// Throws unless each option is one of `known` and has a value that it allows.
void requireKnownOptions(const Options& options, const std::vector<Option>& known, const Format& format);

} // namespace tessera
