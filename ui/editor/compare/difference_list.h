#pragma once

#include "core/tasks/compare.h"
#include "ui/common/scheduler.h"
#include "ui/documents/archive_ref.h"
#include "ui/model/context.h"

#include <QWidget>

class QListWidget;

namespace tessera::ui {

class TextDifference;
class ViewerPanel;
struct PicturesToCompare;

/// What differs between two sides.
struct Comparison {
    /// What to call each side in the viewer, and in full.
    std::array<QString, 2> names;
    std::array<QString, 2> places;
    std::vector<Difference> differences;
    /// The first side, if it can take changes from the second.
    EditTarget target;
    /// Set when `target` is a folder, and the first side is one file in it.
    EntryId file = 0;
    TextureRoles roles;
};

/// Beside the viewer: says which side has what, has the viewer compare the chosen entry, and takes changes.
class DifferenceList : public QWidget {
    Q_OBJECT

public:
    /// The viewer owns the list from then on.
    static void showIn(ViewerPanel& viewer, const Context& context, Comparison comparison);

private:
    DifferenceList(ViewerPanel& viewer, const Context& context, Comparison comparison);

    void showRow(int row);
    void showPictures(const PicturesToCompare& pictures, bool alphaIsMask);
    void markTaken(const std::vector<int>& rows);
    void fetchThumbnails();
    void take();

    ViewerPanel& viewer_;
    std::function<void(const QString&)> say_;
    Comparison comparison_;
    QListWidget* list_;
    QPointer<TextDifference> text_;
    std::vector<bool> hasThumbnail_;
    bool isTaking_ = false;
    Scheduler thumbnails_;
    LatestJob opening_;
};

} // namespace tessera::ui
