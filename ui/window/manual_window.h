#pragma once

#include <QDialog>

class QAction;

class QMenuBar;

namespace tessera::ui {

/// Shows the manual that is installed with the program. It stays open beside the window.
class ManualWindow : public QDialog {
    Q_OBJECT

public:
    /// Raises the manual, or first makes it. It closes with `owner`. It can list the keys of `menus`.
    static void showFor(QWidget* owner, const QMenuBar& menus);

private:
    explicit ManualWindow(const QMenuBar& menus);
};

} // namespace tessera::ui
