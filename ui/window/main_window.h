#pragma once

#include "ui/common/actions.h"
#include "ui/model/context.h"
#include "ui/model/facts_fetcher.h"
#include "ui/model/selection.h"

#include <QMainWindow>

class QStackedWidget;
class QToolBar;

namespace tessera::ui {

class BarPanel;
class BrowserPanel;
class Banner;
class Centre;
class ExportCommands;
class FileCommands;
class ModCommands;
class OwnCopies;
class ModelPanel;
class OpenMods;
class ProblemsPanel;
class DraftKeeper;
class SaveCommands;
class SaveFlow;
class ScratchFolder;
class Panels;
class UsedByPanel;
class ViewerPanel;

/// Only wires the parts together.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    const Context& context() const { return context_; }
    const Actions& commands() const { return actions_; }
    Centre& centre() const { return *centre_; }
    ViewerPanel& viewer() const;
    ModelPanel& modelPanel() const { return *model_; }
    const OpenMods& mods() const { return *mods_; }
    DraftKeeper& drafts() const { return *drafts_; }

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void buildLayout();
    void buildToolBar();
    void addCommands();
    void linkModels(ModCommands& mods, OwnCopies& copies, ExportCommands& exports);
    void bindOwnActions();
    void showEntryMenu(const QPoint& screenPosition);
    void followState();

    Jobs jobs_;
    DiskWatcher disk_{jobs_};
    Documents documents_{jobs_, disk_};
    RowTree tree_;
    Workspace workspace_{documents_, tree_};
    Opener opener_{jobs_, documents_, tree_, workspace_};
    Selection selection_{documents_, tree_, workspace_, opener_};
    FactsFetcher facts_{jobs_, documents_, tree_};
    Context context_;
    Actions actions_;
    std::unique_ptr<ScratchFolder> scratch_;
    /// The parent of the command objects, so that they can go before what they refer to.
    std::unique_ptr<QObject> commands_;

    QStackedWidget* pages_ = nullptr;
    BrowserPanel* browser_ = nullptr;
    Banner* banner_ = nullptr;
    Centre* centre_ = nullptr;
    ProblemsPanel* problems_ = nullptr;
    std::unique_ptr<Panels> panels_;
    QToolBar* toolBar_ = nullptr;
    BarPanel* bar_ = nullptr;
    ModelPanel* model_ = nullptr;

    OpenMods* mods_ = nullptr;
    UsedByPanel* usedBy_ = nullptr;
    SaveFlow* saveFlow_ = nullptr;
    SaveCommands* saving_ = nullptr;
    DraftKeeper* drafts_ = nullptr;
    FileCommands* files_ = nullptr;

    bool mayClose_ = false;
};

} // namespace tessera::ui
