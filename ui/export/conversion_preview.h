#pragma once

#include "core/tasks/convert.h"
#include "ui/common/jobs.h"

#include <QWidget>

class QCheckBox;
class QLabel;

namespace tessera::ui {

class PicturePair;

/// "41.3 dB", or that nothing is lost. Empty where that was not measured.
QString decibelText(const std::optional<PixelError>& error);
/// "4.0 MB → 1.3 MB, saving 2.7 MB".
QString savingText(std::uint64_t before, std::uint64_t after);

/// One picture before and after a conversion, close up, with what that loses and saves.
class ConversionPreview : public QWidget {
    Q_OBJECT

public:
    explicit ConversionPreview(Jobs& jobs);

    void preview(const Convertible& picture, ConvertChoices choices);

private:
    struct Side {
        TileSourcePtr picture;
        QString caption;
    };
    struct Sides {
        std::array<Side, 2> sides;
        QString figures;
        AlphaUse alphaUse = AlphaUse::Opaque;
    };

    void showSides(bool keepsPosition);

    PicturePair* pictures_;
    QLabel* figures_;
    QCheckBox* showsAlpha_;
    Sides shown_;
    EntryPtr subject_;
    LatestJob job_;
};

} // namespace tessera::ui
