#pragma once

#include "ui/browser/node_models.h"
#include "ui/model/context.h"

#include <QWidget>

class QLineEdit;
class QSplitter;
class QTreeView;

namespace tessera::ui {

class GridView;
class SelectionLink;

/// The filter box, the tree and the thumbnail grid.
class BrowserPanel : public QWidget {
    Q_OBJECT

public:
    explicit BrowserPanel(const Context& context);
    ~BrowserPanel() override;

    void focusFilter();
    void focusTree();
    /// Selects all that the grid shows.
    void selectAll();
    /// Selects a node, clearing a filter that hides it.
    void reveal(const NodePtr& node);
    /// What a drop at that point of the window is for: a row, the current node, or nothing (the tree's free space).
    NodePtr dropTargetAt(const QPoint& windowPosition) const;
    QSplitter& splitter() const { return *splitter_; }

Q_SIGNALS:
    void dragRequested();
    void menuRequested(const QPoint& screenPosition);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void followSelection(const QObject* source);
    void restoreTree();
    void expandRows(const Node& node);
    bool fillGrid(bool treeChanged);

    const Context& context_;
    TreeModel treeModel_;
    GridModel gridModel_;
    QLineEdit* filter_;
    QSplitter* splitter_;
    QTreeView* tree_;
    GridView* grid_;
    std::unique_ptr<SelectionLink> treeLink_;
    std::unique_ptr<SelectionLink> gridLink_;
    /// The node whose leaves the grid shows.
    NodePtr scope_;
    int treeScroll_ = 0;
    bool isRestoring_ = false;
};

} // namespace tessera::ui
