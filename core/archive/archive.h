#pragma once

#include "core/archive/changes.h"
#include "core/archive/import.h"
#include "core/image/codecs/image_file.h"
#include "core/io/error.h"
#include "core/io/problem.h"
#include "core/io/streams/sink.h"

#include <nlohmann/json_fwd.hpp>

#include <unordered_map>

namespace tessera {

struct Format;
class Archive;
using ArchivePtr = std::shared_ptr<const Archive>;
using ProblemTest = std::function<bool(const Problem&)>;
using NewNames = std::map<EntryId, std::string>;

enum class PaintMode { Replace, Blend };

/// One of the files that an archive is stored in.
struct ArchiveFile {
    /// What follows the archive's stem in a companion's name, such as ".tga". Empty for the archive itself.
    std::string role;
    /// Valid while the archive lives. The files of one archive must be written in their order.
    Writer write;
    /// Set when the file is a plain copy of these bytes. It is skipped if the destination has them already.
    ByteSourcePtr unchanged;
    /// For a picture that is converted as it is written: the losses, and the problems that the new file will have.
    Problems problems;
};
using ArchiveFiles = std::vector<ArchiveFile>;

ArchiveFile unchangedFile(std::string role, const ByteSourcePtr& bytes);

/// The role of a file that holds what was painted on an atlas's image.
constexpr const char* patchesRole = "patches";

/// What an archive must know about the destination of its files.
struct FileTarget {
    /// The codec that the name of the file in that role calls for; nothing if the file keeps its codec.
    std::function<std::optional<Codec>(const std::string& role)> codecFor = [](const std::string&) {
        return std::nullopt;
    };
    /// Whether a painted image may be stored as its old file plus a file of patches, which is quicker.
    bool takesPatches = false;
};

/// One state of an archive. Each edit returns a new state that shares what it did not touch, so any thread may read a
/// state, a failed edit changes nothing, and undo is going back to an earlier pointer. Only addLosses() and adoptIds()
/// modify a state, before it is shared; Container::followSave() changes only where its bytes are read from.
class Archive : public std::enable_shared_from_this<Archive> {
public:
    Archive(const Format& format, Entries entries, Entries details = {})
        : entries_(std::move(entries)), details_(std::move(details)), format_(&format) {}
    Archive(const Archive& other)
        : enable_shared_from_this(other), entries_(other.entries_), details_(other.details_), losses_(other.losses_),
          format_(other.format_) {}
    virtual ~Archive() = default;

    const Format& format() const { return *format_; }
    const Entries& entries() const { return entries_; }
    /// Items that can be viewed but are not entries: shared palettes, mips, a network.
    const Entries& details() const { return details_; }
    /// Throws when there is no such entry.
    std::size_t indexOf(EntryId id) const;
    /// For each entry, whether it is among `ids`.
    std::vector<bool> marked(const EntryIds& ids) const;
    /// The first that EntryMatcher::named() gives. Throws when there is none.
    EntryPtr named(std::string_view name) const;

    /// Either of the two states may be the older one.
    Changes changesSince(const Archive& other) const { return changesBetween(other.entries_, entries_); }

    virtual Properties properties() const { return {}; }
    virtual std::vector<View> views() const { return {}; }

    /// The interface for edits that only some formats have, such as Atlas; null when this archive lacks it.
    template <typename Interface>
    const Interface* as() const {
        return dynamic_cast<const Interface*>(this);
    }
    /// Like as(), but throws that `action` is not possible when the interface is missing.
    template <typename Interface>
    const Interface& require(std::string_view action) const {
        if (!as<Interface>())
            refuse(action);
        return *as<Interface>();
    }

    // The format's own rules. core/rules applies them along with the rules for every format.

    /// The problems that can be found from the index alone.
    virtual Problems indexProblems() const { return {}; }
    /// The problems in the pixels of the entries in `among`, or of all entries without it.
    virtual Problems pixelProblems(const std::optional<Entries>& /*among*/, Progress& /*progress*/) const { return {}; }
    /// Whether its version shows that it is for another game than Empire at War.
    virtual bool isOfLaterGame() const { return false; }

    /// Warnings about input that could not be stored as given, which no rule could detect in the result. Losses
    /// inherited from `earlier` are left out.
    Problems lossesSince(const Archive* earlier = nullptr) const;
    /// How the build that made this state turned out, line by line, where that cannot be known beforehand.
    virtual std::vector<std::string> report() const { return {}; }

    /// Lists the files that the archive is stored in, without writing them.
    virtual ArchiveFiles files(const FileTarget& target, const Progress& progress) const;
    /// Adds what pixels cannot hold to the manifest, given each entry's exported file. Leaves it null if there is
    /// nothing.
    virtual void describeIn(nlohmann::ordered_json& /*manifest*/, const std::vector<std::string>& /*files*/) const {}

    /// The entry name for an imported file of this name. Throws when there is no valid one.
    virtual std::string entryNameFor(const std::string& fileName) const;
    /// Where a file of that name lies, as far as this archive knows.
    virtual std::string pathOf(const std::string& name) const { return name; }
    /// Whether the game is meant to load a picture file of that name.
    virtual bool isForGame(const std::string& name) const;
    /// Whether an import of another archive's entry keeps its settings.
    virtual bool takesSettingsOf(const Entry& /*original*/) const { return false; }
    /// The values of an import option or editable property, where they depend on the archive.
    virtual std::vector<std::string> choicesFor(std::string_view /*key*/) const { return {}; }
    /// Gives each import its entry name, and the entry it replaces. Throws when two would get the same name.
    Imports matched(Imports imports) const;

    // Edits. An edit that is not among the format's abilities throws.
    ArchivePtr withImports(Imports imports, const Options& options, Progress& progress) const;
    /// Replaces the pixels under the picture, in an archive that is Paintable.
    ArchivePtr withPainting(Import import, Point at, PaintMode mode, const Options& options, Progress& progress) const;
    virtual ArchivePtr without(const EntryIds& ids, Progress& progress) const;
    /// Renames all or none. An entry may take a name that another gives up in the same call.
    ArchivePtr renamed(const NewNames& names) const;
    ArchivePtr renamed(EntryId id, const std::string& name) const { return renamed({{id, name}}); }
    virtual ArchivePtr withProperty(const EntryIds& ids, const std::string& key, const Property::Value& value,
                                    Progress& progress) const;
    /// Moves entries one place towards the start (-1) or the end (1).
    virtual ArchivePtr reordered(const EntryIds& ids, int direction) const;
    /// Repairs the fixable problems, or only those that `isWanted` picks. Returns the same state when there are none.
    ArchivePtr repaired(Progress& progress) const {
        return withRepairs([](const Problem&) { return true; }, progress);
    }
    virtual ArchivePtr withRepairs(const ProblemTest& /*isWanted*/, Progress& /*progress*/) const {
        return shared_from_this();
    }

protected:
    /// Modifies the state, so call it only before the state is shared.
    void addLosses(const Problems& losses);
    /// `imports` have been through matched().
    virtual ArchivePtr add(const Imports& imports, const Options& options, Progress& progress) const;
    /// The name as this format would store it. Throws when it cannot.
    virtual std::string storedName(const std::string& name) const { return name; }
    /// `names` have been through storedName(), and do not conflict.
    virtual ArchivePtr withNames(const NewNames& names) const;
    /// Throws when another entry has the name, in any letter case.
    void requireFreeName(const std::string& name) const;
    Entries entriesWithout(const EntryIds& ids) const;
    /// Each of `made` takes the place of the entry with its id, or else goes to the end.
    Entries entriesWith(const Entries& made) const;
    [[noreturn]] void refuse(std::string_view action) const;

    Entries entries_;
    Entries details_;

private:
    /// Pointers, so that a repeated loss can be told from an inherited one.
    std::vector<std::shared_ptr<const Problem>> losses_;
    const Format* format_;
    mutable std::mutex indexMutex_;
    /// Made when first needed, and again if the entries have moved since.
    mutable std::unordered_map<EntryId, std::size_t> indices_;
};

/// An archive whose one picture is too large to replace whole.
class Paintable {
public:
    virtual ~Paintable() = default;
    /// Replaces the pixels under the picture.
    virtual ArchivePtr painted(const Import& import, Point at, Progress& progress) const = 0;
};

/// An archive of files.
class Container {
public:
    virtual ~Container() = default;
    /// Makes the members read from the newly saved file, in every state that shares them. `saved` is this state as read
    /// back from that file.
    virtual void followSave(const Archive& saved) const = 0;
};

/// A note when an image file is not what its name says.
std::optional<Problem> suffixProblem(std::string_view fileName, Codec content);
} // namespace tessera
