#pragma once

#include "core/tasks/compare.h"
#include "ui/documents/archive_ref.h"

#include <QDialog>

class QListWidget;

namespace tessera::ui {

/// Says which side has what, shows the two versions of the chosen entry, and takes changes into the open archive.
class CompareDialog : public QDialog {
    Q_OBJECT

public:
    /// `loosePicture` is set when `open` is a picture whose edits are those of its folder.
    CompareDialog(QWidget* parent, Jobs& jobs, const ArchiveRef& open, const QString& otherName,
                  std::vector<Difference> differences, EntryRef loosePicture);

private:
    void take();

    ArchiveRef open_;
    EntryRef loosePicture_;
    std::vector<Difference> differences_;
    QListWidget* list_;
};

} // namespace tessera::ui
