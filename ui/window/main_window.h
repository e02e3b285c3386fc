#pragma once

#include "ui/common/actions.h"
#include "ui/model/context.h"
#include "ui/model/selection.h"

#include <QMainWindow>

class QStackedWidget;
class QUndoView;

namespace tessera::ui {

class BrowserPanel;
class FileCommands;
class ProblemsPanel;
class ScratchFolder;
class ViewerPanel;

/// Sets the application's name, style, theme, icon and language. Call once, before making a window.
void setUpApplication();

/// Only wires the parts together.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    const Context& context() const { return context_; }
    const Actions& commands() const { return actions_; }
    ViewerPanel& viewer() const { return *viewer_; }

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void buildLayout();
    QDockWidget* addPanel(const char* name, const QString& title, QWidget* content, Qt::DockWidgetArea area);
    void addCommands();
    void bindOwnActions();
    void showEntryMenu(const QPoint& screenPosition);
    void followState();
    void showPanels(bool visible);

    Jobs jobs_;
    Workspace workspace_{jobs_};
    Selection selection_{workspace_};
    Context context_;
    Actions actions_;
    std::unique_ptr<ScratchFolder> scratch_;
    /// The parent of the command objects, so that they can go before what they refer to.
    std::unique_ptr<QObject> commands_;

    QStackedWidget* pages_ = nullptr;
    BrowserPanel* browser_ = nullptr;
    ViewerPanel* viewer_ = nullptr;
    ProblemsPanel* problems_ = nullptr;
    QDockWidget* problemsDock_ = nullptr;
    QUndoView* history_ = nullptr;
    FileCommands* files_ = nullptr;
    /// The panels' layout, while the welcome page hides them.
    QByteArray hiddenLayout_;
    bool mayClose_ = false;
};

} // namespace tessera::ui
