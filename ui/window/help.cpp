#include "ui/window/help.h"

#include "core/archive/format.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"

#include <QDialogButtonBox>
#include <QHeaderView>
#include <QMenuBar>
#include <QMessageBox>
#include <QTreeWidget>
#include <QVBoxLayout>

namespace tessera::ui {
namespace {

void listKeys(QTreeWidgetItem* group, const QMenu& menu) {
    for (const QAction* action : menu.actions()) {
        if (action->menu())
            listKeys(group, *action->menu());
        else if (!action->shortcut().isEmpty())
            new QTreeWidgetItem(group, {action->iconText(), action->shortcut().toString(QKeySequence::NativeText)});
    }
}

} // namespace

void Help::showShortcuts(QWidget* parent, const QMenuBar& menus) {
    QDialog dialog(parent);
    dialog.setWindowTitle(tr("Keyboard and Mouse"));
    Dialogs::resize(dialog, {680, 540});
    auto* list = new QTreeWidget;
    list->setAccessibleName(dialog.windowTitle());
    list->setHeaderLabels({tr("To"), tr("Use")});
    auto* gallery = new QTreeWidgetItem(list, {tr("Between gallery and viewer")});
    for (const QStringList& row : {QStringList{tr("Open"), tr("Enter, or a double click")},
                                   {tr("Go back, or up"), tr("Esc")},
                                   {tr("The previous or next picture"), tr("PageUp, PageDown")},
                                   {tr("Thumbnail size"), tr("Ctrl+wheel")},
                                   {tr("Find a name in a list"), tr("Type its first letters")}})
        new QTreeWidgetItem(gallery, row);
    auto* viewer = new QTreeWidgetItem(list, {tr("In the viewer")});
    for (const QStringList& row :
         {QStringList{tr("Zoom at the pointer"), tr("Wheel, or pinch")},
          {tr("Pan"), tr("Middle drag, Space+drag, or the arrow keys")},
          {tr("Select"), tr("Click; Ctrl+click for more; Alt+click for a covered one")},
          {tr("Select an area"), tr("Drag from free space, or Shift+drag")},
          {tr("Select a region of pixels"), tr("The Region tool; outside an atlas, Shift+drag")},
          {tr("Export by dragging"), tr("Drag the selection; Ctrl+drag for a single picture")},
          {tr("Move sprites (Move tool)"), tr("Drag, or the arrow keys; with Shift, by 10")},
          {tr("Draw an entry (Rectangle tool)"), tr("Drag on free space")}})
        new QTreeWidgetItem(viewer, row);
    auto* model = new QTreeWidgetItem(list, {tr("On a model")});
    for (const QStringList& row : {QStringList{tr("Orbit"), tr("Drag, or the arrow keys")},
                                   {tr("Pan"), tr("The same with Shift, or middle drag")},
                                   {tr("Zoom; fit"), tr("Wheel, or + and -; F")},
                                   {tr("Pick the texture under the pointer"), tr("Click")},
                                   {tr("Show that texture"), tr("Double click")},
                                   {tr("Paint it"), tr("F4")},
                                   {tr("Export by dragging"), tr("Ctrl+drag")}})
        new QTreeWidgetItem(model, row);
    for (const QAction* title : menus.actions())
        listKeys(new QTreeWidgetItem(list, {title->text().remove('&')}), *title->menu());
    list->expandAll();
    list->resizeColumnToContents(0);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    auto* layout = new QVBoxLayout(&dialog);
    layout->addWidget(list);
    layout->addWidget(buttons);
    dialog.exec();
}

void Help::showAbout(QWidget* parent) {
    QString rows;
    for (const Format* format : formats())
        rows += QString("<tr><td>%1&nbsp;&nbsp;</td><td>%2</td></tr>")
                    .arg(shown(format->suffix), translated(format->title));
    QMessageBox::about(parent, tr("About Tessera"),
                       tr("<h3>Tessera %1</h3><p>Browses and edits game texture archives.</p><table>%2</table>"
                          "<p>MIT licence. Uses Qt %3 under the LGPL.</p>")
                           .arg(TESSERA_VERSION, rows, qVersion()));
}

} // namespace tessera::ui
