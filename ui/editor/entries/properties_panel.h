#pragma once

#include "ui/documents/archive_ref.h"
#include "ui/model/context.h"

#include <QScrollArea>

namespace tessera::ui {

/// The properties of the selected entries and their archive. Those that the format lets change are fields.
class PropertiesPanel : public QScrollArea {
    Q_OBJECT

public:
    explicit PropertiesPanel(const Context& context);
    QSize sizeHint() const override { return {240, 400}; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Row {
        Property property;
        /// Set for the title of a section.
        QString heading;
        /// Whether the selected entries have different values.
        bool isMixed = false;
    };
    using Rows = std::vector<Row>;

    /// Reads from disk where an entry is a file.
    static Rows commonRows(const Entries& entries, const Progress& progress);
    static void showValue(QWidget* field, const Row& row);
    void refresh();
    void showRows(Rows entryRows);
    void rebuild(const std::vector<Row>& rows);
    QWidget* makeField(const Property& property);
    void commit(const Property& property, const Property::Value& value);
    void change(const ArchiveRef& archive, const EntryIds& ids, const Property& to, bool mayLose);

    const Context& context_;
    /// The keys and kinds of the rows. While it stays the same, fields are updated in place and keep the focus.
    std::string shape_;
    std::vector<QWidget*> fields_;
    LatestJob job_;
};

} // namespace tessera::ui
