#pragma once

#include "ui/documents/archive_ref.h"
#include "ui/editor/import/import_plan.h"

#include <QDialog>

class QCheckBox;
class QDialogButtonBox;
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

    /// `content` is what the target holds.
    ImportSheet(QWidget* parent, Jobs& jobs, const EditTarget& target, ArchivePtr content, const Imports& imports,
                std::optional<Error> refusal = {});

    void offerCloseUp(CloseUp closeUp);
    void accept() override;

Q_SIGNALS:
    void imported(const tessera::Changes& changes);

private:
    enum Column { FileColumn, ActionColumn, NameColumn, NoteColumn };
    enum class Choice { Add, Replace, Skip };

    void refresh();
    void showPlan();
    void showPictures();
    void choose(Choice choice);
    void takeName(QTreeWidgetItem* item, int column);

    Jobs& jobs_;
    EditTarget target_;
    ArchivePtr base_;
    Location place_;
    ImportPlan plan_;
    /// The last thing that the archive said no to.
    std::optional<Error> refusal_;
    QTreeWidget* list_;
    CloseUp closeUp_;
    QCheckBox* asDds_;
    QCheckBox* onBar_;
    OptionsForm* options_;
    PicturePair* pictures_;
    QLabel* status_;
    QDialogButtonBox* buttons_;
    LatestJob job_;
    LatestJob staging_;
};

} // namespace tessera::ui
