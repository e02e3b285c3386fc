#include "ui/browser/node_models.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/model/node_kinds.h"

#include <QGuiApplication>
#include <QPalette>

namespace tessera::ui {
namespace {

QString toolTipOf(const Node& node) {
    if (!node.failure.isEmpty())
        return node.failure;
    const QString name = node.entry()                   ? shown(node.entry()->name)
                         : node.location().file.empty() ? node.label
                         : node.origin()                ? node.origin()->text + "\n" + shown(node.location().text())
                                                        : shown(node.location().text());
    const Size size = node.facts ? node.facts->size : node.entry() ? node.entry()->size : Size();
    return size.empty() ? name : name + "\n" + sizeText(size) + (node.facts ? "  " + shown(node.facts->encoding) : "");
}

bool isModified(const Node& node) {
    if (const auto* folder = node.as<FolderNode>())
        return folder->files && folder->files->isModified();
    if (node.origin() && node.origin()->unsaved)
        return true;
    const ArchiveRef open = node.ownArchive();
    return open &&
           (open.member == wholeFile ? open.document->isModified()
                                     : !open.document->file().disk().holds(open.member, open.document->file().state()));
}

} // namespace

QString iconNameOf(const Node& node) {
    if (!node.failure.isEmpty())
        return "warning";
    if (node.kind == Node::Kind::Folder || node.kind == Node::Kind::Group)
        return "folder";
    if (node.kind == Node::Kind::Units || node.kind == Node::Kind::Unit)
        return "ship";
    if (!node.isPlainFile())
        return node.holdsEntries() ? "archive" : "picture";
    static const std::map<std::string, QString> bySuffix{{".alo", "model"}, {".ala", "model"}, {".xml", "code"},
                                                         {".lua", "code"},  {".json", "code"}, {".fx", "code"},
                                                         {".wav", "sound"}, {".mp3", "sound"}, {".ogg", "sound"}};
    const auto known = bySuffix.find(suffixOf(node.label.toStdString()));
    return known == bySuffix.end() ? "file" : known->second;
}

QVariant NodeModel::data(const QModelIndex& index, int role) const {
    const Node& node = *nodeOf(index);
    switch (role) {
    case Qt::DisplayRole:
        return isModified(node) ? node.title() + " *" : node.title();
    case Qt::DecorationRole:
        return icon(iconNameOf(node));
    case Qt::ToolTipRole:
        return plainToolTip(toolTipOf(node));
    case Qt::ForegroundRole:
        return node.origin() && !node.origin()->isOwn ? QGuiApplication::palette().placeholderText() : QVariant();
    case Qt::AccessibleDescriptionRole:
        return node.failure;
    default:
        return {};
    }
}

Qt::ItemFlags NodeModel::flags(const QModelIndex& index) const {
    return index.isValid() ? Qt::ItemIsEnabled | Qt::ItemIsSelectable | Qt::ItemIsDragEnabled : Qt::NoItemFlags;
}

TreeModel::TreeModel(RowTree& tree) : tree_(tree) {
    connect(&tree, &RowTree::aboutToRemove, this,
            [this](const Node& parent, int first, int last) { beginRemoveRows(indexOf(parent), first, last); });
    connect(&tree, &RowTree::removed, this, &TreeModel::endRemoveRows);
    connect(&tree, &RowTree::aboutToInsert, this,
            [this](const Node& parent, int first, int last) { beginInsertRows(indexOf(parent), first, last); });
    connect(&tree, &RowTree::inserted, this, &TreeModel::endInsertRows);
    connect(&tree, &RowTree::aboutToRefill, this, &TreeModel::beginResetModel);
    connect(&tree, &RowTree::refilled, this, &TreeModel::endResetModel);
    connect(&tree, &RowTree::changed, this, [this](const Node& scope) {
        if (const QModelIndex index = indexOf(scope); index.isValid())
            Q_EMIT dataChanged(index, index);
    });
}

QModelIndex TreeModel::indexOf(const Node& node) const {
    return node.shownIn ? createIndex(node.row, 0, &node) : QModelIndex();
}

QModelIndex TreeModel::index(int row, int column, const QModelIndex& parent) const {
    return row >= 0 && row < rowCount(parent) && column == 0 ? createIndex(row, 0, nodeOrRoot(parent).shown[row].get())
                                                             : QModelIndex();
}

QModelIndex TreeModel::parent(const QModelIndex& child) const {
    return child.isValid() && nodeOf(child)->shownIn ? indexOf(*nodeOf(child)->shownIn) : QModelIndex();
}

int TreeModel::rowCount(const QModelIndex& parent) const {
    return static_cast<int>(nodeOrRoot(parent).shown.size());
}

bool TreeModel::hasChildren(const QModelIndex& parent) const {
    const Node& node = nodeOrRoot(parent);
    return !node.shown.empty() || (node.holdsEntries() && node.isUnopened());
}

} // namespace tessera::ui
