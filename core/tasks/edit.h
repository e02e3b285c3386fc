#pragma once

#include "core/store/stored_archive.h"

/// The edits that both programs make, where they are more than one call of the archive.
namespace tessera {

/// Leaves out the archive's own files, which a folder being added may hold.
Imports withoutOwnFiles(Imports imports, const StoredArchive::Parts& parts);

/// For the command line, where a file has no folder to be dropped on: one that is given by its bare name replaces the
/// only member of that file name, wherever it lies.
Imports aimedAtNamesakes(const Archive& container, Imports imports);

/// Entries of another archive, as imports for one of the format `target`.
Imports importsOfEntries(const Entries& entries, const Format& source, const Format& target);

/// What someone should know before these matched imports go into the archive.
std::vector<std::string> importCautions(const Archive& archive, const Imports& imports);

/// An exact name wins over a pattern. Throws when one of them matches nothing.
Entries entriesMatching(const Archive& archive, const std::vector<std::string>& patterns);

struct Renaming {
    EntryPtr entry;
    std::string name;
};

/// For those entries that `from` matches. Each `*` or `?` of `to` stands for what the next one of `from` matched.
std::vector<Renaming> renamingsByPattern(const Entries& entries, const std::string& from, const std::string& to);
/// One entry where `from` is a name, and else by pattern. Throws when nothing matches.
std::vector<Renaming> renamingsFor(const Archive& archive, const std::string& from, const std::string& to);
/// All or none. A name may go to one entry as another gives it up.
ArchivePtr renamedAll(const Archive& archive, std::vector<Renaming> renamings, Progress& progress);

/// Refuses, with the remedy "lossy", a change that alters pixels unless that is allowed.
ArchivePtr withPropertyChanged(const Archive& archive, const EntryIds& ids, const std::string& key,
                               const Property::Value& value, bool mayLose, Progress& progress);

} // namespace tessera
