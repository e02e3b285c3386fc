#pragma once

#include "core/io/text.h"
#include "ui/model/context.h"

#include <QObject>

namespace tessera::ui {

class Actions;
class Document;
class ProblemsPanel;

/// Repack, check, repair, missing icons, compare and merge.
class TeamCommands : public QObject {
    Q_OBJECT

public:
    TeamCommands(const Context& context, Actions& actions, ProblemsPanel& problems);

    void findMissingIcons(Document& document, const Path& modFolder);
    void compare(Document& document, const Path& other);
    void merge(Document& document, const Path& theirs, const std::optional<Path>& base);

Q_SIGNALS:
    void reported();

private:
    void check();
    void askToMerge(Document& document);

    const Context& context_;
    ProblemsPanel& problems_;
};

} // namespace tessera::ui
