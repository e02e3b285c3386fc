#pragma once

#include "core/tasks/export.h"

#include <QDialog>

class QCheckBox;
class QComboBox;
class QSpinBox;

namespace tessera::ui {

/// Asks what to export and how. Where to is asked afterwards, by the system's own dialog.
class ExportDialog : public QDialog {
    Q_OBJECT

public:
    enum class Scope { Selected, ShownPicture, AllToFolder, AllToZip };

    struct Offer {
        std::size_t selectedCount = 0;
        /// Set when one entry is selected.
        Size selectedSize;
        std::size_t entryCount = 0;
        /// The picture in the viewer, or null; and the part of it that is in view.
        EntryPtr shown;
        Rect visible;
        int level = 0;
        bool holdsFiles = false;
        bool hasExchangeView = false;
    };

    ExportDialog(QWidget* parent, Offer offer, Scope initial);

    Scope scope() const;
    ExportOptions options() const;

private:
    void followScope();
    void fillRegion();

    Offer offer_;
    QComboBox* scope_;
    QComboBox* codec_;
    QSpinBox* level_;
    QCheckBox* useRegion_;
    std::array<QSpinBox*, 4> region_{};
    QCheckBox* opaque_;
    QCheckBox* exchange_;
};

} // namespace tessera::ui
