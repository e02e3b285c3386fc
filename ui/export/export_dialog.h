#pragma once

#include "core/tasks/export.h"

#include <QDialog>

class QCheckBox;
class QComboBox;
class QDialogButtonBox;
class QFormLayout;
class QLabel;
class QSpinBox;

namespace tessera::ui {

class ConversionPreview;
class Jobs;
class OptionBox;
class OptionsForm;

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
        /// Whether that part is a region that the user has selected.
        bool hasRegion = false;
        int level = 0;
        bool holdsFiles = false;
        /// Whether all entries are files.
        bool isContainer = false;
        bool isPlainFile = false;
        /// Whether the selected item is the archive itself.
        bool isWholeArchive = false;
        /// Only a file can have just two channels.
        bool mayHoldNormalMaps = false;
        bool hasExchangeView = false;
        /// The current picture, on which a compression is tried out. May be null.
        EntryPtr sample;
        TextureRoles roles;
    };

    ExportDialog(QWidget* parent, Jobs& jobs, Offer offer, Scope initial);

    Scope scope() const;
    ExportOptions options() const;

private:
    void followScope();
    void followCodec();
    void fillRegion();
    void describe();
    Options textureChoices() const;
    void previewSample();

    Offer offer_;
    QComboBox* scope_;
    QComboBox* codec_;
    QSpinBox* level_;
    QCheckBox* useRegion_;
    std::array<QSpinBox*, 4> region_{};
    QCheckBox* opaque_;
    QCheckBox* exchange_;
    QCheckBox* normal_;
    OptionBox* size_;
    OptionBox* compression_;
    OptionsForm* ddsOptions_;
    QLayout* numbers_;
    QLabel* outcome_;
    ConversionPreview* preview_;
    QDialogButtonBox* buttons_;
    QFormLayout* form_;
};

} // namespace tessera::ui
