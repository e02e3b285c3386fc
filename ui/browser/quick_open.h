#pragma once

#include "ui/model/context.h"
#include "ui/model/workspace.h"

#include <QDialog>

class QLineEdit;
class QListWidget;

namespace tessera::ui {

/// Jumps to an entry of any open archive or folder by part of its name.
class QuickOpen : public QDialog {
    Q_OBJECT

public:
    explicit QuickOpen(const Context& context);
    /// Null when nothing matches.
    NodePtr chosen() const;

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void search();

    RowTree& tree_;
    QLineEdit* query_;
    QListWidget* list_;
    Nodes matches_;
};

} // namespace tessera::ui
