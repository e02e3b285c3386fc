#pragma once

#include "core/io/text.h"
#include "ui/documents/document.h"
#include "ui/model/context.h"

#include <QObject>

namespace tessera::ui {

class Actions;

class ProblemsPanel;

/// Repack, check, missing icons, compare and merge.
class TeamCommands : public QObject {
    Q_OBJECT

public:
    TeamCommands(const Context& context, Actions& actions, ProblemsPanel& problems);

    void findMissingIcons(const ArchiveRef& archive, const Path& modFolder);
    void compare(const ArchiveRef& archive, const Path& other);
    void merge(const ArchiveRef& archive, const Path& theirs, const std::optional<Path>& base);

Q_SIGNALS:
    void reported();

private:
    void check();
    void askToMerge(const ArchiveRef& archive);

    const Context& context_;
    ProblemsPanel& problems_;
};

} // namespace tessera::ui
