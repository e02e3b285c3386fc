#pragma once

#include "core/io/text.h"
#include "ui/documents/archive_ref.h"
#include "ui/model/context.h"

#include <QObject>

namespace tessera::ui {

class Actions;

/// Compares an archive with another or with a folder, and merges atlases.
class CompareCommands : public QObject {
    Q_OBJECT

public:
    CompareCommands(const Context& context, Actions& actions);

private:
    void compare(const ArchiveRef& archive, const Path& other);
    void merge(const ArchiveRef& archive, const Path& theirs, const std::optional<Path>& base);

    void askToMerge(const ArchiveRef& archive);

    const Context& context_;
};

} // namespace tessera::ui
