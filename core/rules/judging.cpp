#include "core/rules/judging.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/archive/picture_file.h"
#include "core/game/install/chain.h"
#include "core/rules/rules.h"
#include "core/store/folder_scan.h"

#include <set>

namespace tessera {
namespace {

/// Drops the problems that do not apply to the game at `place`. If the game is unknown, all apply.
Problems forItsGame(Problems problems, const Location& place, bool isOfLaterGame) {
    if (std::ranges::none_of(problems, &Problem::isOfEmpireAtWar))
        return problems;
    const std::optional<Path> mod = game::folderAboveData(place.file);
    if (isOfLaterGame || (mod && game::belongsToOtherGame(*mod)))
        std::erase_if(problems, [](const Problem& problem) { return problem.isOfEmpireAtWar; });
    return problems;
}

Problems problemsOfIndex(const StoredArchive& stored) {
    Problems found = stored.archive->indexProblems();
    addAll(found, rules::ofNames(*stored.archive));
    addAll(found, rules::ofPlace(stored));
    return found;
}

Problems problemsOfContents(const Entries& entries, rules::Depth depth, Progress& progress) {
    std::vector<Problems> each(entries.size());
    progress.begin(entries.size());
    parallelFor(entries.size(), [&](std::size_t i) {
        each[i] = rules::ofContent(entries[i], depth, progress);
        progress.advance();
    });
    Problems found;
    for (Problems& some : each)
        addAll(found, std::move(some));
    return found;
}

Problems problemsOfNewContents(const Entries& entries, KnownContents& known, Progress& progress) {
    KnownContents now;
    Entries unread;
    for (const EntryPtr& entry : entries) {
        if (known.contains(entry))
            now[entry] = known.at(entry);
        else
            unread.push_back(entry);
    }
    for (Problem& problem : problemsOfContents(unread, rules::Depth::Doubtful, progress))
        now[problem.entry].push_back(std::move(problem));
    Problems found;
    for (const EntryPtr& entry : entries)
        addAll(found, now[entry]);
    known = std::move(now);
    return found;
}

/// The `problems` that are not in `known`.
Problems without(Problems problems, const Problems& known) {
    using Key = std::tuple<std::string_view, std::string_view, std::string_view>;
    const auto keyOf = [](const Problem& problem) {
        return Key(problem.code, problem.entry ? problem.entry->name : problem.file, problem.message);
    };
    std::multiset<Key> keys;
    std::ranges::transform(known, std::inserter(keys, keys.end()), keyOf);
    Problems left;
    for (Problem& problem : problems)
        if (keys.extract(keyOf(problem)).empty())
            left.push_back(std::move(problem));
    return left;
}

/// The entries that `problems` are about, as `archive` has them.
Entries entriesOf(const Problems& problems, const Archive& archive, EntryIds ids = {}) {
    for (const Problem& problem : problems)
        if (problem.entry)
            ids.push_back(problem.entry->id);
    const std::vector<bool> isWanted = archive.marked(ids);
    Entries entries;
    for (std::size_t i = 0; i < isWanted.size(); ++i)
        if (isWanted[i])
            entries.push_back(archive.entries()[i]);
    return entries;
}

/// An archive inside a container, as a check sees it.
struct Nested {
    Nested(const ArchivePtr& container, const Path& file, const EntryPtr& member, const MountCachePtr& mounts,
           Progress& progress) {
        try {
            stored = openInside(container, file, member->id, {}, mounts);
            problems = quickProblems(stored, progress);
        } catch (const Error& error) {
            progress.throwIfCancelled();
            // The container's folder may be yet to be made.
            if (error.kind != ErrorKind::Io)
                problems = {{Severity::Error, "unreadable", describe(error)}};
        }
    }

    StoredArchive stored;
    Problems problems;
};

/// The new problems of the nested archives whose own files or companions have changed.
Problems newNestedProblems(const ArchivePtr& before, const StoredArchive& after, const Changes& changes,
                           Progress& progress) {
    std::set<std::string> changed;
    for (const Entries& entries : {changes.touched(), changes.removed})
        for (const EntryPtr& entry : entries)
            changed.insert(nameKey(entry->name));
    for (const Changes::Pair& pair : changes.renamed)
        changed.insert(nameKey(pair.before->name));

    Problems found;
    const auto mounts = std::make_shared<MountCache>();
    for (const EntryPtr& member : nestedArchivesOf(*after.archive, after.location)) {
        const Format& format = *formatOfSuffix(member->name);
        const auto hasChanged = [&](const std::string& role) {
            return changed.contains(nameKey(withoutSuffix(member->name) + role));
        };
        if (!hasChanged(suffixOf(member->name)) && !hasChanged(format.compressedCopyRole) &&
            std::ranges::none_of(format.imageSuffixes, hasChanged))
            continue;
        Nested now(after.archive, after.location.file, member, mounts, progress);
        if (before && std::ranges::count(changes.added, member) == 0) {
            const Nested old(before, after.location.file, member, mounts, progress);
            now.problems = without(std::move(now.problems), old.problems);
            if (old.stored.archive && now.stored.archive)
                addAll(found, rules::ofAtlasHalves(old.stored, now.stored, member));
        }
        for (Problem& problem : now.problems)
            found.emplace_back(std::move(problem)).file = member->name;
    }
    return found;
}

} // namespace

Location placeOf(const StoredArchive& stored) {
    const Archive& archive = *stored.archive;
    const bool isFolder = archive.format().holdsFiles() && !archive.as<Container>();
    return isFolder ? Location{toPath(archive.pathOf("file"))} : stored.location;
}

Problems quickProblems(const StoredArchive& stored, Progress& progress) {
    Problems found = problemsOfIndex(stored);
    std::erase_if(found, [](const Problem& problem) { return problem.isHint; });
    addAll(found, stored.archive->pixelProblems(std::nullopt, progress));
    addAll(found, stored.placeProblems());
    return forItsGame(std::move(found), stored.location, stored.archive->isOfLaterGame());
}

Problems checkStored(const StoredArchive& stored, Progress& progress, KnownContents* known) {
    Problems found = quickProblems(stored, progress);
    std::set<EntryPtr> broken;
    for (const Problem& problem : found)
        if (problem.severity == Severity::Error)
            broken.insert(problem.entry);
    Entries entries = missingImageOf(*stored.archive) ? Entries() : stored.archive->entries();
    std::erase_if(entries, [&](const EntryPtr& entry) { return broken.contains(entry); });
    addAll(found, forItsGame(known ? problemsOfNewContents(entries, *known, progress)
                                   : problemsOfContents(entries, rules::Depth::Pixels, progress),
                             stored.location, stored.archive->isOfLaterGame()));
    return found;
}

Problems newProblems(const ArchivePtr& before, const StoredArchive& after, Progress& progress) {
    const Archive& archive = *after.archive;
    if (before == after.archive)
        return {};
    const Changes changes = changesBetween(before ? before->entries() : Entries(), archive.entries());
    const Problems known = before ? problemsOfIndex({before, after.location}) : Problems();
    const Problems ofIndex = problemsOfIndex(after);
    Problems found = without(ofIndex, known);

    // A sprite that no longer overlaps or lies outside may now turn out to have no ring.
    const Entries touched = entriesOf(without(known, ofIndex), archive, idsOf(changes.touched()));
    Problems ofContent = archive.pixelProblems(touched, progress);
    if (archive.format().holdsFiles()) {
        Entries renamed;
        Entries filled = changes.added;
        std::ranges::transform(changes.renamed, std::back_inserter(renamed), &Changes::Pair::after);
        std::ranges::transform(changes.replaced, std::back_inserter(filled), &Changes::Pair::after);
        addAll(ofContent, problemsOfContents(renamed, rules::Depth::Header, progress));
        addAll(ofContent, problemsOfContents(filled, rules::Depth::Doubtful, progress));
    }
    if (before && !ofContent.empty()) {
        const Entries earlier = entriesOf(ofContent, *before);
        ofContent = without(std::move(ofContent), before->pixelProblems(earlier, progress));
        if (archive.format().holdsFiles())
            ofContent = without(std::move(ofContent), problemsOfContents(earlier, rules::Depth::Doubtful, progress));
    }
    addAll(found, std::move(ofContent));

    if (archive.as<Container>())
        addAll(found, newNestedProblems(before, after, changes, progress));
    return forItsGame(std::move(found), placeOf(after), archive.isOfLaterGame());
}

Problems warningsOfEdit(const ArchivePtr& before, const StoredArchive& after, Progress& progress) {
    Problems found = after.archive->lossesSince(before.get());
    addAll(found, newProblems(before, after, progress));
    return found;
}

Problems problemsAt(Problems ofFile, const Location& place) {
    for (Problem& problem : ofFile)
        problem.file = place.fileName();
    return forItsGame(std::move(ofFile), place, false);
}

Problems problemsOfFileAt(const EntryPtr& file, const Location& place, const Progress& progress) {
    Problems found = rules::ofContent(file, rules::Depth::Doubtful, progress);
    for (Problem& problem : found)
        problem.entry = nullptr;
    return problemsAt(std::move(found), place);
}

std::vector<std::string> linesOf(const Problems& problems, std::string (*wordsFor)(const Remedy&)) {
    std::vector<std::pair<const Problem*, std::vector<std::string>>> groups;
    std::unordered_map<std::string_view, std::size_t> indices;
    for (const Problem& problem : problems) {
        const auto [index, isNew] = indices.try_emplace(problem.message, groups.size());
        if (isNew)
            groups.emplace_back().first = &problem;
        std::vector<std::string>& names = groups[index->second].second;
        if (problem.entry)
            names.push_back(problem.file.empty() ? problem.entry->name : problem.file + "/" + problem.entry->name);
        else if (!problem.file.empty())
            names.push_back(problem.file);
    }
    std::vector<std::string> lines;
    lines.reserve(groups.size());
    for (const auto& [first, names] : groups)
        lines.push_back(fmt::format("{}{}{}{}{}", names.size() > 1 ? "each of " : "", listText(names),
                                    names.empty() ? "" : ": ", first->message,
                                    first->remedy && wordsFor ? " (" + wordsFor(*first->remedy) + ")" : ""));
    return lines;
}

} // namespace tessera
