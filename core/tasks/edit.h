#pragma once

#include "core/archive/changes.h"
#include "core/store/stored_archive.h"

/// The edits that the window and the command line share, where they take more than one call of the archive.
namespace tessera {

/// Entries of another archive, as imports for one of the format `target`.
Imports importsOfEntries(const Entries& entries, const Format& source, const Format& target);

/// Refuses, with the remedy "lossy", a change that alters pixels unless that is allowed.
ArchivePtr withPropertyChanged(const Archive& archive, const EntryIds& ids, const std::string& key,
                               const Property::Value& value, bool mayLose, Progress& progress);

} // namespace tessera
