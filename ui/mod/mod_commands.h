#pragma once

#include "core/tasks/compare.h"
#include "ui/mod/open_mods.h"

namespace tessera::ui {

class Actions;

class ProblemsPanel;
class SourceWindow;

/// Opening a mod, working through its problems, and comparing its files with the files that they hide.
class ModCommands : public QObject {
    Q_OBJECT

public:
    ModCommands(const Context& context, Actions& actions, OpenMods& mods, ProblemsPanel& problems);

    void showLine(const Mention& mention);

Q_SIGNALS:
    void compared(const tessera::ui::NodePtr& row, const QString& otherPlace,
                  const std::vector<tessera::Difference>& differences);
    void modelWanted(const tessera::Location& file);
    void editorWanted(const tessera::ui::NodePtr& row);

private:
    void askForChain(const Path& realFolder);
    void followMod();
    void askForSubmod();

    void compareWithHidden();

    const Context& context_;
    Actions& actions_;
    OpenMods& mods_;
    ProblemsPanel& problems_;

    QPointer<SourceWindow> source_;
};

} // namespace tessera::ui
