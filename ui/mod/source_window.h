#pragma once

#include "core/io/problem.h"
#include "ui/common/jobs.h"

#include <QDialog>

class QPushButton;

namespace tessera::ui {

class TextView;

/// Shows a line of a mod's XML beside the main window, which stays as it is.
class SourceWindow : public QDialog {
    Q_OBJECT

public:
    SourceWindow(QWidget* parent, Jobs& jobs);

    /// `edit` hands the file to the user's editor, and is empty where that is not possible.
    void showLine(const Mention& mention, std::function<void()> edit);

private:
    LatestJob reading_;
    TextView* text_;
    QPushButton* editButton_;
    std::function<void()> edit_;
};

} // namespace tessera::ui
