#pragma once

#include "ui/browser/thumbnails.h"

#include <QListView>

namespace tessera::ui {

/// The gallery's thumbnails. It asks only for those that it has just painted.
class ThumbnailView : public QListView {
    Q_OBJECT

public:
    static constexpr int smallestSide = 32;
    static constexpr int largestSide = 256;
    static constexpr int usualSide = 112;

    ThumbnailView();

    Thumbnails& thumbnails() { return thumbnails_; }
    void setSide(int side);
    /// For a mixture, such as a search: marks what lies in an archive.
    void setMarksEntries(bool marks) { marksEntries_ = marks; }
    /// The lines under a thumbnail, and the font in which they fit.
    std::pair<QStringList, QFont> captionOf(const Node& node) const;

Q_SIGNALS:
    void dragRequested();
    void zoomRequested(int steps);

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void updateGeometries() override;
    void startDrag(Qt::DropActions /*actions*/) override { Q_EMIT dragRequested(); }

private:
    class Delegate;

    bool hasPicture(const Node& node);
    QFont captionFont() const;
    QSize cellSize() const;
    QRect boxIn(const QRect& cell) const;

    Thumbnails thumbnails_;
    std::vector<Node*> painted_;
    int side_ = usualSide;
    int wheelRemainder_ = 0;
    bool marksEntries_ = false;
};

} // namespace tessera::ui
