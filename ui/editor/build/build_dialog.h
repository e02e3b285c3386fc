#pragma once

#include "core/io/text.h"
#include "core/tasks/pack.h"
#include "ui/common/jobs.h"

#include <QDialog>

class QComboBox;
class QDialogButtonBox;
class QLabel;
class QLineEdit;
class QProgressBar;

namespace tessera::ui {

class InterimView;
class OptionsForm;

/// Builds an archive or image from a folder, image, ZIP or other archive. It stays open on a refusal, so that
/// another option can be tried.
class BuildDialog : public QDialog {
    Q_OBJECT

public:
    BuildDialog(QWidget* parent, Jobs& jobs, const QString& source);
    void accept() override;

Q_SIGNALS:
    void built(const tessera::Path& target, const tessera::PackReport& report,
               const std::vector<tessera::Path>& realPaths);

private:
    const Format& format() const;
    void suggestTarget();
    void build(bool overwrite);
    void setBusy(bool busy);

    Jobs& jobs_;
    std::vector<const Format*> formats_;
    QWidget* fields_;
    QLineEdit* source_;
    QComboBox* format_;
    OptionsForm* options_;
    QLineEdit* target_;
    QLabel* status_;
    InterimView* interim_;
    QProgressBar* bar_;
    QDialogButtonBox* buttons_;
    ProgressPtr progress_;
};

} // namespace tessera::ui
