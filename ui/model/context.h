#pragma once

#include <QString>

#include <functional>

class QWidget;

namespace tessera::ui {

class Jobs;
class Selection;
class Workspace;

/// What the parts of one window share.
struct Context {
    QWidget* window;
    Jobs& jobs;
    Workspace& workspace;
    Selection& selection;
    /// Shows a passing message in the status bar.
    std::function<void(const QString&)> say;
};

} // namespace tessera::ui
