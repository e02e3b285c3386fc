#pragma once

#include "ui/documents/document.h"
#include "ui/model/context.h"

#include <QListWidget>

namespace tessera::ui {

/// The steps made under the current top-level row. Picking one goes there.
class HistoryPanel : public QListWidget {
    Q_OBJECT

public:
    explicit HistoryPanel(const Context& context);

    QSize sizeHint() const override { return {280, 110}; }

private:
    void refresh();
    void showRow(int row, const QString& title, StepSerial serial, bool isUndone);

    const Context& context_;
};

} // namespace tessera::ui
