#pragma once

#include "core/tasks/merge.h"
#include "ui/common/jobs.h"

#include <QDialog>

class QListWidget;
class QPushButton;

namespace tessera::ui {

/// Has the user choose a side for each conflict. It cannot be accepted while one is open.
class MergeDialog : public QDialog {
    Q_OBJECT

public:
    MergeDialog(QWidget* parent, Jobs& jobs, std::shared_ptr<Merge> merge);

private:
    void choose(Side side);
    void refresh();

    std::shared_ptr<Merge> merge_;
    QListWidget* list_;
    QPushButton* accept_ = nullptr;
};

} // namespace tessera::ui
