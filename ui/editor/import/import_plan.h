#pragma once

#include "core/tasks/import_pictures.h"

#include <QImage>

namespace tessera::ui {

/// One file of the import sheet, with what the user has said of it.
struct ImportRow {
    Import given;
    /// Empty for the name that the file gives.
    std::string typedName;
    bool isSkipped = false;

    // The rest follows from those, in planned().
    ImportReview review;
    EntryPtr replaced;
    /// What it replaces; itself after the options; and as the archive would store it. Null for what is no picture.
    TileSourcePtr old;
    TileSourcePtr incoming;
    TileSourcePtr stored;
    Losses losses;
    QString encoding;
    QString note;
    QImage thumbnail;

    bool goesIn() const { return !isSkipped && review.fault.empty(); }
};
using ImportRows = std::vector<ImportRow>;

struct ImportPlan {
    ImportRows rows;
    std::vector<std::string> warnings;
    /// Whether any picture would lie in the game's texture folder as something else than a DDS.
    bool offersDds = false;

    /// Of the rows that go in.
    Imports imports() const;
};

/// Works out what would happen to each row. For a worker.
ImportPlan planned(ImportRows rows, const StoredArchive& target, const Options& options, bool takesDds,
                   Progress& progress);

/// Those of the plan that are not what one picture loses. For a worker.
std::vector<std::string> warningsBefore(const StoredArchive& target, const Imports& matched, const Options& options,
                                        Progress& progress);
/// A name for a row that would replace an entry, under which it is added instead.
std::string freeNameFor(const ImportRow& row, const Archive& archive);

} // namespace tessera::ui
