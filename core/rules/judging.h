#pragma once

#include "core/store/stored_archive.h"

/// Applies the rules: to a whole archive for a check, and to what an edit changed for its warnings.
namespace tessera {

/// All that can be found short of decoding every entry.
Problems quickProblems(const StoredArchive& stored, Progress& progress);
/// Those, and what each entry's content shows.
Problems checkStored(const StoredArchive& stored, Progress& progress);

/// What a check of `after` would report and one of `before` would not, and the hints that are new. Only the content of
/// what changed is read. `before` is null for a new archive.
Problems newProblems(const ArchivePtr& before, const StoredArchive& after, Progress& progress);
/// Those in words, after what the edit lost on the way.
std::vector<std::string> warningsOfEdit(const ArchivePtr& before, const StoredArchive& after, Progress& progress);

/// For a picture file that is written to `place`.
Problems problemsOfNotesAt(const std::vector<ImageNote>& notes, const Location& place);
/// For one that is copied there.
Problems problemsOfFileAt(const EntryPtr& file, const Location& place, const Progress& progress);
/// One line for each message, with the entries or files that it is about.
std::vector<std::string> linesOf(const Problems& problems);

} // namespace tessera
