#pragma once

#include "core/tasks/convert.h"
#include "ui/common/jobs.h"

#include <QDialog>

class QCheckBox;
class QDialogButtonBox;
class QFormLayout;
class QLabel;
class QTreeWidget;

namespace tessera::ui {

class ConversionPreview;
class OptionBox;

/// Asks what to change in some pictures, and shows what each would become. It changes nothing itself.
class ConvertDialog : public QDialog {
    Q_OBJECT

public:
    /// `notes` are about what was left out of the selection.
    ConvertDialog(QWidget* parent, Jobs& jobs, std::vector<Convertible> pictures, TextureRoles roles,
                  QStringList notes);

    /// One for each picture, once it has been accepted.
    const std::vector<Converted>& results() const { return outcome_.results; }

private:
    enum Column { NameColumn, BeforeColumn, AfterColumn, ErrorColumn, NoteColumn };

    struct Outcome {
        std::vector<Converted> results;
        /// For each picture, why it cannot be converted and so stays unchanged.
        std::vector<QString> faults;
    };

    ConvertChoices choices() const;
    void refresh();
    void previewCurrent();
    void showOutcome();

    std::vector<Convertible> pictures_;
    TextureRoles roles_;
    QStringList notes_;
    Outcome outcome_;
    QTreeWidget* list_;
    QFormLayout* form_;
    QCheckBox* makesDds_;
    OptionBox* compression_;
    OptionBox* mips_;
    OptionBox* size_;
    ConversionPreview* preview_;
    QLabel* status_;
    QDialogButtonBox* buttons_;
    LatestJob job_;
};

} // namespace tessera::ui
