#include "core/game/verdicts/judge.h"

#include "core/archive/game_textures.h"
#include "core/game/install/file_list.h"
#include "core/game/verdicts/near_miss.h"
#include "core/game/verdicts/stock_names.h"
#include "core/game/verdicts/texture_notes.h"

#include <algorithm>
#include <set>

namespace tessera::game {
namespace {

std::vector<std::string> spriteNamesOf(const ArchivePtr& atlas) {
    std::vector<std::string> names;
    if (atlas)
        for (const EntryPtr& sprite : atlas->entries())
            names.push_back(sprite->name);
    return names;
}

/// For each sprite of the hidden atlases, the layer of the nearest that has it.
std::unordered_map<std::string, std::string> suppliersAmong(const std::vector<FoundAtlas>& atlases) {
    std::unordered_map<std::string, std::string> suppliers;
    for (std::size_t i = 1; i < atlases.size(); ++i)
        for (const std::string& name : spriteNamesOf(atlases[i].image ? atlases[i].index : nullptr))
            suppliers.emplace(upperAscii(name), atlases[i].directory.layerName);
    return suppliers;
}

/// Gives the errors that `isSoughtHere` picks, and that have no other help yet, their near misses among `names`.
void suggest(Problems& misses, const std::function<bool(const MissingPicture&)>& isSoughtHere,
             const std::vector<std::string>& names) {
    std::vector<MissingPicture*> withoutSuggestion;
    std::vector<std::string> wanted;
    for (Problem& problem : misses) {
        MissingPicture& missing = *problem.missing;
        if (problem.severity == Severity::Error && missing.supplier.empty() && missing.nearMiss.empty() &&
            isSoughtHere(missing)) {
            withoutSuggestion.push_back(&missing);
            wanted.push_back(missing.name);
        }
    }
    const std::vector<std::string> found = nearMissesOf(wanted, names);
    for (std::size_t i = 0; i < found.size(); ++i)
        withoutSuggestion[i]->nearMiss = found[i];
}

} // namespace

std::string_view verdictName(Verdict verdict) {
    constexpr const char* names[] = {"in-atlas", "texture-file", "missing", "needs-base-game"};
    return names[static_cast<int>(verdict)];
}

Judge::Judge(const Uses& uses, const std::map<std::string, ArchivePtr>& edited, const FileChanges& unsaved)
    : uses_(uses), files_(uses.install(), unsaved) {
    for (const auto& [path, change] : unsaved)
        for (const Use& use : uses.ofTexture(toUtf8(path.filename())))
            hasEditedFile_[use.name] = files_.findTexture(use.name).has_value();
    const Chain& chain = uses.install().chain();

    for (const std::string& name : uses.atlasNames()) {
        Sprites sprites{name, edited.contains(name) ? edited.at(name) : nullptr};
        if (const auto& found = uses.install().atlases(name);
            !sprites.archive && !found.empty() &&
            !(chain.lacksParent() && chain.layers[found[0].directory.layer].isGame()))
            sprites.archive = found.front().index;
        for (const std::string& sprite : spriteNamesOf(sprites.archive))
            sprites.names.insert(upperAscii(sprite));
        atlases_.push_back(std::move(sprites));
    }
}

const Judge::Sprites& Judge::spritesFor(const Use& use) const {
    return use.source == Use::Source::Dialog ? atlases_.back() : atlases_.front();
}

Verdict Judge::verdictOn(const Use& use) const {
    const Sprites& sprites = spritesFor(use);
    const bool isSprite = use.place != Place::File && sprites.names.contains(upperAscii(use.name));
    const auto edited = use.place == Place::Atlas ? hasEditedFile_.end() : hasEditedFile_.find(use.name);
    const bool hasFile = edited == hasEditedFile_.end() ? use.hasFile : edited->second;
    if (hasFile && !(isSprite && use.place == Place::AtlasThenFile))
        return Verdict::TextureFile;
    if (isSprite)
        return Verdict::InAtlas;
    // A mod's atlas hides all of the game's atlas, so the game could not supply a sprite that it lacks.
    const bool isSettled = (use.place == Place::Atlas && sprites.archive) || uses_.install().chain().isComplete();
    return isSettled ? Verdict::Missing : Verdict::NeedsBaseGame;
}

Problems Judge::problems() const {
    Problems problems = uses_.install().problems();
    std::ranges::copy(uses_.problems(), std::back_inserter(problems));
    for (Problem& problem : problems)
        problem.isInherited =
            !problem.file.empty() && uses_.install().layers()->isProtected(locate(toPath(problem.file)).file);
    std::ranges::move(atlasProblems(), std::back_inserter(problems));
    addMisses(problems);
    addAll(problems, uses_.units().missingModels());
    std::ranges::move(textureNotes(uses_, files_), std::back_inserter(problems));
    for (Problem& problem : uses_.bar().problems()) {
        // The search for textures has reported a model whose chunks do not fit.
        const auto isSame = [&](const Problem& known) {
            return known.code == "unreadable" && known.file == problem.file;
        };
        if (problem.code != "unreadable" || std::ranges::none_of(uses_.problems(), isSame))
            problems.push_back(std::move(problem));
    }
    return problems;
}

Problems Judge::atlasProblems() const {
    Problems problems;
    for (const Sprites& sprites : atlases_)
        addAtlasProblems(sprites, problems);
    return problems;
}

void Judge::addAtlasProblems(const Sprites& sprites, Problems& problems) const {
    const Install& install = uses_.install();
    const std::vector<FoundAtlas>& found = install.atlases(sprites.atlasName);
    const auto isSoughtHere = [&](const Use& use) { return use.place != Place::File && &spritesFor(use) == &sprites; };
    if (!sprites.archive && std::ranges::any_of(uses_.all(), isSoughtHere)) {
        const std::string why = found.empty()    ? "was not found in Data/Art/Textures"
                                : found[0].index ? "may be that of a missing parent"
                                                 : "cannot be read (" + found[0].failure + ")";
        problems.push_back(warningAt({install.chain().layers.front().folder}, 0, "no-atlas",
                                     fmt::format("{}.mtd {}, so no icons were looked up", sprites.atlasName, why)));
    }
    if (found.empty())
        return;
    const FoundAtlas& atlas = found.front();
    if (atlas.image && atlas.image->layer != atlas.directory.layer)
        problems.push_back(warningAt(atlas.directory.location, 0, "split-atlas",
                                     fmt::format("the MTD comes from {} but its image from {}, so they may not match",
                                                 atlas.directory.layerName, atlas.image->layerName)));
}

Problem Judge::problemOf(const std::vector<const Use*>& uses) const {
    const Use& first = *uses.front();
    Problem problem{Severity::Error, "missing-icon", "the atlas has no icon " + first.name, nullptr, false,
                    first.path,      first.line};
    problem.missing = MissingPicture{first.name};
    problem.isInherited = std::ranges::none_of(uses, [](const Use* use) { return use->layer == 0; });
    bool isEverRead = false;
    bool isOnlyInGameModels = true;
    for (const Use* use : uses) {
        problem.uses.push_back(*use);
        if (use->place != Place::File && problem.missing->atlas.empty())
            problem.missing->atlas = spritesFor(*use).atlasName + ".mtd";
        problem.missing->isSoughtAsFile |= use->place != Place::Atlas;
        isEverRead |= !use->isOverridden;
        isOnlyInGameModels &= use->source == Use::Source::Model && uses_.install().chain().layers[use->layer].isGame();
    }
    if (problem.missing->atlas.empty()) {
        problem.code = "missing-texture";
        problem.message = "there is no texture file " + first.name;
    } else if (problem.missing->isSoughtAsFile) {
        problem.message += ", and there is no such texture file";
    }
    if (isOnlyInGameModels || (!problem.missing->atlas.empty() && isMissingInStock(first.name))) {
        problem.severity = Severity::Note;
        problem.message += "; the stock game misses it too";
    } else if (!isEverRead) {
        problem.severity = Severity::Note;
        problem.message += "; a later tag or an earlier object takes the place of each use";
    }
    return problem;
}

void Judge::addHelp(Problem& problem) const {
    MissingPicture& missing = *problem.missing;
    const Install& install = uses_.install();
    if (!missing.supplier.empty()) {
        problem.message += fmt::format("; the hidden atlas of {} has it", missing.supplier);
        problem.fixable = !install.chain().isInDoubt();
        if (!problem.fixable)
            problem.message += ", but a parent that is not known may have another, so a repair leaves it";
        // Whoever names it, it is the mod's own atlas that hides it.
        problem.isInherited &= install.atlases(withoutSuffix(missing.atlas)).front().directory.layer != 0;
    }
    missing.lacksSuffix = !missing.atlas.empty() && equalsIgnoringCase(missing.name + ".tga", missing.nearMiss);
    if (!missing.nearMiss.empty())
        problem.message += fmt::format("; was {} meant?", missing.nearMiss);
    if (const std::string file = uses_.ownPictureLike(missing.name);
        !file.empty() && !missing.atlas.empty() && !missing.lacksSuffix)
        problem.message +=
            fmt::format("{} {} could be added to the atlas", missing.nearMiss.empty() ? ";" : " Or", file);
}

void Judge::addMisses(Problems& problems) const {
    std::vector<std::vector<const Use*>> misses;
    std::unordered_map<std::string, std::size_t> indexOfName;
    std::set<std::string> unseen;
    for (const Use& use : uses_.all()) {
        // One warning stands for all that is sought in an atlas that is not there.
        if (use.isOptional || (use.place != Place::File && !spritesFor(use).archive))
            continue;
        const Verdict verdict = verdictOn(use);
        if (verdict == Verdict::NeedsBaseGame)
            unseen.insert(foldCase(use.name));
        if (verdict != Verdict::Missing)
            continue;
        const auto [place, isNew] = indexOfName.try_emplace(upperAscii(use.name), misses.size());
        (isNew ? misses.emplace_back() : misses[place->second]).push_back(&use);
    }

    Problems found;
    std::ranges::transform(misses, std::back_inserter(found), [this](const auto& uses) { return problemOf(uses); });
    for (const Sprites& sprites : atlases_) {
        const auto isForIt = [atlas = sprites.atlasName + ".mtd"](const MissingPicture& each) {
            return each.atlas == atlas;
        };
        const auto suppliers = suppliersAmong(uses_.install().atlases(sprites.atlasName));
        for (Problem& problem : found)
            if (const auto supplier = suppliers.find(upperAscii(problem.missing->name));
                supplier != suppliers.end() && isForIt(*problem.missing))
                problem.missing->supplier = supplier->second;
        suggest(found, isForIt, spriteNamesOf(sprites.archive));
    }
    suggest(found, &MissingPicture::isSoughtAsFile, uses_.textureNames());
    std::ranges::stable_sort(found, std::greater(), &Problem::severity);
    for (Problem& problem : found)
        addHelp(problems.emplace_back(std::move(problem)));

    if (!unseen.empty())
        problems.push_back(
            {Severity::Note, "needs-base-game",
             fmt::format("{} {} could come only from a game or parent that is not at hand: {}", unseen.size(),
                         unseen.size() == 1 ? "texture" : "textures", listText({unseen.begin(), unseen.end()})),
             nullptr, false, toUtf8(uses_.install().chain().layers.front().folder)});
}

Unreferenced Judge::unreferenced() const {
    Unreferenced result;
    result.warnings = {"The game's program names sprites too, and no full list of those is known. Stock sprites that "
                       "no XML names, and names that the game builds, are left out.",
                       "A submod may use sprites that this mod does not."};
    const auto isUnreadXml = [](const Problem& problem) {
        return problem.code == "missing-xml" ||
               (problem.code == "unreadable" && (suffixOf(problem.file) == ".xml" || suffixOf(problem.file) == ".meg"));
    };
    const Chain& chain = uses_.install().chain();
    const bool readAll = chain.isComplete() && !chain.isInDoubt() &&
                         std::ranges::none_of(uses_.problems(), isUnreadXml) &&
                         std::ranges::none_of(uses_.install().problems(), isUnreadXml);
    if (!readAll)
        result.warnings.emplace_back("Some XML of the game or a mod could not be read. It may name any of these "
                                     "sprites, so none is called unreferenced.");
    if (std::ranges::count(uses_.problems(), "bad-xml", &Problem::code) > 0)
        result.warnings.emplace_back("Some XML is ill-formed, so names in it may have been overlooked.");
    if (!atlases_.front().archive)
        result.warnings.emplace_back("No atlas was found to look in.");
    for (std::string& name : spriteNamesOf(atlases_.front().archive))
        if (!mayBeNamedByProgram(name) && uses_.ofSprite(name).empty())
            (readAll ? result.names : result.undecided).push_back(std::move(name));
    addUnreferencedTextures(result, readAll);
    return result;
}

void Judge::addUnreferencedTextures(Unreferenced& result, bool readAllXml) const {
    const std::string folder = std::string(textureFolder) + "/";
    std::vector<std::string> paths = uses_.ownTexturePaths();
    for (const std::string& path : files_.newPaths())
        if (nameKey(path).starts_with(nameKey(folder)) && isGameTexture(path))
            paths.push_back(path.substr(folder.size()));
    std::unordered_set<std::string> listed;
    for (std::string& path : paths)
        if (uses_.ofTexture(folder + path).empty() && uses_.roleOf(path) != TextureRole::AtlasImage &&
            (!files_.hasEdits() || files_.find(folder + path)) && listed.insert(nameKey(path)).second)
            result.textures.push_back(std::move(path));

    std::vector<std::string>& warnings = result.textureWarnings;
    warnings = {"A texture that nothing names may still be in use. Scripts, shaders, submods, and the game's maps and "
                "program were not read."};
    if (!uses_.install().chain().isComplete())
        warnings.emplace_back(
            "The game or a parent was not found, and a model of theirs may use any of these textures.");
    else if (!readAllXml || std::ranges::count(uses_.problems(), "unreadable", &Problem::code) > 0)
        warnings.emplace_back("Some XML, model or map could not be read, and may name any of these textures.");
}

} // namespace tessera::game
