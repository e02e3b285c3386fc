#pragma once

#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QObject>

class QDropEvent;

namespace tessera::ui {

class BrowserPanel;
class Centre;
class ImportCommands;

/// Decides what a drop on the window means: archives open, a picture on a picture may replace it, and anything else
/// goes into the archive or folder under the pointer.
class DropHandler : public QObject {
    Q_OBJECT

public:
    DropHandler(const Context& context, BrowserPanel& browser, Centre& centre, ImportCommands& imports);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    NodePtr targetOf(const QDropEvent& event) const;
    /// Null unless one picture is dragged over another.
    NodePtr replacedBy(const QDropEvent& event) const;

    void askAboutFolders(const NodePtr& target, const std::vector<Path>& paths);
    bool accepts(const QDropEvent& event) const;
    void drop(const QDropEvent& event);

    const Context& context_;
    BrowserPanel& browser_;
    Centre& centre_;
    ImportCommands& imports_;
};

} // namespace tessera::ui
