#pragma once

#include "core/archive/format.h"
#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QStackedWidget>

#include <set>

namespace tessera::ui {

class Actions;
class GalleryPanel;
class ViewerPanel;

/// The middle of the window: decides between the gallery and the viewer, and moves between them.
class Centre : public QStackedWidget {
    Q_OBJECT

public:
    Centre(const Context& context, Actions& actions);

    GalleryPanel& gallery() const { return *gallery_; }
    ViewerPanel& viewer() const { return *viewer_; }
    bool showsGallery() const;
    /// Enters a folder or archive, and shows anything else in the viewer.
    void open(const NodePtr& node);
    void openFirstMatch();
    /// The thumbnail or sprite at that point of the screen. Null for none.
    NodePtr pictureAt(const QPoint& screenPosition) const;
    /// Null takes the mark away.
    void markDropTarget(const NodePtr& node);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void followPick(const QObject* source);
    void followContent();
    void decide();
    void toggle();
    void goBack();
    void step(int by);
    void showGallery(bool gallery);

    const Context& context_;
    QAction* toggle_;
    GalleryPanel* gallery_;
    ViewerPanel* viewer_;
    /// The formats with a sheet of their own, for which the user has asked for the gallery.
    std::set<const Format*> galleryFormats_;
    /// What the present choice was made for.
    std::weak_ptr<Node> decidedFor_;
    bool awaitsOpening_ = false;
};

} // namespace tessera::ui
