#include "ui/editor/problems/problems_model.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/editor/problems/problem_kinds.h"
#include "ui/model/search.h"

#include <QFont>
#include <QIcon>

namespace tessera::ui {
namespace {

std::string placeText(std::string_view file, int line) {
    return line > 0 ? fmt::format("{}:{}", file, line) : std::string(file);
}

QString textOf(const Problem& problem, const std::string& fileName) {
    const std::string text = problem.entry ? problem.entry->name + ": " + problem.message : problem.message;
    const std::string place = problem.file.empty() ? fileName : placeText(baseName(problem.file), problem.line);
    return shown(problem.missing || place.empty() ? text : place + ": " + text);
}

bool isFound(const ProblemsModel::Row& row, const QString& word) {
    return containsWord(row.text, word) || containsWord(kindTitle(row.problem.code), word) ||
           std::ranges::any_of(row.problem.uses,
                               [&](const Mention& use) { return containsWord(mentionText(use), word); });
}

} // namespace

QIcon iconOf(Severity severity) {
    return icon(severity == Severity::Error ? "warning" : severity == Severity::Warning ? "caution" : "note");
}

QString mentionText(const Mention& mention) {
    QStringList names{shown(mention.object), shown(mention.tag)};
    names.removeAll(QString());
    return shown(placeText(baseName(mention.file), mention.line)) + (names.isEmpty() ? "" : ": " + names.join(", "));
}

void ProblemsModel::setFiles(const std::vector<CheckedFile>& files, const Wanted& wanted) {
    std::map<std::tuple<bool, int, std::string>, std::vector<Row>> byKind;
    for (const CheckedFile& file : files) {
        for (const Problem& problem : file.problems) {
            if (!wanted.severities.contains(problem.severity))
                continue;
            Row row{{}, file.location, problem, textOf(problem, files.size() > 1 ? file.location.fileName() : "")};
            if (std::ranges::all_of(wanted.words, [&](const QString& word) { return isFound(row, word); }))
                byKind[{problem.isInherited, -static_cast<int>(problem.severity), problem.code}].push_back(
                    std::move(row));
        }
    }

    beginResetModel();
    kinds_.assign(byKind.size(), {});
    int number = 0;
    for (auto& [key, rows] : byKind) {
        Kind& kind = kinds_[number];
        kind.row = number++;
        kind.rows = std::move(rows);
        for (int row = 0; row < std::ssize(kind.rows); ++row)
            static_cast<Branch&>(kind.rows[row]) = {row, &kind};
    }
    endResetModel();
}

const ProblemsModel::Row* ProblemsModel::rowAt(const QModelIndex& index) const {
    const Branch* holder = holderOf(index);
    return !holder          ? nullptr
           : holder->parent ? static_cast<const Row*>(holder)
                            : &kinds_[holder->row].rows[index.row()];
}

const ProblemsModel::Row& ProblemsModel::firstRowAt(const QModelIndex& index) const {
    return rowAt(index) ? *rowAt(index) : kinds_[index.row()].rows.front();
}

const Mention* ProblemsModel::useAt(const QModelIndex& index) const {
    return holderOf(index) && holderOf(index)->parent ? &rowAt(index)->problem.uses[index.row()] : nullptr;
}

QString ProblemsModel::keyOf(const QModelIndex& index) const {
    const Problem& problem = firstRowAt(index).problem;
    return rowAt(index)
               ? rowAt(index)->text
               : shown(fmt::format("{} {} {}", problem.isInherited, static_cast<int>(problem.severity), problem.code));
}

QModelIndex ProblemsModel::index(int row, int column, const QModelIndex& parent) const {
    if (!hasIndex(row, column, parent))
        return {};
    const Branch* holder = rowAt(parent);
    return createIndex(row, column, holder || !parent.isValid() ? holder : &kinds_[parent.row()]);
}

QModelIndex ProblemsModel::parent(const QModelIndex& child) const {
    const Branch* holder = holderOf(child);
    return holder ? createIndex(holder->row, 0, holder->parent) : QModelIndex();
}

int ProblemsModel::rowCount(const QModelIndex& parent) const {
    if (!parent.isValid())
        return static_cast<int>(kinds_.size());
    if (useAt(parent))
        return 0;
    return static_cast<int>(rowAt(parent) ? rowAt(parent)->problem.uses.size() : kinds_[parent.row()].rows.size());
}

QVariant ProblemsModel::dataOfKind(const Kind& kind, int role) const {
    const Problem& first = kind.rows.front().problem;
    QFont font;
    font.setBold(!first.isInherited);
    const QString title =
        first.isInherited ? tr("%1, in the game or a parent").arg(kindTitle(first.code)) : kindTitle(first.code);
    switch (role) {
    case Qt::DisplayRole:
        return QString("%1 (%L2)").arg(title).arg(kind.rows.size());
    case Qt::DecorationRole:
        return iconOf(first.severity);
    case Qt::FontRole:
        return font;
    default:
        return {};
    }
}

QVariant ProblemsModel::data(const QModelIndex& index, int role) const {
    const Row* row = rowAt(index);
    if (!row)
        return dataOfKind(kinds_[index.row()], role);
    const Mention* use = useAt(index);
    if (role == Qt::DisplayRole)
        return use ? mentionText(*use) : row->text;
    if (role != Qt::ToolTipRole)
        return {};
    const std::string place = use ? placeText(use->path, use->line) : placeText(row->problem.file, row->problem.line);
    return plainToolTip((use ? shown(place) : row->text + "\n" + shown(place)).trimmed());
}

} // namespace tessera::ui
