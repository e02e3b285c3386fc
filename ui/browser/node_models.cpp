#include "ui/browser/node_models.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"

namespace tessera::ui {
namespace {

QString toolTipOf(const Node& node) {
    if (!node.failure.isEmpty())
        return node.failure;
    if (!node.entry)
        return node.kind == Node::Kind::Group ? node.label : shown(node.location().text());
    const Size size = node.entry->size;
    return shown(node.entry->name) + (size.empty() ? "" : QString("\n%1 × %2").arg(size.width).arg(size.height));
}

} // namespace

QString iconNameOf(const Node& node) {
    if (!node.failure.isEmpty())
        return "warning";
    if (node.kind == Node::Kind::Folder || node.kind == Node::Kind::Group)
        return "folder";
    return node.holdsEntries ? "archive" : node.entry && node.entry->isFile() ? "file" : "picture";
}

QVariant NodeModel::data(const QModelIndex& index, int role) const {
    const Node& node = *nodeOf(index);
    switch (role) {
    case Qt::DisplayRole:
        return node.document && node.document->isModified() ? node.label + " *" : node.label;
    case Qt::DecorationRole:
        return icon(iconNameOf(node));
    case Qt::ToolTipRole:
        return plainToolTip(toolTipOf(node));
    case Qt::AccessibleDescriptionRole:
        return node.failure;
    default:
        return {};
    }
}

Qt::ItemFlags NodeModel::flags(const QModelIndex& index) const {
    return index.isValid() ? Qt::ItemIsEnabled | Qt::ItemIsSelectable | Qt::ItemIsDragEnabled : Qt::NoItemFlags;
}

TreeModel::TreeModel(Workspace& workspace) : workspace_(workspace) {
    connect(&workspace, &Workspace::aboutToChange, this, &TreeModel::beginResetModel);
    connect(&workspace, &Workspace::changed, this, &TreeModel::endResetModel);
}

QModelIndex TreeModel::indexOf(const Node& node) const {
    return node.parent && node.row >= 0 ? createIndex(node.row, 0, &node) : QModelIndex();
}

QModelIndex TreeModel::index(int row, int column, const QModelIndex& parent) const {
    return row >= 0 && row < rowCount(parent) && column == 0 ? createIndex(row, 0, nodeOrRoot(parent).shown[row])
                                                             : QModelIndex();
}

QModelIndex TreeModel::parent(const QModelIndex& child) const {
    return child.isValid() && nodeOf(child)->parent ? indexOf(*nodeOf(child)->parent) : QModelIndex();
}

int TreeModel::rowCount(const QModelIndex& parent) const {
    return static_cast<int>(nodeOrRoot(parent).shown.size());
}

bool TreeModel::hasChildren(const QModelIndex& parent) const {
    const Node& node = nodeOrRoot(parent);
    return !node.shown.empty() || (node.holdsEntries && node.isUnopened());
}

void GridModel::setNodes(Nodes nodes) {
    beginResetModel();
    nodes_ = std::move(nodes);
    rows_.clear();
    endResetModel();
}

QModelIndex GridModel::indexOf(const Node& node) const {
    // A grid of one archive has the rows of the tree.
    if (node.row >= 0 && node.row < std::ssize(nodes_) && nodes_[node.row].get() == &node)
        return createIndex(node.row, 0, &node);
    for (std::size_t row = rows_.size(); node.isLeaf() && row < nodes_.size(); ++row)
        rows_.emplace(nodes_[row].get(), static_cast<int>(row));
    const auto found = rows_.find(&node);
    return found == rows_.end() ? QModelIndex() : createIndex(found->second, 0, &node);
}

QModelIndex GridModel::index(int row, int column, const QModelIndex& parent) const {
    return row >= 0 && row < rowCount(parent) && column == 0 ? createIndex(row, 0, nodes_[row].get()) : QModelIndex();
}

} // namespace tessera::ui
