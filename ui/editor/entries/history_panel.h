#pragma once

#include "ui/documents/document.h"
#include "ui/model/context.h"

#include <QListWidget>

namespace tessera::ui {

/// The steps of the current document. Picking one goes there.
class HistoryPanel : public QListWidget {
    Q_OBJECT

public:
    explicit HistoryPanel(const Context& context);

    QSize sizeHint() const override { return {280, 110}; }

Q_SIGNALS:
    void hasStepsChanged(bool hasSteps);

private:
    void refresh();

    const Context& context_;
    QPointer<Document> document_;
};

} // namespace tessera::ui
