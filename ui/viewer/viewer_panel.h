#pragma once

#include "ui/model/context.h"
#include "ui/model/node.h"
#include "ui/viewer/preview.h"
#include "ui/viewer/tile_view.h"

#include <QPointer>

class QComboBox;
class QLabel;
class QDoubleSpinBox;
class QPushButton;
class QSplitter;
class QStackedWidget;
class QToolBar;

namespace tessera::ui {

class ComparisonBar;
class FrameBar;
class HistogramBar;
class TextView;
struct PicturesToCompare;

/// Shows the current node as a picture, as text, or says why it cannot.
class ViewerPanel : public QWidget {
    Q_OBJECT

public:
    explicit ViewerPanel(const Context& context);

    TileView& view() const { return *view_; }
    /// For the window to put its actions in, before the view and level pickers.
    QToolBar& toolBar() const { return *toolBar_; }
    /// While the gallery has the centre, nothing is read.
    void setActive(bool active);
    /// Null unless text is shown.
    TextView* shownText() const;
    bool showsPicture() const;
    /// Whether the picture is an atlas that the move and rectangle tools can work on.
    bool isEditable() const { return showsPicture() && isEditable_; }
    /// Null when none is shown.
    TileSourcePtr shownPicture() const { return showsPicture() ? picture_ : nullptr; }
    /// Whether the viewer shows one of an entry's other views, such as a face or a UV layout.
    bool showsOtherView() const { return showsPicture() && shown_.entry && shown_.viewKey != "entry"; }
    bool showsFrame() const { return showsPicture() && shown_.entry && shown_.entry->isFrame(); }
    /// What is in view, where that is not simply the selected row: a face, another view or a region. Its name says
    /// which. With `isAimedAtView`, a picked mip and the first face count too. Else null.
    EntryPtr partInView(bool isAimedAtView) const;
    /// The picture in the viewer, whatever its level and region. Null when there is none.
    EntryPtr wholeInView() const;
    /// Null when the whole archive is shown, or nothing.
    const EntryPtr& shownEntry() const { return shown_.entry; }

    /// Where a point of the window lies in an entry's own picture, if that is what shows there.
    std::optional<Point> entryPixelAt(const QPoint& windowPosition) const;

    /// The row of the sprite at that point of the screen. Null for none.
    NodePtr spriteAt(const QPoint& screenPosition) const;
    /// An id that is not shown takes the mark away.
    void markDropTarget(EntryId sprite);

    /// For views that depend on more than the entry itself.
    using MoreViews = std::function<std::vector<View>(const Node& row, const EntryPtr& entry)>;
    void setMoreViews(MoreViews moreViews) { moreViews_ = std::move(moreViews); }
    /// Goes back to the usual view when that one is shown already.
    void toggleView(const std::string& key);
    /// For when a mod has learnt what its shaders make of each texture.
    void followRole();
    void stepView();
    void stepLevel(int step);
    void goToPixel();
    void showHistogram(bool isShown);
    FrameBar& frameBar() const { return *frameBar_; }

    /// Until endComparison() or the next pick, the panel shows what compare() and showPage() give it. It owns `side`.
    void beginComparison(QWidget* side);
    void compare(const PicturesToCompare& pair, bool alphaIsMask);
    /// For what is no picture. It owns `page` until the comparison ends.
    void showPage(QWidget* page);
    void endComparison();
    bool isComparing() const { return isComparing_; }
    ComparisonBar& comparisonBar() const { return *comparisonBar_; }

Q_SIGNALS:
    void subjectChanged();
    void comparingChanged();

private:
    /// What was last asked for. Holding the pointers keeps their addresses from being reused.
    struct Subject {
        ArchiveRef source;
        ArchivePtr archive;
        EntryPtr entry;
        std::string viewKey;
        NodePtr node;
    };

    /// With `reveal`, the selected entry is brought into view.
    void follow(bool reveal);
    void load(const Subject& subject, const ViewChoice& choice);
    void display(const Preview& preview, bool isSameSubject);
    AlphaUse alphaUse() const;
    void showPicture(bool isSameSubject);
    void showMessage(const QString& message);
    void showPlainFile(const NodePtr& node);
    void startLoading(const std::function<Preview(Progress&)>& work);
    void listViews(const std::string& chosen);
    QWidget* makeNoteBar();
    void markOverlay();
    void revealCurrent();
    void listLevels();

    const Context& context_;
    QToolBar* toolBar_;
    QComboBox* views_;
    QComboBox* levels_;
    QStackedWidget* pages_;
    TileView* view_;
    TextView* text_;
    QLabel* message_;
    QDoubleSpinBox* exposure_;
    QLabel* note_;
    QPushButton* alphaSwitch_;
    QSplitter* sides_;
    ComparisonBar* comparisonBar_;
    HistogramBar* histogram_;
    FrameBar* frameBar_;
    /// The widgets that a comparison has added.
    QList<QPointer<QWidget>> comparisonWidgets_;

    MoreViews moreViews_;
    std::vector<ViewChoice> choices_;
    /// The view that the user last picked, for each format.
    std::map<const Format*, std::string> preferred_;
    Subject asked_;
    Subject shown_;
    TileSourcePtr picture_;
    AlphaUse guessedAlpha_ = AlphaUse::Opaque;
    /// The views found for the shown entry.
    std::pair<EntryPtr, std::vector<View>> foundViews_;
    /// The row that was current when the viewer left the centre. Returning to that row keeps the zoom.
    std::weak_ptr<Node> leftAt_;
    bool isActive_ = false;
    bool isEditable_ = false;
    bool isComparing_ = false;
    bool showsHistogram_ = false;
    bool revealOnDisplay_ = false;
    LatestJob loading_;
};

} // namespace tessera::ui
