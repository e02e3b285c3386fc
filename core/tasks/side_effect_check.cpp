#include "core/tasks/side_effect_check.h"

#include "core/archive/format.h"
#include "core/game/install/folders.h"
#include "core/game/install/install.h"
#include "core/io/system/paths.h"
#include "core/rules/judging.h"
#include "core/store/neighbourhood.h"
#include "core/tasks/mod_check.h"

#include <algorithm>
#include <set>

namespace tessera {
namespace {

/// The possible names of an atlas whose image or compressed copy is called `fileName`.
std::vector<std::string> atlasNamesFor(const std::string& fileName) {
    std::vector<std::string> names;
    for (const Format* format : formats()) {
        std::vector<std::string> roles = format->imageSuffixes;
        roles.push_back(format->compressedCopyRole);
        for (const std::string& role : roles)
            if (!role.empty() && foldCase(fileName).ends_with(foldCase(role)))
                names.push_back(fileName.substr(0, fileName.size() - role.size()) + format->suffix);
    }
    return names;
}

/// What a problem is about, without its folders.
std::string subjectOf(const Problem& problem) {
    return foldCase(problem.missing ? problem.missing->name
                                    : baseName(problem.entry ? problem.entry->name : problem.file));
}

} // namespace

void SideEffectCheck::expect(const std::vector<Location>& places, Unchecked unchecked, bool keepsNames,
                             Progress& progress) {
    const auto mounts = std::make_shared<MountCache>();
    const auto findBeside = [&](const Location& place, const std::string& name) -> std::optional<Location> {
        if (place.isMember() && !isFile(place.file))
            return std::nullopt;
        return Neighbourhood(place, nullptr, mounts).own(name);
    };
    std::optional<Path> lastFolder;
    for (const Location& place : places) {
        const std::string name = place.fileName();
        const bool isPicture = codecOfSuffix(name).has_value();
        if (formatOfSuffix(name) && (unchecked == Unchecked::All || (unchecked == Unchecked::Archives && !isPicture)))
            archives_.emplace(place.text(), place);
        try {
            for (const std::string& atlasName : atlasNamesFor(name))
                if (const std::optional<Location> atlas = findBeside(place, atlasName))
                    archives_.emplace(atlas->text(), *atlas);
            // A picture that replaces another changes no name.
            if (keepsNames || mod_ || (isPicture && findBeside(place, name) == place))
                continue;
        } catch (const Error&) {
            // The write itself will say what is wrong with that container.
            continue;
        }
        if (std::exchange(lastFolder, place.file.parent_path()) != place.file.parent_path())
            mod_ = game::folderAboveData(place.file);
    }
    known_ = check(progress);

    for (const Location& place : mod_ && !os::namesIgnoreCase() ? places : std::vector<Location>()) {
        const auto& mount = static_cast<const FolderMount&>(*mounts->folder(*mod_));
        if (!isSpeltBelow(place.file, *mod_) || mount.placeFor(relativeName(place.file, *mod_)).file == place.file)
            continue;
        ofSpelling_.push_back(
            warningOf("the mod spells that path in other capitals, and the game takes only one of the two"));
        ofSpelling_.back().file = relativeName(place.file, *mod_);
    }
}

Problems SideEffectCheck::check(Progress& progress) const {
    Problems found;
    const auto mounts = std::make_shared<MountCache>();
    for (const auto& [text, place] : archives_) {
        Problems own;
        try {
            if (isFile(place.file))
                own = quickProblems(openStored(place, {}, mounts), progress);
        } catch (const Error&) {
            progress.throwIfCancelled();
            own = {problemOfUnopened(place, true)};
        }
        for (Problem& problem : own)
            found.emplace_back(std::move(problem)).file = place.fileName();
    }
    try {
        if (mod_ && isFolder(*mod_) && game::looksLikeModOrGame(*mod_))
            addAll(found,
                   checkMod(std::make_shared<game::Install>(game::findChain(*mod_), progress), {}, progress).problems);
    } catch (const Error& error) {
        progress.throwIfCancelled();
        found.push_back(warningOf("the mod could not be checked: " + describe(error)));
    }
    return found;
}

Problems SideEffectCheck::newProblems(const Problems& said, Progress& progress) const {
    // A missing picture stays the same problem when the advice on it changes.
    const auto keyOf = [](const Problem& problem) {
        return std::tuple(problem.code, problem.severity, subjectOf(problem),
                          problem.missing ? "" : problem.file + problem.message);
    };
    std::set<decltype(keyOf({}))> known;
    std::ranges::transform(known_, std::inserter(known, known.end()), keyOf);
    std::set<std::string> saidBefore;
    for (const Problem& problem : said) {
        saidBefore.insert(problem.message);
        if (problem.isHint)
            saidBefore.insert(problem.code + subjectOf(problem));
    }
    Problems found = check(progress);
    std::erase_if(found, [&](const Problem& problem) {
        return known.contains(keyOf(problem)) || saidBefore.contains(problem.message) ||
               saidBefore.contains(problem.code + subjectOf(problem));
    });
    addAll(found, ofSpelling_);
    return found;
}

bool keepsNames(const Archive& before, const Archive& after) {
    const Changes changes = after.changesSince(before);
    const auto isOtherFile = [](const Changes::Pair& pair) {
        return pair.after->isFile() && !codecOfSuffix(pair.after->name);
    };
    return changes.removed.empty() && changes.renamed.empty() &&
           (!after.format().holdsFiles() || changes.added.empty()) &&
           std::ranges::none_of(changes.replaced, isOtherFile);
}

} // namespace tessera
