#include "ui/editor/build/contents_view.h"

#include "ui/common/text.h"

#include <QLabel>
#include <QListView>
#include <QStringListModel>
#include <QVBoxLayout>

namespace tessera::ui {

ContentsView::ContentsView() : summary_(plainLabel()), files_(new QStringListModel(this)), warnings_(plainLabel()) {
    auto* list = new QListView;
    list->setAccessibleName(tr("Files that go in"));
    list->setModel(files_);
    list->setUniformItemSizes(true);
    list->setEditTriggers(QAbstractItemView::NoEditTriggers);
    list->setTextElideMode(Qt::ElideLeft);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(summary_);
    layout->addWidget(list, 1);
    layout->addWidget(warnings_);
}

void ContentsView::showContents(const PackContents& contents) {
    constexpr int mostWarnings = 2;
    summary_->setText(contents.files.size() == 1 ? tr("One file goes in:")
                                                 : tr("%L1 files go in:").arg(contents.files.size()));
    files_->setStringList(shownLines(contents.files));
    QStringList lines;
    for (const std::string& warning : contents.warnings)
        lines << sentence(shown(warning));
    warnings_->setText(wrappable(lines.mid(0, mostWarnings).join('\n')));
    warnings_->setToolTip(plainToolTip(lines.join('\n')));
    warnings_->setVisible(!lines.isEmpty());
}

void ContentsView::showNothing(const QString& reason) {
    showContents({});
    summary_->setText(reason);
}

} // namespace tessera::ui
