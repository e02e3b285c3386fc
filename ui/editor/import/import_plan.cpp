#include "ui/editor/import/import_plan.h"

#include "core/archive/game_textures.h"
#include "core/archive/match_surprises.h"
#include "core/archive/picture_file.h"
#include "core/image/difference.h"
#include "core/rules/judging.h"
#include "core/tasks/edit.h"
#include "ui/common/text.h"
#include "ui/viewer/small_picture.h"

#include <QCoreApplication>

namespace tessera::ui {
namespace {

struct Words {
    Q_DECLARE_TR_FUNCTIONS(ImportSheet)
};

Import importOfRow(const ImportRow& row, const Format& format) {
    Import import = row.given;
    if (row.typedName.empty())
        return import;
    import.replaces.reset();
    import.entryName = row.typedName;
    if (!format.holdsFiles()) {
        import.entryName.reset();
        import.fileName = codecOfSuffix(row.typedName) ? row.typedName : row.typedName + ".png";
    }
    return import;
}

void lookAt(ImportRow& row, const Archive& archive, const Location& place, const Options& options,
            const Progress& progress) {
    const Import& import = row.review.import;
    try {
        row.old = row.replaced ? surfaceOf(row.replaced->picture(), import.surface.value_or(0)) : nullptr;
    } catch (const Error&) {
        // A damaged entry can still be replaced.
        row.old = nullptr;
    }
    constexpr int thumbnailSide = 64;
    row.incoming = nullptr;
    row.losses.clear();
    row.encoding.clear();
    try {
        if (isPicture(import) && (row.review.fault.empty() || row.review.needsName)) {
            const std::optional<Conversion> conversion = conversionOf(archive, import, options, progress);
            row.incoming = conversion ? conversion->picture() : import.picture();
            row.losses = conversion ? conversion->losses() : Losses();
            if (conversion && !conversion->untouchedBytes())
                for (const Problem& problem : problemsOfNotesAt(conversion->notes(), place))
                    row.losses.push_back(problem.message);
            row.encoding = conversion ? shown(conversion->encodingName()) : QString();
        }
        if (row.incoming && row.thumbnail.isNull())
            row.thumbnail = smallPicture(import.picture(), thumbnailSide, progress);
    } catch (const Error& error) {
        progress.throwIfCancelled();
        if (error.kind == ErrorKind::Usage)
            throw;
        row.incoming = nullptr;
        if (!archive.format().holdsFiles() || error.kind == ErrorKind::Refused)
            row.review.fault = error.what();
    }
}

/// For a format that loses colour, the only way to know how much is to store it.
void measureLoss(ImportPlan& plan, const StoredArchive& target, const Options& options, Progress& progress) {
    const Archive& archive = *target.archive;
    const ArchivePtr result = withFiles(archive, plan.imports(), options, progress);
    std::map<std::string, EntryPtr> made;
    for (const EntryPtr& entry : result->entries())
        made.emplace(entry->name, entry);
    for (ImportRow& row : plan.rows) {
        if (!row.goesIn())
            continue;
        const Entry& entry = row.replaced ? *result->entries()[result->indexOf(row.replaced->id)]
                                          : *made.at(*row.review.import.entryName);
        row.stored = entry.picture();
        const Loss loss = lossBetween(row.incoming->readAll(progress), row.stored->readAll(progress));
        QStringList parts{
            loss.largest == 0
                ? Words::tr("pixels exact")
                : Words::tr("off by %1 on average, %2 at most").arg(loss.mean, 0, 'f', 1).arg(loss.largest)};
        for (const Property& property : entry.properties())
            if (property.editable && std::holds_alternative<std::string>(property.value))
                parts << translated(property.label).toLower() + " " + shown(property.text());
        row.note = parts.join(", ");
    }
    for (std::string& line : warningsOfEdit(target.archive, {result, target.location}, progress))
        if (std::ranges::count(plan.warnings, line) == 0)
            plan.warnings.push_back(std::move(line));
}

} // namespace

Imports ImportPlan::imports() const {
    Imports all;
    for (const ImportRow& row : rows)
        if (row.goesIn())
            all.push_back(row.review.import);
    return all;
}

std::vector<std::string> warningsBefore(const StoredArchive& target, const Imports& matched, const Options& options,
                                        Progress& progress) {
    std::vector<std::string> lines = surprisesInMatching(*target.archive, matched, options);
    try {
        std::ranges::move(linesOf(problemsOfImport(target, matched, options, progress)), std::back_inserter(lines));
    } catch (const Error&) {
        // The import itself will say what is wrong, with its remedy.
        progress.throwIfCancelled();
    }
    return lines;
}

ImportPlan planned(ImportRows rows, const StoredArchive& target, const Options& options, bool takesDds,
                   Progress& progress) {
    const Archive& archive = *target.archive;
    ImportPlan plan{std::move(rows)};
    // Those that are skipped come last, so that they take no name from the others.
    std::vector<ImportRow*> order;
    for (ImportRow& row : plan.rows)
        order.push_back(&row);
    std::ranges::stable_sort(order, {}, &ImportRow::isSkipped);
    Imports imports;
    for (const ImportRow* row : order)
        imports.push_back(importOfRow(*row, archive.format()));
    std::vector<ImportReview> reviews = reviewImports(archive, imports, progress);
    Imports matched;
    std::ranges::transform(reviews, std::back_inserter(matched), &ImportReview::import);
    std::optional<Imports> asDds = withOfferedDds(archive, std::move(imports), matched);
    plan.offersDds = asDds.has_value();
    if (asDds && takesDds)
        reviews = reviewImports(archive, std::move(*asDds), progress);

    parallelFor(order.size(), [&](std::size_t i) {
        ImportRow& row = *order[i];
        row.review = std::move(reviews[i]);
        row.replaced =
            row.review.import.replaces ? archive.entries()[archive.indexOf(*row.review.import.replaces)] : nullptr;
        row.stored = nullptr;
        lookAt(row, archive, target.location, options, progress);
        row.note = row.incoming ? (sizeText(row.incoming->size()) + " " + row.encoding).trimmed() : QString();
        if (const auto* face = dynamic_cast<const ImageFile*>(row.old.get());
            face && face->surfaceCount() > 1 && row.review.import.surface)
            row.note = Words::tr("%1, into %2").arg(row.note, shown(face->surfaceName(*row.review.import.surface)));
        if (row.incoming && row.old && row.old->size() != row.incoming->size())
            row.note = Words::tr("%1, but was %2").arg(row.note, sizeText(row.old->size()));
    });
    LossLog losses;
    for (const ImportRow& row : plan.rows)
        if (row.goesIn())
            losses.add(std::string(baseName(row.given.fileName)), row.losses);
    plan.warnings = losses.lines();
    if (archive.format().importsLoseColour && !plan.imports().empty())
        measureLoss(plan, target, options, progress);
    else
        std::ranges::move(warningsBefore(target, plan.imports(), options, progress), std::back_inserter(plan.warnings));
    return plan;
}

std::string freeNameFor(const ImportRow& row, const Archive& archive) {
    const std::string& name = row.replaced->name;
    const std::string stem = archive.format().holdsFiles() || codecOfSuffix(name) ? withoutSuffix(name) : name;
    // In a container, a file replaces the picture of its stem, though its own name is free.
    for (int number = archive.format().holdsFiles() ? 1 : 2;; ++number) {
        std::string free =
            number == 1 ? row.given.fileName : fmt::format("{}_{}{}", stem, number, name.substr(stem.size()));
        if (std::ranges::none_of(archive.entries(),
                                 [&](const EntryPtr& entry) { return nameKey(entry->name) == nameKey(free); }))
            return free;
    }
}

} // namespace tessera::ui
