#pragma once

#include <QDialog>

class QAction;

namespace tessera::ui {

/// Shows the manual that is installed with the program. It stays open beside the window.
class ManualWindow : public QDialog {
    Q_OBJECT

public:
    /// Raises the manual, or first makes it. It closes with `owner`. `keys` lists the keyboard's commands.
    static void showFor(QWidget* owner, QAction* keys);

private:
    explicit ManualWindow(QAction* keys);
};

} // namespace tessera::ui
