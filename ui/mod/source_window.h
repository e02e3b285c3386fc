#pragma once

#include "core/archive/problem.h"
#include "ui/common/jobs.h"

#include <QDialog>

namespace tessera::ui {

class TextView;

/// Shows a line of a mod's XML beside the main window, which stays as it is.
class SourceWindow : public QDialog {
    Q_OBJECT

public:
    SourceWindow(QWidget* parent, Jobs& jobs);

    void showLine(const Mention& mention);

private:
    Jobs& jobs_;
    TextView* text_;
    int lastRequest_ = 0;
};

} // namespace tessera::ui
