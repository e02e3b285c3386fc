#pragma once

#include "ui/browser/thumbnails.h"

#include <QListView>

namespace tessera::ui {

/// The thumbnail grid. It asks only for the thumbnails that it has just painted.
class GridView : public QListView {
    Q_OBJECT

public:
    explicit GridView(QWidget* parent = nullptr);
    Thumbnails& thumbnails() { return thumbnails_; }

Q_SIGNALS:
    void dragRequested();

protected:
    void paintEvent(QPaintEvent* event) override;
    void startDrag(Qt::DropActions /*actions*/) override { Q_EMIT dragRequested(); }

private:
    class Delegate;

    Thumbnails thumbnails_;
    std::vector<Node*> painted_;
};

} // namespace tessera::ui
