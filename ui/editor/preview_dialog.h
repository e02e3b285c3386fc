#pragma once

#include "core/archive/format.h"
#include "ui/model/document.h"

#include <QDialog>

class QDialogButtonBox;
class QLabel;
class QComboBox;

namespace tessera::ui {

class OptionsForm;
class PicturePair;

/// Shows an edit before and after while its options are chosen, and makes it when accepted.
class PreviewDialog : public QDialog {
    Q_OBJECT

public:
    using Edit = std::function<ArchivePtr(const Archive&, const Options&, Progress&)>;

    struct Side {
        QString caption;
        TileSourcePtr picture;
    };
    /// Before and after, for one of the things that the edit makes.
    struct Comparison {
        QString name;
        Side before;
        Side after;
    };
    /// Runs on a worker.
    using Compare = std::function<std::vector<Comparison>(const Archive& before, const Archive& after, Progress&)>;

    PreviewDialog(QWidget* parent, Jobs& jobs, Document& document, const QString& title,
                  const std::vector<Option>& options, Edit edit, Compare compare);

private:
    void refresh();

    Jobs& jobs_;
    ArchivePtr base_;
    ArchivePtr result_;
    Edit edit_;
    Compare compare_;
    std::vector<Comparison> comparisons_;
    OptionsForm* options_;
    QComboBox* items_;
    PicturePair* pictures_;
    QLabel* status_;
    QDialogButtonBox* buttons_;
    LatestJob job_;
};

/// Size and occupancy, before and after.
void previewRepack(QWidget* parent, Jobs& jobs, Document& document);
/// Each image as given and as it would be stored, the greatest loss first.
void previewImport(QWidget* parent, Jobs& jobs, Document& document, Imports imports);

} // namespace tessera::ui
