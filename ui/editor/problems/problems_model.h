#pragma once

#include "core/tasks/check.h"

#include <QAbstractItemModel>

namespace tessera::ui {

/// One row for each problem, errors first, with the places that name a missing picture beneath.
class ProblemsModel final : public QAbstractItemModel {
public:
    struct Row {
        Location location;
        Problem problem;
    };

    using QAbstractItemModel::QAbstractItemModel;

    void setFiles(const std::vector<CheckedFile>& files);
    const std::vector<Row>& rows() const { return rows_; }
    /// The row that the index is, or lies beneath.
    const Row& rowAt(const QModelIndex& index) const;
    /// Null unless the index is a use.
    const Mention* useAt(const QModelIndex& index) const;

    QModelIndex index(int row, int column, const QModelIndex& parent = {}) const override;
    QModelIndex parent(const QModelIndex& child) const override;
    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex&) const override { return 1; }
    QVariant data(const QModelIndex& index, int role) const override;

private:
    std::vector<Row> rows_;
    bool namesFiles_ = false;
};

/// Such as "Units.xml:12: Frigate, Icon_Name".
QString mentionText(const Mention& mention);

} // namespace tessera::ui
