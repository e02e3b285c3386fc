#pragma once

#include "core/io/problem.h"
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
    LatestJob reading_;
    TextView* text_;
};

} // namespace tessera::ui
