#pragma once

#include "core/archive/changes.h"
#include "core/store/stored_archive.h"

/// The edits that both programs make, where they are more than one call of the archive.
namespace tessera {

/// Leaves out the archive's own files, which a folder being added may hold.
Imports withoutOwnFiles(Imports imports, const std::vector<Path>& own);

/// Removes what came with a folder and is not meant for this archive: other files than pictures, or in a container
/// backups and our manifest, unless it has members of their names. Returns warnings.
std::vector<std::string> keepWhatCounts(const Archive& archive, Imports& imports);

/// For the command line, where a file has no folder to be dropped on: one that is given by its bare name replaces the
/// only member of that file name or picture of that stem, wherever it lies. Throws when there are several.
Imports aimedAtNamesakes(const Archive& container, Imports imports);
/// Gives files that were exported from an archive of files their paths in it: by the manifest that they lie below, or
/// else by their own paths on disk.
void followExports(const Archive& archive, Imports& imports);

/// Entries of another archive, as imports for one of the format `target`.
Imports importsOfEntries(const Entries& entries, const Format& source, const Format& target);

/// Refuses, with the remedy "lossy", a change that alters pixels unless that is allowed.
ArchivePtr withPropertyChanged(const Archive& archive, const EntryIds& ids, const std::string& key,
                               const Property::Value& value, bool mayLose, Progress& progress);

} // namespace tessera
