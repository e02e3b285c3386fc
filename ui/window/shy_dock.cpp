#include "ui/window/shy_dock.h"

#include <QAction>

namespace tessera::ui {

ShyDock::ShyDock(const QString& title, QWidget* parent) : QDockWidget(title, parent) {
    connect(toggleViewAction(), &QAction::triggered, this, [this](bool on) { isWanted_ = on; });
}

void ShyDock::setHasContent(bool hasContent) {
    hasContent_ = hasContent;
    apply();
}

void ShyDock::ask() {
    isWanted_ = true;
    apply();
}

void ShyDock::setAllowed(bool allowed) {
    isAllowed_ = allowed;
    apply();
}

void ShyDock::closeEvent(QCloseEvent* event) {
    isWanted_ = false;
    QDockWidget::closeEvent(event);
}

void ShyDock::apply() {
    setVisible(isAllowed_ && isWanted_.value_or(hasContent_));
}

} // namespace tessera::ui
