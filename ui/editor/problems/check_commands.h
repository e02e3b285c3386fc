#pragma once

#include "ui/documents/archive_ref.h"
#include "ui/model/context.h"

namespace tessera::ui {

class Actions;
class ProblemsPanel;

/// The checks that the user asks for, whose reports go to Problems.
class CheckCommands : public QObject {
    Q_OBJECT
public:
    CheckCommands(const Context& context, Actions& actions, ProblemsPanel& problems);

private:
    void check();
    void askForMod(const ArchiveRef& atlas);
    void findMissingIcons(const ArchiveRef& archive, const Path& modFolder);

    const Context& context_;
    ProblemsPanel& problems_;
};

} // namespace tessera::ui
