#pragma once

#include "ui/model/node.h"

#include <QStringList>

namespace tessera::ui {

/// What is typed into the filter box: words of a name, and conditions such as "size:>256", "format:dxt5" or
/// "has:problems".
class Filter {
public:
    /// The test for each condition that begins "has:" or "is:", keyed by the whole condition.
    using Marks = std::map<QString, std::function<bool(const Node&)>>;

    explicit Filter(const QString& text = {});

    const QString& text() const { return text_; }
    bool isEmpty() const { return words_.isEmpty() && conditions_.isEmpty(); }
    bool hasConditions() const { return !conditions_.isEmpty(); }
    bool has(const QString& condition) const { return conditions_.contains(condition); }

    /// Sets `isMatch` and `passesFilter` below `root`. A node passes when each word is in its name or in that of a node
    /// above it, and it meets every condition itself.
    void apply(Node& root, const Marks& marks) const;

private:
    bool passes(Node& node, quint64 found, const Marks& marks) const;

    QString text_;
    QStringList words_;
    QStringList conditions_;
};

} // namespace tessera::ui
