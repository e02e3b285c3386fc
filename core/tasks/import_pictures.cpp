#include "core/tasks/import_pictures.h"

#include "core/archive/entry_matcher.h"
#include "core/archive/picture_file.h"
#include "core/image/adjust.h"
#include "core/io/limits.h"
#include "core/rules/judging.h"

namespace tessera {

ArchivePtr withFiles(const Archive& archive, Imports imports, const Options& options, Progress& progress) {
    requireKnownOptions(options, importOptionsOf(archive.format()), archive.format());
    return archive.withImports(std::move(imports), options, progress);
}

ArchivePtr withPainting(const Archive& archive, const Import& import, Point at, PaintMode mode, const Options& options,
                        Progress& progress) {
    const auto& canvas = archive.require<Paintable>("painting a region");
    requireKnownOptions(options, importOptionsOf(archive.format()), archive.format());
    Import decal = asPixelsFor(archive.format(), import, {}, options, std::make_shared<LossLog>());
    if (mode == PaintMode::Blend) {
        const Image above = decal.load(progress);
        decal.convert = nullptr;
        decal.pixels = pictureOf(
            blended(archive.entries().front()->picture()->read(0, Rect::at(at, above.size()), progress), above));
    }
    return canvas.painted(decal, at, progress);
}

Problems problemsOfImport(const StoredArchive& target, const Imports& imports, const Options& options,
                          Progress& progress) {
    const Format& format = target.archive->format();
    Imports quick;
    for (const Import& each : imports) {
        const std::string name = format.holdsFiles() ? each.entryName.value_or("") : format.suffix;
        const bool isEncoded =
            format.keepsPictureFiles && suffixOf(name) == ".dds" &&
            (each.pixels || each.surface || suffixOf(each.fileName) != ".dds" || changesPictures(options));
        // Its conversion has the notes on its header, so only a new name is left to judge.
        if (!isEncoded)
            quick.push_back(each);
        else if (!each.replaces)
            quick.push_back(
                {.fileName = name, .pixels = pictureOf(Image({4, 4})), .entryName = name, .isVerbatim = true});
    }
    if (quick.empty() || format.isTrained)
        return {};
    return newProblems(target.archive,
                       {target.archive->withImports(std::move(quick), options, progress), target.location}, progress);
}

std::vector<ImportReview> reviewImports(const Archive& archive, Imports imports, Progress& progress) {
    const EntryMatcher matcher(archive, imports);
    std::mutex matching;
    std::vector<ImportReview> reviews(imports.size());
    progress.begin(imports.size());
    parallelFor(imports.size(), [&](std::size_t i) {
        ImportReview& review = reviews[i] = {std::move(imports[i])};
        try {
            if (!archive.format().holdsFiles())
                review.import.picture();
            review.needsName = true;
            const std::lock_guard lock(matching);
            matcher.match(review.import);

            review.needsName = false;
        } catch (const Error& error) {
            review.fault = error.what();
        }
        progress.advance();
    });
    std::map<std::pair<std::string, int>, const Import*> taken;
    for (ImportReview& review : reviews) {
        if (!review.fault.empty())
            continue;
        const std::pair place(nameKey(*review.import.entryName), review.import.surface.value_or(0));
        const auto [first, isNew] = taken.emplace(place, &review.import);
        if (!isNew) {
            review.fault = fmt::format("{} gets this name too", first->second->fileName);
            review.needsName = true;
        }
    }
    return reviews;
}

} // namespace tessera
