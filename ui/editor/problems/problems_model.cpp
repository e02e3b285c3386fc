#include "ui/editor/problems/problems_model.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"

#include <QIcon>

namespace tessera::ui {
namespace {

std::string placeText(std::string_view file, int line) {
    return line > 0 ? fmt::format("{}:{}", file, line) : std::string(file);
}

} // namespace

QString mentionText(const Mention& mention) {
    QStringList names{shown(mention.object), shown(mention.tag)};
    names.removeAll(QString());
    return shown(placeText(baseName(mention.file), mention.line)) + (names.isEmpty() ? "" : ": " + names.join(", "));
}

void ProblemsModel::setFiles(const std::vector<CheckedFile>& files) {
    beginResetModel();
    namesFiles_ = files.size() > 1;
    rows_.clear();
    for (const Severity severity : {Severity::Error, Severity::Warning, Severity::Note})
        for (const CheckedFile& file : files)
            for (const Problem& problem : file.problems)
                if (problem.severity == severity)
                    rows_.push_back({file.location, problem});
    endResetModel();
}

// The id of a use is the number of its problem's row plus one.
const ProblemsModel::Row& ProblemsModel::rowAt(const QModelIndex& index) const {
    return rows_[index.internalId() > 0 ? index.internalId() - 1 : static_cast<quintptr>(index.row())];
}

const Mention* ProblemsModel::useAt(const QModelIndex& index) const {
    return index.internalId() > 0 ? &rowAt(index).problem.uses[index.row()] : nullptr;
}

QModelIndex ProblemsModel::index(int row, int column, const QModelIndex& parent) const {
    return hasIndex(row, column, parent) ? createIndex(row, column, static_cast<quintptr>(parent.row()) + 1)
                                         : QModelIndex();
}

QModelIndex ProblemsModel::parent(const QModelIndex& child) const {
    return child.internalId() > 0 ? index(static_cast<int>(child.internalId() - 1), 0) : QModelIndex();
}

int ProblemsModel::rowCount(const QModelIndex& parent) const {
    return static_cast<int>(!parent.isValid() ? rows_.size() : useAt(parent) ? 0 : rowAt(parent).problem.uses.size());
}

QVariant ProblemsModel::data(const QModelIndex& index, int role) const {
    if (const Mention* use = useAt(index))
        return role == Qt::DisplayRole   ? mentionText(*use)
               : role == Qt::ToolTipRole ? plainToolTip(shown(placeText(use->path, use->line)))
                                         : QVariant();
    const auto& [location, problem] = rowAt(index);
    if (role == Qt::DecorationRole)
        return icon(problem.severity == Severity::Error     ? "warning"
                    : problem.severity == Severity::Warning ? "caution"
                                                            : "note");
    if (role != Qt::DisplayRole && role != Qt::ToolTipRole)
        return {};
    std::string text = problem.entry ? problem.entry->name + ": " + problem.message : problem.message;
    if (!problem.file.empty() && !problem.missing)
        text = placeText(role == Qt::ToolTipRole ? problem.file : baseName(problem.file), problem.line) + ": " + text;
    else if (namesFiles_ && !problem.missing)
        text = location.fileName() + ": " + text;
    return role == Qt::ToolTipRole ? plainToolTip(shown(text)) : shown(text);
}

} // namespace tessera::ui
