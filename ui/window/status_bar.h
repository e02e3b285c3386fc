#pragma once

#include "core/io/problem.h"

#include <QStatusBar>

#include <map>

class QLabel;
class QProgressBar;
class QToolButton;

namespace tessera::ui {

class Actions;
class Jobs;
class ViewerPanel;

/// Messages; the count of problems; running work with Cancel; and the pointer's position and value, the zoom and the
/// level.
class StatusBar : public QStatusBar {
    Q_OBJECT

public:
    StatusBar(Jobs& jobs, Actions& actions, ViewerPanel& viewer);

    void showProblemCounts(const std::map<Severity, int>& counts);

Q_SIGNALS:
    void problemsClicked();

private:
    QLabel* addField(const QString& name, const QString& widest);
    void showWork();

    Jobs& jobs_;
    QLabel* work_;
    QProgressBar* bar_;
    QToolButton* cancel_;
    QToolButton* problems_;
    int busyTicks_ = 0;
};

} // namespace tessera::ui
