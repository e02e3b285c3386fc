#include "ui/editor/build/quality_table.h"

#include "ui/common/text.h"

#include <QDialogButtonBox>
#include <QHeaderView>
#include <QLabel>
#include <QTreeWidget>
#include <QVBoxLayout>

#include <cmath>

namespace tessera::ui {

QualityTable::QualityTable(QWidget* parent, const QString& fileName, const Measured::Results& results)
    : QDialog(parent) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Quality"));
    resize(520, 340);
    auto* table = new QTreeWidget;
    table->setAccessibleName(tr("Quality of each texture"));
    table->setRootIsDecorated(false);
    table->setHeaderLabels({tr("Texture"), tr("PSNR"), tr("Colour space")});
    table->header()->setStretchLastSection(false);
    table->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    for (const Measured::Picture& picture : results.pictures) {
        const QString psnr = std::isinf(picture.psnr) ? tr("exact") : tr("%L1 dB").arg(picture.psnr, 0, 'f', 2);
        table->addTopLevelItem(new QTreeWidgetItem({shown(picture.name), psnr, shown(picture.colourSpace)}));
    }
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(plainLabel(tr("%1 takes %2.").arg(fileName, shown(results.summary))));
    layout->addWidget(table);
    layout->addWidget(plainLabel(tr("A higher PSNR is closer to the source. More bits per pixel raise it.")));
    layout->addWidget(buttons);
}

} // namespace tessera::ui
