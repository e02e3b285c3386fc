#pragma once

#include "core/tasks/import_plan.h"

#include <QImage>
#include <QString>

namespace tessera::ui {

using ImportPlanPtr = std::shared_ptr<const ImportPlan>;

/// One file of the import sheet, with what the user has said of it.
struct ImportRow {
    Import given;
    /// Empty for the name that the file gives.
    std::string typedName;
    bool isSkipped = false;

    /// As it was last planned. One that is skipped keeps this.
    PlannedImport planned;
    QString note;
    QStringList warnings;
    /// What it replaces, and what it becomes. Where alpha is a mask, they are without it.
    TileSourcePtr before;
    TileSourcePtr after;
    QImage thumbnail;

    bool goesIn() const { return !isSkipped && planned.fault.empty(); }
};
using ImportRows = std::vector<ImportRow>;

/// Those of the rows that are not skipped.
Imports importsOf(const ImportRows& rows, const Format& format);
/// The rows, with what the plan of their imports says. For a worker.
ImportRows described(ImportRows rows, const ImportPlan& plan, const Progress& progress);

/// A name for a row that would replace an entry, under which it is added instead.
std::string freeNameFor(const ImportRow& row, const Archive& archive);

} // namespace tessera::ui
