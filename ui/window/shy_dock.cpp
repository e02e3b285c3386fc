#include "ui/window/shy_dock.h"

#include <QAction>

namespace tessera::ui {

ShyDock::ShyDock(const QString& title, QWidget* parent) : QDockWidget(title, parent) {
    connect(toggleViewAction(), &QAction::triggered, this, [this](bool on) {
        isWanted_ = on;
        isAside_ = false;
    });
}

void ShyDock::setHasContent(bool hasContent) {
    hasContent_ = hasContent;
    apply();
}

void ShyDock::ask() {
    isWanted_ = true;
    isAside_ = false;
    apply();
}

void ShyDock::setAllowed(bool allowed) {
    isAllowed_ = allowed;
    apply();
}

void ShyDock::stepAsideFor(const ShyDock& other) {
    const auto setAside = [this](bool isAside) {
        isAside_ = isAside;
        apply();
    };
    setAside(true);
    // Queued, so that the other has made room by then.
    connect(
        &other, &ShyDock::closed, this, [=] { setAside(false); },
        Qt::ConnectionType(Qt::QueuedConnection | Qt::SingleShotConnection));
}

void ShyDock::closeEvent(QCloseEvent* event) {
    isWanted_ = false;
    QDockWidget::closeEvent(event);
    Q_EMIT closed();
}

void ShyDock::apply() {
    setVisible(isAllowed_ && !isAside_ && isWanted_.value_or(hasContent_));
}

} // namespace tessera::ui
