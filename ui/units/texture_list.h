#pragma once

#include "ui/units/model_view.h"

#include <QListWidget>

namespace tessera::ui {

/// The textures of a model, each with its picture and its role. Those that are missing or damaged are marked.
class TextureList : public QListWidget {
    Q_OBJECT

public:
    /// Reads from disk, for setTextures().
    static std::vector<QImage> picturesOf(const game::TexturedFigure& figure, int side, const Progress& progress);
    static constexpr int pictureSide = 40;

    TextureList();

    /// Keeps the current texture if the figure has it. `figure` may be null.
    void setTextures(const TexturedFigurePtr& figure, const std::vector<QImage>& pictures);
    /// By its index in the figure.
    void pick(std::size_t texture);
    /// Nothing when none is current, or it is missing.
    std::optional<Location> currentFile() const;

private:
    /// Models may spell one file in several ways. Only the first has a row that shows.
    int firstRowWithFileOf(std::size_t texture) const;

    TexturedFigurePtr figure_;
};

} // namespace tessera::ui
