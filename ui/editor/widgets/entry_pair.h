#pragma once

#include "core/archive/entry.h"
#include "ui/common/jobs.h"

#include <QWidget>

class QComboBox;

namespace tessera::ui {

class PicturePair;
class TextDifference;

/// Two versions of an entry: side by side, flipping, or as their difference.
class EntryPair : public QWidget {
    Q_OBJECT

public:
    EntryPair(Jobs& jobs, const QString& firstName, const QString& secondName);
    /// Either may be null. `surface` is the face or slice to show.
    void showEntries(const EntryPtr& first, const EntryPtr& second, int surface = 0);

private:
    enum Mode { SideBySide, Flip, Difference };
    void present(bool keepPosition);

    LatestJob opening_;
    std::array<QString, 2> names_;
    std::array<EntryPtr, 2> entries_;
    std::array<TileSourcePtr, 2> pictures_;
    /// Empty for a plain picture.
    QString surfaceName_;
    QComboBox* mode_;
    PicturePair* pair_;
    TextDifference* text_;
    int flipped_ = 0;
};

} // namespace tessera::ui
