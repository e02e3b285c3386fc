#pragma once

#include "core/archive/entry.h"
#include "ui/editor/widgets/text_difference.h"
#include "ui/viewer/comparison_bar.h"

namespace tessera::ui {

/// Two versions of an entry, ready to be shown.
struct OpenedPair {
    /// For a worker. Either entry may be null. `surface` is the face or slice to show.
    OpenedPair(const EntryPtr& first, const EntryPtr& second, const std::array<QString, 2>& names, int surface);

    PicturesToCompare pictures;
    /// For text files.
    std::optional<TextDifference::Lines> lines;
};

/// Compares two versions of an entry inside a dialog.
class EntryPair : public QWidget {
    Q_OBJECT

public:
    EntryPair(Jobs& jobs, const QString& firstName, const QString& secondName);
    /// Either may be null.
    void showEntries(const EntryPtr& first, const EntryPtr& second);

private:
    std::array<QString, 2> names_;
    TileView* view_;
    ComparisonBar* bar_;
    LatestJob opening_;
};

} // namespace tessera::ui
