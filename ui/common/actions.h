#pragma once

#include <QCoreApplication>

#include <functional>
#include <map>

class QAction;
class QKeySequence;
class QMenu;
class QMenuBar;
class QWidget;

namespace tessera::ui {

enum class Act {
    NewAtlas,
    Build,
    Open,
    OpenFolder,
    OpenMod,
    NewSubmod,
    LastSession,
    Reload,
    LocateImage,
    Save,
    SaveAs,
    SaveAll,
    SaveLoose,
    Import,
    ImportWithOptions,
    Export,
    ExportAll,
    Close,
    Quit,
    Undo,
    Redo,
    Copy,
    Paste,
    CopyValue,
    CopyName,
    CopyPath,
    ShowInFolder,
    SelectAll,
    Filter,
    GoToEntry,
    Replace,
    EditExternally,
    EditAlpha,
    Convert,
    CopyIntoMod,
    Rename,
    Delete,
    MoveUp,
    MoveDown,
    Preferences,
    Gallery,
    Picture,
    CommandBar,
    Split,
    MergedView,
    ZoomIn,
    ZoomOut,
    ActualSize,
    Fit,
    GoToPixel,
    NextView,
    UvLayout,
    Repeated,
    Histogram,
    Play,
    PreviousFrame,
    NextFrame,
    FinerLevel,
    CoarserLevel,
    Rectangles,
    TileGrid,
    Red,
    Green,
    Blue,
    Alpha,
    SoloRed,
    SoloGreen,
    SoloBlue,
    SoloAlpha,
    Checker,
    Black,
    Grey,
    White,
    SelectTool,
    MoveTool,
    RectangleTool,
    RegionTool,
    MakeIcon,
    Repack,
    Check,
    Repair,
    Problems,
    MissingIcons,
    ModChain,
    CompareFile,
    CompareFolder,
    CompareHidden,
    CompareSelected,
    CompareSaved,
    Flip,
    Merge,
    CancelWork,
    Manual,
    Shortcuts,
    Samples,
    About,
};

/// Takes a number that was typed but not yet entered, so that a save or close does not drop it.
void commitTypedValue();

enum class Menu { File, Edit, View, Tools, Help, Recent, Frames, Channels, Backdrop, Panels };

/// Every command of the window, with its menu, text, shortcut and icon in one table. Other parts say what each does.
class Actions {
    Q_DECLARE_TR_FUNCTIONS(Actions)

public:
    Actions(QWidget& window, QMenuBar& menuBar);

    QAction* operator[](Act act) const { return actions_.at(act); }
    void bind(Act act, std::function<void()> run, std::function<bool()> isEnabled = {});
    /// For an action whose menu text changes. The tool bar keeps the short text.
    void nameBy(Act act, std::function<QString()> text) { names_.emplace_back(actions_.at(act), std::move(text)); }
    /// Asks each action again whether it is enabled, and what it is called.
    void refresh() const;
    /// Why the action with that shortcut is greyed out. Empty when there is no such action.
    QString whyKeyIsDisabled(const QKeySequence& key) const;

    QMenu& menu(Menu which) const { return *menus_.at(which); }

private:
    std::map<Act, QAction*> actions_;
    std::map<Menu, QMenu*> menus_;
    std::vector<std::pair<Act, std::function<bool()>>> conditions_;
    std::vector<std::pair<QAction*, std::function<QString()>>> names_;
};

} // namespace tessera::ui
