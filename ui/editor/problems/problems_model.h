#pragma once

#include "core/tasks/check.h"

#include <QAbstractItemModel>
#include <QHash>
#include <QIcon>
#include <QPixmap>

#include <set>

namespace tessera::ui {

/// Three levels: the kinds of problem, the problems, and the places that name a missing picture. The mod's own come
/// before those of its game and parents, and errors before warnings.
class ProblemsModel final : public QAbstractItemModel {
    Q_OBJECT

    struct Branch {
        int row = 0;
        const Branch* parent = nullptr;
    };

public:
    static constexpr int suggestionSide = 24;
    enum Column { NameColumn, DetailColumn, PlaceColumn, SuggestionColumn, ColumnCount };

    struct Row : Branch {
        Location location;
        Problem problem;
        /// The whole problem in one line.
        QString text;
    };
    struct Kind : Branch {
        std::vector<Row> rows;
    };
    struct Wanted {
        std::set<Severity> severities; /// Each must be in a problem's text, kind or uses.
        QStringList words;
    };

    using QAbstractItemModel::QAbstractItemModel;

    void setFiles(const std::vector<CheckedFile>& files, const Wanted& wanted);
    /// By the names that are missing.
    void setSuggestedPictures(QHash<QString, QPixmap> pictures) { suggested_ = std::move(pictures); }
    /// The problem that the index is, or lies beneath. Null for a kind.
    const Row* rowAt(const QModelIndex& index) const;
    /// Like rowAt(), but gives a kind's first problem.
    const Row& firstRowAt(const QModelIndex& index) const;
    /// Null unless the index is a use.
    const Mention* useAt(const QModelIndex& index) const;
    /// A key for a kind or a problem that stays the same when the list is rebuilt.
    QString keyOf(const QModelIndex& index) const;

    QModelIndex index(int row, int column, const QModelIndex& parent = {}) const override;
    QModelIndex parent(const QModelIndex& child) const override;
    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex&) const override { return ColumnCount; }
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    QVariant data(const QModelIndex& index, int role) const override;

private:
    static const Branch* holderOf(const QModelIndex& index) {
        return static_cast<const Branch*>(index.internalPointer());
    }
    QVariant dataOfKind(const Kind& kind, int role) const;

    std::vector<Kind> kinds_;
    QHash<QString, QPixmap> suggested_;
};

QIcon iconOf(Severity severity);
/// Such as "2 errors, 1 note". None of the counts is 0.
QString problemCountsText(const std::map<Severity, int>& counts);
/// Such as "Units.xml:12: Frigate, Icon_Name".
QString mentionText(const Mention& mention);

} // namespace tessera::ui
