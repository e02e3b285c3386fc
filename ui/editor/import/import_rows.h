#pragma once

#include "core/tasks/import_plan.h"

#include <QImage>
#include <QString>

namespace tessera::ui {

using ImportPlanPtr = std::shared_ptr<const ImportPlan>;

/// One file of the import sheet, with the user's choices for it.
struct ImportRow {
    Import given;
    /// Empty for the name that the file gives.
    std::string typedName;
    bool isSkipped = false;

    /// The row's latest plan, which a skipped row keeps.
    PlannedImport planned;
    QString note;
    QStringList warnings;
    /// The replaced picture and the new one, both without alpha if that is a mask.
    TileSourcePtr before;
    TileSourcePtr after;
    QImage thumbnail;

    bool goesIn() const { return !isSkipped && planned.fault.empty(); }
};
using ImportRows = std::vector<ImportRow>;

/// The imports of the rows that are not skipped.
Imports importsOf(const ImportRows& rows, const Format& format);
/// The rows, with what the plan of their imports says. For a worker.
ImportRows described(ImportRows rows, const ImportPlan& plan, const Progress& progress);

/// A name for a row that would replace an entry, under which it is added instead.
std::string freeNameFor(const ImportRow& row, const Archive& archive);

} // namespace tessera::ui
