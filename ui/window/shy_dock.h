#pragma once

#include <QDockWidget>

#include <optional>

namespace tessera::ui {

/// A panel that takes no room until it has something to show or is asked for. What the user chooses then stands.
class ShyDock : public QDockWidget {
    Q_OBJECT

public:
    ShyDock(const QString& title, QWidget* parent);

    void setHasContent(bool hasContent);
    void ask();
    /// While the welcome page shows, nothing else does.
    void setAllowed(bool allowed);
    /// Hides it until `other` is closed, or until it is asked for.
    void stepAsideFor(const ShyDock& other);

Q_SIGNALS:
    void closed();

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void apply();

    std::optional<bool> isWanted_;
    bool hasContent_ = false;
    bool isAllowed_ = false;
    bool isAside_ = false;
};

} // namespace tessera::ui
