#pragma once

#include "ui/mod/open_mods.h"

namespace tessera::ui {

class Actions;
class ExternalEditor;
class SaveFlow;

/// Copy into My Mod, and the way into an external editor, which for inherited text leads through such a copy.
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
    /// `then` gets the path that the first will have.
    void copy(const Nodes& rows, const std::function<void(const Path&)>& then);

    const Context& context_;
    const OpenMods& mods_;
    ExternalEditor& editor_;
    SaveFlow& saving_;
};

} // namespace tessera::ui
