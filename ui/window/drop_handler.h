#pragma once

#include "ui/model/context.h"

#include <QObject>

class QDropEvent;

namespace tessera::ui {

class BrowserPanel;
class EditCommands;
class ViewerPanel;

/// Decides what a drop on the window means: archives open, and anything else goes into the archive under the pointer.
class DropHandler : public QObject {
public:
    DropHandler(const Context& context, BrowserPanel& browser, ViewerPanel& viewer, EditCommands& edits);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool accepts(const QDropEvent& event) const;
    void drop(const QDropEvent& event);

    const Context& context_;
    BrowserPanel& browser_;
    ViewerPanel& viewer_;
    EditCommands& edits_;
};

} // namespace tessera::ui
