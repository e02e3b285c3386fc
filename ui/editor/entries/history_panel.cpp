#include "ui/editor/entries/history_panel.h"

#include "ui/common/text.h"
#include "ui/model/selection.h"

namespace tessera::ui {

HistoryPanel::HistoryPanel(const Context& context) : context_(context) {
    setAccessibleName(tr("History"));
    setWordWrap(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setAlternatingRowColors(true);
    setTextElideMode(Qt::ElideMiddle);
    setMinimumHeight(40);
    connect(&context.selection, &Selection::picked, this, &HistoryPanel::refresh);
    connect(&context.tree, &RowTree::changed, this, &HistoryPanel::refresh);
    connect(&context.documents, &Documents::statusChanged, this, &HistoryPanel::refresh);
    connect(this, &QListWidget::currentRowChanged, this, [this](int row) {
        if (row >= 0)
            context_.selection.history().goTo(item(row)->data(Qt::UserRole).toULongLong());
    });
}

void HistoryPanel::showRow(int row, const QString& title, StepSerial serial, bool isUndone) {
    if (row == count())
        addItem(QString());
    QListWidgetItem& shownItem = *item(row);
    if (shownItem.text() != title) {
        shownItem.setText(title);
        shownItem.setToolTip(plainToolTip(title));
    }
    shownItem.setData(Qt::UserRole, qulonglong{serial});
    shownItem.setForeground(isUndone ? palette().placeholderText() : QBrush());
}

void HistoryPanel::refresh() {
    const History history = context_.selection.history();
    const std::vector<History::Step> steps = history.steps();
    const bool hasSeveralFiles =
        std::ranges::any_of(steps, [&](const History::Step& step) { return step.document != steps.front().document; });
    const QSignalBlocker blocker(this);
    while (count() > std::ssize(steps) + 1)
        delete takeItem(count() - 1);
    showRow(0,
            history.hasDroppedSteps() ? tr("Earlier steps were dropped to save memory") : tr("As opened or restored"),
            0, false);
    int row = 0;
    int lastDone = 0;
    for (const auto& [document, serial, title, isUndone] : steps) {
        showRow(++row, hasSeveralFiles ? title + " — " + document->name() : title, serial, isUndone);
        lastDone = isUndone ? lastDone : row;
    }
    setCurrentRow(lastDone);
}

} // namespace tessera::ui
