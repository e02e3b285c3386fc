#pragma once

#include "core/archive/format.h"
#include "ui/common/jobs.h"
#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QSplitter>

#include <set>

namespace tessera::ui {

class Actions;
class GalleryPanel;
class ViewerPanel;

/// The middle of the window. A mod's overview, the gallery, the viewer or a model, and the command bar take turns in
/// it, unless the user splits it.
class Centre : public QSplitter {
    Q_OBJECT

public:
    Centre(const Context& context, Actions& actions, QWidget* overview, QWidget* model, QWidget* bar);

    GalleryPanel& gallery() const { return *gallery_; }
    ViewerPanel& viewer() const { return *viewer_; }
    bool showsGallery() const { return page_ == Page::Gallery && (!showsBar_ || isSplit_); }
    bool isOverGallery(const QPoint& screenPosition) const;
    void toggleBar();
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
    enum class Page { Overview, Gallery, Picture };

    void followPick(const QObject* source);
    void followContent();
    void decide();
    /// Switches at the user's request.
    void switchTo(bool gallery);
    void goBack();
    void step(int by);
    /// For a picture that was opened by itself. The next picture takes over its row, unless that row has edits.
    void stepThroughFolder(int by);
    void showGallery(bool gallery) { showPage(gallery ? Page::Gallery : Page::Picture); }
    void showPage(Page page);
    void arrange();

    const Context& context_;
    const Actions& actions_;
    QWidget* overview_;
    GalleryPanel* gallery_;
    ViewerPanel* viewer_;
    /// Takes the viewer's place for a model or unit.
    QWidget* model_;
    QWidget* bar_;
    LatestJob stepping_;
    int stepsAsked_ = 0;
    std::weak_ptr<Node> steppedFrom_;
    std::weak_ptr<Node> steppedTo_;
    /// What shows unless the bar takes its place.
    Page page_ = Page::Gallery;
    bool showsBar_ = false;
    /// The top-level row that the bar was asked for in.
    std::weak_ptr<Node> barTop_;
    bool isSplit_ = false;
    /// Whether the user has asked for the gallery of the current row, in place of its overview.
    bool skipsOverview_ = false;
    /// The formats with a sheet of their own, for which the user has asked for the gallery.
    std::set<const Format*> galleryFormats_;
    /// What the present choice was made for.
    std::weak_ptr<Node> decidedFor_;
    bool awaitsOpening_ = false;
};

} // namespace tessera::ui
