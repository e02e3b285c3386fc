#include "ui/common/actions.h"

#include "ui/common/icons.h"

#include <QAbstractSpinBox>
#include <QApplication>
#include <QMenuBar>

namespace tessera::ui {
namespace {

enum Menu { File, Edit, View, Tools, Help, Recent, Channels, Backdrop, Panels };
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
    {Act::NewAtlas, File, QT_TRANSLATE_NOOP("Actions", "&New Atlas"), "Ctrl+N", "new"},
    {Act::Build, File, QT_TRANSLATE_NOOP("Actions", "&Build or Convert…"), "Ctrl+B", "archive"},
    {Act::Open, File, QT_TRANSLATE_NOOP("Actions", "&Open…"), "Ctrl+O", "open", NewGroup},
    {Act::OpenFolder, File, QT_TRANSLATE_NOOP("Actions", "Open &Folder…"), "Ctrl+Shift+O", "folder"},
    {Act::OpenMod, File, QT_TRANSLATE_NOOP("Actions", "O&pen Mod…"), "Ctrl+Shift+M", "layers"},
    {Act::LastSession, File, QT_TRANSLATE_NOOP("Actions", "Reopen Las&t Session"), "Ctrl+Shift+T", "undo"},
    {Act::Reload, File, QT_TRANSLATE_NOOP("Actions", "Re&load"), "F5", "reload"},
    {Act::LocateImage, File, QT_TRANSLATE_NOOP("Actions", "Locate Atlas I&mage…")},
    {Act::Save, File, QT_TRANSLATE_NOOP("Actions", "&Save"), "Ctrl+S", "save", NewGroup},
    {Act::SaveAs, File, QT_TRANSLATE_NOOP("Actions", "Save &As…"), "Ctrl+Shift+S"},
    {Act::SaveAll, File, QT_TRANSLATE_NOOP("Actions", "Sa&ve All"), "Ctrl+Alt+S"},
    {Act::SaveLoose, File, QT_TRANSLATE_NOOP("Actions", "Save as Loose Files in a Mo&d…")},
    {Act::Import, File, QT_TRANSLATE_NOOP("Actions", "&Import…"), "Ctrl+I", "import", NewGroup},
    {Act::ImportWithOptions, File, QT_TRANSLATE_NOOP("Actions", "Import &with Options…"), "Ctrl+Alt+I"},
    {Act::Export, File, QT_TRANSLATE_NOOP("Actions", "&Export…"), "Ctrl+E", "export"},
    {Act::ExportAll, File, QT_TRANSLATE_NOOP("Actions", "E&xport All…"), "Ctrl+Shift+E"},
    {Act::Close, File, QT_TRANSLATE_NOOP("Actions", "&Close"), "Ctrl+W", "close", NewGroup},
    {Act::Quit, File, QT_TRANSLATE_NOOP("Actions", "&Quit"), "Ctrl+Q"},

    {Act::Undo, Edit, QT_TRANSLATE_NOOP("Actions", "&Undo"), "Ctrl+Z", "undo"},
    {Act::Redo, Edit, QT_TRANSLATE_NOOP("Actions", "&Redo"), "Ctrl+Y; Ctrl+Shift+Z", "redo"},
    {Act::Copy, Edit, QT_TRANSLATE_NOOP("Actions", "&Copy"), "Ctrl+C", "copy", NewGroup},
    {Act::Paste, Edit, QT_TRANSLATE_NOOP("Actions", "&Paste"), "Ctrl+V", "paste"},
    {Act::SelectAll, Edit, QT_TRANSLATE_NOOP("Actions", "Select &All"), "Ctrl+A"},
    {Act::Filter, Edit, QT_TRANSLATE_NOOP("Actions", "&Filter"), "Ctrl+F", "find", NewGroup},
    {Act::GoToEntry, Edit, QT_TRANSLATE_NOOP("Actions", "&Go to Entry…"), "Ctrl+P"},
    {Act::Replace, Edit, QT_TRANSLATE_NOOP("Actions", "Rep&lace…"), "Ctrl+Shift+I", "picture", NewGroup},
    {Act::EditExternally, Edit, QT_TRANSLATE_NOOP("Actions", "Open in &External Editor"), "F4"},
    {Act::Rename, Edit, QT_TRANSLATE_NOOP("Actions", "Re&name…"), "F2", "rename"},
    {Act::Delete, Edit, QT_TRANSLATE_NOOP("Actions", "&Delete"), "Del", "delete"},
    {Act::MoveUp, Edit, QT_TRANSLATE_NOOP("Actions", "Move Earl&ier"), "Alt+Up", "up"},
    {Act::MoveDown, Edit, QT_TRANSLATE_NOOP("Actions", "Move La&ter"), "Alt+Down", "down"},
    {Act::Preferences, Edit, QT_TRANSLATE_NOOP("Actions", "Preference&s…"), "Ctrl+,", "", NewGroup},

    {Act::Gallery, View, QT_TRANSLATE_NOOP("Actions", "Galler&y"), "F3", "gallery", Checkable},
    {Act::MergedView, View, QT_TRANSLATE_NOOP("Actions", "As the Ga&me Sees It"), "F6", "layers", Checkable},
    {Act::ZoomIn, View, QT_TRANSLATE_NOOP("Actions", "Zoom &In"), "Ctrl++; Ctrl+=", "zoom-in", NewGroup},
    {Act::ZoomOut, View, QT_TRANSLATE_NOOP("Actions", "Zoom &Out"), "Ctrl+-", "zoom-out"},
    {Act::ActualSize, View, QT_TRANSLATE_NOOP("Actions", "&Actual Size"), "Ctrl+0", "actual"},
    {Act::Fit, View, QT_TRANSLATE_NOOP("Actions", "&Fit"), "F", "fit"},
    {Act::GoToPixel, View, QT_TRANSLATE_NOOP("Actions", "&Go to Pixel…"), "Ctrl+G"},
    {Act::NextView, View, QT_TRANSLATE_NOOP("Actions", "Next &View"), "V", "", NewGroup},
    {Act::FinerLevel, View, QT_TRANSLATE_NOOP("Actions", "Fi&ner Level"), "["},
    {Act::CoarserLevel, View, QT_TRANSLATE_NOOP("Actions", "Coarser &Level"), "]"},
    {Act::Rectangles, View, QT_TRANSLATE_NOOP("Actions", "&Rectangles"), "O", "overlay", NewGroup | Checkable},
    {Act::TileGrid, View, QT_TRANSLATE_NOOP("Actions", "&Tile Grid"), "T", "grid", Checkable},
    {Act::Red, Channels, QT_TRANSLATE_NOOP("Actions", "&Red"), "R", "red", Checkable},
    {Act::Green, Channels, QT_TRANSLATE_NOOP("Actions", "&Green"), "G", "green", Checkable},
    {Act::Blue, Channels, QT_TRANSLATE_NOOP("Actions", "&Blue"), "B", "blue", Checkable},
    {Act::Alpha, Channels, QT_TRANSLATE_NOOP("Actions", "&Alpha"), "A", "alpha", Checkable},
    {Act::SoloRed, Channels, QT_TRANSLATE_NOOP("Actions", "Red Alone"), "Shift+R", "", NewGroup},
    {Act::SoloGreen, Channels, QT_TRANSLATE_NOOP("Actions", "Green Alone"), "Shift+G"},
    {Act::SoloBlue, Channels, QT_TRANSLATE_NOOP("Actions", "Blue Alone"), "Shift+B"},
    {Act::SoloAlpha, Channels, QT_TRANSLATE_NOOP("Actions", "Alpha Alone"), "Shift+A"},
    {Act::Checker, Backdrop, QT_TRANSLATE_NOOP("Actions", "&Checker"), "", "", Checkable},
    {Act::Black, Backdrop, QT_TRANSLATE_NOOP("Actions", "&Black"), "", "", Checkable},
    {Act::Grey, Backdrop, QT_TRANSLATE_NOOP("Actions", "&Grey"), "", "", Checkable},
    {Act::White, Backdrop, QT_TRANSLATE_NOOP("Actions", "&White"), "", "", Checkable},

    {Act::SelectTool, Tools, QT_TRANSLATE_NOOP("Actions", "&Select Tool"), "1", "select", Checkable},
    {Act::MoveTool, Tools, QT_TRANSLATE_NOOP("Actions", "&Move Tool"), "2", "move", Checkable},
    {Act::RectangleTool, Tools, QT_TRANSLATE_NOOP("Actions", "Rec&tangle Tool"), "3", "rectangle", Checkable},
    {Act::Repack, Tools, QT_TRANSLATE_NOOP("Actions", "&Repack…"), "Ctrl+R", "repack", NewGroup},
    {Act::Check, Tools, QT_TRANSLATE_NOOP("Actions", "&Check"), "F7", "check", NewGroup},
    {Act::Repair, Tools, QT_TRANSLATE_NOOP("Actions", "Re&pair"), "Shift+F7"},
    {Act::MissingIcons, Tools, QT_TRANSLATE_NOOP("Actions", "Find Missing &Icons…")},
    {Act::ModChain, Tools, QT_TRANSLATE_NOOP("Actions", "Game a&nd Parents of the Mod…")},
    {Act::CompareFile, Tools, QT_TRANSLATE_NOOP("Actions", "Compare with &Archive…"), "Ctrl+D", "compare", NewGroup},
    {Act::CompareFolder, Tools, QT_TRANSLATE_NOOP("Actions", "Compare with &Folder…"), "Ctrl+Shift+D"},
    {Act::CompareHidden, Tools, QT_TRANSLATE_NOOP("Actions", "Compare with What It &Hides")},
    {Act::Merge, Tools, QT_TRANSLATE_NOOP("Actions", "Mer&ge…"), "Ctrl+M", "merge"},
    {Act::CancelWork, Tools, QT_TRANSLATE_NOOP("Actions", "Cancel Running &Work"), "Ctrl+.", "", NewGroup},

    {Act::Shortcuts, Help, QT_TRANSLATE_NOOP("Actions", "&Keyboard and Mouse"), "F1"},
    {Act::Samples, Help, QT_TRANSLATE_NOOP("Actions", "Open the &Samples")},
    {Act::About, Help, QT_TRANSLATE_NOOP("Actions", "&About Tessera")},
};

} // namespace

Actions::Actions(QWidget& window, QMenuBar& menuBar) {
    for (const auto& [menu, title] : {std::pair{File, tr("&File")},
                                      {Edit, tr("&Edit")},
                                      {View, tr("&View")},
                                      {Tools, tr("&Tools")},
                                      {Help, tr("&Help")}})
        menus_[menu] = menuBar.addMenu(title);
    for (const auto& [menu, title] : {std::pair{Recent, tr("Open &Recent")},
                                      {Channels, tr("&Channels")},
                                      {Backdrop, tr("&Backdrop")},
                                      {Panels, tr("&Panels")}})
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
        if (*row.keys) {
            action->setShortcuts(QKeySequence::listFromString(row.keys));
            action->setToolTip(action->iconText() + " (" + action->shortcut().toString(QKeySequence::NativeText) + ")");
        }
    }
    menus_[File]->insertMenu(actions_[Act::LastSession], menus_[Recent]);
    for (const Menu menu : {Channels, Backdrop, Panels})
        menus_[View]->addMenu(menus_[menu]);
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
        conditions_.emplace_back(actions_.at(act), std::move(isEnabled));
}

void Actions::refresh() const {
    for (const auto& [action, isEnabled] : conditions_)
        action->setEnabled(isEnabled());
}

QMenu& Actions::recentMenu() const {
    return *menus_.at(Recent);
}

QMenu& Actions::panelsMenu() const {
    return *menus_.at(Panels);
}

} // namespace tessera::ui
