#pragma once

#include "ui/browser/node_models.h"

#include <unordered_map>

namespace tessera::ui {

/// A flat list of nodes, for thumbnails and for the table.
class GalleryModel final : public NodeModel {
    Q_OBJECT

public:
    enum Column { Name, Dimensions, Encoding, Mips, FileBytes, Source, ColumnCount };

    static QString titleOf(int column);

    const Nodes& nodes() const { return nodes_; }
    /// Returns whether the rows changed. Unless the list `isNew`, only those that differ are removed and inserted.
    bool setNodes(Nodes nodes, bool isNew);
    bool isChanging() const override { return isChanging_; }
    /// Column -1 is the tree's order, with pictures before other files.
    void setOrder(int column, Qt::SortOrder order);
    bool sortsByFacts() const { return column_ > Name && column_ < Source; }

    QModelIndex indexOf(const Node& node) const override;
    QModelIndex index(int row, int column, const QModelIndex& parent = {}) const override;
    QModelIndex parent(const QModelIndex& /*child*/) const override { return {}; }
    int rowCount(const QModelIndex& parent = {}) const override {
        return parent.isValid() ? 0 : static_cast<int>(nodes_.size());
    }
    int columnCount(const QModelIndex& /*parent*/ = {}) const override { return ColumnCount; }
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    void sortNodes(Nodes& nodes) const;

    Nodes nodes_;
    bool isChanging_ = false;
    int column_ = -1;
    Qt::SortOrder order_ = Qt::AscendingOrder;
    /// Filled on first use.
    mutable std::unordered_map<const Node*, int> rows_;
};

} // namespace tessera::ui
