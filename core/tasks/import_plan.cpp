#include "core/tasks/import_plan.h"

#include "core/archive/entry_matcher.h"
#include "core/archive/format.h"
#include "core/archive/game_textures.h"
#include "core/archive/match_warnings.h"
#include "core/archive/picture_file.h"
#include "core/game/uses/uses.h"
#include "core/rules/judging.h"

#include <algorithm>

namespace tessera {
namespace {

/// A conversion holds its decoded pixels. Past this many pixels, the edit repeats the conversion instead.
constexpr std::uint64_t mostKeptPixels = 64 << 20;

/// A picture that merely shares the stem of a TGA and a DDS is meant for the one that the game loads.
void aimAtLoadedTwin(Import& import, const EntryMatcher& matcher, const std::set<std::string>& ignored) {
    const std::string name = *import.entryName;
    if (!ignored.contains(nameKey(baseName(name))) || suffixOf(import.fileName) == suffixOf(name))
        return;
    for (const EntryPtr& twin : matcher.named(withoutSuffix(name) + (suffixOf(name) == ".dds" ? ".tga" : ".dds"))) {
        import.replaces = twin->id;
        import.entryName = twin->name;
    }
}

/// Null for an entry that is damaged, since that can still be replaced.
TileSourcePtr pictureReplaced(const PlannedImport& file) {
    try {
        if (file.replaced && file.replaced->isFrame())
            if (const ByteSourcePtr bytes = pictureFileReplaced(*file.replaced, file.import))
                return openImage(bytes);
        return file.replaced ? surfaceOf(file.replaced->picture(), file.import.surface.value_or(0)) : nullptr;
    } catch (const Error&) {
        return nullptr;
    }
}

/// The game draws an icon at its own size, whatever its slot.
Problems ofIconSize(const PlannedImport& file) {
    constexpr Size unitSlot{50, 50};
    const bool isUnitIcon = upperAscii(file.import.entryName.value_or("")).starts_with("I_BUTTON_");
    const Size slot = file.old ? file.old->size() : unitSlot;
    const Size size = file.incoming->size();
    if (!isUnitIcon || (size.width <= 2 * slot.width && size.height <= 2 * slot.height))
        return {};
    return {warningOf(
        fmt::format("it is far larger than its slot of {}x{}, and would cover its neighbours", slot.width, slot.height),
        Remedy{Remedy::Kind::SetOption, "resize", {file.old ? "keep" : "50x50"}})};
}

} // namespace

ImportPlan::ImportPlan(const StoredArchive& target, Imports imports, ImportChoices choices, Progress& progress)
    : target_(target), choices_(std::move(choices)) {
    const Archive& archive = *target.archive;
    if (!choices_.roles)
        choices_.roles = game::textureRolesAround(target.location.file);
    for (Import& each : imports) {
        each.roles = choices_.roles;
        each.keepsMask = choices_.keepsMasks;
    }
    match(imports, progress);
    Imports matched;
    std::ranges::transform(files_, std::back_inserter(matched), &PlannedImport::import);
    std::optional<Imports> asDds = withOfferedDds(archive, imports, matched);
    offersDds_ = asDds.has_value();
    if (asDds && choices_.takesDds)
        match(std::move(*asDds), progress);

    LossLog losses;
    std::atomic<std::uint64_t> keptPixels = 0;
    progress.begin(files_.size());
    parallelFor(files_.size(), [&](std::size_t i) {
        PlannedImport& file = files_[i];
        const Problems lost = convert(file, progress);
        if (file.fault.empty())
            losses.add(std::string(baseName(file.import.fileName)), lost);
        const std::uint64_t pixels = file.import.conversion ? file.incoming->size().area() : 0;
        if (keptPixels.fetch_add(pixels) + pixels > mostKeptPixels)
            file.import.conversion = nullptr;
        progress.advance();
    });
    warnings_ = losses.problems();
    if (archive.format().isTrained)
        warnings_.push_back(warningOf(
            "the whole set will be trained again, which can take minutes, and each of its textures loses a little"));
    judgeResult(progress);

    needsDeciding_ = offersDds_ || offersMask() || refusal_ || !warnings_.empty() || archive.format().importsLoseColour;
    for (std::size_t i = 0; i < files_.size(); ++i) {
        const PlannedImport& file = files_[i];
        const bool changesSize = file.old && file.incoming && file.old->size() != file.incoming->size();
        needsDeciding_ |= !file.fault.empty() || changesSize || (file.replaced && !imports[i].replaces);
    }
}

void ImportPlan::match(Imports imports, Progress& progress) {
    const Archive& archive = *target_.archive;
    const EntryMatcher matcher(archive, imports);
    std::map<std::pair<std::string, int>, std::string> taken;
    std::vector<std::string> faults;
    for (Import& import : imports) {
        progress.throwIfCancelled();
        try {
            const bool hasPlace = import.replaces || import.entryName;
            matcher.match(import);
            if (import.replaces && !hasPlace)
                aimAtLoadedTwin(import, matcher, choices_.ignored);
            const auto [first, isNew] =
                taken.try_emplace({nameKey(*import.entryName), import.surface.value_or(0)}, import.fileName);
            faults.push_back(isNew ? "" : first->second + " gets this name too");
        } catch (const Error& error) {
            faults.emplace_back(error.what());
        }
    }
    if (archive.format().keepsPictureFiles)
        markAtlasImagesVerbatim(imports, archive.entries());
    files_.clear();
    for (std::size_t i = 0; i < imports.size(); ++i) {
        const EntryPtr replaced =
            imports[i].replaces ? archive.entries()[archive.indexOf(*imports[i].replaces)] : nullptr;
        files_.push_back({std::move(imports[i]), faults[i], !faults[i].empty(), replaced});
    }
}

Problems ImportPlan::convert(PlannedImport& file, const Progress& progress) const {
    const Format& format = target_.archive->format();
    file.old = pictureReplaced(file);
    try {
        if (format.holdsFiles() && !isPicture(file.import))
            return {};
        std::optional<Conversion> conversion = conversionOf(*target_.archive, file.import, choices_.options, progress);
        file.incoming = conversion ? conversion->picture() : file.import.picture();
        if (!conversion)
            return {};
        file.encoding = conversion->encodingName();
        file.replacesMask = conversion->replacesMask();
        Problems found = conversion->losses();
        if (!conversion->untouchedBytes())
            addAll(found, problemsAt(conversion->problems(), placeOf(target_)));
        if (format.isAtlas())
            addAll(found, ofIconSize(file));
        if (format.keepsPictureFiles)
            file.import.conversion = std::make_shared<Conversion>(std::move(*conversion));
        return found;
    } catch (const Error& error) {
        progress.throwIfCancelled();
        if (error.kind == ErrorKind::Usage)
            throw;
        // A container takes a damaged picture as a file, and the rules then report the damage.
        if (!format.holdsFiles() || error.kind == ErrorKind::Refused) {
            file.fault = error.what();
            file.needsName = false;
        }
        return {};
    }
}

void ImportPlan::judgeResult(Progress& progress) {
    const Archive& archive = *target_.archive;
    addAll(warnings_, warningsOf(matchWarnings(archive, soundImports(), choices_.options)));
    // Compressing takes too long for a preview. The conversion has reported on the header, so only a new name is left
    // to check, and any small picture will do for that.
    Imports quick;
    bool isWhole = true;
    for (const PlannedImport& file : files_) {
        const std::string name = file.import.entryName.value_or("");
        isWhole &= !file.fault.empty() || file.encoding.empty();
        if (file.fault.empty() && file.encoding.empty())
            quick.push_back(file.import);
        else if (file.fault.empty() && !file.replaced)
            quick.push_back(
                {.fileName = name, .pixels = pictureOf(Image({4, 4})), .entryName = name, .isVerbatim = true});
    }
    if (quick.empty() || archive.format().isTrained)
        return;

    try {
        const StoredArchive result{archive.withImports(std::move(quick), choices_.options, progress), target_.location};
        std::set<std::string> said;
        std::ranges::transform(warnings_, std::inserter(said, said.end()), &Problem::message);
        for (Problem& problem : isWhole ? warningsOfEdit(target_.archive, result, progress)
                                        : newProblems(target_.archive, result, progress))
            if (!problem.code.empty() || !said.contains(problem.message))
                warnings_.push_back(std::move(problem));
        result_ = isWhole ? result.archive : nullptr;
    } catch (const Error& error) {
        progress.throwIfCancelled();
        refusal_ = error;
    }
    if (!result_ || !archive.format().importsLoseColour)
        return;
    const EntryMatcher matcher(*result_);
    for (PlannedImport& file : files_)
        if (file.fault.empty())
            file.stored = file.replaced ? result_->entries()[result_->indexOf(file.replaced->id)]
                                        : matcher.named(*file.import.entryName).at(0);
}

Imports ImportPlan::soundImports() const {
    Imports all;
    for (const PlannedImport& file : files_)
        if (file.fault.empty())
            all.push_back(file.import);
    return all;
}

ArchivePtr ImportPlan::appliedTo(const Archive& archive, Progress& progress) const {
    return result_ && &archive == target_.archive.get()
               ? result_
               : archive.withImports(soundImports(), choices_.options, progress);
}

} // namespace tessera
