#include "ui/editor/problems/problems_model.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/editor/problems/problem_kinds.h"
#include "ui/model/search.h"

#include <QFont>
#include <QFontMetrics>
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

/// The objects that name it, or else the files.
QString usersText(const std::vector<Mention>& uses) {
    std::vector<std::string> users;
    std::set<std::string> seen;
    for (const Mention& use : uses)
        if (std::string user = use.object.empty() ? std::string(baseName(use.file)) : use.object;
            seen.insert(user).second)
            users.push_back(std::move(user));
    return shown(listText(users, 2));
}

QString cellOf(const ProblemsModel::Row& row, int column) {
    const Problem& problem = row.problem;
    const std::string file = problem.file.empty() ? row.location.fileName() : std::string(baseName(problem.file));
    const std::optional<MissingPicture>& missing = problem.missing;
    switch (column) {
    case ProblemsModel::NameColumn:
        return shown(missing ? missing->name : problem.entry ? std::string(baseName(problem.entry->name)) : file);
    case ProblemsModel::DetailColumn:
        return missing ? usersText(problem.uses) : shown(problem.message);
    case ProblemsModel::PlaceColumn:
        return shown(placeText(file, problem.line));
    default:
        return missing && !missing->supplier.empty() ? ProblemsModel::tr("From %1").arg(shown(missing->supplier))
               : missing && missing->lacksSuffix     ? ProblemsModel::tr("Add .tga in the XML")
               : missing                             ? shown(missing->nearMiss)
               : problem.fixable                     ? ProblemsModel::tr("Repair")
                                                     : QString();
    }
}

QString cellOf(const Mention& use, int column) {
    const std::string user = use.object.empty() ? use.tag : use.object + ", " + use.tag;
    return shown(std::array<std::string, 4>{use.name, user, placeText(baseName(use.file), use.line), ""}.at(column));
}

} // namespace

QString problemCountsText(const std::map<Severity, int>& counts) {
    QStringList parts;
    for (const auto& [severity, count] : counts) {
        const bool isOne = count == 1;
        parts.prepend(QString("%L1 ").arg(count) +
                      (severity == Severity::Error ? (isOne ? ProblemsModel::tr("error") : ProblemsModel::tr("errors"))
                       : severity == Severity::Warning
                           ? (isOne ? ProblemsModel::tr("warning") : ProblemsModel::tr("warnings"))
                           : (isOne ? ProblemsModel::tr("note") : ProblemsModel::tr("notes"))));
    }
    return parts.join(", ");
}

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
    if (useAt(parent) || parent.column() > 0)
        return 0;
    return static_cast<int>(rowAt(parent) ? rowAt(parent)->problem.uses.size() : kinds_[parent.row()].rows.size());
}

QVariant ProblemsModel::headerData(int section, Qt::Orientation, int role) const {
    const QStringList titles{tr("Name"), tr("Used by, or what is wrong"), tr("Where"), tr("Suggestion")};
    return role == Qt::DisplayRole ? titles.value(section) : QVariant();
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
    case Qt::SizeHintRole:
        // All rows are as high as the first, and some hold a picture.
        return QSize(0, std::max(suggestionSide, QFontMetrics(font).height()) + 2);
    default:
        return {};
    }
}

QVariant ProblemsModel::data(const QModelIndex& index, int role) const {
    const Row* row = rowAt(index);
    if (!row)
        return index.column() == NameColumn ? dataOfKind(kinds_[index.row()], role) : QVariant();
    const Mention* use = useAt(index);
    if (role == Qt::DisplayRole)
        return use ? cellOf(*use, index.column()) : cellOf(*row, index.column());
    if (role == Qt::AccessibleTextRole && index.column() == NameColumn)
        return use ? mentionText(*use) : row->text;
    if (role == Qt::DecorationRole && index.column() == SuggestionColumn && !use && row->problem.missing) {
        const auto picture = suggested_.find(shown(row->problem.missing->name));
        return picture == suggested_.end() ? QVariant() : *picture;
    }
    if (role != Qt::ToolTipRole)
        return {};
    const std::string place = use ? placeText(use->path, use->line) : placeText(row->problem.file, row->problem.line);
    return plainToolTip((use ? shown(place) : row->text + "\n" + shown(place)).trimmed());
}

} // namespace tessera::ui
