#include "ui/editor/entries/history_panel.h"

#include "ui/common/text.h"
#include "ui/model/selection.h"

namespace tessera::ui {

HistoryPanel::HistoryPanel(const Context& context) : context_(context) {
    setAccessibleName(tr("History"));
    setUniformItemSizes(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setTextElideMode(Qt::ElideMiddle);
    setMinimumHeight(40);
    connect(&context.selection, &Selection::changed, this, &HistoryPanel::refresh);
    connect(this, &QListWidget::currentRowChanged, this, [this](int row) {
        if (document_ && row >= 0)
            document_->goToStep(row);
    });
}

void HistoryPanel::refresh() {
    document_ = context_.selection.document();
    const int steps = document_ ? static_cast<int>(document_->file().stepCount()) : 0;
    {
        const QSignalBlocker blocker(this);
        while (count() > steps)
            delete takeItem(count() - 1);
        for (int step = 0; step < steps; ++step) {
            const OpenFile& file = document_->file();
            if (step == count())
                addItem(QString());
            const QString title = step > 0                 ? QString::fromStdString(file.titleOf(step))
                                  : file.hasDroppedSteps() ? tr("Earlier steps were dropped to save memory")
                                                           : tr("As opened");
            if (item(step)->text() != title) {
                item(step)->setText(title);
                item(step)->setToolTip(plainToolTip(title));
            }
            item(step)->setForeground(step > static_cast<int>(file.position()) ? palette().placeholderText()
                                                                               : QBrush());
        }
        if (document_)
            setCurrentRow(static_cast<int>(document_->file().position()));
    }
    Q_EMIT hasStepsChanged(steps > 1);
}

} // namespace tessera::ui
