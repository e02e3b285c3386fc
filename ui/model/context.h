#pragma once

#include <QString>
#include <QStringList>

#include <functional>

class QWidget;

namespace tessera::ui {

class DiskWatcher;
class Documents;
class FactsFetcher;
class Jobs;
class Opener;
class RowTree;
class Selection;
class Workspace;

/// What the parts of one window share.
struct Context {
    QWidget* window;
    Jobs& jobs;
    DiskWatcher& disk;
    Documents& documents;
    RowTree& tree;
    Workspace& workspace;
    Opener& opener;
    FactsFetcher& facts;
    Selection& selection;
    /// Shows a passing message in the status bar.
    std::function<void(const QString&)> say;
    /// Shows warnings above the centre, until they are dismissed.
    std::function<void(const QStringList&)> warn;
};

} // namespace tessera::ui
