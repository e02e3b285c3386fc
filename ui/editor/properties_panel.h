#pragma once

#include "core/archive/entry.h"
#include "ui/model/context.h"

#include <QScrollArea>

namespace tessera::ui {

/// The properties of the current entry and its archive. Those that the format lets change are fields.
class PropertiesPanel : public QScrollArea {
    Q_OBJECT

public:
    explicit PropertiesPanel(const Context& context);
    QSize sizeHint() const override { return {250, 400}; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Row {
        Property property;
        /// Set for the title of a section.
        QString heading;
    };

    std::vector<Row> rowsToShow() const;
    void refresh();
    void rebuild(const std::vector<Row>& rows);
    QWidget* makeField(const Property& property);
    void commit(const Property& property, const Property::Value& value);

    const Context& context_;
    /// The keys and kinds of the rows. While it stays the same, fields are updated in place and keep the focus.
    std::string shape_;
    std::vector<QWidget*> fields_;
};

} // namespace tessera::ui
