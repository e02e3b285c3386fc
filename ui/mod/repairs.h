#pragma once

#include "ui/mod/open_mods.h"

namespace tessera::ui {

class Actions;
class ProblemsPanel;

/// Repair: mends the problems that the panel names, with one edit for each archive.
class Repairs : public QObject {
    Q_OBJECT

public:
    Repairs(const Context& context, Actions& actions, const OpenMods& mods, const ProblemsPanel& problems);

private:
    struct Request {
        Location archive;
        Problems problems;
        /// The top-level row that the request was made in.
        NodePtr top;
    };

    void repair();
    void restoreSprites(Mod& mod, const std::string& atlas, const Problems& lost);
    /// Opens the archives that are not open yet, and edits the others.
    void serveRequests();

    const Context& context_;
    const OpenMods& mods_;
    const ProblemsPanel& problems_;
    std::vector<Request> requests_;
};

} // namespace tessera::ui
