#pragma once

#include <QDialog>

class QAction;

namespace tessera::ui {

/// Shows the manual that is installed with the program. It stays open beside the window.
class ManualWindow : public QDialog {
    Q_OBJECT

public:
    /// Raises the one that `parent` has, or else makes it. `keys` lists the keyboard's commands.
    static void showFor(QWidget* parent, QAction* keys);

private:
    ManualWindow(QWidget* parent, QAction* keys);
};

} // namespace tessera::ui
