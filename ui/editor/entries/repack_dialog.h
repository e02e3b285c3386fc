#pragma once

#include "ui/documents/archive_ref.h"

#include <QDialog>

class QDialogButtonBox;
class QLabel;

namespace tessera::ui {

class OptionsForm;
class PicturePair;

/// Shows an atlas before and after while its size is chosen, and repacks it when accepted.
class RepackDialog : public QDialog {
    Q_OBJECT

public:
    RepackDialog(QWidget* parent, Jobs& jobs, const ArchiveRef& atlas);

    void accept() override;

private:
    void refresh();

    ArchiveRef atlas_;
    ArchivePtr base_;
    ArchivePtr result_;
    OptionsForm* options_;
    PicturePair* pictures_;
    QLabel* status_;
    QDialogButtonBox* buttons_;
    LatestJob job_;
};

} // namespace tessera::ui
