#pragma once

#include "ui/browser/node_models.h"
#include "ui/model/context.h"

#include <QWidget>

class QLineEdit;
class QMenu;

namespace tessera::ui {

class SelectionLink;
class TreeView;

/// The filter box and the tree.
class BrowserPanel : public QWidget {
    Q_OBJECT

public:
    explicit BrowserPanel(const Context& context);
    ~BrowserPanel() override;

    void focusFilter();
    void setFilter(const QString& text);

    /// Offers a condition in the menu beside the filter box.
    QAction* offerCondition(const QString& title, const QString& condition);
    /// Selects a node, clearing a filter that hides it.
    void reveal(const NodePtr& node);
    /// Nothing when that point of the screen is outside the tree; null over its free space.
    std::optional<NodePtr> dropTargetAt(const QPoint& screenPosition) const;

    QSize sizeHint() const override { return {260, 400}; }

Q_SIGNALS:
    /// Enter in the filter box.
    void firstMatchWanted();

    void dragRequested();
    void menuRequested(const QPoint& screenPosition);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void followRows(const Node& scope, bool hasNewRows);
    void expandRows(const Node& node);

    const Context& context_;
    TreeModel treeModel_;
    QLineEdit* filter_;
    QMenu* conditions_;
    TreeView* tree_;
    std::unique_ptr<SelectionLink> treeLink_;

    bool isRestoring_ = false;
};

} // namespace tessera::ui
