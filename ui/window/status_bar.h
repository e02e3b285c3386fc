#pragma once

#include <QStatusBar>

class QLabel;
class QProgressBar;
class QToolButton;

namespace tessera::ui {

class Actions;
class Jobs;
class ViewerPanel;

/// Messages; running work with Cancel; and the pointer's position and value, the zoom and the level.
class StatusBar : public QStatusBar {
    Q_OBJECT

public:
    StatusBar(Jobs& jobs, Actions& actions, ViewerPanel& viewer);

private:
    QLabel* addField(const QString& name, const QString& widest);
    void showWork();

    Jobs& jobs_;
    QLabel* work_;
    QProgressBar* bar_;
    QToolButton* cancel_;
    int busyTicks_ = 0;
};

} // namespace tessera::ui
