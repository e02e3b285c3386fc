#pragma once

#include "core/store/stored_archive.h"

/// Applies the rules: to a whole archive for a check, and to what an edit changed for its warnings.
namespace tessera {

/// The place that says which game it is for: its own, or for a folder that of a file in it.
Location placeOf(const StoredArchive& stored);

/// All that can be found short of decoding every entry.
Problems quickProblems(const StoredArchive& stored, Progress& progress);
/// What the content of each entry has shown. An entry never changes, so that holds for as long as the entry does.
using KnownContents = std::map<EntryPtr, Problems>;
/// Those, and what each entry's content shows. With `known`, which it brings up to date, it reads only the entries that
/// are new, and of those no pixels that their headers vouch for.
Problems checkStored(const StoredArchive& stored, Progress& progress, KnownContents* known = nullptr);

/// What a check of `after` would report and one of `before` would not, and the hints that are new. Only the content of
/// what changed is read. `before` is null for a new archive.
Problems newProblems(const ArchivePtr& before, const StoredArchive& after, Progress& progress);
/// Those, after what the edit lost on the way.
Problems warningsOfEdit(const ArchivePtr& before, const StoredArchive& after, Progress& progress);

/// Those of a picture file that count where it is written.
Problems problemsAt(Problems ofFile, const Location& place);
/// For one that is copied there.
Problems problemsOfFileAt(const EntryPtr& file, const Location& place, const Progress& progress);
/// One line for each message, with the entries or files that it is about, and its remedy in a program's words.
std::vector<std::string> linesOf(const Problems& problems, std::string (*wordsFor)(const Remedy&) = nullptr);

} // namespace tessera
