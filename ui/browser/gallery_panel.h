#pragma once

#include "ui/browser/gallery_model.h"
#include "ui/model/context.h"

#include <QWidget>

class QAbstractItemView;
class QCheckBox;
class QComboBox;
class QLabel;
class QSlider;
class QStackedWidget;
class QTableView;
class QToolButton;

namespace tessera::ui {

class SelectionLink;
class ThumbnailView;

/// What a folder, an archive or a search holds, as thumbnails or as a table.
class GalleryPanel : public QWidget {
    Q_OBJECT

public:
    explicit GalleryPanel(const Context& context);
    ~GalleryPanel() override;

    /// The node whose content is shown; the root during a search.
    const NodePtr& scope() const { return scope_; }
    /// In the order shown.
    const Nodes& nodes() const { return model_.nodes(); }
    /// -1 for a node that is not shown.
    int rowOf(const Node& node) const { return model_.indexOf(node).row(); }
    /// What a drop at that point of the screen is for: an archive under it, or else the scope.
    NodePtr dropTargetAt(const QPoint& screenPosition) const;
    /// Null over free space.
    NodePtr nodeAt(const QPoint& screenPosition) const;
    /// Null takes the mark away.
    void markDropTarget(const NodePtr& node);
    void selectAll();
    ThumbnailView& thumbnailView() const { return *thumbnails_; }

Q_SIGNALS:
    /// Enter, or a double click.
    void activated(const tessera::ui::NodePtr& node);
    void dragRequested();
    void menuRequested(const QPoint& screenPosition);

protected:
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    QWidget* makeBar();
    void setUpTable();
    QAbstractItemView& view() const;
    void followPick(const QObject* source);
    void followRows(bool hasNewRows);
    NodePtr scopeFor(bool entersContainer) const;
    /// Returns whether the rows changed.
    bool fill(bool isNewScope);
    void describe(std::size_t count, std::size_t unread);
    void applyOrder();
    void showTable(bool table);

    const Context& context_;
    GalleryModel model_;
    QStackedWidget* pages_;
    ThumbnailView* thumbnails_;
    QTableView* table_;
    QLabel* empty_;
    QLabel* heading_;
    QCheckBox* subfolders_;
    QCheckBox* allFiles_;
    QComboBox* order_;
    QToolButton* direction_;
    QToolButton* tableSwitch_;
    QSlider* side_;
    QWidget* dropMark_;
    std::vector<std::unique_ptr<SelectionLink>> links_;
    NodePtr scope_;
};

} // namespace tessera::ui
