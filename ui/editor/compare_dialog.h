#pragma once

#include "core/tasks/compare.h"
#include "ui/common/jobs.h"

#include <QDialog>

namespace tessera::ui {

/// Lists differences, and shows the two versions of the chosen one.
class CompareDialog : public QDialog {
    Q_OBJECT

public:
    CompareDialog(QWidget* parent, Jobs& jobs, const QString& beforeName, const QString& afterName,
                  std::vector<Difference> differences);

private:
    std::vector<Difference> differences_;
};

} // namespace tessera::ui
