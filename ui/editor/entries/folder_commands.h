#pragma once

#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QObject>

namespace tessera::ui {

/// Renames and deletes the loose pictures that are selected in a folder.
class FolderCommands : public QObject {
    Q_OBJECT

public:
    explicit FolderCommands(const Context& context) : context_(context) {}

    static bool isAbout(const Selection& selection);
    void rename();
    void remove();

private:
    /// Empty, with the user told why, when they cannot be edited together.
    Nodes selectedPictures() const;

    const Context& context_;
};

} // namespace tessera::ui
