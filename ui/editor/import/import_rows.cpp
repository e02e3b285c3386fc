#include "ui/editor/import/import_rows.h"

#include "core/archive/format.h"
#include "core/image/adjust.h"
#include "core/image/codecs/image_file.h"
#include "core/image/difference.h"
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

QString noteOnLoss(const PlannedImport& file, const Progress& progress) {
    const Loss loss = lossBetween(file.incoming->readAll(progress), file.stored->picture()->readAll(progress));
    QStringList parts{loss.largest == 0
                          ? Words::tr("pixels exact")
                          : Words::tr("off by %1 on average, %2 at most").arg(loss.mean, 0, 'f', 1).arg(loss.largest)};
    for (const Property& property : file.stored->properties())
        if (property.editable && std::holds_alternative<std::string>(property.value))
            parts << translated(property.label).toLower() + " " + shown(property.text());
    return parts.join(", ");
}

QString noteOnShape(const PlannedImport& file) {
    QString note = (sizeText(file.incoming->size()) + " " + shown(file.encoding)).trimmed();
    if (const auto* face = dynamic_cast<const ImageFile*>(file.old.get());
        face && face->surfaceCount() > 1 && file.import.surface)
        note = Words::tr("%1, into %2").arg(note, shown(face->surfaceName(*file.import.surface)));
    return file.old && file.old->size() != file.incoming->size()
               ? Words::tr("%1, but was %2").arg(note, sizeText(file.old->size()))
               : note;
}

TileSourcePtr withMaskDropped(const TileSourcePtr& picture, TextureRole role, const Progress& progress) {
    return picture && alphaUseFor(role, alphaUseOf(*picture, progress)) == AlphaUse::Mask ? withoutAlpha(picture)
                                                                                          : picture;
}

/// By the name keys of their files or entries, without folders.
std::map<std::string, QStringList> warningsByName(const Problems& warnings) {
    std::map<std::string, QStringList> byName;
    for (const Problem& warning : warnings)
        byName[nameKey(baseName(warning.entry ? warning.entry->name : warning.file))] << shown(warning.message);
    return byName;
}

} // namespace

Imports importsOf(const ImportRows& rows, const Format& format) {
    Imports imports;
    for (const ImportRow& row : rows)
        if (!row.isSkipped)
            imports.push_back(importOfRow(row, format));
    return imports;
}

ImportRows described(ImportRows rows, const ImportPlan& plan, const Progress& progress) {
    auto next = plan.files().begin();
    std::map<std::string, QStringList> warnings = warningsByName(plan.warnings());
    for (ImportRow& row : rows) {
        row.warnings.clear();
        if (row.isSkipped)
            continue;
        row.planned = *next++;
        const Import& import = row.planned.import;
        row.warnings = warnings[nameKey(baseName(import.fileName))] +
                       warnings[nameKey(baseName(import.entryName.value_or(import.fileName)))];
        row.warnings.removeDuplicates();
    }
    parallelFor(rows.size(), [&](std::size_t i) {
        constexpr int thumbnailSide = 64;
        ImportRow& row = rows[i];
        try {
            const PlannedImport& file = row.planned;
            const Archive& archive = *plan.target().archive;
            const TextureRole role = archive.format().isAtlas() ? TextureRole::Blended
                                     : archive.format().keepsPictureFiles
                                         ? roleOf(plan.choices().roles, file.import.entryName.value_or(""))
                                         : TextureRole::Unknown;
            // A damaged old picture is shown as far as it goes.
            row.before = file.old;
            row.after = withMaskDropped(file.stored ? file.stored->picture() : file.incoming, role, progress);
            if (file.incoming && row.thumbnail.isNull())
                row.thumbnail =
                    smallPicture(withMaskDropped(row.given.picture(), role, progress), thumbnailSide, progress);
            row.note =
                !file.incoming ? QString() : noteOnShape(file) + (file.stored ? ", " + noteOnLoss(file, progress) : "");
            row.before = withMaskDropped(file.old, role, progress);
        } catch (const Error& error) {
            progress.throwIfCancelled();
            row.note = shown(error.what());
        }
    });
    return rows;
}

std::string freeNameFor(const ImportRow& row, const Archive& archive) {
    const std::string& name = row.planned.replaced->name;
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
