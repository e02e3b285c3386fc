#include "ui/common/actions.h"

#include "ui/common/greyed_out.h"
#include "ui/common/icons.h"

#include <QAbstractSpinBox>
#include <QApplication>
#include <QHelpEvent>
#include <QMenuBar>

namespace tessera::ui {
namespace {

enum Trait { Plain = 0, NewGroup = 1, Checkable = 2 };

struct Row {
    Act act;
    Menu menu;
    const char* text;
    const char* keys = "";
    const char* icon = "";
    int traits = Plain;
};

constexpr Row rows[] = {
    {Act::NewAtlas, Menu::File, QT_TRANSLATE_NOOP("Actions", "&New Atlas"), "Ctrl+N", "new"},
    {Act::NewSubmod, Menu::File, QT_TRANSLATE_NOOP("Actions", "New S&ubmod…"), "", "new"},
    {Act::Build, Menu::File, QT_TRANSLATE_NOOP("Actions", "&Build or Convert…"), "Ctrl+B", "archive"},
    {Act::Open, Menu::File, QT_TRANSLATE_NOOP("Actions", "&Open…"), "Ctrl+O", "open", NewGroup},
    {Act::OpenFolder, Menu::File, QT_TRANSLATE_NOOP("Actions", "Open &Folder…"), "Ctrl+Shift+O", "folder"},
    {Act::OpenMod, Menu::File, QT_TRANSLATE_NOOP("Actions", "O&pen Mod…"), "Ctrl+Shift+M", "layers"},
    {Act::LastSession, Menu::File, QT_TRANSLATE_NOOP("Actions", "Reopen Las&t Session"), "Ctrl+Shift+T", "undo"},
    {Act::Reload, Menu::File, QT_TRANSLATE_NOOP("Actions", "Re&load"), "F5", "reload"},
    {Act::LocateImage, Menu::File, QT_TRANSLATE_NOOP("Actions", "Locate Atlas I&mage…")},
    {Act::ShowInFolder, Menu::File, QT_TRANSLATE_NOOP("Actions", "S&how in Folder"), "Ctrl+Shift+F"},
    {Act::Save, Menu::File, QT_TRANSLATE_NOOP("Actions", "&Save"), "Ctrl+S", "save", NewGroup},
    {Act::SaveAs, Menu::File, QT_TRANSLATE_NOOP("Actions", "Save &As…"), "Ctrl+Shift+S"},
    {Act::SaveAll, Menu::File, QT_TRANSLATE_NOOP("Actions", "Sa&ve All"), "Ctrl+Alt+S"},
    {Act::SaveLoose, Menu::File, QT_TRANSLATE_NOOP("Actions", "Save as Loose Files in a Mo&d…")},
    {Act::Import, Menu::File, QT_TRANSLATE_NOOP("Actions", "&Import…"), "Ctrl+I", "import", NewGroup},
    {Act::ImportWithOptions, Menu::File, QT_TRANSLATE_NOOP("Actions", "Import &with Options…"), "Ctrl+Alt+I"},
    {Act::Export, Menu::File, QT_TRANSLATE_NOOP("Actions", "&Export…"), "Ctrl+E", "export"},
    {Act::ExportAll, Menu::File, QT_TRANSLATE_NOOP("Actions", "E&xport All…"), "Ctrl+Shift+E"},
    {Act::Close, Menu::File, QT_TRANSLATE_NOOP("Actions", "&Close"), "Ctrl+W", "close", NewGroup},
    {Act::Quit, Menu::File, QT_TRANSLATE_NOOP("Actions", "&Quit"), "Ctrl+Q"},

    {Act::Undo, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "&Undo"), "Ctrl+Z", "undo"},
    {Act::Redo, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "&Redo"), "Ctrl+Y; Ctrl+Shift+Z", "redo"},
    {Act::Copy, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "&Copy"), "Ctrl+C", "copy", NewGroup},
    {Act::Paste, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "&Paste"), "Ctrl+V", "paste"},
    {Act::CopyValue, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Copy Pi&xel's Value"), "C"},
    {Act::CopyName, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Copy Na&me"), "Ctrl+Shift+C"},
    {Act::CopyPath, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Copy Pat&h"), "Ctrl+Alt+C"},
    {Act::SelectAll, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Select &All"), "Ctrl+A"},
    {Act::Filter, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "&Filter"), "Ctrl+F", "find", NewGroup},
    {Act::GoToEntry, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "&Go to Entry…"), "Ctrl+P"},
    {Act::Replace, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Rep&lace…"), "Ctrl+Shift+I", "picture", NewGroup},
    {Act::EditExternally, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Open in &External Editor"), "F4"},
    {Act::EditAlpha, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Edit Alpha &by Itself"), "Shift+F4"},
    {Act::Convert, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Con&vert or Resize…"), "Ctrl+T", "repack"},
    {Act::CopyIntoMod, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "C&opy into My Mod"), "", "copy"},
    {Act::Rename, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Re&name…"), "F2", "rename"},
    {Act::Delete, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "&Delete"), "Del", "delete"},
    {Act::MoveUp, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Move Earl&ier"), "Alt+Up", "up"},
    {Act::MoveDown, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Move La&ter"), "Alt+Down", "down"},
    {Act::Preferences, Menu::Edit, QT_TRANSLATE_NOOP("Actions", "Preference&s…"), "Ctrl+,", "", NewGroup},

    {Act::Gallery, Menu::View, QT_TRANSLATE_NOOP("Actions", "Galler&y"), "F3", "gallery", Checkable},
    {Act::Picture, Menu::View, QT_TRANSLATE_NOOP("Actions", "Pict&ure"), "", "picture", Checkable},
    {Act::CommandBar, Menu::View, QT_TRANSLATE_NOOP("Actions", "Comman&d Bar"), "F9", "bar", Checkable},
    {Act::Split, Menu::View, QT_TRANSLATE_NOOP("Actions", "&Split"), "Ctrl+\\", "split", Checkable},
    {Act::MergedView, Menu::View, QT_TRANSLATE_NOOP("Actions", "As the Ga&me Sees It"), "F6", "layers",
     NewGroup | Checkable},
    {Act::ZoomIn, Menu::View, QT_TRANSLATE_NOOP("Actions", "Zoom &In"), "Ctrl++; Ctrl+=", "zoom-in", NewGroup},
    {Act::ZoomOut, Menu::View, QT_TRANSLATE_NOOP("Actions", "Zoom &Out"), "Ctrl+-", "zoom-out"},
    {Act::ActualSize, Menu::View, QT_TRANSLATE_NOOP("Actions", "&Actual Size"), "Ctrl+0", "actual"},
    {Act::Fit, Menu::View, QT_TRANSLATE_NOOP("Actions", "&Fit"), "F", "fit"},
    {Act::GoToPixel, Menu::View, QT_TRANSLATE_NOOP("Actions", "&Go to Pixel…"), "Ctrl+G"},
    {Act::NextView, Menu::View, QT_TRANSLATE_NOOP("Actions", "Next &View"), "V", "", NewGroup},
    {Act::UvLayout, Menu::View, QT_TRANSLATE_NOOP("Actions", "Sho&w UV Layout"), "U"},
    {Act::Repeated, Menu::View, QT_TRANSLATE_NOOP("Actions", "Show R&epeated"), "Shift+T"},
    {Act::Histogram, Menu::View, QT_TRANSLATE_NOOP("Actions", "&Histogram"), "H", "histogram", Checkable},
    {Act::FinerLevel, Menu::View, QT_TRANSLATE_NOOP("Actions", "Fi&ner Level"), "["},
    {Act::CoarserLevel, Menu::View, QT_TRANSLATE_NOOP("Actions", "Coarser &Level"), "]"},
    {Act::Play, Menu::Frames, QT_TRANSLATE_NOOP("Actions", "&Play"), "P", "play", Checkable},
    {Act::PreviousFrame, Menu::Frames, QT_TRANSLATE_NOOP("Actions", "P&revious Frame"), ","},
    {Act::NextFrame, Menu::Frames, QT_TRANSLATE_NOOP("Actions", "&Next Frame"), "."},
    {Act::Rectangles, Menu::View, QT_TRANSLATE_NOOP("Actions", "&Rectangles"), "O", "overlay", NewGroup | Checkable},
    {Act::TileGrid, Menu::View, QT_TRANSLATE_NOOP("Actions", "&Tile Grid"), "T", "grid", Checkable},
    {Act::Red, Menu::Channels, QT_TRANSLATE_NOOP("Actions", "&Red"), "R", "red", Checkable},
    {Act::Green, Menu::Channels, QT_TRANSLATE_NOOP("Actions", "&Green"), "G", "green", Checkable},
    {Act::Blue, Menu::Channels, QT_TRANSLATE_NOOP("Actions", "&Blue"), "B", "blue", Checkable},
    {Act::Alpha, Menu::Channels, QT_TRANSLATE_NOOP("Actions", "&Alpha"), "A", "alpha", Checkable},
    {Act::SoloRed, Menu::Channels, QT_TRANSLATE_NOOP("Actions", "Red Alone"), "Shift+R", "", NewGroup},
    {Act::SoloGreen, Menu::Channels, QT_TRANSLATE_NOOP("Actions", "Green Alone"), "Shift+G"},
    {Act::SoloBlue, Menu::Channels, QT_TRANSLATE_NOOP("Actions", "Blue Alone"), "Shift+B"},
    {Act::SoloAlpha, Menu::Channels, QT_TRANSLATE_NOOP("Actions", "Alpha Alone"), "Shift+A"},
    {Act::Checker, Menu::Backdrop, QT_TRANSLATE_NOOP("Actions", "&Checker"), "", "", Checkable},
    {Act::Black, Menu::Backdrop, QT_TRANSLATE_NOOP("Actions", "&Black"), "", "", Checkable},
    {Act::Grey, Menu::Backdrop, QT_TRANSLATE_NOOP("Actions", "&Grey"), "", "", Checkable},
    {Act::White, Menu::Backdrop, QT_TRANSLATE_NOOP("Actions", "&White"), "", "", Checkable},

    {Act::SelectTool, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "&Select Tool"), "1", "select", Checkable},
    {Act::MoveTool, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "&Move Tool"), "2", "move", Checkable},
    {Act::RectangleTool, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Rec&tangle Tool"), "3", "rectangle", Checkable},
    {Act::RegionTool, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "R&egion Tool"), "4", "region", Checkable},
    {Act::MakeIcon, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Ma&ke Icon…"), "Ctrl+K", "ship", NewGroup},
    {Act::Repack, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "&Repack…"), "Ctrl+R", "repack"},
    {Act::Check, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "&Check"), "F7", "check", NewGroup},
    {Act::Repair, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Re&pair"), "Shift+F7"},
    {Act::Problems, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Go to Pro&blems"), "F8"},
    {Act::MissingIcons, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Find Missing &Icons…")},
    {Act::ModChain, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Game a&nd Parents of the Mod…")},
    {Act::CompareFile, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Compare with &Archive…"), "Ctrl+D", "compare",
     NewGroup},
    {Act::CompareFolder, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Compare with &Folder…"), "Ctrl+Shift+D"},
    {Act::CompareHidden, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Compare with What It &Hides")},
    {Act::CompareSelected, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Compare the Tw&o Selected"), "Ctrl+2"},
    {Act::CompareSaved, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Compare with What Is Sa&ved"), "Ctrl+Alt+D"},
    {Act::Flip, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "F&lip the Comparison"), "X"},
    {Act::Merge, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Mer&ge…"), "Ctrl+M", "merge"},
    {Act::CancelWork, Menu::Tools, QT_TRANSLATE_NOOP("Actions", "Cancel Running &Work"), "Ctrl+.", "", NewGroup},

    {Act::Manual, Menu::Help, QT_TRANSLATE_NOOP("Actions", "&Manual"), "F1"},
    {Act::Shortcuts, Menu::Help, QT_TRANSLATE_NOOP("Actions", "&Keyboard and Mouse"), "Shift+F1"},
    {Act::Samples, Menu::Help, QT_TRANSLATE_NOOP("Actions", "Open the &Samples")},
    {Act::About, Menu::Help, QT_TRANSLATE_NOOP("Actions", "&About Tessera")},
};

QString usualToolTip(const QAction& action) {
    const QString keys = action.shortcut().toString(QKeySequence::NativeText);
    return keys.isEmpty() ? action.iconText() : action.iconText() + " (" + keys + ")";
}

/// In a menu, only a greyed-out choice has more to say than it shows.
class ReasonsOnly final : public QObject {
public:
    using QObject::QObject;

    bool eventFilter(QObject* menu, QEvent* event) override {
        if (event->type() != QEvent::ToolTip)
            return false;
        const QAction* under = static_cast<QMenu*>(menu)->actionAt(static_cast<QHelpEvent*>(event)->pos());
        return under && under->isEnabled();
    }
};

} // namespace

Actions::Actions(QWidget& window, QMenuBar& menuBar) {
    for (const auto& [menu, title] : {std::pair{Menu::File, tr("&File")},
                                      {Menu::Edit, tr("&Edit")},
                                      {Menu::View, tr("&View")},
                                      {Menu::Tools, tr("&Tools")},
                                      {Menu::Help, tr("&Help")}})
        menus_[menu] = menuBar.addMenu(title);
    for (const auto& [menu, title] : {std::pair{Menu::Recent, tr("Open &Recent")},
                                      {Menu::Frames, tr("Animation")},
                                      {Menu::Channels, tr("&Channels")},
                                      {Menu::Backdrop, tr("&Backdrop")},
                                      {Menu::Panels, tr("&Panels")}})
        menus_[menu] = new QMenu(title, &window);

    for (const Row& row : rows) {
        QMenu* menu = menus_[row.menu];
        if (row.traits & NewGroup)
            menu->addSeparator();
        QAction* action = actions_[row.act] = menu->addAction(icon(row.icon), tr(row.text));
        action->setCheckable(row.traits & Checkable);
        // An icon would take the place of the tick.
        action->setIconVisibleInMenu(!action->isCheckable());
        action->setIconText(action->text().remove('&').remove("…"));
        action->setShortcuts(*row.keys ? QKeySequence::listFromString(row.keys) : QList<QKeySequence>());
        action->setToolTip(usualToolTip(*action));
    }
    for (const auto& [id, menu] : menus_) {
        menu->setToolTipsVisible(true);
        menu->installEventFilter(new ReasonsOnly(menu));
    }
    menus_[Menu::File]->insertMenu(actions_[Act::LastSession], menus_[Menu::Recent]);
    for (const Menu menu : {Menu::Frames, Menu::Channels, Menu::Backdrop, Menu::Panels})
        menus_[Menu::View]->addMenu(menus_[menu]);
}

void commitTypedValue() {
    if (auto* field = qobject_cast<QAbstractSpinBox*>(QApplication::focusWidget()))
        field->interpretText();
}

void Actions::bind(Act act, std::function<void()> run, std::function<bool()> isEnabled) {
    QObject::connect(actions_.at(act), &QAction::triggered, actions_.at(act), [run = std::move(run)] {
        commitTypedValue();
        run();
    });
    if (isEnabled)
        conditions_.emplace_back(act, std::move(isEnabled));
}

void Actions::refresh() const {
    for (const auto& [act, isEnabled] : conditions_) {
        QAction& action = *actions_.at(act);
        const bool wasEnabled = action.isEnabled();
        action.setEnabled(isEnabled());
        if (action.isEnabled() != wasEnabled)
            action.setToolTip(usualToolTip(action) + (wasEnabled ? "\n" + whyGreyedOut(act) : ""));
    }
    for (const auto& [action, text] : names_)
        action->setText(text());
}

QString Actions::whyKeyIsDisabled(const QKeySequence& key) const {
    for (const auto& [act, action] : actions_)
        if (!action->isEnabled() && action->shortcuts().contains(key))
            return whyGreyedOut(act);
    return {};
}

} // namespace tessera::ui
