#pragma once

#include "core/archive/format.h"
#include "ui/model/context.h"
#include "ui/model/edit_targets.h"
#include "ui/model/node.h"

namespace tessera::ui {

class Actions;
class ViewerPanel;

/// Turns the edit actions and the viewer's tools into edits of a document.
class EditCommands : public QObject {
    Q_OBJECT

public:
    EditCommands(const Context& context, Actions& actions, ViewerPanel& viewer);

private:
    void bindTools();
    void rename();
    void remove();
    void reorder(int direction);
    void addRect(const Rect& rect);
    /// For the tools, whose refusals are too frequent for a dialog. Edits of one kind on one selection form one step.
    void editQuietly(const QString& title, Edit change);

    bool ownerCan(Ability ability) const;
    /// The selected entries or loose pictures that the filter does not hide. Empty, with the user told why, when they
    /// cannot be edited together.
    ChosenEntries chosen() const;
    ChosenEntries chosenPictures() const;

    const Context& context_;
    ViewerPanel& viewer_;
};

} // namespace tessera::ui
