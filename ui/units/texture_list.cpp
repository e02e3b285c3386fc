#include "ui/units/texture_list.h"

#include "core/image/adjust.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/viewer/small_picture.h"

namespace tessera::ui {
namespace {

constexpr int nameRole = Qt::UserRole;

QString roleOf(const game::Figure& figure, std::size_t texture) {
    const QString word = shown(figure.textures[texture].parameter).remove("TEXTURE").toLower();
    const auto first = std::ranges::find(figure.scene->materials, texture, &render::Material::base);
    return first != figure.scene->materials.end() && first->blend == render::Blend::Added ? TextureList::tr("Glow")
           : word == "base"                                                               ? TextureList::tr("Colour")
           : word == "normal" ? TextureList::tr("Normal map")
           : word.isEmpty()   ? TextureList::tr("Particles")
                              : word.left(1).toUpper() + word.mid(1);
}

} // namespace

std::vector<QImage> TextureList::picturesOf(const game::TexturedFigure& figure, int side, const Progress& progress) {
    std::vector<QImage> pictures;
    for (const game::TexturedFigure::Texture& texture : figure.textures) {
        QImage& picture = pictures.emplace_back();
        try {
            if (texture.file && !texture.fault)
                picture = smallPicture(withoutAlpha(texture.file->picture()), side, progress);
        } catch (const Error&) {
            // It is then marked as damaged.
            progress.throwIfCancelled();
        }
    }
    return pictures;
}

TextureList::TextureList() {
    setAccessibleName(tr("Textures"));
    setIconSize({pictureSide, pictureSide});
    setSpacing(2);
    setWordWrap(true);
    setTextElideMode(Qt::ElideNone);
    setResizeMode(Adjust);
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    viewport()->setCursor(Qt::PointingHandCursor);
}

void TextureList::setTextures(const TexturedFigurePtr& figure, const std::vector<QImage>& pictures) {
    const QString current = currentItem() ? currentItem()->data(nameRole).toString() : QString();
    figure_ = figure;
    clear();
    for (std::size_t i = 0; figure && i < figure->textures.size(); ++i) {
        const game::Figure::Texture& named = figure->figure->textures[i];
        const game::TexturedFigure::Texture& found = figure->textures[i];
        const QString state = !found.file            ? tr("Missing")
                              : pictures[i].isNull() ? tr("Damaged")
                                                     : roleOf(*figure->figure, i);
        auto* item = new QListWidgetItem(
            pictures[i].isNull() ? icon("warning") : QIcon(QPixmap::fromImage(pictures[i])),
            wrappable(shown(found.file ? found.file->location.fileName() : named.name)) + "\n" + state, this);
        item->setData(nameRole, shown(named.name));
        item->setData(Qt::AccessibleTextRole, shown(named.name) + ", " + state);
        item->setToolTip(plainToolTip(found.fault  ? errorText(*found.fault)
                                      : found.file ? shown(found.file->location.text())
                                                   : tr("%1 was not found.").arg(shown(named.name))));
        item->setHidden(firstRowWithFileOf(i) != row(item));
        if (shown(named.name) == current)
            setCurrentItem(item);
    }
}

int TextureList::firstRowWithFileOf(std::size_t texture) const {
    const std::optional<game::Asset>& file = figure_->textures[texture].file;
    std::size_t first = 0;
    while (first < texture &&
           !(file && figure_->textures[first].file && figure_->textures[first].file->location == file->location))
        ++first;
    return static_cast<int>(first);
}

void TextureList::pick(std::size_t texture) {
    setCurrentRow(firstRowWithFileOf(texture));
}

std::optional<Location> TextureList::currentFile() const {
    const game::TexturedFigure::Texture* texture = currentRow() < 0 ? nullptr : &figure_->textures[currentRow()];
    return texture && texture->file ? std::optional(texture->file->location) : std::nullopt;
}

} // namespace tessera::ui
