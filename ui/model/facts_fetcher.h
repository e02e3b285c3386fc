#pragma once

#include "ui/documents/documents.h"
#include "ui/model/row_tree.h"

#include <unordered_set>

namespace tessera::ui {

/// Reads the header facts of rows for the table, and whatever the filter's own conditions need.
class FactsFetcher : public QObject {
    Q_OBJECT
public:
    FactsFetcher(Jobs& jobs, Documents& documents, RowTree& tree);

    /// Reads the facts of the nodes that lack them.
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
