#pragma once

#include "ui/model/row_tree.h"

#include <QAbstractItemModel>

namespace tessera::ui {

/// What the tree and the grid have in common: each index is a node.
class NodeModel : public QAbstractItemModel {
public:
    static Node* nodeOf(const QModelIndex& index) { return static_cast<Node*>(index.internalPointer()); }
    /// Invalid for a node that the model does not show.
    virtual QModelIndex indexOf(const Node& node) const = 0;
    /// Whether rows are coming or going right now.
    virtual bool isChanging() const = 0;

    int columnCount(const QModelIndex& /*parent*/ = {}) const override { return 1; }
    QVariant data(const QModelIndex& index, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
};

/// The name of the icon that stands for a node.
QString iconNameOf(const Node& node);

class TreeModel final : public NodeModel {
public:
    explicit TreeModel(RowTree& tree);

    QModelIndex indexOf(const Node& node) const override;
    bool isChanging() const override { return tree_.isChanging(); }
    QModelIndex index(int row, int column, const QModelIndex& parent) const override;
    QModelIndex parent(const QModelIndex& child) const override;
    int rowCount(const QModelIndex& parent) const override;
    bool hasChildren(const QModelIndex& parent) const override;

private:
    const Node& nodeOrRoot(const QModelIndex& index) const { return index.isValid() ? *nodeOf(index) : tree_.root(); }

    RowTree& tree_;
};

} // namespace tessera::ui
