#pragma once

#include "ui/model/node.h"

namespace tessera::ui {

/// The removals and then the insertions that turn one list of rows into another, in the order to apply them.
struct ListEdit {
    struct Span {
        int first;
        int count;

        int last() const { return first + count - 1; }
    };

    ListEdit(const Nodes& before, const Nodes& after);

    std::vector<Span> removals;
    /// Each span is also the position of its rows in `after`.
    std::vector<Span> insertions;
};

} // namespace tessera::ui
