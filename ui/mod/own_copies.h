#pragma once

#include "ui/mod/open_mods.h"

namespace tessera::ui {

class Actions;
class ExternalEditor;
class SaveFlow;

/// Copy into My Mod, and opening in an external editor, which first makes such a copy of inherited text.
class OwnCopies : public QObject {
    Q_OBJECT

public:
    OwnCopies(const Context& context, Actions& actions, const OpenMods& mods, ExternalEditor& editor, SaveFlow& saving);

    static bool canEditExternally(const Node& row);
    void editExternally(const NodePtr& row, bool isOfAlpha = false);

private:
    /// The selected files that the game or a parent supplies.
    Nodes inheritedRows() const;
    void copySelection();
    /// `then` gets the path that the first copy will have.
    void copy(const Nodes& rows, const std::function<void(const Path&)>& then);

    const Context& context_;
    const OpenMods& mods_;
    ExternalEditor& editor_;
    SaveFlow& saving_;
};

} // namespace tessera::ui
