#pragma once

#include <QByteArray>
#include <QCoreApplication>

class QDockWidget;
class QMainWindow;
class QMenu;

namespace tessera::ui {

/// The panels around the centre. None opens by itself.
class Panels {
    Q_DECLARE_TR_FUNCTIONS(Panels)

public:
    struct Contents {
        QWidget* browser;
        QWidget* properties;
        QWidget* history;
        QWidget* problems;
    };

    /// Each gets a switch in `menu`. They are hidden at first.
    Panels(QMainWindow& window, QMenu& menu, const Contents& contents);

    /// The panels are hidden while the start page shows, and come back as they were.
    void setVisible(bool visible);
    void showBrowser() const;
    void showProblems() const;
    void toggleProblems() const;
    /// For the next run.
    void remember() const;

private:
    QDockWidget* add(const char* name, const QString& title, QWidget* content, Qt::DockWidgetArea area);
    void resetLayout();

    QMainWindow& window_;
    QMenu& menu_;
    QDockWidget* browser_;
    QDockWidget* properties_;
    QDockWidget* history_;
    QDockWidget* problems_;
    /// Their layout while they are hidden.
    QByteArray layout_;
    bool areVisible_ = false;
};

} // namespace tessera::ui
