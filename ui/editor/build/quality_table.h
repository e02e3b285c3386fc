#pragma once

#include "core/archive/measured.h"

#include <QDialog>

namespace tessera::ui {

/// Says how close each picture of a lossy build came to its source. It stays open beside the window.
class QualityTable : public QDialog {
    Q_OBJECT

public:
    QualityTable(QWidget* parent, const QString& fileName, const Measured::Results& results);
};

} // namespace tessera::ui
