#pragma once

#include "ui/common/jobs.h"
#include "ui/model/context.h"

#include <QWidget>

class QListWidget;

namespace tessera::ui {

class Actions;
class OpenMods;

/// What shows while nothing is open: a drop hint, the installed mods, recent files and the samples.
class WelcomePage : public QWidget {
    Q_OBJECT

public:
    WelcomePage(const Context& context, const Actions& actions, OpenMods& mods);

protected:
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* /*event*/) override { listing_.cancel(); }

private:
    QListWidget* makeList(const QString& name);
    void listMods();
    void listSamples();
    void openSampleMod();

    const Context& context_;
    OpenMods& mods_;
    QAction* lastSession_;
    QListWidget* samples_;
    QListWidget* installed_;
    QListWidget* recent_;

    /// Separate workers, so that decoration never counts as work that the window is busy with.
    Jobs jobs_{1};
    LatestJob searching_{jobs_};
    LatestJob listing_{jobs_};
};

} // namespace tessera::ui
