#pragma once

#include "ui/documents/archive_ref.h"
#include "ui/editor/import/import_rows.h"

#include <QDialog>

class QCheckBox;
class QDialogButtonBox;
class QHBoxLayout;
class QLabel;
class QPushButton;
class QTreeWidget;
class QTreeWidgetItem;

namespace tessera::ui {

class OptionsForm;
class PicturePair;

/// Each file with its picture and what will become of it. It makes the import itself, and stays open on a refusal.
class ImportSheet : public QDialog {
    Q_OBJECT

public:
    /// For a worker: how a picture would look in the game, as the sprite of that name.
    using CloseUp = std::function<TileSourcePtr(const std::string& name, const TileSourcePtr& picture, Progress&)>;

    /// `plan` is that of the imports, with no option set.
    ImportSheet(QWidget* parent, Jobs& jobs, const EditTarget& target, const Imports& imports, ImportPlanPtr plan,
                std::optional<Error> refusal = {});

    void offerCloseUp(CloseUp closeUp);
    void accept() override;

Q_SIGNALS:
    void imported(const tessera::Changes& changes);

private:
    enum Column { FileColumn, ActionColumn, NameColumn, NoteColumn };
    enum class Choice { Add, Replace, Skip };

    void refresh() { work(nullptr); }
    /// Plans the import again, unless `ready` is its plan.
    void work(const ImportPlanPtr& ready);
    void showRemedies();
    void showPlan();
    void showPictures();
    void choose(Choice choice);
    void takeName(QTreeWidgetItem* item, int column);

    Jobs& jobs_;
    EditTarget target_;
    ImportPlanPtr plan_;
    ArchivePtr base_;
    ImportRows rows_;
    /// The archive's latest refusal.
    std::optional<Error> refusal_;
    QTreeWidget* list_;
    CloseUp closeUp_;
    QCheckBox* asDds_;
    QCheckBox* keepMask_;
    QCheckBox* onBar_;
    OptionsForm* options_;
    PicturePair* pictures_;
    QLabel* status_;
    QHBoxLayout* remedies_;
    QDialogButtonBox* buttons_;
    LatestJob job_;
    LatestJob staging_;
};

} // namespace tessera::ui
