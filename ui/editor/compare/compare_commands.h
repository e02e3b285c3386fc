#pragma once

#include "core/io/text.h"
#include "ui/documents/archive_ref.h"
#include "ui/editor/compare/difference_list.h"
#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QObject>

namespace tessera::ui {

class Actions;

/// Compares two pictures, or an archive with another, with a folder or with what is saved; and merges atlases.
class CompareCommands : public QObject {
    Q_OBJECT

public:
    CompareCommands(const Context& context, Actions& actions, ViewerPanel& viewer);

    /// The first side is that row, and is called "Here".
    void show(const NodePtr& row, const QString& otherPlace, std::vector<Difference> differences,
              const QString& otherName = tr("The other"));

private:
    void compareSelected();
    void compareWithSaved(const NodePtr& row);
    void compare(const ArchiveRef& archive, const Path& other);
    void merge(const ArchiveRef& archive, const Path& theirs, const std::optional<Path>& base);

    void askToMerge(const ArchiveRef& archive);

    const Context& context_;
    ViewerPanel& viewer_;
};

} // namespace tessera::ui
