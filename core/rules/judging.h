#pragma once

#include "core/store/stored_archive.h"

/// Applies the rules: to a whole archive for a check, and to what an edit changed for its warnings.
namespace tessera {

/// The location that decides which game's rules apply: the archive's own, or for a folder that of a file in it.
Location placeOf(const StoredArchive& stored);

/// The problems that can be found without decoding every entry.
Problems quickProblems(const StoredArchive& stored, Progress& progress);
/// A cache of the problems in each entry's content. Entries are immutable, so it never goes stale.
using KnownContents = std::map<EntryPtr, Problems>;
/// quickProblems() plus the problems in each entry's content. With the cache `known`, which it updates, it reads only
/// new entries, and skips pixels that their headers prove valid.
Problems checkStored(const StoredArchive& stored, Progress& progress, KnownContents* known = nullptr);

/// The problems and hints that `after` has and `before` does not. Only the content of changed entries is read. `before`
/// is null for a new archive.
Problems newProblems(const ArchivePtr& before, const StoredArchive& after, Progress& progress);
/// The edit's losses, followed by newProblems().
Problems warningsOfEdit(const ArchivePtr& before, const StoredArchive& after, Progress& progress);

/// The problems of a picture file that apply at the destination `place`.
Problems problemsAt(Problems ofFile, const Location& place);
/// Like problemsAt(), but checks a file that is copied to `place`.
Problems problemsOfFileAt(const EntryPtr& file, const Location& place, const Progress& progress);
/// One line for each message, with the entries or files that it concerns, and its remedy as worded by `wordsFor`.
std::vector<std::string> linesOf(const Problems& problems, std::string (*wordsFor)(const Remedy&) = nullptr);

} // namespace tessera
