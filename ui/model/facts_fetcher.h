#pragma once

#include "ui/documents/documents.h"
#include "ui/model/row_tree.h"

#include <unordered_set>

namespace tessera::ui {

/// Reads what the headers of rows say, for the table, and all that the filter's own conditions need.
class FactsFetcher : public QObject {
    Q_OBJECT
public:
    FactsFetcher(Jobs& jobs, Documents& documents, RowTree& tree);

    /// For those that lack them.
    void fetch(const Nodes& nodes);

Q_SIGNALS:
    void arrived();

private:
    void serveConditions();

    Jobs& jobs_;
    RowTree& tree_;
    std::unordered_set<const Entry*> fetching_;
};

} // namespace tessera::ui
