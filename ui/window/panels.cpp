#include "ui/window/panels.h"

#include "ui/common/settings.h"

#include <QDockWidget>
#include <QMainWindow>
#include <QMenu>
#include <QTabBar>

namespace tessera::ui {

Panels::Panels(QMainWindow& window, QMenu& menu, const Contents& contents)
    : window_(window), menu_(menu), browser_(add("browser", tr("Browser"), contents.browser, Qt::LeftDockWidgetArea)),
      properties_(add("properties", tr("Properties"), contents.properties, Qt::RightDockWidgetArea)),
      history_(add("history", tr("History"), contents.history, Qt::RightDockWidgetArea)),
      problems_(add("problems", tr("Problems"), contents.problems, Qt::BottomDockWidgetArea)),
      layout_(settings::get(settings::layout).toByteArray()) {
    window.setCorner(Qt::BottomLeftCorner, Qt::LeftDockWidgetArea);
    menu.setEnabled(false);
}

QDockWidget* Panels::add(const char* name, const QString& title, QWidget* content, Qt::DockWidgetArea area) {
    auto* dock = new QDockWidget(title, &window_);
    dock->setObjectName(name);
    dock->setWidget(content);
    dock->setFeatures(QDockWidget::DockWidgetClosable | QDockWidget::DockWidgetMovable);
    window_.addDockWidget(area, dock);
    dock->hide();
    menu_.addAction(dock->toggleViewAction());
    // Switching on a panel that shares its place should bring it to the front.
    QObject::connect(dock->toggleViewAction(), &QAction::triggered, dock, &QWidget::raise);
    return dock;
}

void Panels::setVisible(bool visible) {
    if (visible == areVisible_)
        return;
    if (!visible)
        layout_ = window_.saveState();
    areVisible_ = visible;
    menu_.setEnabled(visible);
    for (QDockWidget* dock : {browser_, properties_, history_, problems_})
        dock->setVisible(visible);
    const bool isRestored = !visible || window_.restoreState(layout_);
    if (!isRestored)
        resetLayout();
    for (QTabBar* tabs : window_.findChildren<QTabBar*>(Qt::FindDirectChildrenOnly))
        tabs->setAccessibleName(tr("Panels"));
}

void Panels::resetLayout() {
    // Of an earlier release's layout, the places of the browser and the properties hold. Its other panels had opened by
    // themselves.
    const bool hasOld = window_.restoreState(settings::get(settings::oldLayout).toByteArray());
    window_.tabifyDockWidget(properties_, history_);
    history_->setVisible(!properties_->isHidden());
    properties_->raise();
    problems_->hide();
    const int width = window_.width();
    if (!hasOld)
        window_.resizeDocks({browser_, properties_},
                            {std::clamp(width * 24 / 100, 220, 380), std::clamp(width * 20 / 100, 190, 320)},
                            Qt::Horizontal);
}

void Panels::showBrowser() const {
    browser_->show();
    browser_->raise();
}

void Panels::showProblems() const {
    const bool wasHidden = problems_->isHidden();
    problems_->show();
    problems_->raise();
    if (wasHidden && problems_->height() < window_.height() / 3)
        window_.resizeDocks({problems_}, {window_.height() * 2 / 5}, Qt::Vertical);
}

void Panels::toggleProblems() const {
    if (problems_->isVisible())
        problems_->hide();
    else if (areVisible_)
        showProblems();
}

void Panels::remember() const {
    settings::set(settings::layout, areVisible_ ? window_.saveState() : layout_);
}

} // namespace tessera::ui
