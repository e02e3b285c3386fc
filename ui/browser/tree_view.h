#pragma once

#include "ui/browser/thumbnails.h"

#include <QTimer>
#include <QTreeView>

namespace tessera::ui {

/// The browser's tree, with a small thumbnail for each picture in view.
class TreeView : public QTreeView {
    Q_OBJECT

public:
    TreeView();

    /// The text of a row within that width. A prefix shared with its neighbours is elided first.
    static QString fittedText(const QModelIndex& index, const QFontMetrics& metrics, int width);

Q_SIGNALS:
    void dragRequested();

protected:
    void startDrag(Qt::DropActions /*actions*/) override { Q_EMIT dragRequested(); }
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    class Delegate;

    void wantThumbnails();

    Thumbnails thumbnails_;
    /// Runs until the rows in view have rested, which also lets the centre's pictures come first.
    QTimer rest_;
};

} // namespace tessera::ui
