#pragma once

#include <QCoreApplication>

class QMenuBar;
class QWidget;

namespace tessera::ui {

class Help {
    Q_DECLARE_TR_FUNCTIONS(Help)

public:
    /// The keys come from the menus themselves, so the list cannot go out of date.
    static void showShortcuts(QWidget* parent, const QMenuBar& menus);
    static void showAbout(QWidget* parent);
};

} // namespace tessera::ui
