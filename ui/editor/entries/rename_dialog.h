#pragma once

#include "core/tasks/choosing.h"

#include <QDialog>

class QLabel;
class QLineEdit;
class QPushButton;
class QTreeWidget;

namespace tessera::ui {

/// Renames many entries by pattern, and shows each new name first.
class RenameDialog : public QDialog {
    Q_OBJECT

public:
    /// `all` are the archive's entries, including `entries`.
    RenameDialog(QWidget* parent, const Format& format, Entries all, Entries entries);

    /// The names that change. For a single entry, it asks only for the name.
    static std::vector<Renaming> ask(QWidget* parent, const Format& format, const Entries& all, const Entries& entries);

private:
    void refresh();

    const Format& format_;
    Entries all_;
    Entries entries_;
    std::vector<Renaming> renamings_;
    QLineEdit* from_;
    QLineEdit* to_;
    QTreeWidget* preview_;
    QLabel* status_;
    QPushButton* accept_ = nullptr;
};

} // namespace tessera::ui
