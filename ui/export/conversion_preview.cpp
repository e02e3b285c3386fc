#include "ui/export/conversion_preview.h"

#include "core/image/codecs/dds.h"
#include "ui/common/text.h"
#include "ui/viewer/picture_pair.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QLabel>

#include <cmath>

namespace tessera::ui {
namespace {

QString captionOf(const QString& heading, const TileSource& picture) {
    QStringList parts{sizeText(picture.size())};
    if (const auto* dds = dynamic_cast<const DdsFile*>(&picture))
        parts << shown(dds->header().layout.name())
              << (picture.levelCount() > 1 ? ConversionPreview::tr("%1 mips").arg(picture.levelCount())
                                           : ConversionPreview::tr("no mips"));
    else if (const auto* file = dynamic_cast<const ImageFile*>(&picture))
        parts << shown(upperAscii(codecName(file->codec())));
    return heading + ": " + parts.join(", ");
}

} // namespace

QString decibelText(const std::optional<PixelError>& error) {
    return !error                    ? QString()
           : std::isinf(error->psnr) ? ConversionPreview::tr("none")
                                     : ConversionPreview::tr("%1 dB").arg(error->psnr, 0, 'f', 1);
}

QString savingText(std::uint64_t before, std::uint64_t after) {
    const QString both = shown(byteCountText(before) + " → " + byteCountText(after));
    return after == before  ? both
           : after < before ? ConversionPreview::tr("%1, saving %2").arg(both, shown(byteCountText(before - after)))
                            : ConversionPreview::tr("%1, %2 more").arg(both, shown(byteCountText(after - before)));
}

ConversionPreview::ConversionPreview(Jobs& jobs)
    : pictures_(new PicturePair), figures_(plainLabel()), showsAlpha_(new QCheckBox(tr("Show al&pha"))), job_(jobs) {
    figures_->setAccessibleName(tr("Error and bytes"));
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(pictures_, 0, 0, 1, 2);
    layout->addWidget(figures_, 1, 0);
    layout->addWidget(showsAlpha_, 1, 1);
    layout->setRowStretch(0, 1);
    layout->setColumnStretch(0, 1);
    showsAlpha_->hide();
    connect(showsAlpha_, &QCheckBox::toggled, this, [this] { showSides(true); });
}

void ConversionPreview::preview(const Convertible& picture, ConvertChoices choices) {
    choices.measuresError = true;
    figures_->setText(tr("Working…"));
    job_.run(
        {},
        [picture, choices](Progress& progress) {
            Stash stash;
            const Converted result = converted(picture, choices, stash, progress);
            const TileSourcePtr before = picture.entry->picture(), after = result.picture();
            Sides made{{Side{before, captionOf(tr("Before"), *before)}, Side{after, captionOf(tr("After"), *after)}}};
            made.alphaUse = alphaUseFor(picture.isFile ? roleOf(choices.roles, picture.name) : TextureRole::Blended,
                                        alphaUseOf(*before, progress));
            if (!result.isChanged())
                made.figures = tr("It stays as it is.");
            else if (result.error)
                made.figures = (std::isinf(result.error->psnr)
                                    ? tr("The encoding loses nothing. %1.")
                                    : tr("Error of the encoding: %2, at most %3 of 255. %1.")
                                          .replace("%2", decibelText(result.error))
                                          .replace("%3", QString::number(result.error->largest, 'f', 0)))
                                   .arg(savingText(result.bytesBefore, result.bytesAfter));
            for (const Problem& warning : result.warnings)
                made.figures += "\n" + sentence(shown(warning.message));
            return made;
        },
        [this, entry = picture.entry](Sides made) {
            shown_ = std::move(made);
            figures_->setText(shown_.figures);
            showSides(std::exchange(subject_, entry) == entry);
        },
        [this](const Error& error) {
            shown_ = {};
            subject_ = nullptr;
            showSides(false);
            figures_->setText(sentence(errorText(error)));
        });
}

void ConversionPreview::showSides(bool keepsPosition) {
    const bool hasAlpha = shown_.alphaUse != AlphaUse::Opaque;
    showsAlpha_->setVisible(hasAlpha);
    for (int side = 0; side < 2; ++side) {
        TileSourcePtr picture = shown_.sides[side].picture;
        if (picture && hasAlpha && showsAlpha_->isChecked())
            picture = alphaAsGrey(picture);
        else if (picture && shown_.alphaUse == AlphaUse::Mask)
            picture = withoutAlpha(picture);
        pictures_->showPicture(side, shown_.sides[side].caption, picture, keepsPosition && side == 0);
    }
    if (!keepsPosition)
        pictures_->showCloseUp();
    pictures_->follow(0);
}

} // namespace tessera::ui
