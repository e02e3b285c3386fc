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
    /// Set when the file is these very bytes. Where they are in place already, it is left alone.
    ByteSourcePtr unchanged;
    /// For a picture that is converted as it is written: what that loses, and what will be amiss in it.
    Problems problems;
};
using ArchiveFiles = std::vector<ArchiveFile>;

ArchiveFile unchangedFile(std::string role, const ByteSourcePtr& bytes);

/// The role of a file that holds what was painted on an atlas's image.
constexpr const char* patchesRole = "patches";

/// What an archive must know of the place that its files go to.
struct FileTarget {
    /// The kind of image that the name of the file in that role promises; nothing where a file stays what it is.
    std::function<std::optional<Codec>(const std::string& role)> codecFor = [](const std::string&) {
        return std::nullopt;
    };
    /// Whether a painted image may come as its old file and a file of patches, which is quicker.
    bool takesPatches = false;
};

/// One state of an archive. It never changes: each edit returns a new state that shares what it did not touch,
/// so any thread may read it, a failed edit changes nothing, and undo is going back to an earlier pointer.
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
    /// What can be looked at but is no entry: shared palettes, mips, a network.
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
    /// The same, but throws that `action` is not possible.
    template <typename Interface>
    const Interface& require(std::string_view action) const {
        if (!as<Interface>())
            refuse(action);
        return *as<Interface>();
    }

    // The format's own rules. core/rules applies them, with those that hold for every format.

    /// What the index alone shows.
    virtual Problems indexProblems() const { return {}; }
    /// What the pixels of those entries show, or without any, of all.
    virtual Problems pixelProblems(const std::optional<Entries>& /*among*/, Progress& /*progress*/) const { return {}; }
    /// Whether its version shows that it is for another game than Empire at War.
    virtual bool isOfLaterGame() const { return false; }

    /// What did not get into it as it was given. No rule could see that in the result.
    /// It leaves out those that it has taken over from `earlier`.
    Problems lossesSince(const Archive* earlier = nullptr) const;
    /// How the build that made this state turned out, line by line, where that cannot be known beforehand.
    virtual std::vector<std::string> report() const { return {}; }

    /// Says which files it is stored in, and writes nothing.
    virtual ArchiveFiles files(const FileTarget& target, const Progress& progress) const;
    /// Fills in what pixels cannot say, given each entry's exported file. Leaves it null when there is nothing.
    virtual void describeIn(nlohmann::ordered_json& /*manifest*/, const std::vector<std::string>& /*files*/) const {}

    /// The name that a file of this name gets here. Throws when it can have none.
    virtual std::string entryNameFor(const std::string& fileName) const;
    /// Where a file of that name lies, as far as this archive knows.
    virtual std::string pathOf(const std::string& name) const { return name; }
    /// Whether a picture file of that name is one for the game to load.
    virtual bool isForGame(const std::string& name) const;
    /// Whether an import of another archive's entry keeps its settings.
    virtual bool takesSettingsOf(const Entry& /*original*/) const { return false; }
    /// The values of an import option or editable property, where they depend on the archive.
    virtual std::vector<std::string> choicesFor(std::string_view /*key*/) const { return {}; }
    /// Gives each import its entry name, and the entry it replaces. Throws when two would get the same name.
    Imports matched(Imports imports) const;

    // Edits. Those that the format's abilities do not name throw.
    ArchivePtr withImports(Imports imports, const Options& options, Progress& progress) const;
    /// Replaces the pixels under the picture, in an archive that is Paintable.
    ArchivePtr withPainting(Import import, Point at, PaintMode mode, const Options& options, Progress& progress) const;
    virtual ArchivePtr without(const EntryIds& ids, Progress& progress) const;
    /// All or none. A name may go to one entry as another gives it up.
    ArchivePtr renamed(const NewNames& names) const;
    ArchivePtr renamed(EntryId id, const std::string& name) const { return renamed({{id, name}}); }
    virtual ArchivePtr withProperty(const EntryIds& ids, const std::string& key, const Property::Value& value,
                                    Progress& progress) const;
    /// Moves entries one place towards the start (-1) or the end (1).
    virtual ArchivePtr reordered(const EntryIds& ids, int direction) const;
    /// Mends the fixable problems, or those that `isWanted` picks. Returns this very state when there are none.
    ArchivePtr repaired(Progress& progress) const {
        return withRepairs([](const Problem&) { return true; }, progress);
    }
    virtual ArchivePtr withRepairs(const ProblemTest& /*isWanted*/, Progress& /*progress*/) const {
        return shared_from_this();
    }

protected:
    /// For a state that no one else has seen yet.
    void addLosses(const Problems& losses);
    /// The imports have been matched.
    virtual ArchivePtr add(const Imports& imports, const Options& options, Progress& progress) const;
    /// The name as this format would store it. Throws when it cannot.
    virtual std::string storedName(const std::string& name) const { return name; }
    /// The names are as stored, and free.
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
    /// Shared, so that a loss that happens again is told from one that was taken over.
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
    /// `saved` is this state as read back from its new file. From now on the members read from there, in every state
    /// that shares them.
    virtual void followSave(const Archive& saved) const = 0;
};

/// A note when an image file is not what its name says.
std::optional<Problem> suffixProblem(std::string_view fileName, Codec content);
} // namespace tessera
