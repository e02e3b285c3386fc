#include "ui/browser/gallery_model.h"

#include "ui/common/text.h"

#include <QScopedValueRollback>

namespace tessera::ui {
namespace {

Size sizeOf(const Node& node) {
    return node.facts ? node.facts->size : node.entry() ? node.entry()->size : Size();
}

QString sourceOf(const Node& node) {
    if (node.origin())
        return node.origin()->text;
    QStringList path;
    // The last two parts of the path tell sources apart, and fit the column.
    for (const Node* above = node.parent; above && above->parent && path.size() < 2; above = above->parent)
        path.prepend(above->title());
    return path.join('/');
}

QString cellText(const Node& node, int column) {
    const bool isPicture = !sizeOf(node).empty();
    switch (column) {
    case GalleryModel::Dimensions:
        return sizeText(sizeOf(node));
    case GalleryModel::Encoding:
        return node.facts ? shown(node.facts->encoding) : QString();
    case GalleryModel::Mips:
        return node.facts && isPicture ? QString::number(node.facts->levels) : QString();
    case GalleryModel::FileBytes:
        return node.facts && node.facts->bytes > 0 ? shown(byteCountText(node.facts->bytes)) : QString();
    case GalleryModel::Source:
        return sourceOf(node);
    default:
        return node.label;
    }
}

std::int64_t cellNumber(const Node& node, int column) {
    if (column == GalleryModel::Dimensions)
        return sizeOf(node).area();
    return !node.facts                         ? 0
           : column == GalleryModel::Mips      ? node.facts->levels
           : column == GalleryModel::FileBytes ? static_cast<std::int64_t>(node.facts->bytes)
                                               : 0;
}

} // namespace

QString GalleryModel::titleOf(int column) {
    return QStringList{tr("Name"), tr("Size"), tr("Encoding"), tr("Mips"), tr("Bytes"), tr("Source")}.value(column);
}

void GalleryModel::sortNodes(Nodes& nodes) const {
    if (column_ < 0) {
        std::stable_partition(nodes.begin(), nodes.end(), std::not_fn(&Node::isPlainFile));
    } else {
        struct Keyed {
            std::int64_t number;
            std::string text;
            NodePtr node;
        };
        std::vector<Keyed> keyed;
        const bool isText = column_ == Name || column_ == Encoding || column_ == Source;
        for (NodePtr& node : nodes)
            keyed.push_back(
                {cellNumber(*node, column_), isText ? cellText(*node, column_).toStdString() : "", std::move(node)});
        std::ranges::stable_sort(keyed, [](const Keyed& a, const Keyed& b) {
            return a.number != b.number ? a.number < b.number : naturalLess(a.text, b.text);
        });
        std::ranges::transform(keyed, nodes.begin(), [](Keyed& each) { return std::move(each.node); });
    }
    if (order_ == Qt::DescendingOrder)
        std::ranges::reverse(nodes);
}

bool GalleryModel::setNodes(Nodes nodes, bool isNew) {
    sortNodes(nodes);
    if (nodes == nodes_)
        return false;
    const QScopedValueRollback guard(isChanging_, true);
    if (isNew) {
        beginResetModel();
        nodes_ = std::move(nodes);
        rows_.clear();
        endResetModel();
        return true;
    }
    const ListEdit edit(nodes_, nodes);
    for (const ListEdit::Span& span : edit.removals) {
        beginRemoveRows({}, span.first, span.last());
        nodes_.erase(nodes_.begin() + span.first, nodes_.begin() + span.first + span.count);
        rows_.clear();
        endRemoveRows();
    }
    for (const ListEdit::Span& span : edit.insertions) {
        beginInsertRows({}, span.first, span.last());
        nodes_.insert(nodes_.begin() + span.first, nodes.begin() + span.first, nodes.begin() + span.first + span.count);
        rows_.clear();
        endInsertRows();
    }
    return true;
}

void GalleryModel::setOrder(int column, Qt::SortOrder order) {
    column_ = column;
    order_ = order;
}

QModelIndex GalleryModel::indexOf(const Node& node) const {
    // A gallery of one archive mostly has the rows of the tree.
    if (node.row >= 0 && node.row < std::ssize(nodes_) && nodes_[node.row].get() == &node)
        return createIndex(node.row, 0, &node);

    for (std::size_t row = rows_.size(); row < nodes_.size(); ++row)
        rows_.emplace(nodes_[row].get(), static_cast<int>(row));
    const auto found = rows_.find(&node);
    return found == rows_.end() ? QModelIndex() : createIndex(found->second, 0, &node);
}

QModelIndex GalleryModel::index(int row, int column, const QModelIndex& parent) const {
    return row >= 0 && row < rowCount(parent) && column >= 0 && column < ColumnCount
               ? createIndex(row, column, nodes_[row].get())
               : QModelIndex();
}

QVariant GalleryModel::data(const QModelIndex& index, int role) const {
    const int column = index.column();
    if (column == Name)
        return NodeModel::data(index, role);
    if (role == Qt::TextAlignmentRole && column != Encoding && column != Source)
        return static_cast<int>(Qt::AlignRight | Qt::AlignVCenter);
    if (role == Qt::ToolTipRole)
        return plainToolTip(cellText(*nodeOf(index), column));
    return role == Qt::DisplayRole ? cellText(*nodeOf(index), column) : QVariant();
}

QVariant GalleryModel::headerData(int section, Qt::Orientation orientation, int role) const {
    return role == Qt::DisplayRole && orientation == Qt::Horizontal ? titleOf(section) : QVariant();
}

} // namespace tessera::ui
