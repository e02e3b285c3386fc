#pragma once

#include "core/archive/entry.h"
#include "core/io/line_diff.h"

#include <QPlainTextEdit>

namespace tessera::ui {

/// The lines in which two texts differ, with a few around each.
class TextDifference : public QPlainTextEdit {
    Q_OBJECT

public:
    using Lines = std::vector<DiffLine>;

    /// For a worker. Either may be null. Nothing unless they are text files of moderate size.
    static std::optional<Lines> between(const EntryPtr& before, const EntryPtr& after);

    TextDifference();
    void showLines(const Lines& lines);
};

} // namespace tessera::ui
