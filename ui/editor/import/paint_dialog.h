#pragma once

#include "core/archive/import.h"
#include "ui/documents/archive_ref.h"

#include <QDialog>
#include <QImage>

class QCheckBox;
class QSpinBox;

namespace tessera::ui {

class TileView;

/// Shows a picture at its true size on the texture, to be moved into place and then painted on.
class PaintDialog : public QDialog {
    Q_OBJECT

public:
    struct Decal {
        Import import;
        Size size;
        /// Perhaps reduced.
        QImage image;
        /// Whether the picture was exported from this same position, and so replaces what is there.
        bool isComingBack = false;
    };

    /// Without `at`, it starts in the middle.
    PaintDialog(QWidget* parent, const EditTarget& target, const TileSourcePtr& texture, Decal decal,
                std::optional<Point> at);

    void accept() override;

protected:
    void showEvent(QShowEvent* event) override;

private:
    class DecalTool;

    Rect place() const;

    EditTarget target_;
    Decal decal_;
    TileView* view_;
    QSpinBox* x_;
    QSpinBox* y_;
    QCheckBox* replaces_;
};

} // namespace tessera::ui
